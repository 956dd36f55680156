// A median and its band keep what all their runs show.
#include "harness/report/figures/bands.hpp"

#include <fmt/format.h>

#include "harness/report/figures/marks.hpp"
#include "tests/report/outputs.hpp"
#include "tests/support/catch.hpp"

using namespace splitbench::report;
using namespace splitbench::testing;

TEST_CASE("a spike and a dip of every run are drawn in the median and the band", "[report][bands]") {
  const std::string section = GENERATE("", "x_scale = 'log'", "y_scale = 'linear'", "x = 'oracle_calls'",
                                       "x = 'seconds'", "x = 'error'");
  const std::size_t spike = GENERATE(13U, 3777U);
  MadeUpRuns runs;
  for (const int seed : {1, 2, 3}) {
    std::vector<double> measures, errors;
    for (int k = 1; k <= 5000; ++k) {
      measures.push_back(seed / static_cast<double>(k));
      errors.push_back(1.0 / k);
    }
    measures[spike] = 1e6;
    measures[spike + 2] = 1e-9;
    runs.add("A", fmt::format("seed = {}", seed), measures);
    runs.record("error", errors);
  }
  const Plot plot = plot_of(runs, section);
  const Marks marks = mark_curve(plot.panels.at(0).curves.at(0), Layout(plot).panels.at(0));
  for (const Line* line : {&marks.line, &marks.lower, &marks.upper}) {
    if (section == "x = 'error'" && line != &marks.line) continue;
    REQUIRE_FALSE(line->empty());
    CHECK(std::ranges::max(*line, {}, &Point::y).y == 1e6);
    if (plot.panels.at(0).y.log) CHECK(std::ranges::min(*line, {}, &Point::y).y == 1e-9);
    CHECK(line->size() < 100);
  }
}

TEST_CASE("a median keeps the iterates that share their x", "[report][bands]") {
  const Curve run{.line = {{0, 1}, {5, 1}, {5, 100}, {5, 0.5}, {9, 0.1}}};
  const Line median = band_of({{run, run, run}}, {}).line;
  CHECK(std::ranges::max(median, {}, &Point::y).y == 100);
}

TEST_CASE("the caption tells of spikes that do not coincide", "[report][bands]") {
  MadeUpRuns runs;
  runs.add("A", "seed = 1", {1, 70, 1, 1, 1, 1, 1});
  runs.add("A", "seed = 2", {1, 1, 1, 80, 1, 1, 1});
  runs.add("A", "seed = 3", {1, 1, 1, 1, 1, 90, 1});
  CHECK_THAT(plot_of(runs, "").notes.at(1), Mentions("reaches 70.0") && Mentions("peaks at 1.00"));
}
