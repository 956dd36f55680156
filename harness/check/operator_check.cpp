#include "harness/check/operator_check.hpp"

#include <fmt/format.h>

#include "harness/run/chord.hpp"
#include "operators/linear/spectrum.hpp"

namespace splitbench {
namespace {

constexpr double check_slack = 1e-7;

Chord checked_chord(const Vector& x, const Vector& Tx, const Vector& y, const Vector& Ty) {
  Chord chord = chord_between(x, Tx, y, Ty, check_slack, 1e-11);
  // A resolvent's rounding is in both its point and its value.
  chord.noise += 1e-11 * ((norm_2(x) + norm_2(y)) * std::sqrt(chord.xx) +
                          (norm_2(Tx) + norm_2(Ty)) * std::sqrt(chord.tt));
  return chord;
}

Vector value_at(const Operator& T, const Vector& x) {
  Vector value(T.size());
  T.evaluate(x, value);
  return value;
}

Vector resolved_at(const Operator& T, double step, Vector z) {
  T.resolvent(step, z);
  return z;
}

arma::mat difference_jacobian(const Operator& T, const Vector& x, double h) {
  arma::mat J(T.size(), T.size());
  const Vector Tx = value_at(T, x);
  for (Index j = 0; j < T.size(); ++j) J.col(j) = (value_at(T, x + h * unit_vector(T.size(), j)) - Tx) / h;
  return J;
}

// Random directions rarely come near the worst case, so the Jacobian's extreme directions are added.
arma::mat telling_directions(const Operator& T, const Vector& x, double h, Random& random) {
  arma::mat directions = normal_matrix(random, T.size(), 4);
  if (T.size() > largest_dense_analysis) return directions;
  const arma::mat J = difference_jacobian(T, x, h);
  if (!J.is_finite()) return directions;
  const double beta = T.facts().cocoercivity < infinity ? T.facts().cocoercivity : 0;
  const arma::mat symmetric = J + J.t(), stretch = J.t() * J;
  for (const arma::mat& form : {symmetric, stretch, arma::mat(symmetric - 2 * beta * stretch)}) {
    Vector values;
    arma::mat vectors;
    arma::eig_sym(values, vectors, arma::mat(arma::symmatu(form)));
    directions = arma::join_rows(directions, vectors.head_cols(1), vectors.tail_cols(1));
  }
  return directions;
}

Vector placed_in(const Region& region, const Vector& z) { return region ? region(z) : z; }

std::vector<Chord> chords_of(const Operator& T, const Region& region) {
  Random random(1);
  std::vector<Chord> chords;
  for (const double size : {1e-2, 1.0, 1e2}) {
    const Vector z = size * normal_vector(random, T.size()), x = placed_in(region, z);
    if (T.can(Oracle::evaluate)) {
      const arma::mat directions = telling_directions(T, x, 1e-3 * size, random);
      for (Index j = 0; j < directions.n_cols; ++j) {
        for (const double length : {1e-3 * size, size}) {
          const Vector y = placed_in(region, z + length * directions.col(j));
          if (region && arma::all(x == y)) continue;
          chords.push_back(checked_chord(x, value_at(T, x), y, value_at(T, y)));
        }
      }
      continue;
    }
    for (int i = 0; i < 10; ++i) {
      const Vector y = x + size * random.uniform() * normal_vector(random, T.size());
      const Vector p = resolved_at(T, 1, x), r = resolved_at(T, 1, y);
      chords.push_back(checked_chord(p, x - p, r, y - r));
    }
  }
  return chords;
}

bool nearly_equal(const Vector& a, const Vector& b, double size) {
  return norm_2(a - b) <= check_slack * size;
}

std::string resolvent_fault_at(const Operator& T, double step, const Vector& z, const Vector& w) {
  const Vector p = resolved_at(T, step, z), r = resolved_at(T, step, w);
  const double size = norm_2(z) + norm_2(p);
  const Chord chord = checked_chord(p, z - p, r, w - r);
  if (T.facts().monotone && !(chord.xt >= -chord.noise)) return "is not firmly nonexpansive";
  if (T.can(Oracle::evaluate) &&
      !nearly_equal(p + step * value_at(T, p), z, size + step * norm_2(value_at(T, 0 * p)))) {
    return "returns a p with p + step·T(p) ≠ z";
  }
  // (z − p)/step is in T(p), so p is also the resolvent of p + (z − p)/2 at half the step.
  if (!nearly_equal(resolved_at(T, step / 2, (z + p) / 2), p, size))
    return "disagrees with itself at half the step";
  if (!T.facts().separable) return {};
  Vector by_coordinates = z;
  for (Index i = 0; i < z.n_elem; ++i) by_coordinates[i] = T.coordinate_resolvent(i, step, z[i]);
  return nearly_equal(by_coordinates, p, size) ? "" : "differs from the resolvents of its coordinates";
}

}  // namespace

std::string monotonicity_fault(const Operator& T, const Region& region) {
  for (const Chord& c : chords_of(T, region)) {
    if (!std::isfinite(c.xt)) return "has a value that is not finite";
    if (std::string fault = refuted_monotonicity(c); !fault.empty()) return fault;
  }
  return {};
}

std::string constants_fault(const Operator& T, const Region& region) {
  const Facts& f = T.facts();
  for (const Chord& c : chords_of(T, region)) {
    if (std::string fault = refuted_constant(f, c); !fault.empty()) return fault;
  }
  if (!f.gradient || !T.can(Oracle::evaluate) || T.size() > largest_dense_analysis) return {};
  Random random(2);
  const arma::mat J = difference_jacobian(T, placed_in(region, normal_vector(random, T.size())), 1e-6);
  return !J.is_finite() || arma::norm(J - J.t(), "fro") <= 1e-3 * arma::norm(J, "fro")
             ? ""
             : "states that it is a gradient, but its Jacobian is not symmetric";
}

std::string resolvent_fault(const Operator& T) {
  if (!T.can(Oracle::resolvent)) return {};
  Random random(3);
  for (const double step : {0.03, 0.7, 20.0}) {
    for (const double size : {0.05, 1.0, 20.0}) {
      const Vector z = size * normal_vector(random, T.size());
      const std::string fault = resolvent_fault_at(T, step, z, z + size * normal_vector(random, T.size()));
      if (!fault.empty()) return fmt::format("has a resolvent that {}, at step {:g}", fault, step);
    }
  }
  return {};
}

// f(y) ≥ f(x) + ⟨t, y − x⟩ for t in T(x), at points of the graph. Near points pin the slope down.
std::string values_fault(const Operator& T, const Region& region) {
  if (!T.can(Oracle::value) || !T.facts().monotone) return {};
  const auto graph_point = [&](const Vector& z) {
    const Vector x = T.can(Oracle::evaluate) ? placed_in(region, z) : resolved_at(T, 1, z);
    return std::pair(x, T.can(Oracle::evaluate) ? value_at(T, x) : Vector(z - x));
  };
  Random random(8);
  for (const double size : {0.05, 1.0, 20.0}) {
    for (const double distance : {-1e-3, 1e-3, -1.0, 1.0, -1e-3, 1e-3}) {
      const Vector z = size * normal_vector(random, T.size());
      const auto [x, t] = graph_point(z);
      const Vector y = graph_point(z + size * distance * (t + normal_vector(random, T.size()))).first;
      const double at_x = T.function_value(x), at_y = T.function_value(y), slope = inner(t, y - x);
      if (at_y - at_x >= slope - 1e-9 * (std::abs(at_x) + std::abs(at_y) +
                                         (norm_2(t) + size) * (norm_2(x) + norm_2(y) + size)))
        continue;
      return fmt::format("has values with f(y) − f(x) = {:.6g}, below ⟨T(x), y − x⟩ = {:.6g}", at_y - at_x,
                         slope);
    }
  }
  return {};
}

std::string adjoint_fault(const LinearMap& M) {
  Random random(4);
  Vector x = normal_vector(random, M.columns()), Mx(M.rows()), Mty(M.columns());
  const Vector y = normal_vector(random, M.rows());
  M.apply(x, Mx);
  M.apply_adjoint(y, Mty);
  if (!(std::abs(inner(Mx, y) - inner(x, Mty)) <= check_slack * norm_2(Mx) * norm_2(y))) {
    return fmt::format("has a wrong adjoint: ⟨Mx, y⟩ = {:.6g}, but ⟨x, M*y⟩ = {:.6g}", inner(Mx, y),
                       inner(x, Mty));
  }
  if (M.can_assemble() && !nearly_equal(M.entries() * x, Mx, norm_2(Mx)))
    return "has entries that disagree with its products";
  for (int i = 0; i < 100 && norm_2(x) > 0; ++i) {
    M.apply(x /= norm_2(x), Mx);
    M.apply_adjoint(Mx, x);
  }
  if (norm_2(Mx) <= (1 + check_slack) * M.norm()) return {};
  return fmt::format("states the norm {:.6g}, but stretches a vector by {:.6g}", M.norm(), norm_2(Mx));
}

std::string adjoint_fault(const Operator& T) {
  if (!T.facts().affine) return {};
  const AffineParts parts = T.affine_parts();
  Random random(5);
  const Vector x = normal_vector(random, T.size());
  Vector image(T.size());
  parts.matrix->apply_affine(x, parts.offset, image);
  if (!nearly_equal(image, value_at(T, x), norm_2(image))) return "differs from its matrix plus its offset";
  return adjoint_fault(*parts.matrix);
}

}  // namespace splitbench
