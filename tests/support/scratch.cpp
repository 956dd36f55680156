#include "tests/support/scratch.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cstdlib>

#include "core/files.hpp"

namespace splitbench::testing {

Scratch::Scratch() {
  std::string pattern = std::filesystem::temp_directory_path() / "splitbench-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("no temporary folder");
  path_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Scratch::write(const std::string& name, const std::string& bytes) const {
  write_file(path_ / name, bytes);
  return path_ / name;
}

std::string Scratch::read(const std::string& name) const { return read_bytes(path_ / name, 1U << 30U); }

Outcome Scratch::shell(const std::string& command) const {
  const Scratch streams;
  const int status = std::system(fmt::format("cd '{0}' && {{ {1}\n}} >'{2}/out' 2>'{2}/err' </dev/null",
                                             path_.string(), command, streams.path_.string())
                                     .c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, streams.read("out"), streams.read("err")};
}

Outcome Scratch::splitbench(const std::string& arguments) const {
  return shell(fmt::format("'{}/splitbench' {}", binary_dir.string(), arguments));
}

}  // namespace splitbench::testing
