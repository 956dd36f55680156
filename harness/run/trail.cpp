#include "harness/run/trail.hpp"

#include "measures/verifier.hpp"

namespace splitbench {

double objective_or_nan(const Problem& problem, const Vector& x) {
  try {
    return problem.objective ? problem.objective(x) : NAN;
  } catch (const std::exception&) {
    return NAN;  // beyond its domain, which is no reason to give up x
  }
}

bool Trail::add(const Vector& x, const Vector& u) {
  Candidate point = judge_(x, u);
  // A variable that tends to 0 is never accurate beside its own size, so 0 itself is tried.
  const auto has_collapsed = [](const Vector& v, double& largest) {
    largest = std::max(largest, norm_inf(v));
    return largest > 0 && norm_inf(v) <= 1e-10 * largest;
  };
  const bool no_x = has_collapsed(x, largest_x_) && !judge_.F->facts().restricted;
  const bool no_u = has_collapsed(u, largest_u_);
  for (const auto& [drop_x, drop_u] :
       {std::pair(false, true), std::pair(true, false), std::pair(true, true)}) {
    if (point.backward_error <= rounding_level || (drop_x && !no_x) || (drop_u && !no_u)) continue;
    const Candidate exact = judge_(drop_x ? Vector(x.n_elem) : x, drop_u ? Vector(u.n_elem) : u);
    if (exact.backward_error <= rounding_level) point = exact;
  }

  // Within rounding, a small gain is chance.
  const double least = best().backward_error;
  const bool is_best =
      point.backward_error < (least > rounding_level ? least : std::max(least / 8, finest_level));
  if (is_best) best_ = points_.size();
  points_.push_back(std::move(point));
  return is_best;
}

Arrival Trail::arrival() const {
  Arrival arrival{best()};
  if (best_ == 0) return arrival;
  const Candidate& end = arrival.end;
  const double last_objective = objective_or_nan(problem_, end.x);
  for (std::size_t k = 1; k < best_; ++k) {
    const Candidate& point = points_[k];
    // The way from a far start says nothing of the end.
    if (point.backward_error == infinity || norm_inf(point.x) > 4 * norm_inf(end.x)) continue;
    const auto raise = [&](double& factor, double offset) {
      if (std::isfinite(offset))
        factor = std::max(factor, offset / std::max(point.backward_error, machine_rounding));
    };
    raise(arrival.point_factor, length_of(point.x - end.x));
    raise(arrival.dual_factor, length_of(point.u - end.u));
    raise(arrival.objective_factor, std::abs(objective_or_nan(problem_, point.x) - last_objective));
  }

  constexpr std::size_t decade = 7;  // points in nine tenths of a run
  double earlier = infinity;
  for (std::size_t k = 0; k + decade < points_.size(); ++k)
    earlier = std::min(earlier, points_[k].backward_error);
  arrival.is_falling = end.backward_error < earlier / 4;
  return arrival;
}

}  // namespace splitbench
