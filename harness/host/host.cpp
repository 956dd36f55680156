#include "harness/host/host.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

#include "algorithms/registry.hpp"
#include "harness/workers/process.hpp"
#include "measures/registry.hpp"
#include "problems/registry.hpp"

namespace splitbench {
namespace {

template <class Entry>
bool has_own_entries() {
  return std::ranges::any_of(Registry<Entry>::entries(),
                             [](const auto& each) { return !is_built_in(each.second.source); });
}

// Without the working folder on the path, where a checkout would pass for the package. By the program's name
// the package knows, as it is imported, that the process is its own.
std::vector<std::string> python_command(const char* python, const std::string& code) {
  return {python, "-c",
          "import sys\nsys.argv[0] = 'splitbench'\nif not sys.path[0]: del sys.path[0]\n" + code};
}

bool has_package(const char* python) {
  std::vector<std::string> probe =
      python_command(python, "try: import splitbench._core\nexcept ImportError: sys.exit(1)");
  pid_t child = 0;
  int status = 1;
  if (posix_spawnp(&child, python, nullptr, nullptr, as_argv(probe).data(), environ) != 0) return false;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status == 0;
}

}  // namespace

Catalogue Host::load(const std::vector<std::filesystem::path>& files) const {
  if (files.empty()) return {};
  const std::filesystem::path& file = files.front();
  if (has_own_entries<AlgorithmEntry>() || has_own_entries<ProblemEntry>() ||
      has_own_entries<MeasureEntry>()) {
    throw InputError(
        {file.string()},
        "Python files need the Python package, which lacks this program's own C++ entries. To have both, put "
        "those into splitbench's checkout and run `pip install .` there");
  }
  const char* chosen = std::getenv("SPLITBENCH_PYTHON");
  const char* python = chosen != nullptr && *chosen != '\0' ? chosen : "python3";
  if (has_package(python)) {
    std::vector<std::string> command = python_command(python, "from splitbench.__main__ import main\nmain()");
    command.insert(command.end(), words.begin(), words.end());
    std::fflush(nullptr);
    execvp(python, as_argv(command).data());
  }
  throw InputError({file.string()},
                   std::string("Python files need splitbench's Python package, which ") + python +
                       " lacks. In a virtual environment, run `pip install .` in splitbench's checkout, "
                       "or install its wheel; or name another interpreter in SPLITBENCH_PYTHON");
}

std::vector<std::string> Host::program() const { return {std::filesystem::read_symlink("/proc/self/exe")}; }

}  // namespace splitbench
