// How far a point is from solving a problem, judged without the method that found it.
#pragma once

#include "operators/model/problem.hpp"

namespace splitbench {

/// Works on its own copies of the operators, so that it is in no count and shares no factorisation.
class Residual {
 public:
  explicit Residual(const Problem& problem);

  /// The natural residual at unit step: x − J_A(x − F(x) − Q*u) above u − J_{B⁻¹}(u + Qx − q).
  /// It has a NaN if F(x) or any other part has, whatever the resolvents make of that.
  const Vector& operator()(const Vector& x, const Vector& u);

  /// Follows operator() at the same point. Beside a huge x or Qx − q, all that a resolvent does at unit step
  /// can round away. At a step t so long that it cannot, the residual over t is still a lower bound of the
  /// true one (Huang and Dong, Lemma 1).
  const Vector& at_long_step(const Vector& x, const Vector& u);

  /// Follows operator(): how much of the residual may be lost beside x and Qx − q; and, which no longer step
  /// brings back, beside u and the operators' values, and within products whose terms cancel.
  struct Rounding {
    double of_points, of_values, of_products;
  };
  Rounding rounding(const Vector& x, const Vector& u) const;

  /// The largest distance of x from the domain of A, and of Qx − q from that of B, in any coordinate.
  double violation(const Vector& x);

 private:
  OperatorPtr F_, A_, B_;
  LinearMapPtr Q_;
  Vector q_, drift_, coupling_, image_, value_;
  Vector primal_, dual_;  // the two parts of value_
};

}  // namespace splitbench
