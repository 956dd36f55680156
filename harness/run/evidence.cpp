#include "harness/run/evidence.hpp"

#include "measures/verifier.hpp"

namespace splitbench {
namespace {

// What is not proved is multiplied by this.
constexpr double caution = 10;

// Between two solutions x and x + v, ⟨v, T(x + v) − T(x)⟩ = 0 for each term. Rounding is told apart by its
// scatter. The matrix of a least-squares term gives that product far below the rounding of its values.
bool is_curved_along(const Problem& problem, const Candidate& from, const Vector& v, double error) {
  for (const OperatorPtr& T : {problem.F, problem.A}) {
    if (!T || !T->can(Oracle::evaluate)) continue;
    const LinearMapPtr M = T->facts().affine ? T->affine_parts().matrix : nullptr;
    Random random(2);
    Vector curvatures(16), change(v.n_elem), before(v.n_elem);
    for (double& curvature : curvatures) {
      const double begin = random.uniform(0, 0.25), end = random.uniform(0.75, 1);
      if (M) {
        M->apply((end - begin) * v, change);
      } else {
        T->evaluate(from.x + begin * v, before);
        T->evaluate(from.x + end * v, change);
      }
      curvature = inner(v, change - before) / (end - begin);
    }
    const double slope = T->facts().is_lipschitz() ? T->facts().lipschitz : 1 / from.step;
    if (2 * curvatures.min() - curvatures.max() > 4 * slope * error * error) return true;
  }
  return false;
}

}  // namespace

double strong_monotonicity_of(const Problem& problem) {
  const auto of = [](const OperatorPtr& T) { return T ? T->facts().strong_monotonicity : 0; };
  return of(problem.F) + of(problem.A);
}

Evidence weigh(const Problem& problem, const std::vector<Arrival>& runs, double reach) {
  const Candidate& first = runs.front().end;
  const auto largest = [&](const auto& of) {
    double most = 0;
    for (const Arrival& run : runs) most = norm_inf(Vector{most, std::invoke(of, run)});  // keeps NaN
    return most;
  };
  // An error is the backward error times the worst factor that any run has met.
  const auto by_factor = [&](double Arrival::*factor, double size) {
    return largest(factor) * std::max(first.backward_error, 2 * machine_rounding) + machine_rounding * size;
  };
  const double own = by_factor(&Arrival::point_factor, length_of(first.x)),
               optimum = objective_or_nan(problem, first.x);
  const double spread = largest([&](const Arrival& run) { return length_of(run.end.x - first.x); });
  const double worst = largest([](const Arrival& run) { return run.end.backward_error; });
  const bool are_settled = worst <= rounding_level;
  const double mu = strong_monotonicity_of(problem);
  // Iterates that have run away solve the problem within their own rounding, but have no digit to show.
  const auto has_digits = [&](double error) { return error <= 0.01 * std::max(reach, length_of(first.x)); };

  Evidence evidence;
  // A direction that the runs do not see keeps its share of their starts. So runs that meet have none; and
  // runs that stay apart have found several solutions only if nothing but rounding is left along that line.
  const bool have_met = spread <= 1e-4 * reach;
  const double off_the_set = caution * (own + largest(&Arrival::point_factor) * worst);
  const bool is_flat = !have_met && std::ranges::none_of(runs, [&](const Arrival& run) {
    return is_curved_along(problem, first, run.end.x - first.x, off_the_set);
  });
  const bool is_shown = runs.size() > 1 && has_digits(caution * own);
  if (is_shown && have_met) evidence.point = caution * std::max(own, spread);
  // Beside a larger error, no curvature would show.
  if (is_shown && is_flat && are_settled && mu == 0 && caution * own <= 1e-6 * reach)
    evidence.point = caution * own;

  // The proof knows only the weakest direction, so it may be far too cautious.
  if (const double proved = first.residual / mu;
      !problem.B && has_digits(proved) && proved <= caution * evidence.point)
    std::tie(evidence.point, evidence.is_proved) = std::pair(proved, true);

  if (evidence.point < infinity) {
    const double apart =
        are_settled ? 0 : largest([&](const Arrival& run) { return length_of(run.end.u - first.u); });
    evidence.dual = caution * std::max(by_factor(&Arrival::dual_factor, length_of(first.u)), apart);
  }
  // Slow runs towards different solutions still show the optimal value, unless one has stalled.
  const bool approach_solutions =
      is_shown && is_flat && worst <= std::sqrt(machine_rounding) &&
      std::ranges::all_of(runs, [](const Arrival& run) { return run.is_settled() || run.is_falling; });
  if (evidence.point < infinity || approach_solutions) {
    const double apart =
        largest([&](const Arrival& run) { return objective_or_nan(problem, run.end.x) - optimum; });
    const double error = caution * (by_factor(&Arrival::objective_factor, std::abs(optimum)) + apart);
    if (std::isfinite(error)) evidence.objective = error;
  }
  return evidence;
}

}  // namespace splitbench
