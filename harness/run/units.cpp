#include "harness/run/units.hpp"

namespace splitbench {
namespace {

// A power of 256: it scales exactly, and leaves ordinary data alone.
double unit_near(double size) {
  return std::isnormal(size) ? std::exp2(8 * std::round(std::log2(size) / 8)) : 1;
}

LinearMapPtr times(double factor, const LinearMapPtr& map) {
  return factor == 1 ? map : block_matrix(map->rows(), map->columns(), {{0, 0, map, factor}});
}

// z ↦ out·T(in·z).
class InUnits : public Wrapper {
 public:
  InUnits(const OperatorPtr& T, double in, double out, const std::function<void()>& tick)
      : Wrapper(T, T->oracles(), facts_of_multiple(T->facts(), in * out)), in_(in), out_(out), tick_(tick) {}

  void evaluate(const Vector& z, Vector& value) const override {
    tick_();  // an inner solver can spend hours in one step
    wrapped->evaluate(in_ == 1 ? z : room_ = in_ * z, value);
    if (out_ != 1) value *= out_;
  }
  void resolvent(double step, Vector& z) const override {
    in_own_units(z, [&] { wrapped->resolvent(step * in_ * out_, z); });
  }
  void diagonal_resolvent(const Vector& steps, Vector& z) const override {
    in_own_units(z, [&] { wrapped->diagonal_resolvent(room_ = in_ * out_ * steps, z); });
  }
  double coordinate_resolvent(Index i, double step, double z) const override {
    return wrapped->coordinate_resolvent(i, step * in_ * out_, in_ * z) / in_;
  }
  void project(Vector& z) const override {
    in_own_units(z, [&] { wrapped->project(z); });
  }
  void prepare(double step) const override { wrapped->prepare(step * in_ * out_); }
  AffineParts affine_parts() const override {
    const AffineParts parts = wrapped->affine_parts();
    return {times(in_ * out_, parts.matrix), out_ * parts.offset};
  }
  double function_value(const Vector& z) const override {
    return out_ / in_ * wrapped->function_value(in_ * z);
  }
  OperatorPtr fresh() const override { return std::make_shared<InUnits>(wrapped->fresh(), in_, out_, tick_); }

 private:
  template <class Change>
  void in_own_units(Vector& z, const Change& change) const {
    if (in_ != 1) z *= in_;
    change();
    if (in_ != 1) z /= in_;
  }

  double in_, out_;
  const std::function<void()>& tick_;
  mutable Vector room_;
};

double norm_of_map(const Summand& term) { return term.has_map() ? term.map->norm() : 1; }

// For an F that states no constant: its slope over the least distance that changes it by much. Else 0.
double slope_at_start(const Problem& problem) {
  if (!problem.F || problem.F->facts().is_lipschitz() || problem.F->facts().restricted) return 0;
  Vector value(problem.size()), further = value;
  problem.F->evaluate(problem.start, value);
  const double size = norm_inf(value);
  for (int exponent = -200; size > 0 && exponent <= 200; exponent += 4) {
    const double distance = std::ldexp(1, exponent);
    problem.F->evaluate(problem.start - distance / size * value, further);
    if (const double change = norm_inf(further - value); !(change < size / 16)) return change / distance;
  }
  return 0;
}

// For terms without a slope: 1/step, for the least step at which one of them moves a point by much of the
// length that the shifts and constraints show. Else 0.
double scale_of_resolvents(const Problem& problem) {
  double length = 0, scale = 0;
  for (const ProblemTerm& term : terms_of(problem)) {
    Vector nearest(term.T->size());
    if (term.T->can(Oracle::resolvent)) term.T->project(nearest);
    length = std::max(length, ratio(std::max(norm_inf(nearest), norm_inf(term.shift)), norm_of_map(term)));
  }
  for (const ProblemTerm& term : terms_of(problem)) {
    if (length == 0 || term.T->facts().normal_cone || !term.T->can(Oracle::resolvent)) continue;
    const OperatorPtr T = term.T->fresh();
    const double norm = norm_of_map(term);
    Vector point = Vector(T->size()).fill(norm * length), moved;
    T->project(point);
    for (int exponent = -200; exponent <= 200; exponent += 4) {
      T->resolvent(std::ldexp(1, exponent), moved = point);
      if (norm_inf(moved - point) < norm * length / 4) continue;
      scale = std::max(scale, std::ldexp(norm * norm, -exponent));
      break;
    }
  }
  return scale;
}

}  // namespace

Problem in_plain_units(const Problem& problem, const Vector& start, const Candidate& near,
                       const std::function<void()>& tick) {
  const Problem& given = problem.for_methods();
  Problem::Equilibrated units = problem.equilibrated.value_or(
      Problem::Equilibrated{nullptr, Vector(problem.size()).fill(1), Vector(problem.dual_size()).fill(1)});

  double scale = 0;
  for (const ProblemTerm& term : terms_of(given))
    scale += term.T->facts().smooth_scale * norm_of_map(term) * norm_of_map(term);
  if (scale == 0 && !near.x.empty() && !near.x.is_zero())
    scale = 1 / BackwardError(given)(near.x / units.primal_factors, near.u / units.dual_factors).step;
  if (scale == 0) scale = slope_at_start(given);
  if (scale == 0) scale = scale_of_resolvents(given);
  const double step = 1 / unit_near(scale);

  Problem plain{.start = start / units.primal_factors};
  Index row = 0;
  for (const ProblemTerm& term : terms_of(given)) {
    const double norm = unit_near(norm_of_map(term));
    const Summand scaled{std::make_shared<InUnits>(term.T, norm, norm * step, tick),
                         times(1 / norm, term.map), term.shift / norm};
    for (Index i = 0; term.role == Role::B && i < term.T->size(); ++i)
      units.dual_factors[row++] /= norm * step;
    if (!given.terms.empty()) {
      plain.terms.push_back(scaled);
    } else if (term.role == Role::B) {
      std::tie(plain.B, plain.Q, plain.q) = std::tie(scaled.T, scaled.map, scaled.shift);
    } else {
      (term.role == Role::F ? plain.F : plain.A) = scaled.T;
    }
  }
  units.problem = std::make_shared<Problem>(completed(plain));
  Problem whole = problem;
  whole.equilibrated = units;
  return whole;
}

}  // namespace splitbench
