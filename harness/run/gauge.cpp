#include "harness/run/gauge.hpp"

namespace splitbench {

Gauge::Gauge(const Problem& problem, Measure measure, std::optional<double> optimum)
    : problem_(problem), measure_(measure), optimum_(optimum.value_or(0)), residual_(problem) {
  if ((measure == Measure::error || measure == Measure::error_inf) && !problem.solution) {
    throw Unavailable("the measure " + name_of(measure) +
                      " needs the problem's solution, which is not known");
  }
  if (measure == Measure::objective_gap && !(problem.objective && optimum)) {
    throw Unavailable("the measure objective-gap needs an objective, and the problem has none");
  }
}

double Gauge::operator()(const Vector& x, const Vector& u) {
  if (measure_ == Measure::objective_gap) {
    // An infeasible point can have any objective value, the optimal one included.
    return std::max(std::abs(problem_.objective(x) - optimum_), residual_.violation(x));
  }
  if (measure_ == Measure::error || measure_ == Measure::error_inf) {
    const Vector& solution = problem_.solution.value();
    return measure_ == Measure::error ? norm_2(x - solution) : norm_inf(x - solution);
  }
  const Vector& residual = residual_(x, u);
  return measure_ == Measure::residual ? norm_2(residual) : norm_inf(residual);
}

void Gauge::summarise(const Vector& x, const Vector& u, Record& record) {
  record.residual = norm_2(residual_(x, u));
  if (problem_.solution) {
    record.error = norm_2(x - *problem_.solution);
    record.error_inf = norm_inf(x - *problem_.solution);
  }
  if (problem_.objective) record.objective = problem_.objective(x);
}

}  // namespace splitbench
