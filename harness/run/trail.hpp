// The way of one reference run, which shows how far a point with a given backward error is from the end.
#pragma once

#include "harness/run/backward_error.hpp"

namespace splitbench {

/// Where a run has ended, and what its way shows.
struct Arrival {
  Candidate end;
  /// The most that x, u and the objective were off, for each unit of backward error.
  double point_factor = 0, dual_factor = 0, objective_factor = 0;
  /// Its backward error was still falling when its work ran out.
  bool is_falling = false;

  bool is_settled() const { return end.backward_error <= rounding_level; }
};

/// NaN where the problem has none, or it throws.
double objective_or_nan(const Problem& problem, const Vector& x);

class Trail {
 public:
  /// Each point of a method's run comes after this many times the steps of the last.
  static constexpr double spacing = 1.4;

  Trail(const Problem& problem, const BackwardError& judge) : problem_(problem), judge_(judge) {}

  /// Whether that is the best point so far.
  bool add(const Vector& x, const Vector& u);
  const Candidate& best() const { return points_[best_]; }
  Arrival arrival() const;

 private:
  const Problem& problem_;
  const BackwardError& judge_;
  std::vector<Candidate> points_{1};  // begins with none
  std::size_t best_ = 0;
  double largest_x_ = 0, largest_u_ = 0;
};

}  // namespace splitbench
