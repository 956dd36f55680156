// The inclusion of a run made again, with its solution, for the method's bounds.
#pragma once

#include "algorithms/bound.hpp"
#include "harness/run/pairing.hpp"

namespace splitbench {

/// Throws Unavailable if no theorem covers the problem.
std::unique_ptr<Twin> twin_of(const Pairing& pairing, double reference_seconds);

}  // namespace splitbench
