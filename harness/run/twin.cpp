#include "harness/run/twin.hpp"

#include "harness/run/reference.hpp"
#include "operators/model/residual.hpp"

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
  return completed(problem);
}

// What the problem states is tried first. A route may have moved or added variables, so it is only a guess
// until the residual confirms it.
class SolvedTwin final : public Twin {
 public:
  SolvedTwin(const Pairing& pairing, double reference_seconds)
      : form_(pairing.needs().form), reference_seconds_(reference_seconds) {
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

  const Vector& solution() override { return !inclusion.lifted && !x_.empty() ? x_ : primal_dual().x; }

  const Pair& primal_dual() override {
    if (!pair_ && source_.empty()) solve();
    if (!pair_) throw Unavailable("a solution is known, but " + source_);
    return *pair_;
  }

  std::string source() const override { return source_; }

 private:
  void solve() {
    Problem problem = as_problem(inclusion, form_);
    if (x_.n_elem == problem.size()) pair_ = confirmed_guess(problem);
    if (!pair_) {
      if (x_.n_elem == problem.size()) problem.start = x_;
      const Reference reference = find_reference(problem, reference_seconds_);
      source_ = reference.source;
      if (reference.solution) pair_ = {*reference.solution, reference.dual};
    }
    if (pair_ && form_ == Form::sum && !problem.B) pair_->u = balance(problem, pair_->x);
  }

  std::optional<Pair> confirmed_guess(const Problem& problem) const {
    Residual residual(problem);
    const double unit = std::max(1.0, norm_2(residual(problem.start, Vector(problem.dual_size()))));
    for (const Vector& u : {Vector(problem.dual_size()), u_, balance(problem, x_)}) {
      if (u.n_elem == problem.dual_size() && norm_2(residual(x_, u)) <= 1e-9 * unit) return Pair{x_, u};
    }
    return std::nullopt;
  }

  // −F(x), which is the dual variable if there is no other term.
  static Vector balance(const Problem& problem, const Vector& x) {
    Vector value(x.n_elem);
    if (problem.F) problem.F->evaluate(x, value);
    return -value;
  }

  Form form_;
  double reference_seconds_;
  Vector x_, u_;
  std::optional<Pair> pair_;
  std::string source_;
};

}  // namespace

std::unique_ptr<Twin> twin_of(const Pairing& pairing, double reference_seconds) {
  if (!pairing.fault().empty()) throw Unavailable(pairing.fault());
  return std::make_unique<SolvedTwin>(pairing, reference_seconds);
}

}  // namespace splitbench
