// A curve as it is drawn: thinned, with its markers and with signs for how it ended.
#pragma once

#include "harness/report/figures/layout.hpp"

namespace splitbench::report {

struct Marks {
  Line line, lower, upper;
  Line markers, zeros, failure, unsolved;
};

Marks mark_curve(const Curve& curve, const PlacedPanel& placed);

/// A guide that runs a little above the panel's first curve.
Line reference_line(const Reference& reference, const PlacedPanel& placed);

}  // namespace splitbench::report
