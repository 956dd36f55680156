// A problem in the units that the reference methods' defaults suit.
#pragma once

#include "harness/run/backward_error.hpp"

namespace splitbench {

/// The problem with an `equilibrated` copy, whose maps and natural step are of the order of 1. That step
/// follows from the operators' facts, or else from `near` if it has a point, or else from the data. Each
/// value of an operator calls `tick`, which must outlive the result.
Problem in_plain_units(const Problem& problem, const Vector& start, const Candidate& near,
                       const std::function<void()>& tick);

}  // namespace splitbench
