#include "operators/linear/spectrum.hpp"

#include <algorithm>
#include <functional>
#include <limits>

#include "operators/linear/sparse_factorisation.hpp"

namespace splitbench {
namespace {

constexpr double machine_epsilon = std::numeric_limits<double>::epsilon();

// Kuczyński and Woźniakowski (1992): from a random start, k Lanczos steps miss the largest eigenvalue by
// more than 2% with a probability below 1.65·√n·exp(−(2k − 1)·√0.02).
constexpr Index lanczos_steps = 100;
constexpr double lanczos_margin = 1 / 0.98;

// Rounding outward to 24 bits covers LAPACK's error, and makes a default step the same with every BLAS.
double rounded_up(double value) {
  int exponent = 0;
  const double mantissa = std::frexp(value + 1e-11 * std::abs(value), &exponent);
  return std::ldexp(std::ceil(mantissa * 0x1p24), exponent - 24);
}

double rounded_down(double value) { return -rounded_up(-value); }

// The Ritz values of a symmetric map, in ascending order. They lie within its spectrum.
Vector ritz_values(Index n, const std::function<void(const Vector&, Vector&)>& apply) {
  Random random(0);
  Vector v = normal_vector(random, n);
  v /= norm_2(v);
  Vector previous(n), w(n);
  arma::mat T(lanczos_steps + 1, lanczos_steps + 1);
  Index k = 0;
  for (double off_diagonal = 0; k < lanczos_steps;) {
    apply(v, w);
    const double size = norm_2(w);
    T(k, k) = inner(v, w);
    w -= T(k, k) * v + off_diagonal * previous;
    off_diagonal = T(k, k + 1) = T(k + 1, k) = norm_2(w);
    ++k;
    if (off_diagonal <= 1e-13 * size) break;  // an invariant subspace
    previous = v;
    v = w / off_diagonal;
  }
  return arma::eig_sym(T.submat(0, 0, k - 1, k - 1));
}

// Changes below this share of the norm are rounding in the user's own computation of the matrix.
double noise_level(Index n, double norm) {
  return 8 * std::sqrt(static_cast<double>(n)) * machine_epsilon * norm;
}

void analyse_small(const arma::mat& M, const arma::mat& S, Facts& facts) {
  Vector values;
  arma::mat vectors;
  arma::eig_sym(values, vectors, S);
  const double noise = noise_level(M.n_rows, facts.lipschitz);
  facts.monotone = values.front() >= -noise;
  facts.one_sided_lipschitz = std::max(0.0, rounded_up(values.back()));
  if (values.front() <= 2 * noise) return;
  facts.strong_monotonicity = rounded_down(values.front() - noise);
  // The least ⟨x, Sx⟩ / ‖Mx‖² is 1 / ‖M·S^(−1/2)‖².
  const double norm = arma::norm(M * vectors * arma::diagmat(1 / arma::sqrt(values - noise)), 2);
  facts.cocoercivity = rounded_down(1 / (norm * norm));
}

void analyse_large(const arma::sp_mat& S, Facts& facts) {
  const Index n = S.n_rows;
  const double noise = noise_level(n, facts.lipschitz);
  const Vector on_diagonal(S.diag());
  const Vector radii = Vector(arma::sum(arma::abs(S), 1)) - arma::abs(on_diagonal);
  const double gershgorin = Vector(on_diagonal - radii).min();
  facts.one_sided_lipschitz = std::max(0.0, rounded_up(Vector(on_diagonal + radii).max()));
  if (gershgorin > 2 * noise) {
    facts.strong_monotonicity = rounded_down(gershgorin - noise);
    return;
  }

  const LinearMapPtr map = matrix(S);
  facts.monotone = ritz_values(n, [&](const Vector& v, Vector& w) { map->apply(v, w); }).front() >= -noise;
  if (!facts.monotone) return;

  SparseCholesky cholesky(S);
  if (cholesky.flops() > 1e10) {
    facts.monotone = gershgorin >= -noise;
    facts.undecided = !facts.monotone;
    return;
  }
  facts.monotone = cholesky.is_definite(noise);
  if (!facts.monotone) return;
  const Vector inverses = ritz_values(n, [&](const Vector& v, Vector& w) { cholesky.solve(w = v); });
  facts.strong_monotonicity = std::max(0.0, rounded_down(1 / (lanczos_margin * inverses.back()) - 4 * noise));
}

Facts analyse_diagonal(const Vector& values) {
  return {.monotone = values.min() >= 0,
          .lipschitz = norm_inf(values),
          .one_sided_lipschitz = std::max(0.0, values.max()),
          .strong_monotonicity = std::max(0.0, values.min()),
          .affine = true,
          .skew = norm_inf(values) == 0,
          .gradient = true,
          .separable = true};
}

}  // namespace

double holder_bound(const arma::sp_mat& M) {
  Vector row_sums(M.n_rows), column_sums(M.n_cols);
  for (auto entry = M.begin(); entry != M.end(); ++entry) {
    row_sums[entry.row()] += std::abs(*entry);
    column_sums[entry.col()] += std::abs(*entry);
  }
  return norm_inf(row_sums) * norm_inf(column_sums);
}

double estimate_norm(const LinearMap& M) {
  if (M.rows() * M.columns() <= largest_dense_analysis * largest_dense_analysis) {
    return rounded_up(arma::svd(arma::mat(M.entries())).max());
  }
  Vector between(M.rows());
  const Vector squares =
      ritz_values(M.columns(), [&](const Vector& v, Vector& w) { M.apply_gram(v, between, w); });
  return rounded_up(std::sqrt(lanczos_margin * squares.back()));
}

Facts analyse(const LinearMap& M) {
  const arma::sp_mat entries = M.entries();
  if (entries.is_diagmat()) return analyse_diagonal(Vector(entries.diag())).completed();

  const arma::sp_mat S = (entries + entries.t()) / 2;
  Facts facts{.lipschitz = M.norm(), .affine = true};
  const double noise = noise_level(M.rows(), facts.lipschitz);
  facts.skew = std::sqrt(holder_bound(S)) <= noise;
  facts.gradient = std::sqrt(holder_bound(entries - S)) <= noise;
  if (facts.skew) return facts.completed();
  if (M.rows() <= largest_dense_analysis) {
    analyse_small(arma::mat(entries), arma::mat(S), facts);
  } else {
    analyse_large(S, facts);
  }
  return facts.completed();
}

Facts analyse_gram(const LinearMap& A) {
  Facts facts{.lipschitz = A.norm() * A.norm(), .affine = true, .gradient = true};
  if (A.columns() <= std::min(A.rows(), largest_dense_analysis)) {
    const arma::sp_mat entries = A.entries();
    const double least = arma::eig_sym(arma::mat(entries.t() * entries)).front();
    facts.strong_monotonicity = std::max(0.0, rounded_down(least - noise_level(A.rows(), facts.lipschitz)));
  }
  return facts.completed();
}

}  // namespace splitbench
