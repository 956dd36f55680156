// The clock of all timings.
#pragma once

#include <chrono>

namespace splitbench {

using Clock = std::chrono::steady_clock;

inline double seconds(Clock::duration span) { return std::chrono::duration<double>(span).count(); }

}  // namespace splitbench
