// The solution of a problem that states none.
#pragma once

#include "harness/run/runner.hpp"
#include "measures/subject.hpp"

namespace splitbench {

/// Runs the algorithms that are flagged `reference` until one has a residual of 1e-11 times the larger of
/// 1 and the lesser residual at the start or at 0. Failing that, the best is taken if it is within 1e-8.
Reference find_reference(const Problem& problem, double most_seconds);

/// Begins the source of a search that was given up after `most_seconds`. Its runs are tried again.
inline constexpr const char* reference_timed_out = "the reference runs ran out of time";

}  // namespace splitbench
