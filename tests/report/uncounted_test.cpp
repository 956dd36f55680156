// A run that iterated without a counted call wins nothing by counts.
#include "tests/report/outputs.hpp"
#include "tests/support/catch.hpp"

using namespace splitbench::report;
using namespace splitbench::testing;

TEST_CASE("a method that calls no oracle wins nothing by counts", "[report][uncounted]") {
  MadeUpRuns runs;
  runs.add("hidden", "m = 1, iterations = 5, oracle_calls = 0, inner_iterations = 0");
  runs.add("A", "m = 1, iterations = 10, oracle_calls = 20, inner_iterations = 0");
  runs.add("B", "m = 1, iterations = 10, oracle_calls = 40, inner_iterations = 7");
  const auto table = [&](const std::string& more) {
    return to_markdown(pivot(runs, "rows = 'label'\n" + more));
  };
  const auto why = Mentions("Runs of hidden iterated without a counted oracle call");

  for (const std::string value : {"oracle_calls", "mean(oracle_calls)", "min(oracle_calls)"})
    CHECK_THAT(table("values = '" + value + "'"), Mentions("| uncounted |") && Mentions("**20**") && why);
  CHECK_THAT(table("values = 'inner_iterations'"), Mentions("| A | **0** |") && Mentions("| uncounted |"));
  CHECK_THAT(table("values = 'wins(oracle_calls)'\nagainst = { label = 'B' }"),
             Mentions("| hidden | 0% (0/1)"));
  CHECK_THAT(table(""), Mentions("**5**") && !why);

  const Plot profile = plot_of(runs, "kind = 'performance-profile'\nvalue = 'oracle_calls'");
  CHECK(profile_at(profile, 0, 100) == 0);
  CHECK(profile_at(profile, 1, 1) == 1);
  CHECK(profile_at(profile, 2, 2) == 1);
  CHECK_THAT(profile.warnings.at(0), why);
  CHECK(profile_at(plot_of(runs, "kind = 'data-profile'\nvalue = 'oracle_calls'"), 0, 100) == 0);
  CHECK(plot_of(runs, "kind = 'scaling'\nx = 'oracle_calls'").panels.at(0).curves.at(0).line.empty());

  const Plot curves = plot_of(runs, "x = 'oracle_calls'");
  CHECK(curves.panels.at(0).curves.size() == 2);
  CHECK_THAT(curves.warnings.at(0), why);
}

TEST_CASE("tuning by counts passes over a setting that calls no oracle", "[report][uncounted]") {
  MadeUpRuns runs;
  runs.add("A", "alpha = 1, iterations = 5, oracle_calls = 0");
  runs.add("A", "alpha = 2, iterations = 10, oracle_calls = 20, status = 'iteration-limit'");
  CHECK_THAT(to_markdown(pivot(runs, "tune = 'oracle_calls'")),
             Mentions("Best of 2 settings: A, alpha = 2") && Mentions("without a counted oracle call"));
}

TEST_CASE("a run that starts at a solution needs no call", "[report][uncounted]") {
  MadeUpRuns runs;
  runs.add("A", "iterations = 0, oracle_calls = 0");
  runs.add("B", "iterations = 0, oracle_calls = 2");
  CHECK_THAT(to_markdown(pivot(runs, "values = 'oracle_calls'")), Mentions("**0**") && !Mentions("counted"));
  CHECK(profile_at(plot_of(runs, "kind = 'performance-profile'\nvalue = 'oracle_calls'"), 0, 1) == 1);
}
