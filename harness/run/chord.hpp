// Two points of an operator's graph, which is all that it takes to refute a stated constant.
#pragma once

#include "operators/model/operator.hpp"

namespace splitbench {

/// ‖Δx‖², ⟨Δx, ΔT⟩, ‖ΔT‖², and the rounding in the second.
struct Chord {
  double xx, xt, tt, noise;
};

/// `slack` is the relative error that is forgiven in the differences, and `rounding` in the points and
/// values.
Chord chord_between(const Vector& x, const Vector& Tx, const Vector& y, const Vector& Ty, double slack,
                    double rounding);

/// What the chord refutes, as in "states the Lipschitz constant 1, but ..."; or nothing.
std::string refuted_constant(const Facts& facts, const Chord& chord);
std::string refuted_monotonicity(const Chord& chord);

}  // namespace splitbench
