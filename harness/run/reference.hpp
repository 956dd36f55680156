// The optimal value of a problem whose solution is unknown.
#pragma once

#include "harness/run/runner.hpp"

namespace splitbench {

struct Optimum {
  std::optional<double> value;
  std::string source;  // or, without a value, why there is none
};

/// Runs the algorithms that are flagged `reference` until one has a residual of 1e-11 times the larger of
/// 1 and its start. Failing that, the best is taken if it is within 1e-8.
Optimum reference_optimum(const Problem& problem, const Observer& observer);

}  // namespace splitbench
