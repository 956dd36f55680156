#include "harness/study/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

namespace splitbench {
Progress::Progress() : terminal_(caller().has_terminal()), next_(terminal_ ? 0.2 : 2) {}

Progress::~Progress() { clear(); }

void Progress::clear() {
  if (std::exchange(drawn_, false)) caller().write(Caller::Stream::error, "\r\x1b[K");
}

double Progress::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Progress::show(const std::string& line) {
  const double now = seconds();
  if (now < next_) return;
  if (!terminal_) {
    next_ = now + std::clamp(now / 4, 2.0, 300.0);  // a log of days stays short
    warn(line);
    return;
  }
  next_ = now + 0.05;
  winsize size{};
  const bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  drawn_ = true;
  caller().write(Caller::Stream::error,
                 "\r" + printable(line).substr(0, sized ? size.ws_col - 1U : 79U) + "\x1b[K");
}

std::string format_duration(double seconds) {
  if (seconds < 10) return fmt::format("{:.1f} s", seconds);
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace splitbench
