// What the system says of a process.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace splitbench {

/// For starting one. It points into `words`.
std::vector<char*> as_argv(std::vector<std::string>& words);

/// The bytes of a process that are in memory and belong to no file.
double private_memory(pid_t process);

/// The time for which a process has been on a processor.
double processor_seconds(pid_t process);

/// Whether all threads of a process wait of their own accord: none runs, is ready to, or has been stopped.
bool is_asleep(pid_t process);

/// Names the processes that this one can see: those of one container since the machine started. Empty if
/// the system does not tell.
std::string process_table();

/// Tells a process from a later one with its id. Empty if the system does not tell.
std::string start_of_process(pid_t process);

bool has_exited(pid_t process, const std::string& start);

}  // namespace splitbench
