#include "tests/user/grids.hpp"

using namespace splitbench::testing;

namespace {

const std::string bakery =
    "name = 'quadratic-program'\nfile = '" + (source_dir / "examples/data/bakery.mps").string() + "'";

}  // namespace

TEST_CASE("ADMM factorises a linear program, and needs no inner solver", "[user]") {
  const RunRow row = OwnGrid().runs(bakery)[0];
  check_solved({row}, 206);
  CHECK(row.at("inner_iterations") == "0");
}

TEST_CASE("the baselines recover from a bad first weight only by adapting it", "[user]") {
  const std::string algorithm = GENERATE("name = 'admm'\nrho = 1e3", "name = 'restarted-pdhg'\nomega = 1e3");
  const auto rows = OwnGrid().runs(bakery, algorithm + "\nmax_updates = [100, 0]", "max_iterations = 3000");
  check_solved({rows.at(0)}, 206);
  CHECK(rows.at(1).at("status") == "iteration-limit");
}

TEST_CASE("the baselines flag parameters beyond their theorems", "[user]") {
  const std::string algorithm =
      GENERATE("name = 'admm'\nalpha = [1.9, 2]", "name = 'restarted-pdhg'\neta = [0.01, 10]");
  const auto rows = OwnGrid().runs(bakery, algorithm, "max_iterations = 1");
  CHECK(rows.at(0).at("theory") == "proven");
  CHECK(rows.at(1).at("theory") == "unproven");
}
