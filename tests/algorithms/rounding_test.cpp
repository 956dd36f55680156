// Projections that return a point of their set only up to rounding.
#include "tests/support/catch.hpp"
#include "tests/support/pairs.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

Problem turning_about(const Vector& solution, const arma::mat& M, OperatorPtr set, const Vector& away) {
  return completed({.F = affine(matrix(M), -M * solution), .A = std::move(set), .start = solution + away});
}

// No constraint is ever active.
Problem with_rounded_projection(int kind) {
  const arma::mat R{{0, 1}, {-1, 0}};
  const Vector a = Vector{1, 0, 0, -1} / std::sqrt(2), b = Vector{0, 1, 1, 0} / std::sqrt(2);
  if (kind == 0) return turning_about({0.3, 0.7}, R, inverse(l1(2, 5)), {1, 1});
  if (kind == 1) return turning_about({3, 0.1, 0.1, 2}, a * b.t() - b * a.t(), psd_cone(2), a);
  if (kind == 2) return turning_about({0, 0}, R, shifted(ball(2, 1000), {100.1, -70.3}), {1, 1});
  return turning_about({3e8, 7e8}, R, inverse(l1(2, 5e9)), {1, 1});
}

}  // namespace

TEST_CASE("while no constraint is active, the subgradient extragradient method is the plain one",
          "[rounding]") {
  const Problem problem = with_rounded_projection(GENERATE(0, 1, 2));
  const std::string alpha = GENERATE(" alpha=0.9", " alpha=0.99");
  const Record record = solve(problem, "subgradient-extragradient" + alpha, {.tolerance = 1e-8});
  CHECK(record.status == Status::converged);
  CHECK(record.iterations == solve(problem, "extragradient" + alpha, {.tolerance = 1e-8}).iterations);
}

TEST_CASE("the rounding of a projection leads no proven method astray", "[rounding]") {
  const int kind = GENERATE(0, 1, 2, 3);
  const Problem problem = with_rounded_projection(kind);
  Problem free = problem;
  free.A = box(problem.size(), -1e12, 1e12);
  const Stop stop{.tolerance = 0, .max_iterations = 2000};
  for (const std::string& method : Algorithms::names()) {
    INFO(method << " on problem " << kind);
    const Record exact = solve(free, method, stop), rounded = solve(problem, method, stop);
    const bool gave_up = Mentions("the inner solver could not reach its accuracy").match(rounded.message);
    if (rounded.theory != Theory::proven || gave_up) continue;
    CHECK((rounded.status == Status::converged || rounded.status == Status::iteration_limit));
    CHECK(rounded.residual.value_or(infinity) <= 10 * exact.residual.value() + 1e-11 * norm_2(problem.start));
  }
}
