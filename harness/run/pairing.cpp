#include "harness/run/pairing.hpp"

#include "core/run_clock.hpp"
#include "harness/run/arrays.hpp"
#include "harness/run/formulas.hpp"

namespace splitbench {
namespace {

// Every theorem takes its operators to be monotone, and its single-valued ones to be defined everywhere.
std::string fault_of_terms(const Problem& problem) {
  if (!problem.false_statement.empty()) return problem.false_statement;
  for (const ProblemTerm& term : terms_of(problem)) {
    const Facts& facts = term.T->facts();
    if (facts.undecided && !facts.monotone)
      return term.name + " is not known to be monotone: its matrix is too large to test";
    if (!facts.monotone) return term.name + " is not monotone";
    if (facts.restricted) return term.name + " has a restricted domain, which a method may leave";
  }
  return {};
}

}  // namespace

Pairing::Pairing(const Problem& problem, const AlgorithmEntry& algorithm, const Parameters& parameters,
                 std::optional<Route> route)
    : problem_(problem),
      has_theorem_(algorithm.has_theorem()),
      watches_(!algorithm.hypotheses.empty() && !is_built_in(algorithm.source)),
      needs_(algorithm.needs),
      route_(route),
      fault_(fault_of_terms(problem)),
      parameters_(parameters) {
  const Stopwatch setup(setup_seconds_);
  inclusion_ = rewritten(work_);
  attach_arrays(problem, inclusion_, algorithm, parameters_);
  parameters_ = parameters_.watched(algorithm.parameters);
  for (const Sequence& formula : formulas_on(problem, inclusion_, algorithm, parameters))
    parameters_.evaluate(formula);
  method_ = algorithm.start(inclusion_, parameters_);
  setup_seconds_ -= work_.setup_seconds;
}

Pairing::Point Pairing::point() const {
  const Vector& estimate = method_->estimate();
  if (estimate.n_elem != inclusion_.start.n_elem) fail("the method's estimate has the wrong size");
  const Point point = (*inclusion_.way_back)(estimate, problem_.dual_size() == 0 ? nullptr : method_->dual());
  if (!problem_.equilibrated) return point;
  return {x_ = point.x % problem_.equilibrated->primal_factors,
          u_ = point.u % problem_.equilibrated->dual_factors};
}

Vector Pairing::first_dual() const {
  const Vector u = inclusion_.way_back->first_dual(problem_.for_methods().start);
  return problem_.equilibrated ? Vector(u % problem_.equilibrated->dual_factors) : u;
}

std::string Pairing::uncounted(std::string (Iteration::*ask)() const) const {
  const Work before = work_;
  std::string failed = (method().*ask)();
  work_ = before;
  return failed;
}

void Pairing::ask_hypotheses() {
  broken_ = uncounted(&Iteration::broken_hypothesis);
  watches_ = broken_.empty();
}

std::string Pairing::failed_hypothesis() const {
  return broken_.empty() ? uncounted(&Iteration::failed_hypothesis) : broken_;
}

void Pairing::describe(Record& record) const {
  record.route = name_of(inclusion_.route);
  record.reason = fault_;
  if (const std::string failed = failed_hypothesis(); record.reason.empty() && !failed.empty()) {
    record.reason = "the theorem needs: " + failed;
  }
  if (record.reason.empty() && !has_theorem_) record.reason = "no theorem is stated";
  record.theory = record.reason.empty() ? Theory::proven : Theory::unproven;
  record.derived = parameters_.settled();
  record.forward_evaluations = work_.forward_evaluations;
  record.resolvent_evaluations = work_.resolvent_evaluations;
  record.linear_applications = work_.linear_applications;
  record.function_values = work_.function_values;
  record.inner_iterations = work_.inner_iterations;
  record.setup_seconds = setup_seconds_ + work_.setup_seconds;
}

}  // namespace splitbench
