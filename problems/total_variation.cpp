// min ½‖x − b‖² + λ‖Dx‖₁: anisotropic denoising of an image b, with the lattice gradient D.
// The solution is planted: x* shows a disc and a bar, and the noise is Dᵀu* for a random u* ∈ λ∂‖Dx*‖₁.
#include "core/citations.hpp"
#include "problems/parts/lattice.hpp"
#include "problems/problem.hpp"

namespace splitbench {
namespace {

Vector disc_and_bar(Index m) {
  Vector image(m * m);
  for (Index k = 0; k < image.n_elem; ++k) {
    const Index line = k / m;
    const double s = (static_cast<double>(k % m) + 0.5) / static_cast<double>(m);
    const double t = (static_cast<double>(line) + 0.5) / static_cast<double>(m);
    if ((s - 0.4) * (s - 0.4) + (t - 0.4) * (t - 0.4) < 0.08) image[k] += 1;
    if (s > 0.55 && s < 0.85 && t > 0.2) image[k] += 0.5;
  }
  return image;
}

Problem build_total_variation(const Parameters& given) {
  const Index m = given.count("m");
  const double lambda = given.real("lambda");
  Random random(given.count("seed"));
  const LinearMapPtr D = matrix(gradient_matrix(m));
  const Vector solution = disc_and_bar(m);
  Vector u(D->rows()), b(m * m);
  D->apply(solution, u);
  for (double& jump : u) jump = lambda * (jump == 0 ? random.uniform(-0.9, 0.9) : std::copysign(1, jump));
  D->apply_adjoint(u, b);
  b += solution;

  const auto objective = [D, b, lambda](const Vector& x) {
    Vector jumps(D->rows());
    D->apply(x, jumps);
    return squared_norm(x - b) / 2 + lambda * total(arma::abs(jumps));
  };
  return {.F = isotropic(1, -b),
          .B = l1(D->rows(), lambda),
          .Q = D,
          .start = b,
          .solution = solution,
          .dual_solution = u,
          .objective = objective};
}

const TestProblem total_variation({
    .name = "total-variation",
    .summary = "Total-variation denoising of a generated image",
    .citation = cite::thesis("Example 4.4.2"),
    .parameters = {parameter::integer("m", at_least(2), 8, "pixels per side"),
                   parameter::real("lambda", positive, 0.1,
                                   "the weight of the total variation, and the noise's size"),
                   parameter::seed()},
    .bytes = [](const Parameters& p) { return estimated_bytes(3, 4) * p.real("m") * p.real("m"); },
    .build = build_total_variation,
});

}  // namespace
}  // namespace splitbench
