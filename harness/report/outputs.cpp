#include "harness/report/outputs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cerrno>
#include <fstream>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "harness/report/text/pattern.hpp"

namespace splitbench::report {
namespace {

constexpr const char* list_name = ".outputs";

void write_list(const std::filesystem::path& folder, const std::set<std::string>& names) {
  write_file(folder / list_name, fmt::format("{}\n", fmt::join(names, "\n")));
}

}  // namespace

// A damaged or foreign list must not lead to any file of a kind that reports do not write.
OutputFolder::OutputFolder(std::filesystem::path folder) : folder_(std::move(folder)) {
  static const std::regex ours =
      plain_pattern(R"((timed/|solutions/)?[\w-]+\.(md|csv|tex|html|gp|dat|svg|pdf|png))");
  std::ifstream list(folder_ / list_name);
  for (std::string name; std::getline(list, name);) {
    if (name.size() < 200 && std::regex_match(name, ours)) listed_.insert(name);
  }
}

void OutputFolder::write(const std::string& name, std::string_view bytes) {
  write_file(folder_ / name, bytes);
  note(name);
}

// One command at a time writes here, so the draft has one name, and the next report clears up after a kill.
void OutputFolder::write_in_parts(const std::string& name, const std::function<std::string()>& next) {
  const std::filesystem::path file = folder_ / name, draft = folder_ / ("." + name + ".partial");
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  std::ofstream stream(draft, std::ios::binary);
  for (std::string part; stream && !(part = next()).empty();) stream << part;
  if (stream) stream.close();
  if (stream) {
    std::filesystem::rename(draft, file, error);
    if (!error) return note(name);
  }
  const std::string cause = system_message(stream ? error.value() : errno);
  std::filesystem::remove(draft, error);
  fail_to_write(file, cause);
}

void OutputFolder::announce(const std::vector<std::string>& names) {
  const std::size_t before = listed_.size();
  listed_.insert(names.begin(), names.end());
  if (listed_.size() > before) write_list(folder_, listed_);
}

void OutputFolder::note(const std::string& name) {
  written_.insert(name);
  announce({name});
}

void OutputFolder::remove_stale(std::string_view start) {
  std::error_code ignored;
  const auto is_stale = [&](const std::string& name) {
    return name.starts_with(start) && !written_.contains(name);
  };
  for (const std::string& name : listed_) {
    if (is_stale(name)) std::filesystem::remove(folder_ / name, ignored);
  }
  if (std::erase_if(listed_, is_stale) == 0) return;
  for (const char* name : {"timed", "solutions"}) {
    if (std::filesystem::is_directory(std::filesystem::symlink_status(folder_ / name, ignored))) {
      std::filesystem::remove(folder_ / name, ignored);  // only if it is empty
    }
  }
  write_list(folder_, listed_);
}

}  // namespace splitbench::report
