// The program's allocation functions. They count, so that `check` can tell whether a step allocates, and
// they place vectors for speed.
#pragma once

#include <cstdint>

namespace splitbench {

/// How often this thread has called `new`, or Armadillo has taken memory.
std::int64_t allocations_so_far();

}  // namespace splitbench
