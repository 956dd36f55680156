#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

using namespace splitbench::testing;

namespace {

void expect_all_exact(const std::string& grid, int figures) {
  const Scratch folder;
  const Outcome run =
      folder.splitbench("run '" + (source_dir / "experiments" / (grid + ".toml")).string() + "'");
  INFO(run.out << run.err);
  CHECK(run.status == 0);
  const std::string verdicts = "results/" + grid + "/verdicts.csv";
  CHECK(std::stoi(folder.shell("grep -c ,exact, " + verdicts).out) == figures);
  CHECK(std::ranges::count(folder.read(verdicts), '\n') == figures + 1);
}

}  // namespace

TEST_CASE("Huang and Dong's Table 1 reproduces: 20 counts and 19 errors", "[experiments]") {
  expect_all_exact("huang-dong-2014-table-1", 39);
}

TEST_CASE("Dong's Table 1 of 2021 reproduces: 40 counts", "[experiments]") {
  expect_all_exact("dong-2021-table-1", 40);
}
