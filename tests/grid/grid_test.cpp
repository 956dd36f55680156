#include "harness/plan/plan.hpp"
#include "harness/study/tabulate.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/workbench.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

const std::string one_problem = "[[problem]]\nname = 'rotation'\n";
const std::string one_algorithm = "[[algorithm]]\nname = 'tseng'\n";

Plan plan_of(const std::string& text) { return Plan(read_grid(Scratch().write("g.toml", text))); }

}  // namespace

TEST_CASE("runs come in the grid's order, the last axis fastest", "[grid]") {
  const Plan plan = plan_of(
      "[stop]\ntolerance = [0.1, 0.01]\n[[algorithm]]\nname = 'tseng'\nrho = [0.5, 0.6]\nalpha = [1, 2]\n"
      "[[problem]]\nname = 'skew-lcp'\nseed = { from = 3, to = 8, step = 5 }\n" +
      one_problem);
  REQUIRE(plan.size() == 24);
  CHECK(describe_run(plan, 0) == "tseng (rho = 0.5, alpha = 1) on skew-lcp (seed = 3) (tolerance = 0.1)");
  CHECK(describe_run(plan, 3) == "tseng (rho = 0.5, alpha = 2) on skew-lcp (seed = 3) (tolerance = 0.01)");
  CHECK(describe_run(plan, 12) == "tseng (rho = 0.6, alpha = 1) on skew-lcp (seed = 8) (tolerance = 0.1)");
  CHECK(describe_run(plan, 23) == "tseng (rho = 0.6, alpha = 2) on rotation (tolerance = 0.01)");
}

TEST_CASE("with several names, a key applies to those that declare it", "[grid]") {
  const Plan plan =
      plan_of(one_problem + "[[algorithm]]\nname = ['forward-backward', 'tseng']\nrho = [0.5, 0.6]");
  REQUIRE(plan.size() == 3);
  CHECK_FALSE(plan.run(0).algorithm_parameters.has("rho"));
  CHECK(plan.run(2).algorithm_parameters.real("rho") == 0.6);
}

TEST_CASE("a star is every name that needs no data", "[grid]") {
  const Plan plan = plan_of("[[problem]]\nname = '*'\n[[algorithm]]\nname = '*'");
  const auto generated =
      std::ranges::count_if(Problems::entries(), [](auto& each) { return !each.second.needs_data; });
  CHECK(plan.size() == static_cast<std::size_t>(generated) * Algorithms::entries().size());
}

TEST_CASE("the planned table holds labels, settings and the axes", "[grid]") {
  const Results table = planned_results(plan_of(one_problem + "label = 'R'\n" + one_algorithm +
                                                "alpha = 2\nroute = ['direct', 'primal-dual']"));
  const auto cell = [&](const char* column) { return table.at(1, table.column(column).value()); };
  CHECK(cell("label") == Cell("tseng"));
  CHECK(cell("problem_label") == Cell("R"));
  CHECK(cell("algorithm.alpha") == Cell(2.0));
  CHECK(cell("route") == Cell("primal-dual"));
  CHECK(cell("status") == Cell());
  CHECK(table.origin(1).axes == std::vector{table.column("route").value()});
}

TEST_CASE("a glob is sorted and relative to the grid, and a structured value is no axis", "[grid]") {
  const Scratch folder;
  for (const char* name : {"b.mps", "a.mps", "C.mps", "d.mps/inside", "e[1].txt"}) {
    folder.write(std::string("odd [x]/data/") + name, "");
  }
  const Location grid{folder.path() / "odd [x]/g.toml", 4};
  const Parameter file = parameter::file("file", "");
  const Axis matched(file, {"file", std::string("data/*.mps"), grid});
  REQUIRE(matched.size() == 3);
  CHECK(matched.at(0).text() == "data/C.mps");
  CHECK(matched.at(2).path() == folder.path() / "odd [x]/data/b.mps");
  CHECK(Axis(file, {"file", std::string("data/e[1].txt"), grid}).size() == 1);
  CHECK_THROWS_WITH(Axis(file, {"file", std::string("*.qps"), grid}), Mentions("g.toml:4: no file matches"));
  CHECK_THROWS_WITH(Axis(file, {"file", std::string("x"), grid}), Mentions("does not exist"));
  CHECK_THROWS_WITH(Axis(file, {"file", std::string("data"), grid}), Mentions("is a folder"));
  const Value list{"start", Value::List{{{"start", 1.0}, {"start", 2.0}}}};
  CHECK(Axis(parameter::structured("start", {}, ""), list).size() == 1);
}

TEST_CASE("a bad grid is refused with its line and cause, before any grid runs", "[grid]") {
  const std::string both = one_problem + one_algorithm;
  const std::string thousand = " = { from = 1, to = 1000 }\n";
  const auto [text, message] = GENERATE_COPY(table<std::string, std::string>({
      {one_problem + "[[algorithm]]\nname = 'douglas-rachford'\ngama = 0.1",
       R"(:5: unknown key "gama"; did you mean "gamma")"},
      {one_problem + "[[algorithm]]\nname = 'tsneg'",
       R"(:4: unknown algorithm "tsneg"; did you mean "tseng")"},
      {one_problem + "[[algorithms]]", R"(:3: unknown key "algorithms"; did you mean "algorithm")"},
      {one_problem + "[[algorithm]]\nalpha = 1", R"(:3: algorithm needs the key "name")"},
      {one_problem, ": the grid has no [[algorithm]]"},
      {"# nothing\n", ": the grid is empty"},
      {both + "alpha = 'one'", ":5: alpha = \"one\" is not a number or a formula"},
      {both + "alpha = true", ":5: alpha must be a number"},
      {both + "alpha = []", ":5: alpha is an empty list"},
      {both + "alpha = [1,\nnan]", ":6: alpha must be a number, not nan"},
      {both + "alpha = -1", ":5: alpha = -1 is outside its domain"},
      {both + "route = 'drect'", R"(:5: unknown route "drect"; did you mean "direct")"},
      {both + "label = 3", ":5: label must be text"},
      {both + "[stop]\nmeasure = 'eror'", R"(:6: unknown measure "eror"; did you mean "error")"},
      {both + "[stop]\nmax_iterations = [1, 2]", ":6: max_iterations must be a whole number, not a list"},
      {both + "[stop]\nmax_seconds = 0", ":6: max_seconds = 0 is outside"},
      {both + "[slurm]\nmemory = 8", ":6: memory must be an amount"},
      {both + "[slurm]\ntime = '1 hour'", ":6: time must be minutes"},
      {both + "[slurm]\npartition = \"a\\nb\"", ":6: partition must be one line"},
      {both + "[[problem]]\nname = 'skew-lcp'\nseed = { from = 2, to = 1 }", ":7: seed is an empty range"},
      {both + "[[problem]]\nname = 'skew-lcp'\nseed = { from = 0, to = 9223372036854775807 }",
       ":7: seed has too many"},
      {one_algorithm + "[[problem]]\nname = 'skew-lcp'\nseed" + thousand + "m" + thousand + "n" + thousand,
       ": the grid has 1000000000 runs"},
      {one_algorithm + "[[problem]]\nname = 'convection-diffusion-lcp'\nm = 2000000000",
       ":3: convection-diffusion-lcp with m = 2000000000"},
      {both + std::string(1U << 20U, '#'), ": the file has"},
  }));
  const Scratch folder;
  folder.write("good.toml", both);
  folder.write("bad.toml", text);
  const Outcome outcome = folder.splitbench("run good.toml bad.toml");
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Mentions("bad.toml" + message));
  CHECK_FALSE(folder.has("results"));
}

TEST_CASE("a Slurm time that looks like hours and minutes gets a warning", "[grid]") {
  const auto [time, warns] =
      GENERATE(table<std::string, bool>({{"12:00", true}, {"12:00:00", false}, {"1-12:00", false}}));
  const Scratch folder;
  folder.write("g.toml", one_problem + one_algorithm + "[slurm]\ntime = '" + time + "'");
  const Outcome outcome = folder.splitbench("run g.toml --dry-run");
  CHECK(outcome.status == 0);
  CHECK((outcome.err.find("g.toml:6: warning: Slurm reads time") != std::string::npos) == warns);
}

TEST_CASE("a missing grid, a folder and two grids of one name are refused", "[grid]") {
  const Scratch folder;
  folder.write("a/g.toml", one_problem + one_algorithm);
  folder.write("b/g.toml", one_problem + one_algorithm);
  CHECK_THAT(folder.splitbench("run g.toml").err, Mentions("g.toml: cannot be read"));
  CHECK_THAT(folder.splitbench("run a").err, Mentions("folder"));
  CHECK_THAT(folder.splitbench("run a/g.toml b/g.toml").err, Mentions("both write results/g"));
  CHECK_FALSE(folder.has("results"));
}

TEST_CASE("a grid gives the same table however it was saved", "[grid]") {
  const Workbench folder;
  folder.write("clean.txt", unruly_grid("label = 'γ'"));
  folder.shell("cp clean.txt g.toml");
  folder.count_runs();
  const auto clean = folder.table();
  for (const std::string save : {R"(printf '\357\273\277'; cat clean.txt)", R"(sed 's/$/\r/' clean.txt)",
                                 "iconv -f UTF-8 -t UTF-16 clean.txt"}) {
    REQUIRE(folder.shell("(" + save + ") >g.toml").status == 0);
    CHECK(folder.count_runs() == 0);
    CHECK(folder.table() == clean);
  }
}
