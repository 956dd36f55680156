// The one loop. It owns the clock, the stop test and the trace; a method only steps.
#pragma once

#include "harness/run/pairing.hpp"
#include "harness/run/runner.hpp"
#include "measures/subject.hpp"

namespace splitbench {

/// A run has diverged once its measure or its point is not finite, or this many times the larger of its start
/// and 1.
inline constexpr double divergence_factor = 1e30;

/// Ends the message of a run that is `proven` and diverged all the same.
inline constexpr const char* disagreement =
    "theory and arithmetic disagree: the run is proven to converge, so the problem has no solution, or "
    "rounding "
    "errors grew, or a stated fact or hypothesis is wrong";

/// Steps until the stop holds. Throws Unavailable for a stop measure that the pairing cannot give; an
/// exception from a step ends the run as `failed`.
Record drive(Pairing& pairing, const Stop& stop, const Recording& recording = {},
             const Observer& observer = {}, const FindReference& find_reference = {});

/// Sets the status and the message from the exception that is being handled. Throws Interrupted on.
void record_exception(Record& record);

}  // namespace splitbench
