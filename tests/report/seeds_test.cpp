// Seeds are pooled, and never tuned.
#include "tests/report/outputs.hpp"
#include "tests/support/catch.hpp"

using namespace splitbench;
using namespace splitbench::report;
using namespace splitbench::testing;

namespace {

// A run for each value, which takes 10, 20, ... iterations.
Results runs_over(const std::string& column, const std::vector<Cell>& values, bool in_one_table = true) {
  std::vector<std::string> columns = MadeUpRuns().results.columns();
  if (std::ranges::count(columns, column) == 0) columns.push_back(column);
  Results results(columns);
  for (const Cell& value : values) {
    Results::Origin origin{0, 0, {results.column(column).value()}};
    if (!in_one_table) origin = {results.size(), results.size()};
    const std::size_t row = results.add_row(origin);
    const auto set = [&](const std::string& name, Cell cell) {
      results.set(row, results.column(name).value(), cell);
    };
    for (const char* name : {"label", "algorithm", "problem", "problem_label"}) set(name, "A");
    set("status", "converged");
    set("iterations", static_cast<std::int64_t>(10 * (row + 1)));
    set(column, value);
  }
  return results;
}

std::size_t count_of(const Results& results, const char* column) {
  const Frame frame(results);
  return frame.group(frame.all_rows(), {frame.column(column)}).size();
}

const std::vector<Cell> three_seeds{std::int64_t{1}, std::int64_t{2}, std::int64_t{3}};

}  // namespace

TEST_CASE("every seed is pooled, and none is tuned", "[report][seeds]") {
  const std::string name = GENERATE("seed", "error_seed", "start_seed", "seed_x", "random_state", "noiseSeed",
                                    "SEED2", "rng", "myseed");
  const Results of_method = runs_over("algorithm." + name, three_seeds);
  CHECK(count_of(of_method, "setting") == 1);
  const std::string table =
      to_markdown(Pivot(Frame(of_method), toml("rows = 'label'\ntune = 'iterations'"), "table").build({}));
  CHECK_THAT(table, Mentions("| 20 |") && !Mentions("Best of"));
  if (name == "seed_x") CHECK_THAT(table, Mentions("seed_x is taken for a seed"));

  const Results of_problem = runs_over("problem." + name, three_seeds);
  CHECK(count_of(of_problem, "case") == 1);
  CHECK(count_of(of_problem, "instance") == 3);
}

TEST_CASE("seeds are pooled across tables", "[report][seeds]") {
  CHECK(count_of(runs_over("algorithm.error_seed", three_seeds, false), "setting") == 1);
  CHECK(count_of(runs_over("problem.seed", three_seeds, false), "case") == 1);
  CHECK(count_of(runs_over("problem.seed", three_seeds, false), "instance") == 3);
}

TEST_CASE("what only sounds like a seed is a setting", "[report][seeds]") {
  for (const char* name : {"algorithm.speed", "algorithm.n_seeds", "algorithm.seeded_steps"})
    CHECK(count_of(runs_over(name, three_seeds), "setting") == 3);
  CHECK(count_of(runs_over("algorithm.seed_fraction", {0.5, 1.0}), "setting") == 2);
  CHECK(count_of(runs_over("algorithm.fixed_seed", {"true", "false"}), "setting") == 2);
}
