#include "measures/subject.hpp"

namespace splitbench {
namespace {

// Beside such an answer, the least values are noise, as they are beside a stated one. An answer that may be 0
// has no digits, so it is compared with the start.
template <class Size>
double unless_fine(double error, double size, const Size& at_start) {
  if (Uncertainty::explains(error, size)) size = at_start();
  return error <= 1e-9 * size && std::isfinite(size) ? 0 : error;
}

}  // namespace

const Vector& Subject::solution() {
  if (problem.solution) {
    solution_source = "the known solution";
    return *problem.solution;
  }
  const std::string lack = "needs the problem's solution, which is not known";
  if (!find_reference_) throw Unavailable(lack);
  const Reference& reference = find_reference_();
  solution_source = reference.source;
  if (!reference.solution) throw Unavailable(lack + ", and " + reference.source);
  const auto is_strong = [](const OperatorPtr& T) { return T && T->facts().strong_monotonicity > 0; };
  if (!is_strong(problem.F) && !is_strong(problem.A)) solution_source += "; there may be other solutions";
  uncertainty.point = reference.error;
  coarseness.point =
      unless_fine(reference.error, length_of(*reference.solution), [&] { return length_of(problem.start); });
  return *(found_ = &*reference.solution);
}

double Subject::optimum() {
  if (!problem.objective) throw Unavailable("needs an objective, and the problem has none");
  if (problem.optimum) {
    optimum_source = "the known solution";
    return *problem.optimum;
  }
  const std::string lack = "needs the optimal value, which is not known";
  if (!find_reference_) throw Unavailable(lack);
  const Reference& reference = find_reference_();
  if (!reference.optimum) {
    optimum_source =
        reference.solution ? "the objective is not finite where the reference run ends" : reference.source;
    throw Unavailable(lack + ", and " + optimum_source + "; if there is one, give it as `optimum`");
  }
  optimum_source = reference.optimum->source;
  uncertainty.objective = reference.optimum->error;
  coarseness.objective = unless_fine(uncertainty.objective, std::abs(reference.optimum->value),
                                     [&] { return std::abs(problem.objective(problem.start)); });
  return reference.optimum->value;
}

}  // namespace splitbench
