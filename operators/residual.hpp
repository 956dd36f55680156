// How far a point is from solving a problem, judged without the method that found it.
#pragma once

#include "operators/problem.hpp"

namespace splitbench {

/// Works on its own copies of the operators, so that it is in no count and shares no factorisation.
class Residual {
 public:
  explicit Residual(const Problem& problem);

  /// The natural residual at unit step: x − J_A(x − F(x) − Q*u) above u − J_{B⁻¹}(u + Qx − q).
  const Vector& operator()(const Vector& x, const Vector& u);

  /// The largest distance of x from the domain of A, and of Qx − q from that of B, in any coordinate.
  double violation(const Vector& x);

 private:
  OperatorPtr F_, A_, B_;
  LinearMapPtr Q_;
  Vector q_, drift_, coupling_, image_, value_;
  Vector primal_, dual_;  // the two parts of value_
};

}  // namespace splitbench
