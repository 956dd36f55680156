// Proximal steps of growing length, each solved by Newton's method with dense matrices. A long step moves
// along directions that are too weak for a splitting method.
#pragma once

#include "harness/run/trail.hpp"

namespace splitbench {

/// Continues the trail from its best point, until rounding or that many Newton steps end that.
/// Calls `tick` between pieces of work.
void refine_by_proximal_steps(const Problem& problem, const BackwardError& judge, Trail& trail,
                              int most_steps, const std::function<void()>& tick);

}  // namespace splitbench
