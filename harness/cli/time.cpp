#include <fmt/format.h>

#include "core/files.hpp"
#include "harness/cli/command.hpp"
#include "harness/study/execute.hpp"
#include "harness/study/progress.hpp"
#include "harness/timing/repeat.hpp"
#include "harness/workers/machine.hpp"
#include "problems/readers/notes.hpp"

namespace splitbench {
namespace {

// A run that failed has no time worth having, and one that met its time limit enters reports with that bound.
bool is_worth_timing(Status status) {
  return !is_fault(status) && status != Status::unavailable && status != Status::time_limit;
}

void time_study(const Study& study, const RunOptions& options, int repetitions) {
  Store store(options.store(study), Store::Access::write);
  std::vector<TimedRun> runs;
  std::vector<RunKey> keys;
  for (const std::size_t index : DistinctRuns(study).of()) {
    const StoredRun stored = store.find(study.keys.of(index).settings).value();
    const Record& record = stored.record;
    if (!is_worth_timing(record.status)) continue;
    runs.push_back({describe_run(study.plan, index), study.plan.run(index), record.status,
                    record.seconds + record.setup_seconds});
    runs.back().run.recording = {};  // it is off the clock, but would take time and disturb the caches
    keys.push_back(stored.key);
  }
  say(fmt::format("{}: timing {}, {} times each", study.name(), readers::counted(runs.size(), "run"),
                  repetitions));
  const std::string json = time_runs(runs, repetitions, [&](std::size_t i, const Timing& timing) {
    study.keys.require_unchanged_data(runs.at(i).run);
    store.save(keys.at(i), timing);
    say(fmt::format("{}: median {:.3g} s, spread {:.2g} s, set-up {:.3g} s", runs[i].name, timing.seconds,
                    timing.spread, timing.setup_seconds));
    std::fflush(stdout);
  });
  write_file(ResultsFolder(options.out, study.name()).path() / "time.json", json);
}

int time_grids(const Arguments& arguments) {
  shed_benchmark_environment();
  const auto repetitions = static_cast<int>(arguments.count("--repetitions", within(2, 1000), 5));
  const RunOptions options{arguments.text("--out", "."), {usable_cores(), usable_memory()}};
  const std::vector<Study> studies =
      load_studies(arguments.grids(), arguments.host, [&](const Grid&) { return options.resources.memory; });
  for (const Study& study : studies) {
    StoreLock::require_free(options.store(study));
    verify_store(options.store(study));
  }
  bool sound = true;
  for (const Study& study : studies) {
    const StoreLock lock(options.store(study));
    run_due(study, options);  // in workers, so that a method that crashes is known before it is timed here
    time_study(study, options, repetitions);
    sound &= write_reports(study, options.out);
  }
  write_index(options.out);
  return sound ? 0 : 1;
}

}  // namespace

Command time_command() {
  using Kind = Option::Kind;
  return {"time",
          "Time a grid's runs repeatedly, one at a time, through Google Benchmark",
          {{"GRID", Kind::words, "TOML files"},
           {"--out", Kind::value, "Where results/ and plots/ go (default: here)", "DIR"},
           load_option(),
           {"--repetitions", Kind::value, "Of each run (default: 5)", "N"}},
          {"time experiments/rotation.toml", "time study.toml --repetitions 11"},
          time_grids};
}

}  // namespace splitbench
