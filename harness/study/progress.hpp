// Progress on the standard error stream: one line that is redrawn on a terminal, plain lines in a pipe.
#pragma once

#include <chrono>
#include <string>

#include "core/caller.hpp"

namespace splitbench {

class Progress {
 public:
  Progress();
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// Call it as often as you like: a pipe gets a line only now and then.
  void show(const std::string& line);
  /// Makes room for other output.
  void clear();
  double seconds() const;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool terminal_, drawn_ = false;
  double next_ = 0;
};

/// "0.4 s", "12 s", "3 min", "5.2 h".
std::string format_duration(double seconds);

}  // namespace splitbench
