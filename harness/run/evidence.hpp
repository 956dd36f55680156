// What several reference runs show of the first one's error.
#pragma once

#include "harness/run/trail.hpp"

namespace splitbench {

/// Each error is from the nearest solution, and infinite if the runs do not show it.
struct Evidence {
  double point = infinity, dual = infinity, objective = infinity;
  bool is_proved = false;  // the error of the point is
};

/// The runs after the first began at its end, with each coordinate moved at random by up to `reach`.
Evidence weigh(const Problem& problem, const std::vector<Arrival>& runs, double reach);

/// Of F + A, and so of the whole problem in x.
double strong_monotonicity_of(const Problem& problem);

}  // namespace splitbench
