#include "harness/workers/machine.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <thread>

#include "core/parameters.hpp"
#include "core/text.hpp"

namespace splitbench {
namespace {

// Control groups and Slurm write "no limit" as max, -1 or 0.
double as_limit(double number) { return number > 0 ? number : infinity; }

// The number in a word of the file, or 0. A stream would read it by the locale.
double number_in_file(const std::filesystem::path& file, int place = 0) {
  std::ifstream words(file);
  std::string word;
  for (int i = 0; i <= place; ++i) {
    if (!(words >> word)) return 0;
  }
  return leading_number(word);
}

double limit_in_variable(const char* name) {
  const char* text = std::getenv(name);
  return as_limit(text != nullptr ? leading_number(text) : 0);
}

// The folders of this process's control groups of both versions, and of those above them.
std::vector<std::filesystem::path> control_groups(const std::string& controller) {
  std::vector<std::filesystem::path> folders;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    const bool unified = controllers.empty();
    if (!unified && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos) continue;
    folders.emplace_back(unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/" + controller);
    for (const std::filesystem::path& part : std::filesystem::path(path).relative_path())
      folders.push_back(folders.back() / part);
  }
  return folders;
}

// A group may run for a quota of each period.
double cores_of_group(const std::filesystem::path& group) {
  double quota = number_in_file(group / "cpu.max");
  double period = number_in_file(group / "cpu.max", 1);
  if (period == 0) {
    quota = number_in_file(group / "cpu.cfs_quota_us");
    period = number_in_file(group / "cpu.cfs_period_us");
  }
  return period > 0 ? as_limit(quota) / period : infinity;
}

double cores_of_job() {
  const double on_node = limit_in_variable("SLURM_CPUS_ON_NODE");
  return std::min(on_node < infinity ? on_node : limit_in_variable("SLURM_JOB_CPUS_PER_NODE"),
                  limit_in_variable("SLURM_CPUS_PER_TASK"));
}

// Slurm need not put a job into a control group, and may still kill it for taking more.
double memory_of_job() {
  const auto at_least_one = [](double count) { return count < infinity ? count : 1; };
  return 0x1p20 * std::min({limit_in_variable("SLURM_MEM_PER_NODE"),
                            limit_in_variable("SLURM_MEM_PER_CPU") * at_least_one(cores_of_job()),
                            limit_in_variable("SLURM_MEM_PER_GPU") *
                                at_least_one(limit_in_variable("SLURM_GPUS_ON_NODE"))});
}

}  // namespace

std::string host_name() {
  char name[256] = {};
  gethostname(name, sizeof name - 1);
  return name;
}

std::size_t usable_cores() {
  cpu_set_t allowed[16] = {};  // one set has too few bits for the largest machines
  double cores = std::thread::hardware_concurrency();
  if (sched_getaffinity(0, sizeof allowed, allowed) == 0) cores = CPU_COUNT_S(sizeof allowed, allowed);
  for (const auto& group : control_groups("cpu")) cores = std::min(cores, cores_of_group(group));
  return static_cast<std::size_t>(std::max(1.0, std::min(cores, cores_of_job())));
}

double usable_memory() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto& group : control_groups("memory")) {
    for (const char* file : {"memory.max", "memory.high", "memory.limit_in_bytes"})
      bytes = std::min(bytes, as_limit(number_in_file(group / file)));
  }
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  return usable_share * std::min(bytes, memory_of_job());
}

}  // namespace splitbench
