#include "harness/run/backward_error.hpp"

#include <cfenv>

#include "measures/verifier.hpp"
#include "operators/monotone/affine.hpp"

namespace splitbench {
namespace {

constexpr double least_extent = 0x1p-400, least_size = least_extent * least_extent;
constexpr Index probe_count = 3;

OperatorPtr copy_or_zero(const OperatorPtr& T, Index size) { return T ? T->fresh() : zero(size); }

Vector filled(Index size, double value) { return Vector(size).fill(value); }

// Positive, so that a probe stays within x ≥ 0.
arma::mat probes(Index size) {
  Random random(1);
  arma::mat all(size, probe_count);
  for (double& entry : all) entry = random.uniform();
  return all;
}

void raise_to(Vector& sizes, const Vector& values) {
  for (Index i = 0; i < sizes.n_elem; ++i) sizes[i] = std::max(sizes[i], std::abs(values[i]));
}

}  // namespace

double extent_of(const Vector& v) { return std::max(norm_inf(v), least_extent); }

Vector steps_for(const Operator& T, const Vector& lengths, const Vector& values) {
  const auto step = [](double length, double value) {
    return std::ldexp(1, std::clamp(std::ilogb(length / value), -500, 500));
  };
  Vector steps = filled(T.size(), step(norm_inf(lengths), norm_inf(values)));
  for (Index i = 0; T.facts().separable && i < steps.n_elem; ++i) steps[i] = step(lengths[i], values[i]);
  return steps;
}

Vector resolved_at_steps(const Operator& T, const Vector& steps, Vector z) {
  if (!z.empty()) T.facts().separable ? T.diagonal_resolvent(steps, z) : T.resolvent(steps[0], z);
  return z;
}

BackwardError::BackwardError(const Problem& problem)
    : F(copy_or_zero(problem.F, problem.size())),
      A(copy_or_zero(problem.A, problem.size())),
      B(copy_or_zero(problem.B, problem.dual_size())),
      problem_(problem),
      probes_(probes(problem.size())),
      dual_probes_(probes(problem.dual_size())),
      row_norms_(problem.dual_size()) {
  Vector product(problem.dual_size());
  for (Index j = 0; problem.Q && j < probe_count; ++j) {
    problem.Q->apply(probes_.col(j), product);
    raise_to(row_norms_, product);
  }
  // A resolvent that mixes the rows mixes their rounding too.
  if (!B->facts().separable) row_norms_.fill(norm_inf(row_norms_));
}

Vector BackwardError::value(const Vector& x) const {
  Vector out(x.n_elem);
  F->evaluate(x, out);
  return out;
}

Vector BackwardError::image(const Vector& x) const {
  Vector out(problem_.dual_size());
  if (problem_.Q) problem_.Q->apply(x, out);
  return out - problem_.q;
}

Vector BackwardError::pull(const Vector& u) const {
  Vector out(problem_.size());
  if (problem_.Q) problem_.Q->apply_adjoint(u, out);
  return out;
}

Vector BackwardError::dual_sizes(const Vector& x) const {
  Vector sizes = extent_of(x) * row_norms_ + arma::abs(problem_.q) + least_size;
  if (!B->facts().separable) sizes.fill(norm_inf(sizes));
  return sizes;
}

// What each entry of u would be if it pulled at x as hard as the strongest.
Vector BackwardError::multiplier_sizes(const Vector& u, const Vector& rows) const {
  const double strongest = extent_of(u % row_norms_);
  const double mixing = B->facts().separable ? 0 : B->facts().smooth_scale;
  Vector sizes = mixing * rows + least_size;
  for (Index j = 0; j < u.n_elem; ++j)
    sizes[j] += row_norms_[j] > 0 ? strongest / row_norms_[j] : std::abs(u[j]);
  return sizes;
}

Vector BackwardError::primal_sizes(const Vector& x, const Vector& u) const {
  constexpr double share = 0x1p-20;
  const double extent = extent_of(x);
  const Vector at_x = value(x);
  // A multiplier that is exactly 0 has no rounding.
  const Vector multipliers = multiplier_sizes(u, dual_sizes(x)) % arma::sign(u);
  Vector sizes = filled(x.n_elem, least_size + (A->facts().separable ? 0 : A->facts().smooth_scale * extent));
  raise_to(sizes, at_x);
  raise_to(sizes, pull(u));
  for (Index j = 0; j < probe_count; ++j) {
    Vector near = x + share * extent * probes_.col(j);
    if (F->facts().restricted) A->project(near);
    raise_to(sizes, (value(near) - at_x) / share);
    raise_to(sizes, pull(multipliers % dual_probes_.col(j)));
  }
  return sizes;
}

bool BackwardError::leaves_the_range(const Vector& x) const {
  std::feclearexcept(FE_UNDERFLOW | FE_OVERFLOW);
  value(x);
  return std::fetestexcept(FE_UNDERFLOW | FE_OVERFLOW) != 0;
}

Candidate BackwardError::operator()(const Vector& x, const Vector& u) const {
  Candidate found;
  const Vector rows = dual_sizes(x), s = steps_for(*B, rows, multiplier_sizes(u, rows));
  const Vector shifted_image = image(x) + s % u, y = resolved_at_steps(*B, s, shifted_image);
  found.u = (shifted_image - y) / s;

  const double extent = extent_of(x);
  const Vector pulled = pull(found.u);
  Vector sizes = primal_sizes(x, found.u);
  // Far out, a gradient such as that of exp(−x) is 0 only for want of smaller numbers.
  const bool has_vanished = sizes.min() <= least_size && leaves_the_range(x);
  const Vector t = steps_for(*A, filled(x.n_elem, extent), sizes);
  const Vector forward = x - t % (value(x) + pulled);
  found.x = resolved_at_steps(*A, t, forward);
  const Vector a = (forward - found.x) / t;
  if (!a.is_zero()) raise_to(sizes, extent / t);

  const Vector residual = value(found.x) + a + pulled;
  const double error = norm_inf(Vector{norm_inf(residual / sizes), norm_inf((y - image(found.x)) / rows)});
  if (std::isnan(error) || has_vanished || !sizes.is_finite() || !rows.is_finite()) return found;
  found.backward_error = error;
  found.residual = length_of(residual) + 8 * machine_rounding * length_of(sizes);
  found.step = extent / norm_inf(sizes);
  return found;
}

}  // namespace splitbench
