// x ≥ 0, Ax − b ≥ 0, ⟨x, Ax − b⟩ = 0, with b = Ae₁, for a discretised convection-diffusion operator A.
// docs/reproduction.md tells how the matrix was recovered.
#include "core/citations.hpp"
#include "problems/parts/lattice.hpp"
#include "problems/problem.hpp"

namespace splitbench {
namespace {

Problem build_convection_diffusion(const Parameters& given) {
  const Index m = given.count("m"), n = m * m;
  const double h = 1 / static_cast<double>(m + 1), convection = given.real("c") * h / 2;
  const LinearMapPtr A = matrix(five_point_matrix(m, convection));
  const Vector solution = unit_vector(n, 0);
  Vector b(n);
  A->apply(solution, b);
  return {.F = affine(A, -b, five_point_facts(*A, m, convection)),
          .A = nonnegative(n),
          .start = arma::ones(n),
          .solution = solution};
}

const TestProblem convection_diffusion_lcp({
    .name = "convection-diffusion-lcp",
    .summary = "A sparse, nonsymmetric, strongly monotone complementarity problem",
    .citation = cite::huang_dong("§5, first problem"),
    .parameters = {parameter::integer("m", at_least(1), 10, "lattice points per side; there are m² unknowns"),
                   parameter::real("c", finite, 100.0, "the strength of the convection")},
    .bytes = [](const Parameters& p) { return estimated_bytes(1, 5) * p.real("m") * p.real("m"); },
    .build = build_convection_diffusion,
});

}  // namespace
}  // namespace splitbench
