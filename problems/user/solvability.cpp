#include "problems/user/solvability.hpp"

#include <algorithm>

#include "core/parameters.hpp"
#include "operators/linear/linear_map.hpp"
#include "operators/monotone/proximal.hpp"

#include "core/caller.hpp"

namespace splitbench::user {
namespace {

// The least ⟨w, x⟩ over a box, leaving out the coordinates where it would be −∞.
struct LeastValue {
  void add(const Vector& w, const Vector& lower, const Vector& upper) {
    for (Index i = 0; i < w.n_elem; ++i) {
      const double bound = w[i] > 0 ? lower[i] : upper[i];
      if (std::isinf(bound)) {
        left_out += std::abs(w[i]);
      } else {
        value += w[i] * bound;
        magnitude += std::abs(w[i] * bound);
      }
    }
  }

  double value = 0, magnitude = 0, left_out = 0;
};

// Every x of the set has ⟨Cᵀy, x⟩ − ⟨y, z⟩ = 0 for z = Cx. If that is positive over both boxes, there is
// none. In floating point: none that is less than 10⁸ times as large as the nearest miss, `x`.
bool is_certificate(const Polyhedron& set, const Vector& y, const Vector& Cty, const Vector& x) {
  LeastValue least;
  least.add(Cty, set.lower, set.upper);
  least.add(-y, set.row_lower, set.row_upper);
  return least.value > 1e-11 * least.magnitude + 1e8 * least.left_out * std::max(1.0, norm_inf(x));
}

// The values that the multiplier of a bound can take: positive only if there is an upper bound, and
// negative only if there is a lower one.
Vector multiplier_limits(const Vector& bounds, double limit) {
  return Vector(bounds).transform([&](double bound) { return std::isinf(bound) ? 0 : limit; });
}

// The (x, u) for which −(Px + c + Cᵀu) can be a multiplier of the bounds on x. If there is none, the
// objective falls without end along some ray.
Polyhedron dual_set(const readers::Program& p) {
  const double sense = p.maximise ? -1 : 1;
  const Vector free(p.cost.n_elem, arma::fill::value(infinity));
  return {arma::join_rows(sense * p.quadratic, p.constraints.t()),
          arma::join_cols(-free, multiplier_limits(p.row_lower, -infinity)),
          arma::join_cols(free, multiplier_limits(p.row_upper, infinity)),
          multiplier_limits(p.upper, -infinity) - sense * p.cost,
          multiplier_limits(p.lower, infinity) - sense * p.cost};
}

}  // namespace

// Minimises the distance of Cx from its box by accelerated projected gradients with restarts. At the
// minimum, the shortfall y is zero or a certificate.
bool is_empty(const Polyhedron& set) {
  if (set.C.n_rows == 0) return false;
  const LinearMapPtr C = matrix(set.C);
  const OperatorPtr columns = box(set.lower, set.upper), rows = box(set.row_lower, set.row_upper);
  const double step = C->norm() > 0 ? 1 / (C->norm() * C->norm()) : 1;
  const Index budget =
      std::clamp<Index>(100'000'000 / (set.C.n_nonzero + C->rows() + C->columns()), 100, 50'000);
  Vector x(C->columns()), ahead = x, next = x, gradient = x, y(C->rows()), nearest = y;
  for (Index k = 0, since_restart = 0; k < budget; ++k, ++since_restart) {
    check_in();
    C->apply(ahead, y);
    rows->project(nearest = y);
    y -= nearest;
    if (norm_inf(y) <= 1e-11 * std::max(norm_inf(nearest), norm_inf(ahead))) return false;
    C->apply_adjoint(y, gradient);
    if (k % 10 == 0 && is_certificate(set, y, gradient, ahead)) return true;
    columns->project(next = ahead - step * gradient);
    if (inner(ahead - next, next - x) > 0) since_restart = 0;
    const auto t = static_cast<double>(since_restart);
    ahead = next + t / (t + 3) * (next - x);
    x.swap(next);
  }
  return false;
}

std::string obstruction_of(const readers::Program& p) {
  if (is_empty({p.constraints, p.lower, p.upper, p.row_lower, p.row_upper}))
    return "the program is infeasible";
  return is_empty(dual_set(p)) ? "the program is unbounded" : "";
}

std::function<std::string()> once(std::function<std::string()> search) {
  return [search = std::move(search), answer = std::optional<std::string>()]() mutable {
    if (!answer) answer = search();
    return *answer;
  };
}

}  // namespace splitbench::user
