// A folder that a report shares with the store and with the user. It lists the files that it writes, so that
// the next report can remove those that are no longer wanted, and no others.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <string_view>

namespace splitbench::report {

class OutputFolder {
 public:
  explicit OutputFolder(std::filesystem::path folder);

  const std::filesystem::path& path() const { return folder_; }
  /// Throws OutputError.
  void write(const std::string& name, std::string_view bytes);
  /// Removes what earlier reports wrote and this one did not. Throws OutputError.
  void remove_stale();

 private:
  std::filesystem::path folder_;
  std::set<std::string> listed_, written_;
};

}  // namespace splitbench::report
