// min ½‖x − p‖² + λ‖x‖₁ − Σ log x_i − log(1 − Σx). The barriers are B(z) = −1/z at z = Qx − q = (x, 1 − Σx).
// The solution is planted: an interior point is drawn first, and p follows from it.
#include "core/citations.hpp"
#include "problems/problem.hpp"

namespace splitbench {
namespace {

Problem build_log_barrier_simplex(const Parameters& given) {
  const Index n = given.count("n");
  const double lambda = given.real("lambda");
  Random random(given.count("seed"));
  Vector z(n + 1);
  for (double& entry : z) entry = random.uniform(0.5, 1.5);
  z /= total(z);
  const Vector x = z.head(n), u = -1 / z;
  const Vector p = x + lambda + u.head(n) - u[n];

  const auto objective = [p, lambda](const Vector& point) {
    const double rest = 1 - total(point);
    if (!(point.min() > 0 && rest > 0)) return infinity;
    return squared_norm(point - p) / 2 + lambda * (1 - rest) - total(arma::log(point)) - std::log(rest);
  };
  return {.F = isotropic(1, -p),
          .A = l1(n, lambda),
          .B = log_barrier(n + 1),
          .Q = stack(identity(n), matrix(arma::mat(1, n, arma::fill::value(-1)))),
          .q = -unit_vector(n + 1, n),
          .start = arma::ones(n) / (given.real("n") + 1),
          .solution = x,
          .dual_solution = u,
          .objective = objective};
}

const TestProblem log_barrier_simplex({
    .name = "log-barrier-simplex",
    .summary = "A convex program with logarithmic barriers on the faces of a simplex",
    .citation = cite::dong_2024("§6"),
    .parameters = {parameter::integer("n", at_least(1), 5, "unknowns"),
                   parameter::real("lambda", at_least(0), 0.5, "the weight of ‖x‖₁"), parameter::seed()},
    .bytes = [](const Parameters& p) { return estimated_bytes(2, 2) * p.real("n"); },
    .build = build_log_barrier_simplex,
});

}  // namespace
}  // namespace splitbench
