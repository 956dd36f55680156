// The steady state of heat flow over an obstacle ψ on the unit square: x ≥ ψ, Δx − f ≥ 0, complementary,
// for the five-point Laplacian Δ. Each proximal point step is an implicit Euler step of the flow.
// The solution is planted: a bump that touches ψ on the disc of radius 1/4, with the source f to match.
#include "core/citations.hpp"
#include "problems/parts/lattice.hpp"
#include "problems/problem.hpp"

namespace splitbench {
namespace {

Problem build_obstacle(const Parameters& given) {
  const Index m = given.count("m"), n = m * m;
  const double h = 1 / static_cast<double>(m + 1);
  Vector solution(n), psi(n), pressure(n), f(n);
  for (Index k = 0; k < n; ++k) {
    const Index line = k / m;
    const double s = h * static_cast<double>(k % m + 1), t = h * static_cast<double>(line + 1);
    const double outside = (s - 0.5) * (s - 0.5) + (t - 0.5) * (t - 0.5) - 1.0 / 16;
    solution[k] = 16 * s * (1 - s) * t * (1 - t);
    psi[k] = solution[k] - 8 * std::max(outside, 0.0);
    pressure[k] = 800 * h * h * std::max(-outside, 0.0);
  }
  const LinearMapPtr laplacian = matrix(five_point_matrix(m, 0));
  laplacian->apply_affine(solution, -pressure, f);

  const auto energy = [laplacian, f](const Vector& x) {
    Vector image(x.n_elem);
    laplacian->apply(x, image);
    return inner(x, image / 2 - f);
  };
  return {.F = affine(laplacian, -f, five_point_facts(*laplacian, m, 0)),
          .A = box(psi, Vector(n, arma::fill::value(infinity))),
          .start = arma::clamp(psi, 0, infinity),
          .solution = solution,
          .objective = energy};
}

const TestProblem obstacle({
    .name = "obstacle",
    .summary = "The steady state of heat flow over an obstacle",
    .citation = cite::thesis("Examples 2.4.2 and 2.4.3"),
    .parameters = {parameter::integer("m", at_least(1), 10,
                                      "lattice points per side; there are m² unknowns")},
    .bytes = [](const Parameters& p) { return estimated_bytes(1, 5) * p.real("m") * p.real("m"); },
    .build = build_obstacle,
});

}  // namespace
}  // namespace splitbench
