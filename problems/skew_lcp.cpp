// x ≥ 0, Mx + q ≥ 0, ⟨x, Mx + q⟩ = 0, with M = [0, A; −Aᵀ, 0], q = (−1, 1) and A uniform in (0, 1):
// the optimality conditions of a linear program.
#include "core/citations.hpp"
#include "problems/parts/certificates.hpp"
#include "problems/problem.hpp"

namespace splitbench {
namespace {

Problem build_skew_lcp(const Parameters& given) {
  const Index m = given.count("m"), n = given.count("n");
  Random random(given.count("seed"));
  arma::mat A(m, n), M(m + n, m + n);
  for (double& entry : A) entry = random.uniform();
  M.submat(0, m, arma::size(A)) = A;
  M.submat(m, 0, arma::size(n, m)) = -A.t();

  Problem problem{.F = affine(matrix(M), arma::join_cols(-arma::ones(m), arma::ones(n))),
                  .A = nonnegative(m + n)};
  if (const auto exact = solve_packing(A)) certify(problem, arma::join_cols(exact->primal, exact->dual));
  return problem;
}

const TestProblem skew_lcp({
    .name = "skew-lcp",
    .summary = "A random complementarity problem with a skew matrix",
    .citation = cite::thesis("chapter 5"),
    .parameters = {parameter::integer("m", at_least(1), 5, "rows of the random block"),
                   parameter::integer("n", at_least(1), 10, "its columns"), parameter::seed()},
    .bytes =
        [](const Parameters& p) {
          return estimated_bytes(p.real("m") + p.real("n"), std::pow(p.real("m") + p.real("n"), 2));
        },
    .build = build_skew_lcp,
});

}  // namespace
}  // namespace splitbench
