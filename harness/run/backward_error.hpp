// How nearly a point solves a problem, in terms that have no units. Alone, it says nothing of the distance
// from a solution.
#pragma once

#include "operators/model/problem.hpp"

namespace splitbench {

inline constexpr double machine_rounding = std::numeric_limits<double>::epsilon();
/// A backward error that rounding accounts for, in long sums and factorisations too.
inline constexpr double rounding_level = 1e-13;
/// One that is not worth improving.
inline constexpr double finest_level = 4 * machine_rounding;

struct Candidate {
  Vector x, u;
  /// The largest residual of an equation, over the size of that equation's terms.
  double backward_error = infinity;
  /// Where there is no B: at least the norm of some element of F(x) + A(x), with its rounding.
  double residual = infinity;
  /// The step at which the largest terms would move x by its own size.
  double step = 1;
};

/// The equations are F(x) + a + Q*u = 0 and y = Qx − q, for a in A(x) and u in B(y). Each is judged by its
/// own terms, so that a weak one does not hide behind the rounding of a strong one.
class BackwardError {
 public:
  explicit BackwardError(const Problem& problem);

  /// The point one forward-backward step from (x, u), where a and y are known.
  Candidate operator()(const Vector& x, const Vector& u) const;

  // The size of the terms of each equation, if every coordinate were as large as the largest.
  Vector primal_sizes(const Vector& x, const Vector& u) const;
  Vector dual_sizes(const Vector& x) const;

  Vector value(const Vector& x) const;
  /// Qx − q and Q*u.
  Vector image(const Vector& x) const;
  Vector pull(const Vector& u) const;

  /// Copies of the problem's, and zero for those that it lacks.
  const OperatorPtr F, A, B;

 private:
  Vector multiplier_sizes(const Vector& u, const Vector& rows) const;
  bool leaves_the_range(const Vector& x) const;

  const Problem& problem_;
  arma::mat probes_, dual_probes_;  // random directions
  Vector row_norms_;                // of Q, roughly
};

/// The ∞-norm, but never quite 0.
double extent_of(const Vector& v);

/// Powers of two near lengths / values: one for each coordinate if T is separable, and else one for all.
Vector steps_for(const Operator& T, const Vector& lengths, const Vector& values);
/// T's resolvent at such steps.
Vector resolved_at_steps(const Operator& T, const Vector& steps, Vector z);

}  // namespace splitbench
