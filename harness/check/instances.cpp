#include "harness/check/instances.hpp"

#include <fmt/format.h>

#include "operators/linear/spectrum.hpp"
#include "operators/monotone/affine.hpp"
#include "operators/monotone/combinators.hpp"
#include "operators/monotone/nonlinear.hpp"
#include "operators/monotone/proximal.hpp"

namespace splitbench {
namespace {

using Smooth = Recipe::Smooth;
using Backward = Recipe::Backward;

// Well conditioned, so that a correct method converges soon and a slow one has no excuse.
arma::mat random_monotone_matrix(Random& random, Index n, Smooth kind) {
  arma::mat basis, unused, core(n, n);
  arma::qr(basis, unused, normal_matrix(random, n, n));
  for (Index i = 0; i < n; ++i) {
    if (kind != Smooth::skew) core(i, i) = random.uniform(0.5, 2);
    if (kind == Smooth::convex || i % 2 == 0) continue;
    core(i - 1, i) = random.uniform(1, 2);
    core(i, i - 1) = -core(i - 1, i);
  }
  const arma::mat M = basis * core * basis.t();
  if (kind == Smooth::convex) return (M + M.t()) / 2;
  return kind == Smooth::skew ? arma::mat((M - M.t()) / 2) : M;
}

// An operator of that kind with F(x) = value.
OperatorPtr smooth_through(Random& random, const Recipe& recipe, const Vector& x, const Vector& value) {
  const arma::mat entries = recipe.scale * random_monotone_matrix(random, x.n_elem, recipe.F);
  const LinearMapPtr M = matrix(entries);
  if (recipe.F != Smooth::nonlinear) return affine(M, value - entries * x);
  const double s = recipe.scale;
  const Vector offset = value - entries * x - s * arma::atan(x);
  const auto formula = [M, offset, s](const Vector& point, Vector& out) {
    M->apply_affine(point, offset, out);
    for (Index i = 0; i < out.n_elem; ++i) out[i] += s * std::atan(point[i]);
  };
  return mapping(x.n_elem, formula,
                 facts_of_sum(analyse(*M), Facts{.lipschitz = s, .gradient = true}.completed()));
}

// A point x and an element a of the box's normal cone, or of ∂‖·‖₁, at x. A third of x is at a kink.
std::pair<Vector, Vector> graph_point(Random& random, Index n, Backward kind, bool relaxed) {
  Vector x(n), a(n);
  for (Index i = 0; i < n; ++i) {
    const double sign = random.sign(), depth = random.uniform(0.2, 0.8);
    const bool kink = kind != Backward::none && (relaxed ? kind == Backward::l1 : i % 3 == 0);
    x[i] = !kink ? sign * depth : kind == Backward::box ? sign : 0;
    a[i] = relaxed ? 0 : kink ? sign * depth : kind == Backward::l1 ? sign : 0;
  }
  return {x, a};
}

Problem draw_instance(Random& random, const Recipe& recipe) {
  const Index size = recipe.size, blocks = recipe.blocks, n = size * blocks;
  const double scale = recipe.scale;
  const Backward A = recipe.A;
  const bool relaxed = recipe.relaxed;
  const auto [x, a] = graph_point(random, n, A, relaxed);
  Problem problem{.start = x + normal_vector(random, n), .blocks = std::vector(blocks, size), .solution = x};
  Vector value = -scale * a;
  if (recipe.coupled) {
    const auto [z, u] = graph_point(random, size / 2 + 1, Backward::l1, relaxed);
    const arma::mat Q = normal_matrix(random, z.n_elem, n) / std::sqrt(n);
    problem.B = l1(z.n_elem, scale);
    problem.Q = matrix(Q);
    problem.q = Q * x - z;
    problem.dual_solution = scale * u;
    value -= scale * Q.t() * u;
  }
  std::vector<OperatorPtr> Fs, As;
  for (Index first = 0; first < n; first += size) {
    Fs.push_back(smooth_through(random, recipe, segment(x, first, size), segment(value, first, size)));
    As.push_back(A == Backward::box ? box(size, -1, 1) : l1(size, scale));
  }
  problem.F = product(Fs);
  if (A != Backward::none) problem.A = product(As);
  return completed(problem);
}

// For a skew F on a box, the least singular value of the system that is left once the active constraints
// are fixed. If it is 0 the solution is not unique, and if it is small every method is slow.
double conditioning_at_solution(const Problem& problem, double scale) {
  const arma::uvec free = arma::find(arma::abs(problem.solution.value()) < 1);
  arma::mat system = arma::mat(problem.F->affine_parts().matrix->entries())(free, free) / scale;
  if (problem.Q) {
    const arma::uvec kinks = arma::find(arma::abs(problem.dual_solution.value()) < scale);
    const arma::mat Q = arma::mat(problem.Q->entries())(kinks, free);
    system =
        arma::join_cols(arma::join_rows(system, Q.t()), arma::join_rows(-Q, arma::zeros(Q.n_rows, Q.n_rows)));
  }
  return arma::svd(system).min();
}

}  // namespace

Problem Recipe::build() const {
  Random random(seed);
  Problem problem = draw_instance(random, *this);
  if (F != Smooth::skew || A != Backward::box) return problem;
  for (int draws = 1; draws < 100 && conditioning_at_solution(problem, scale) < 0.25; ++draws) {
    problem = draw_instance(random, *this);
  }
  return problem;
}

std::string Recipe::str() const {
  return fmt::format("{} ({} unknowns, seed {}{})", name, size * blocks, seed,
                     scale == 1 ? "" : fmt::format(", times {:g}", scale));
}

std::vector<Recipe> problem_classes() {
  return {{"a convex quadratic plus ‖·‖₁", Smooth::convex, Backward::l1},
          {"a strongly monotone matrix on a box", Smooth::strongly_monotone, Backward::box},
          {"a skew matrix alone", Smooth::skew, Backward::none},
          {"a skew matrix on a box", Smooth::skew, Backward::box},
          {"a nonlinear, strongly monotone map on a box", Smooth::nonlinear, Backward::box},
          {"a convex quadratic on a box, plus ‖Qx − q‖₁", Smooth::convex, Backward::box, true},
          {"a skew matrix on a box, plus ‖Qx − q‖₁", Smooth::skew, Backward::box, true},
          {"two strongly monotone blocks, coupled by ‖Qx − q‖₁", Smooth::strongly_monotone, Backward::l1,
           true, 2}};
}

}  // namespace splitbench
