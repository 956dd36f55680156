// The solution of a problem that states none.
#pragma once

#include "harness/run/runner.hpp"
#include "measures/subject.hpp"

namespace splitbench {

/// Solves the problem with the algorithms that are flagged `reference`, and again from other starts, to
/// estimate the error. All budgets are counted in work; `most_seconds` decides only whether there is an
/// answer. Throws nothing but Interrupted.
Reference find_reference(const Problem& problem, double most_seconds);

/// These begin the source of a search that the machine has cut short. Its runs are tried again.
inline constexpr const char *reference_timed_out = "the reference runs ran out of time",
                            *reference_lacked_memory = "the reference runs ran out of memory";

}  // namespace splitbench
