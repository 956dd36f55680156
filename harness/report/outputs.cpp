#include "harness/report/outputs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>
#include <regex>

#include "core/files.hpp"

namespace splitbench::report {
namespace {

constexpr const char* list_name = ".outputs";

void write_list(const std::filesystem::path& folder, const std::set<std::string>& names) {
  write_file(folder / list_name, fmt::format("{}\n", fmt::join(names, "\n")));
}

}  // namespace

// A damaged or foreign list must not lead to any file of a kind that reports do not write.
OutputFolder::OutputFolder(std::filesystem::path folder) : folder_(std::move(folder)) {
  static const std::regex ours(R"((timed/)?[\w-]+\.(md|csv|tex|html|gp|dat|svg|pdf|png))");
  std::ifstream list(folder_ / list_name);
  for (std::string name; std::getline(list, name);) {
    if (name.size() < 200 && std::regex_match(name, ours)) listed_.insert(name);
  }
}

void OutputFolder::write(const std::string& name, std::string_view bytes) {
  write_file(folder_ / name, bytes);
  written_.insert(name);
  if (listed_.insert(name).second) write_list(folder_, listed_);
}

void OutputFolder::remove_stale() {
  if (listed_ == written_) return;
  std::error_code ignored;
  for (const std::string& name : listed_) {
    if (!written_.contains(name)) std::filesystem::remove(folder_ / name, ignored);
  }
  const std::filesystem::path timed = folder_ / "timed";
  if (std::filesystem::is_directory(std::filesystem::symlink_status(timed, ignored))) {
    std::filesystem::remove(timed, ignored);  // only if it is empty
  }
  listed_ = written_;
  write_list(folder_, listed_);
}

}  // namespace splitbench::report
