#include "harness/workers/process.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace splitbench {
namespace {

constexpr int state_field = 3, start_field = 22;

// Of the file `stat` in a folder of /proc, counted as proc(5) does. The second is a name in brackets.
std::string stat_field(const std::filesystem::path& folder, int number) {
  std::string line;
  std::getline(std::ifstream(folder / "stat"), line, '\0');
  std::istringstream fields(line.substr(line.rfind(')') + 1));
  std::string field;
  for (int i = 3; i <= number; ++i) fields >> field;
  return field;
}

std::filesystem::path proc_folder(pid_t process) { return fmt::format("/proc/{}", process); }

}  // namespace

std::vector<char*> as_argv(std::vector<std::string>& words) {
  std::vector<char*> argv(words.size() + 1);
  std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
  return argv;
}

double private_memory(pid_t process) {
  double size = 0;
  double resident = 0;
  double shared = 0;
  std::ifstream(proc_folder(process) / "statm") >> size >> resident >> shared;
  return (resident - shared) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

double processor_seconds(pid_t process) {
  timespec time{};
  if (clockid_t clock{}; clock_getcpuclockid(process, &clock) == 0) clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

bool is_asleep(pid_t process) {
  std::error_code gone;
  for (std::filesystem::directory_iterator thread(proc_folder(process) / "task", gone), end; thread != end;
       thread.increment(gone)) {
    const std::string state = stat_field(thread->path(), state_field);
    if (state == "R" || state == "T" || state == "t") return false;
  }
  return true;
}

std::string process_table() {
  std::string boot;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> boot;
  std::error_code error;
  const std::string container = std::filesystem::read_symlink("/proc/self/ns/pid", error);
  return boot.empty() || error ? "" : boot + ' ' + container;
}

std::string start_of_process(pid_t process) { return stat_field(proc_folder(process), start_field); }

bool has_exited(pid_t process, const std::string& start) {
  if (kill(process, 0) != 0 && errno == ESRCH) return true;
  const std::string present = start_of_process(process);  // /proc may hide other users' processes
  return !present.empty() && (present != start || stat_field(proc_folder(process), state_field) == "Z");
}

}  // namespace splitbench
