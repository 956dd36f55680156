// A process that carries out runs, so that whatever a method does costs only its own run.
#pragma once

#include <poll.h>
#include <sys/types.h>

#include <functional>
#include <memory>

#include "harness/grid/grid.hpp"
#include "harness/workers/channel.hpp"

namespace splitbench {

/// The record of a run that ended with its worker.
Record crash_record(std::string cause);

class Worker {
 public:
  /// One that is `apart` prints nothing, and shares as little with this process as the grid allows. Throws
  /// OutputError if the system has no process to spare.
  Worker(const Grid& grid, bool apart);
  /// Kills the process and waits for it.
  ~Worker();
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  void start(std::size_t number, const Run& run);
  std::size_t run() const { return run_; }
  /// The SideTask that is under way, or nothing.
  const std::string& task() const { return task_; }

  /// Has an event when exchange() has something to do.
  pollfd events() const;
  /// The messages that have arrived. If the process has died, they end with a crash's record.
  std::vector<Message> exchange();
  bool alive() const { return process_ > 0; }

  /// Told that `seconds` have passed: a crash record if the run has died unheard, or been silent for too
  /// long. Time in which it was paused, or waited for a processor, does not count.
  std::optional<Record> check_for_hang(double seconds);
  /// Bytes in use, beyond those that it shares with this process.
  double memory() const;

 private:
  struct Descriptor {
    explicit Descriptor(int opened = -1) : number(opened) {}
    ~Descriptor();
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;

    int number;
  };

  void send_some();
  int end_process();
  Record death();
  std::string last_place() const;

  const Grid& grid_;
  Descriptor socket_, last_words_;  // for the second, see Interpreter::become_worker()
  std::shared_ptr<Pulse> pulse_;
  double inherited_memory_ = 0;
  pid_t process_ = 0;
  std::size_t run_ = 0;
  Stop stop_;
  std::string unsent_, received_, task_;
  std::size_t sent_ = 0;
  std::uint64_t last_beats_ = 0;
  double silence_ = 0;
  double processor_seconds_ = 0;  // at the last check
};

}  // namespace splitbench
