#include "harness/run/spot_check.hpp"

#include <fmt/format.h>

#include "harness/run/chord.hpp"
#include "operators/model/residual.hpp"

namespace splitbench {
namespace {

constexpr double spot_slack = 1e-3, single_rounding = 1e-5;

template <class Test>
std::string unless_it_throws(const Test& test) {
  try {
    return test();
  } catch (const std::exception&) {
    return {};  // if a run meets the same, it will say so
  }
}

struct GraphPoint {
  Vector x, value;
};

// Points near the start and within the constraints, where an operator has to be what it says.
class Sampler {
 public:
  Sampler(const Problem& problem, const ProblemTerm& term)
      : problem_(problem), term_(term), T_(term.T->fresh()) {
    centre_ = feasible(problem.start);
    reach_ = std::max(1.0, norm_inf(centre_));
  }

  Vector direction() { return normal_vector(random_, problem_.size()); }
  /// That share of the way to a feasible point. F may be infinite on the boundary, so it is less than 1.
  Vector moved(const Vector& x, const Vector& direction, double share) const {
    return x + share * (feasible(x + reach_ / norm_inf(direction) * direction) - x);
  }
  Vector near_start() { return moved(centre_, direction(), 0.5); }

  Vector argument(const Vector& x) const {
    Vector z = term_.map ? Vector(T_->size()) : x;
    if (term_.map) term_.map->apply(x, z);
    return term_.shift.empty() ? z : Vector(z - term_.shift);
  }
  GraphPoint evaluated(const Vector& z) const {
    GraphPoint point{z, Vector(z.n_elem)};
    T_->evaluate(z, point.value);
    return point;
  }
  GraphPoint resolved(const Vector& z, double step) const {
    Vector p = z;
    T_->resolvent(step, p);
    return {p, (z - p) / step};
  }
  GraphPoint at(const Vector& x) const {
    return T_->can(Oracle::evaluate) ? evaluated(argument(x)) : resolved(argument(x), 1);
  }

 private:
  Vector feasible(Vector x) const {
    if (term_.role != Role::F) return x;
    if (problem_.A) problem_.A->project(x);
    if (!problem_.B || problem_.B->facts().full_domain || !problem_.Q->is_identity()) return x;
    x -= problem_.q;
    problem_.B->project(x);
    return x + problem_.q;
  }

  const Problem& problem_;
  const ProblemTerm& term_;
  OperatorPtr T_;
  Random random_{1};
  Vector centre_;
  double reach_;
};

// f(b) ≥ f(a) + ⟨T(a), b − a⟩.
std::string refuted_values(const Operator& T, const GraphPoint& a, const GraphPoint& b) {
  const double at_a = T.function_value(a.x), at_b = T.function_value(b.x), slope = inner(a.value, b.x - a.x);
  const double size = std::abs(at_a) + std::abs(at_b) + (norm_2(a.value) + norm_2(a.x)) * norm_2(a.x);
  if (!(at_b - at_a < slope - spot_slack * std::abs(slope) - single_rounding * size)) return {};
  return fmt::format("has values with f(y) − f(x) = {:.6g}, below ⟨T(x), y − x⟩ = {:.6g}", at_b - at_a,
                     slope);
}

std::string refuted_by_pair(const Operator& T, const GraphPoint& a, const GraphPoint& b) {
  Chord chord = chord_between(a.x, a.value, b.x, b.value, spot_slack, single_rounding);
  if (!T.can(Oracle::evaluate)) {  // a resolvent's rounding is in both its point and its value
    chord.noise +=
        single_rounding * (norm_2(a.x) + norm_2(a.value)) * (std::sqrt(chord.xx) + std::sqrt(chord.tt));
  }
  std::string fault = T.facts().monotone ? refuted_monotonicity(chord) : "";
  if (fault.empty()) fault = refuted_constant(T.facts(), chord);
  if (!T.can(Oracle::value) || !T.facts().monotone) return fault;
  if (fault.empty()) fault = refuted_values(T, a, b);
  return fault.empty() ? refuted_values(T, b, a) : fault;
}

bool are_apart(const Vector& a, const Vector& b, double share, double size) {
  return norm_2(a - b) > share * size;
}

// (z − p)/step is in T(p), so p is also the resolvent at another step.
std::string refuted_resolvent(const Sampler& sampler, const Operator& T, const GraphPoint& a) {
  if (!T.can(Oracle::resolvent) || T.facts().affine || !T.facts().monotone) return {};  // a matrix's is ours
  const double step =
      T.can(Oracle::evaluate) && T.facts().smooth_scale > 0 ? 0.5 / T.facts().smooth_scale : 0.5;
  const Vector z = a.x + step * a.value;
  if (!are_apart(sampler.resolved(z, step).x, a.x, spot_slack, norm_2(z) + norm_2(a.x))) return {};
  return T.can(Oracle::evaluate) ? "has a resolvent that does not fit its values"
                                 : "has a resolvent that disagrees with itself at half the step";
}

std::string spot_check_term(const Problem& problem, const ProblemTerm& term) {
  const Operator& T = *term.T;
  Sampler sampler(problem, term);
  const Vector x = sampler.near_start();
  const GraphPoint a = sampler.at(x);
  if (are_apart(sampler.at(x).value, a.value, single_rounding,
                norm_2(a.value) + (T.can(Oracle::evaluate) ? 0 : norm_2(a.x))))
    return "gives different results for the same argument";
  Vector direction = sampler.direction();
  for (int round = 0; round < 6; ++round) {
    // A near point pins down the slope of the function values.
    const GraphPoint b = sampler.at(sampler.moved(x, direction, round % 2 == 0 ? 0.5 : 0.02));
    if (std::string fault = refuted_by_pair(T, a, b); !fault.empty()) return fault;
    // Power iteration, which turns to where T is steepest.
    const bool turns = !term.has_map() && positive.contains(norm_inf(b.value - a.value));
    direction = turns ? Vector(b.value - a.value) : sampler.direction();
  }
  return refuted_resolvent(sampler, T, a);
}

}  // namespace

std::string spot_check_terms(const Problem& problem) {
  for (const ProblemTerm& term : terms_of(problem)) {
    if (const std::string fault = term.has_map() ? spot_check_adjoint(*term.map) : ""; !fault.empty())
      return (term.name == "B" ? "Q " : "the map of " + term.name + ' ') + fault;
    if (const std::string fault = unless_it_throws([&] { return spot_check_term(problem, term); });
        !fault.empty())
      return term.name + ' ' + fault;
  }
  return {};
}

std::string spot_check_solution(const Problem& problem) {
  if (!problem.solution || (problem.B && !problem.dual_solution)) return {};
  return unless_it_throws([&]() -> std::string {
    const Vector &x = *problem.solution, u = problem.dual_solution.value_or(Vector());
    Residual residual(problem);
    Random random(2);
    const double there = norm_2(residual(x, u));
    // Rounding the solution to three digits moves it by less.
    const double nearby = norm_2(residual(x + 0.01 * norm_inf(x) * normal_vector(random, x.n_elem),
                                          u + 0.01 * norm_inf(u) * normal_vector(random, u.n_elem)));
    const double at_start = norm_2(residual(problem.start, Vector(u.n_elem)));
    if (!(there > 0.5 * nearby && there > spot_slack * at_start && at_start > there * single_rounding))
      return {};
    return fmt::format("the stated solution has a residual of {:.2g}", there);
  });
}

// A y near Mx shows a wrong factor at any size, where a random one would drown in the rounding.
std::string spot_check_adjoint(const LinearMap& M) {
  return unless_it_throws([&]() -> std::string {
    Random random(3);
    const Vector x = normal_vector(random, M.columns()), noise = normal_vector(random, M.rows());
    Vector Mx(M.rows()), Mty(M.columns());
    M.apply(x, Mx);
    const Vector y = Mx + norm_2(Mx) / norm_2(noise) * noise;
    M.apply_adjoint(y, Mty);
    const double forward = inner(Mx, y), backward = inner(x, Mty);
    if (!(std::abs(forward - backward) > single_rounding * norm_2(Mx) * norm_2(y))) return {};
    return fmt::format("has a wrong adjoint: ⟨Mx, y⟩ = {:.6g}, but ⟨x, M*y⟩ = {:.6g}", forward, backward);
  });
}

}  // namespace splitbench
