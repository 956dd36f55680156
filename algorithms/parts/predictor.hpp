// What Tseng's method and the descent methods share: a forward-backward point, then a correction.
#pragma once

#include "algorithms/algorithm.hpp"
#include "algorithms/parts/line_search.hpp"

namespace splitbench {

struct PredictorCorrector : SumMethod {
  using SumMethod::SumMethod;

  Vector Fx = x, y = x, Fy = x;
  Secant secant;

  /// y = x(α) = (I + αB)⁻¹(I − αF)(x). `Fx` is current.
  const Secant& predict(double alpha) {
    B.resolvent(alpha, x - alpha * Fx, y);
    F(y, Fy);
    return secant = Secant(alpha, x, y, Fx, Fy);
  }

  /// x ← x − γd, with d = x − y − α(F(x) − F(y)).
  void descend(double gamma) { x -= gamma * (x - y - secant.alpha * (Fx - Fy)); }

  const Vector& trial() const { return y; }
};

}  // namespace splitbench
