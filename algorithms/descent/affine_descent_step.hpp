// Thesis, Algorithm 4.2.1, for F(x) = Mx + q. It is Algorithm 4.2.2 with M′ = I/α.
#pragma once

#include "algorithms/algorithm.hpp"

namespace splitbench {

struct AffineDescent : SumMethod {
  using SumMethod::SumMethod;

  double alpha = parameters.real("alpha", 1 / scale);
  Linear M = F.matrix();
  Vector Fx = x, u = x, r = x, d = x;

  void step() {
    F(x, Fx);
    B.resolvent(alpha, x - alpha * Fx, u);
    r = x - u;
    M.t(r, d);
    d = r + alpha * d;
    x -= ratio(squared_norm(r), squared_norm(d)) * d;  // (4.9), (4.10)
  }

  const Vector& trial() const { return u; }
};

}  // namespace splitbench
