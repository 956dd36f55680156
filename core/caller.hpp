// Whoever has called the library on this thread: a command line, an interpreter, or a worker's parent.
#pragma once

#include <csignal>
#include <exception>
#include <string>
#include <string_view>

namespace splitbench {

/// Ctrl-C, or another request to stop. It is no std::exception, so that no run takes it for its own failure.
struct Interrupted {
  int signal = SIGINT;
  std::exception_ptr cause;  // what an interpreter's signal handler raised, if anything
};

/// This class itself prints on the standard streams, and never interrupts.
class Caller {
 public:
  enum class Stream { out, error };

  virtual ~Caller() = default;

  virtual void write(Stream stream, std::string_view text);
  /// Whether the error stream can redraw a line.
  virtual bool has_terminal() const;
  /// Whether hear() learns of Ctrl-C. If not, that ends the process unless the harness traps it.
  virtual bool handles_signals() const { return false; }
  /// Called up to twenty times a second during long work. Throws Interrupted to end that.
  virtual void hear() {}
  /// Told what a SideTask does as it begins, and nothing as it ends.
  virtual void announce(const std::string& /*task*/) {}
};

Caller& caller();

/// With a user's control characters disarmed.
std::string printable(std::string text);
/// A printable line on the caller's error stream, and on its output.
void warn(const std::string& message);
void say(const std::string& line);

/// Makes that the thread's caller, for as long as this exists.
class CalledBy {
 public:
  explicit CalledBy(Caller& lasting);
  ~CalledBy();
  CalledBy(const CalledBy&) = delete;
  CalledBy& operator=(const CalledBy&) = delete;

 private:
  Caller* before_;
};

/// For every loop that can take long: lets the caller interrupt it. It costs a reading of the clock.
void check_in();

/// Work within a run that is not the method's, such as "a reference run". The caller shows it to the user,
/// and does not take it for a hang as long as it checks in.
class SideTask {
 public:
  explicit SideTask(const std::string& task) { caller().announce(task); }
  ~SideTask() { caller().announce(""); }
  SideTask(const SideTask&) = delete;
  SideTask& operator=(const SideTask&) = delete;
};

}  // namespace splitbench
