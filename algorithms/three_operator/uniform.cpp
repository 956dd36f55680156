// Dong (2024), Algorithm 2.2: one step for all blocks, for F_i that are only uniformly continuous; and
// its dual-first version, which the end of §5 leaves to the reader.
#include "algorithms/three_operator/three_operator.hpp"
#include "core/citations.hpp"

namespace splitbench {
namespace {

struct ThreeOperatorUniform : ThreeOperator {
  using ThreeOperator::ThreeOperator;

  double tau = parameters.real("tau");
  bool second_test = parameters.flag("test_39"), project = parameters.flag("project");

  void step() {
    F(x, Fx);
    Q.t(u, Qtu);
    const double alpha = search();                                        // (31)
    const double beta = choose_beta([&](const Part&) { return alpha; });  // (72)
    solve_dual(beta, x_bar);                                              // (32)

    d_x = x - x_bar - alpha * (Fx - Fx_bar) - alpha * Q.t(u - u_bar);  // (33)
    d_u = alpha * beta * (u - u_bar);                                  // (34)
    take_descent_step();                                               // (35), (37)
    if (project) A.project(x);                                         // (36)
  }

  double search() {
    Backtracking& steps = parts[0].steps;
    steps.resume(may_grow(), [&](double trial_step) {
      bool passed = true;
      for (Part& i : parts) passed = passes(i, predict(i, trial_step)) && passed;
      return passed;
    });
    return steps.alpha;
  }

  bool passes(const Part& i, const Secant& secant) const {
    return (i.F.skew || secant.passes_armijo(rho)) &&           // (38)
           (!second_test || secant.dd() <= tau * secant.rd());  // (39)
  }

  // (19): every block that is not skew is strongly monotone.
  bool may_grow() const {
    return std::ranges::any_of(parts, &Part::may_grow) && std::ranges::all_of(parts, [](const Part& i) {
             return i.F.skew || (i.F.strong_monotonicity > 0 && (i.may_grow() || i.secant.rr == 0));
           });
  }

  // The proof of Theorem 4.2 needs no Lipschitz constant. Its d is α times that of Theorem 3.2.
  double denominator() const {
    if (!second_test) return ThreeOperator::denominator();
    double coupled = 0, beta = 0;
    for (const Part& i : parts) {
      coupled = std::max(coupled, i.coupling_bound);
      beta += i.beta;
    }
    return (std::pow(parts[0].steps.alpha, -2) + coupled + beta * beta) *
           (tau + static_cast<double>(parts.size()) + 1);
  }
};

// What Algorithm 5.1 changes in 2.1, changed in 2.2. As there, β is that of the first and longest trial.
struct ThreeOperatorUniformDualFirst : ThreeOperatorUniform {
  using ThreeOperatorUniform::ThreeOperatorUniform;

  void step() {
    const double longest = parts[0].steps.alpha / (may_grow() ? parts[0].steps.factor : 1);
    const double beta = choose_beta([&](const Part&) { return longest; });
    solve_dual(beta, x);

    F(x, Fx);
    Q.t(u_bar, Qtu);
    const double alpha = search();

    d_x = x - x_bar - alpha * (Fx - Fx_bar);
    d_u = alpha * (beta * (u - u_bar) + Q(x - x_bar));
    take_descent_step();
    if (project) A.project(x);
  }
};

// An F that is not Lipschitz can drive the step to 0, and the limit in Theorem 4.3 then need not be a
// solution. The other blocks stop short, and so does u, since (40) makes β grow as 1/α.
template <class M>
Declaration<M> uniform(const char* name, const char* summary, const char* place) {
  return {.name = name,
          .summary = summary,
          .citation = cite::dong_2024(place),
          .oracles = Oracle::evaluate,
          .parameters = ThreeOperator::declared_parameters(
              true, {parameter::real("tau", above(1), 4.0, "the bound in test (39)"),
                     parameter::flag("test_39", true, "apply test (39) as well as (38); §7.4 drops it"),
                     parameter::flag("project", true, "project each iterate onto the domain of A, (36)")}),
          .hypotheses = ThreeOperator::declared_hypotheses<M>(
              {"F is Lipschitz; or there is one block and no B, test (39) is applied, and the iterates stay "
               "in the domain of A",
               [](auto& m) {
                 return m.F.is_lipschitz() || (m.parts.size() == 1 && m.u.empty() && m.second_test &&
                                               (m.project || m.A.full_domain));
               }}),
          .measures = {{"step-size", [](auto& m) { return m.parts[0].steps.alpha; }}},
          .bounds = {ThreeOperator::declared_bound<M>("Theorem 4.2 and (66)")}};
}

const Algorithm three_operator_uniform(uniform<ThreeOperatorUniform>(
    "three-operator-uniform", "Three-operator splitting for a uniformly continuous F",
    "Algorithm 2.2, Theorem 4.3"));

const Algorithm three_operator_uniform_dual_first(uniform<ThreeOperatorUniformDualFirst>(
    "three-operator-uniform-dual-first",
    "Three-operator splitting for a uniformly continuous F, dual variable first", "§5, after Theorem 5.1"));

}  // namespace
}  // namespace splitbench
