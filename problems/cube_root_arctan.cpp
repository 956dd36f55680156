// 0 = F(x) + Ax + Qᵀarctan(Qx), with F(x) = (∛x₁, x₂, ..., xₙ), A = tridiag(n, 1, −n), Q = diag(1, ..., n).
// F is uniformly continuous, but not Lipschitz at the solution 0.
#include "core/citations.hpp"
#include "problems/problem.hpp"

namespace splitbench {
namespace {

Problem build_cube_root_arctan(const Parameters& given) {
  const Index n = given.count("n");
  const double size = given.real("n");
  const OperatorPtr cube_root = elementwise(
      1, [](double t) { return std::cbrt(t); },
      [](double t) { return 1 / (3 * std::cbrt(t) * std::cbrt(t)); }, {});
  const OperatorPtr arctan = elementwise(
      n, [](double t) { return std::atan(t); }, [](double t) { return 1 / (1 + t * t); }, {.lipschitz = 1});
  return {.F = product({cube_root, isotropic(1, Vector(n - 1))}),
          .A = affine(matrix(tridiagonal(n, size, 1, -size)), Vector(n)),
          .B = arctan,
          .Q = matrix(diagonal(arma::regspace(1, size))),
          .start = arma::ones(n) / size,
          .solution = Vector(n),
          .dual_solution = Vector(n)};
}

const TestProblem cube_root_arctan({
    .name = "cube-root-arctan",
    .summary = "Three nonlinear operators, of which F is not Lipschitz",
    .citation = cite::dong_2024("§8, second problem"),
    .parameters = {parameter::integer("n", at_least(1), 5, "unknowns")},
    .bytes = [](const Parameters& p) { return estimated_bytes(2, 4) * p.real("n"); },
    .build = build_cube_root_arctan,
});

}  // namespace
}  // namespace splitbench
