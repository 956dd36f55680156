// A temporary folder, and commands run in it as a user would.
#pragma once

#include <filesystem>
#include <string>

namespace splitbench::testing {

inline const std::filesystem::path source_dir = SPLITBENCH_SOURCE_DIR;
inline const std::filesystem::path binary_dir = SPLITBENCH_BINARY_DIR;

struct Outcome {
  int status;
  std::string out, err;
};

class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path write(const std::string& name, const std::string& bytes) const;
  std::string read(const std::string& name) const;
  bool has(const std::string& name) const { return std::filesystem::exists(path_ / name); }

  Outcome shell(const std::string& command) const;
  Outcome splitbench(const std::string& arguments) const;

 private:
  std::filesystem::path path_;
};

}  // namespace splitbench::testing
