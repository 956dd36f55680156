// NumPy's and SciPy's files, MAT-files up to version 7, and compression. HDF5 is left out, as it runs in a
// child process.
#include <archive.h>
#include <archive_entry.h>

#include "problems/readers/arrays/mat_4.hpp"
#include "problems/readers/arrays/mat_elements.hpp"
#include "problems/readers/arrays/numpy.hpp"
#include "problems/readers/compression.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace splitbench;

namespace {

// Few changes to a zip archive pass its checksums, so "~~name~~bytes~~name~~bytes" stands for one.
std::string zip_of(std::string_view text) {
  const auto take = [&] {
    text.remove_prefix(std::min<std::size_t>(text.size(), 2));
    const std::string_view part = text.substr(0, text.find("~~"));
    text.remove_prefix(part.size());
    return std::string(part);
  };
  std::string bytes(100 * text.size() + 1024, '\0');
  std::size_t used = 0;
  archive* zip = archive_write_new();
  archive_write_set_format_zip(zip);
  archive_write_zip_set_compression_store(zip);
  archive_write_set_bytes_per_block(zip, 0);
  archive_write_open_memory(zip, bytes.data(), bytes.size(), &used);
  while (!text.empty()) {
    std::string name = take().substr(0, 20);
    std::erase_if(name, [](char c) { return c < '0' || c > 'z'; });
    name += ".npy";
    const std::string member = take();
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, name.c_str());
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, static_cast<la_int64_t>(member.size()));
    archive_write_header(zip, entry);
    archive_write_data(zip, member.data(), member.size());
    archive_entry_free(entry);
  }
  archive_write_close(zip);
  archive_write_free(zip);
  return bytes.substr(0, used);
}

bool touch_numbers(const std::string& name, const readers::MatNode& node) {
  std::vector<readers::Variable> list;
  readers::list_with_parts(node, name, list);
  for (const readers::Variable& variable : list) {
    const auto part = readers::part_at(node, variable.name.substr(name.size()));
    if (!part || !part->read) continue;
    part->read([](const readers::MatNumbers& all) {
      for (const readers::Numbers& numbers : {all.values, all.rows, all.starts, all.columns}) {
        if (numbers.size() > 0) numbers[numbers.size() - 1];
      }
    });
  }
  return true;
}

void walk_mat(std::string_view bytes) {
  try {
    if (readers::is_mat_4(bytes)) readers::visit_mat_4(bytes, touch_numbers);
    if (readers::mat_version(bytes) == 5) readers::visit_mat_5(bytes, fuzz::limit, touch_numbers);
  } catch (const Failure& fault) {
    throw InputError({"input"}, fault.what());
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz::feed_bytes(data, size, [](std::string bytes) {
    if (readers::is_compressed(bytes)) bytes = readers::expand(bytes, "input", fuzz::limit);
    walk_mat(bytes);
    if (bytes.starts_with("~~")) bytes = zip_of(bytes);
    const auto file = readers::open_numpy(bytes, "input", fuzz::limit);
    if (!file) return;
    for (const readers::Variable& variable : file->variables()) {
      for (const bool bounds : {true, false}) {
        const arma::sp_mat matrix = file->read(variable, {.bounds = bounds});
        fuzz::require_sound(matrix, bounds);
        fuzz::require(matrix.n_rows == variable.rows() && matrix.n_cols == variable.columns());
      }
    }
  });
}
