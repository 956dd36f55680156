#include "problems/user/solvability.hpp"

#include "core/parameters.hpp"
#include "problems/user/equilibration.hpp"
#include "tests/support/catch.hpp"

using namespace splitbench;

namespace {

// Minimise cᵀx over x ≥ 0 and Cx = b, where b and c come from a feasible pair that is `size` large.
readers::Program solvable_program(Random& random, double size) {
  const Index m = 2 + random.index(4), n = m + 1 + random.index(4);
  const arma::mat C = normal_matrix(random, m, n);
  const Vector b = size * C * arma::clamp(normal_vector(random, n), 0, infinity);
  const Vector c = C.t() * normal_vector(random, m) + arma::clamp(normal_vector(random, n), 0, infinity);
  return {.cost = c,
          .lower = Vector(n),
          .upper = Vector(n, arma::fill::value(infinity)),
          .row_lower = b,
          .row_upper = b,
          .quadratic = arma::sp_mat(n, n),
          .constraints = arma::sp_mat(C)};
}

std::string verdict(const readers::Program& program) {
  return user::obstruction_of(user::equilibrate(program).program);
}

}  // namespace

TEST_CASE("certificates are found for programs without a solution, and for no others", "[user]") {
  Random random(5);
  for (int trial = 0; trial < 24; ++trial) {
    CAPTURE(trial);
    const double size = std::pow(10.0, 3 * (trial % 4) - 3);
    const readers::Program program = solvable_program(random, size);
    CHECK(verdict(program).empty());

    readers::Program contradictory = program;
    contradictory.constraints.row(1) = 2 * program.constraints.row(0);
    contradictory.row_lower[1] = contradictory.row_upper[1] = 2 * program.row_lower[0] + size;
    CHECK(verdict(contradictory) == "the program is infeasible");

    // Two columns that cancel, at a negative cost together.
    readers::Program endless = program;
    endless.constraints.col(1) = -program.constraints.col(0);
    endless.cost[1] = -program.cost[0] - 1;
    endless.row_lower.zeros();
    endless.row_upper.zeros();
    CHECK(verdict(endless) == "the program is unbounded");
    endless.quadratic = arma::speye(arma::size(endless.quadratic));
    CHECK(verdict(endless).empty());
  }
}
