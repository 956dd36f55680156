// Which runs a change to [record], to a measure or to a reference method repeats, and which a merge keeps.
#include "harness/store/store.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/workbench.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

struct RecordingGrid : Workbench {
  explicit RecordingGrid(std::string grid = unruly_grid("id = [1, 2]")) : base(std::move(grid)) {
    write("g.toml", base);
  }

  const RecordingGrid& recording(const std::string& lines) const {
    write("g.toml", base + "\n[record]\n" + lines);
    return *this;
  }
  std::string due(const std::string& prefix = "") const { return unruly("run g.toml --dry-run", prefix).out; }

  std::string base;
};

constexpr const char* minimised_grid =
    "[[problem]]\nname = ['solved', 'unsolved']\n[[algorithm]]\nname = 'unruly'\n";

}  // namespace

TEST_CASE("adding a measure repeats only the runs that lack it", "[store]") {
  const RecordingGrid grid(
      "[[problem]]\nname = 'rotation'\n[[algorithm]]\nname = ['unruly', 'extragradient']\n"
      "[stop]\nmeasure = ['residual', 'error', 'objective-gap']");  // the last is unavailable
  grid.count_runs();
  CHECK_THAT(grid.recording("").due(), Mentions("6 stored, 0 would run"));
  CHECK(grid.recording("measures = 'error'").due() ==
        "unruly on rotation (measure = residual): it has not recorded error\n"
        "extragradient on rotation (measure = residual): it has not recorded error\n"
        "g: 6 runs, 4 stored, 2 would run\n");
  const Outcome report = grid.unruly("report g.toml");
  CHECK(report.status == 2);
  CHECK_THAT(report.err, Mentions("lacks 2 of 6 runs") && Mentions("it has not recorded error"));
  CHECK_THAT(grid.recording("measures = 'step-size'").due(), Mentions("2 would run") && !Mentions("unruly"));
  CHECK_THAT(grid.recording("measures = 'duality-gap'").due(), Mentions("0 would run"));
  CHECK_THAT(grid.recording("solution = true").due(),
             Mentions("4 would run") && Mentions("not recorded the solution"));
  CHECK_THAT(grid.recording("every = 5").due(), Mentions("4 would run") && Mentions("without `every`"));
}

TEST_CASE("a repeat keeps what the run had recorded, and asking for less repeats nothing", "[store]") {
  const RecordingGrid grid;
  CHECK(grid.recording("measures = 'move'\nsolution = true").count_runs() == 2);
  CHECK(grid.recording("measures = ['objective', 'error']").count_runs() == 2);
  for (const char* lines : {"measures = ['error', 'move', 'objective']", "solution = true", ""})
    CHECK(grid.recording(lines).count_runs() == 0);
  CHECK(grid.recording("every = 2").count_runs() == 2);
  CHECK_THAT(grid.recording("every = 3").due(), Mentions("traced with every = 2"));
}

TEST_CASE("a run that is repeated to record more keeps its timing", "[store]") {
  const RecordingGrid grid;
  const auto timings = [&] {
    return Database(grid.path() / "results/g/runs.sqlite")
        .query("SELECT count(*), total(seconds) FROM timings");
  };
  REQUIRE(grid.unruly("time g.toml --repetitions 2").status == 0);
  const Database::Row before = timings();
  CHECK(grid.recording("measures = 'move'").count_runs() == 2);
  grid.recording("solution = true").count_runs("--shard 1/1");
  CHECK_THAT(grid.unruly("merge .").out, Mentions("added 2 runs"));
  CHECK(grid.count_runs() == 0);
  CHECK((timings() == before));
  CHECK_THAT(grid.read("results/g/runs.csv"), Mentions("timed_seconds"));
}

TEST_CASE("editing a measure repeats the runs that stop on it or record it", "[store]") {
  const RecordingGrid grid(unruly_grid("[stop]\nmeasure = ['residual', 'third']"));
  const char* edited = "MEASURE_EDITION=2";
  grid.recording("measures = 'move'").count_runs();
  CHECK_THAT(grid.due(edited),
             Mentions("third): the stop measure's source changed") && Mentions("1 would run"));
  CHECK(grid.recording("measures = 'third'").count_runs() == 1);
  CHECK_THAT(grid.due(edited), Mentions("residual): the source of the measure third changed"));
  CHECK_THAT(grid.unruly("report g.toml", edited).err, Mentions("made 2 of 2 runs"));
  CHECK(grid.recording("").count_runs("", edited) == 1);
  CHECK(grid.recording("measures = 'third'").count_runs("", edited) == 1);
  CHECK(grid.count_runs("", edited) == 0);
}

TEST_CASE("editing a reference method repeats the runs that called on one", "[store]") {
  const std::string measure = GENERATE("'error'", "'objective-gap'");
  const char* edited = "ALGORITHM_EDITION=2";
  const RecordingGrid grid(minimised_grid + ("[stop]\nmeasure = ['residual', " + measure + "]"));
  grid.count_runs();
  CHECK_THAT(grid.due(edited), Mentions("a reference method's source changed") && Mentions("1 would run") &&
                                   !Mentions("on solved") && !Mentions("residual"));
  grid.recording("measures = " + measure).count_runs();
  CHECK_THAT(grid.due(edited), Mentions("2 would run") && !Mentions("on solved"));

  // The edit is taken back, and the older runs are wanted again.
  grid.count_runs("--out old");
  grid.count_runs("", edited);
  CHECK(grid.count_runs("--out old") == 0);
  CHECK(grid.unruly("merge old").status == 0);
  CHECK_THAT(grid.due(), Mentions("0 would run"));
}

TEST_CASE("a stop that found no reference has called on one", "[store]") {
  CHECK(called_on_reference({.message = "no reference run found the answer"}));
  CHECK_FALSE(
      called_on_reference({.optimum_source = "given in the grid", .solution_source = "the known solution"}));
}

TEST_CASE("runs.csv does not depend on what an earlier grid recorded", "[store]") {
  const RecordingGrid grid(minimised_grid);
  grid.count_runs("--out plain");
  grid.recording("measures = ['error', 'objective-gap']").count_runs();
  CHECK_THAT(grid.table().at(2), Mentions("reference run of"));
  CHECK(grid.recording("").count_runs() == 0);
  CHECK(grid.table() == grid.table("plain"));
}

TEST_CASE("a run that a measure has failed is repeated without it", "[store]") {
  const RecordingGrid grid;
  CHECK(grid.recording("measures = 'broken'").unruly("run g.toml").status == 1);
  CHECK_THAT(grid.recording("").due(), Mentions("it failed while it recorded broken"));
  CHECK(grid.count_runs() == 2);
}

TEST_CASE("merge keeps the run that has recorded more, and sees no conflict", "[cluster]") {
  const RecordingGrid grid(minimised_grid);
  const char* all = "measures = ['error', 'objective-gap']\nsolution = true";
  grid.recording(all).count_runs("--out more");
  grid.recording("").count_runs("--out less");
  CHECK(grid.unruly(GENERATE("merge more less", "merge less more")).status == 0);
  CHECK(grid.recording(all).count_runs() == 0);
  for (const std::string file : {"traces.csv", "solutions/2.csv"})
    CHECK(grid.read("results/g/" + file) == grid.read("more/results/g/" + file));
}

TEST_CASE("merge keeps the run that has what was last asked for", "[cluster]") {
  const RecordingGrid grid;
  grid.recording("measures = 'move'").count_runs("--out a");
  grid.recording("measures = ['error', 'third']").count_runs("--out b");
  grid.recording("measures = 'move'\nevery = 2").count_runs("--out c");
  CHECK(grid.recording("measures = 'move'").count_runs("--out a") == 0);
  CHECK(grid.unruly(GENERATE("merge a b c", "merge c b a", "merge b a c")).status == 0);
  CHECK(grid.count_runs() == 0);
}

TEST_CASE("merge reports another result even of a run that has recorded more", "[cluster]") {
  const RecordingGrid grid(unruly_grid("does = 'vary'"));
  grid.count_runs("--out a");
  grid.write("go", "");
  grid.recording("solution = true").count_runs("--out b");
  CHECK_THAT(grid.unruly("merge a b").err, Mentions("conflicting results") && Mentions("that it replaces"));
}

TEST_CASE("shards repeat what the merged store has not recorded", "[cluster]") {
  const RecordingGrid grid;
  grid.recording("measures = 'move'").count_runs();
  grid.recording("measures = 'error'");
  for (const std::size_t expected : {2U, 0U})
    CHECK(grid.count_runs("--shard 1/2") + grid.count_runs("--shard 2/2") == expected);
  CHECK(grid.unruly("merge .").status == 0);
  CHECK(grid.recording("measures = ['move', 'error']").count_runs() == 0);
}
