// The clock of a run: real time, less the time in which the run was stopped or waited for a processor.
#pragma once

#include <chrono>
#include <csignal>

namespace splitbench {

/// The processor's clock costs a system call, so it is consulted only twice a millisecond, to learn how
/// much of the real time was lost. A longer pause is thus found by the very reading that ends it.
class RunClock {
 public:
  using Duration = std::chrono::steady_clock::duration;

  /// Since some fixed moment, on this thread. It never goes back.
  static Duration now();

  /// While one exists, a stop by a signal is told apart from a wait that the run asked for, which counts.
  class Watch {
   public:
    Watch();
    ~Watch();
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
  };
};

/// Adds the time for which it exists to a number of seconds.
class Stopwatch {
 public:
  explicit Stopwatch(double& seconds) : seconds_(seconds) {}
  ~Stopwatch() { seconds_ += std::chrono::duration<double>(RunClock::now() - start_).count(); }
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;

 private:
  double& seconds_;
  RunClock::Duration start_ = RunClock::now();
};

}  // namespace splitbench
