#include "harness/run/twin.hpp"

#include "harness/run/backward_error.hpp"
#include "harness/run/reference.hpp"

namespace splitbench {
namespace {

// With a dual variable where the form has a B that is not evaluated.
Problem as_problem(const Inclusion& inclusion, Form form) {
  Problem problem{.start = inclusion.start};
  if (form == Form::split || form == Form::many) {
    for (const auto* terms : {&inclusion.evaluated, &inclusion.resolved})
      for (const OperatorPtr& T : *terms) problem.terms.push_back({T});
    return completed(problem);
  }
  std::vector<OperatorPtr> resolved;
  for (const OperatorPtr& T : {inclusion.F, inclusion.A}) {
    if (T) (!problem.F && T->can(Oracle::evaluate) ? problem.F : resolved.emplace_back()) = T;
  }
  if (resolved.size() > 1) throw Unavailable("the inclusion's solution is known");
  if (!resolved.empty()) problem.A = resolved.front();
  if (form == Form::sum && !problem.A) {
    problem.A = inclusion.B;
  } else if (inclusion.B && inclusion.B->size() > 0) {
    std::tie(problem.B, problem.Q, problem.q) = std::tie(inclusion.B, inclusion.Q, inclusion.q);
  }
  problem = completed(problem);
  const std::vector<ProblemTerm> terms = terms_of(problem);
  problem.objective = objective_of({terms.begin(), terms.end()});
  return problem;
}

// What the problem states is tried first. A route may have moved or added variables, so it is only a guess
// until it solves the inclusion to within rounding.
class SolvedTwin final : public Twin {
 public:
  SolvedTwin(const Pairing& pairing, double reference_seconds)
      : given_(pairing.problem().for_methods()),
        form_(pairing.needs().form),
        reference_seconds_(reference_seconds) {
    const Problem& given = pairing.problem();
    inclusion = pairing.rewritten(work);
    if (!given.solution) return;
    x_ = *given.solution;
    u_ = given.dual_solution.value_or(Vector());
    if (given.equilibrated) {
      x_ = x_ / given.equilibrated->primal_factors;
      if (!u_.empty()) u_ = u_ / given.equilibrated->dual_factors;
    }
    x_ = inclusion.lifted ? Vector(arma::join_cols(x_, u_))
                          : Vector(arma::repmat(x_, inclusion.start.n_elem / x_.n_elem, 1));
  }

  const Vector& solution() override { return is_stated() ? x_ : primal_dual().x; }

  const Pair& primal_dual() override {
    if (!pair_ && source_.empty()) solve();
    if (!pair_) throw Unavailable("a solution is known, but " + source_);
    return *pair_;
  }

  std::string source() const override { return source_; }
  Uncertainty uncertainty() const override { return is_stated() ? Uncertainty{} : uncertainty_; }
  double pair_uncertainty() const override { return std::hypot(uncertainty_.point, dual_uncertainty_); }

 private:
  bool is_stated() const { return !inclusion.lifted && !x_.empty(); }

  void solve() {
    Problem problem = as_problem(inclusion, form_);
    if (x_.n_elem == problem.size()) pair_ = confirmed_guess(problem);
    if (!pair_) {
      if (x_.n_elem == problem.size()) problem.start = x_;
      const Reference reference = reference_for(problem);
      source_ = reference.source;
      if (!reference.solution) return;
      pair_ = {*reference.solution, reference.dual};
      uncertainty_ = {reference.error, reference.optimum ? reference.optimum->error : infinity};
      dual_uncertainty_ = reference.dual_error;
    }
    if (form_ == Form::sum && !problem.B) pair_->u = balance(problem, pair_->x);
  }

  // A lift joins x and u, whose units differ. So it is undone, if its dual variable proves to be the
  // problem's.
  Reference reference_for(const Problem& problem) const {
    if (inclusion.lifted && problem.dual_size() == 0 &&
        problem.size() == given_.size() + given_.dual_size()) {
      Reference apart = find_reference(given_, reference_seconds_);
      if (!apart.solution) return apart;
      const Vector joined = arma::join_cols(*apart.solution, apart.dual);
      if (BackwardError(problem)(joined, {}).backward_error <= std::sqrt(machine_rounding))
        return {joined, apart.source, {}, std::hypot(apart.error, apart.dual_error)};
    }
    return find_reference(problem, reference_seconds_);
  }

  std::optional<Pair> confirmed_guess(const Problem& problem) const {
    const BackwardError judge(problem);
    for (const Vector& u : {u_, balance(problem, x_), Vector(problem.dual_size())}) {
      if (u.n_elem == problem.dual_size() && judge(x_, u).backward_error <= rounding_level)
        return Pair{x_, u};
    }
    return std::nullopt;
  }

  // −F(x), which is the dual variable if there is no other term.
  static Vector balance(const Problem& problem, const Vector& x) {
    Vector value(x.n_elem);
    if (problem.F) problem.F->evaluate(x, value);
    return -value;
  }

  const Problem& given_;
  Form form_;
  double reference_seconds_;
  Vector x_, u_;
  std::optional<Pair> pair_;
  std::string source_;
  Uncertainty uncertainty_;
  double dual_uncertainty_ = 0;
};

}  // namespace

std::unique_ptr<Twin> twin_of(const Pairing& pairing, double reference_seconds) {
  if (!pairing.fault().empty()) throw Unavailable(pairing.fault());
  return std::make_unique<SolvedTwin>(pairing, reference_seconds);
}

}  // namespace splitbench
