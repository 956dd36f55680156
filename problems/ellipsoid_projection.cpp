// The point nearest to p = 2e₁ in the ellipsoid ‖Lx‖ ≤ 1, with L = diag(1, 1/2, ..., 1/n):
// 0 ∈ x − p + LᵀN(Lx), where N is the normal cone of the unit ball.
#include "core/citations.hpp"
#include "problems/problem.hpp"

namespace splitbench {
namespace {

Problem build_ellipsoid_projection(const Parameters& given) {
  const Index n = given.count("n");
  const Vector e1 = unit_vector(n, 0), p = 2 * e1;
  return {.A = isotropic(1, -p),
          .B = ball(n, 1),
          .Q = matrix(diagonal(1 / arma::regspace(1, given.real("n")))),
          .start = arma::ones(n),
          .solution = e1,
          .dual_solution = e1,
          .objective = [p](const Vector& x) { return squared_norm(x - p) / 2; }};
}

const TestProblem ellipsoid_projection({
    .name = "ellipsoid-projection",
    .summary = "The projection onto an ellipsoid, as a ball composed with a diagonal map",
    .citation = cite::dong_2021("§5"),
    .parameters = {parameter::integer("n", at_least(1), 100, "unknowns")},
    .bytes = [](const Parameters& p) { return estimated_bytes(2, 1) * p.real("n"); },
    .build = build_ellipsoid_projection,
});

}  // namespace
}  // namespace splitbench
