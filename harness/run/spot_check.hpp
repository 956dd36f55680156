// Tests of what a user states of a problem, cheap enough for every instance. `check` has thorough ones.
#pragma once

#include "operators/model/problem.hpp"

namespace splitbench {

/// In a run's message, comes before what was found.
inline constexpr std::string_view spot_check_finds = "a spot check finds that ";

// Each returns what is untrue, or nothing. They forgive errors of the size of single precision, and pass over
// points at which an operator fails or is not finite.

/// Monotonicity, constants, resolvents, function values and adjoints, from a dozen calls for each term.
std::string spot_check_terms(const Problem& problem);
std::string spot_check_solution(const Problem& problem);
/// "has a wrong adjoint: ...".
std::string spot_check_adjoint(const LinearMap& M);

}  // namespace splitbench
