// 0 ∈ Dx − d + QᵀN(Qx − q), where Qx − q ≥ 0 says x ≥ 0 and Σx ≤ 1. F is the skew part of D, A the rest.
#include "core/citations.hpp"
#include "problems/problem.hpp"

namespace splitbench {
namespace {

Problem build_tridiagonal_simplex(const Parameters& given) {
  const Index m = given.count("m");
  const double size = given.real("m"), h = 1 / (size + 1);
  const arma::sp_mat D = tridiagonal(m, -1 - h, 4 + 2 * h, -1);
  const Vector solution = unit_vector(m, 0), d = D * solution;
  return {.F = affine(matrix(tridiagonal(m, -h / 2, 0, h / 2)), Vector(m), {.lipschitz = h, .skew = true}),
          .A = affine(matrix(arma::sp_mat((D + D.t()) / 2)), -d,  // the facts by Gershgorin's discs
                      {.lipschitz = 6 + 3 * h, .strong_monotonicity = 2 + h, .gradient = true}),
          .B = nonnegative(m + 1),
          .Q = stack(identity(m), matrix(arma::mat(1, m, arma::fill::value(-1 / size)))),
          .q = -unit_vector(m + 1, m) / size,
          .solution = solution,
          .dual_solution = Vector(m + 1)};
}

const TestProblem tridiagonal_simplex({
    .name = "tridiagonal-simplex",
    .summary = "A tridiagonal variational inequality over a simplex, split into three operators",
    .citation = cite::dong_2024("§8, first problem"),
    .parameters = {parameter::integer("m", at_least(1), 50, "unknowns; the paper has 1000")},
    .bytes = [](const Parameters& p) { return estimated_bytes(2, 7) * p.real("m"); },
    .build = build_tridiagonal_simplex,
});

}  // namespace
}  // namespace splitbench
