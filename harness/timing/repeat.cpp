#include "harness/timing/repeat.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "harness/run/runner.hpp"
#include "harness/workers/process.hpp"

namespace splitbench {
namespace {

// Writes the JSON, and hands on each run's median and standard deviation.
class KeepingReporter : public benchmark::JSONReporter {
 public:
  explicit KeepingReporter(std::function<void(std::size_t, const Timing&)> keep) : keep_(std::move(keep)) {}

  void ReportRuns(const std::vector<Run>& reports) override {
    JSONReporter::ReportRuns(reports);
    const auto median = std::ranges::find(reports, "median", &Run::aggregate_name);
    const auto deviation = std::ranges::find(reports, "stddev", &Run::aggregate_name);
    if (median == reports.end() || deviation == reports.end()) return;
    keep_(static_cast<std::size_t>(median->family_index),
          {median->repetitions, median->GetAdjustedRealTime(), deviation->GetAdjustedRealTime(),
           median->counters.at("setup_seconds").value});
  }

 private:
  std::function<void(std::size_t, const Timing&)> keep_;
};

void time_one(benchmark::State& state, Runner& runner, const TimedRun& timed) {
  // A repetition that the time limit cut short would pass for the time of a whole run.
  Run run = timed.run;
  run.stop.max_seconds = infinity;
  double setup = 0;
  for ([[maybe_unused]] const auto pass : state) {
    const Record record = runner.run(run);
    if (record.status != timed.expected_status) {
      throw OutputError(fmt::format("{} is stored as {}, but ended as {} while it was timed: {}", timed.name,
                                    name_of(timed.expected_status), name_of(record.status), record.message));
    }
    state.SetIterationTime(record.seconds);
    setup += record.setup_seconds;
    state.counters["method_iterations"] = static_cast<double>(record.iterations);
  }
  state.counters["setup_seconds"] = {setup, benchmark::Counter::kAvgIterations};
}

}  // namespace

std::string time_runs(const std::vector<TimedRun>& runs, int repetitions,
                      const std::function<void(std::size_t, const Timing&)>& keep) {
  Runner runner;
  for (const TimedRun& timed : runs) {
    const double per_repetition = std::clamp(0.02 / timed.expected_seconds, 1.0, 100.0);
    benchmark::RegisterBenchmark(timed.name.c_str(),
                                 [&](benchmark::State& state) { time_one(state, runner, timed); })
        ->UseManualTime()
        ->Unit(benchmark::kSecond)
        ->Iterations(static_cast<benchmark::IterationCount>(per_repetition))
        ->Repetitions(repetitions);
  }
  std::string program = "splitbench";
  std::array<char*, 2> words{program.data(), nullptr};
  int count = 1;
  benchmark::Initialize(&count, words.data());
  std::ostringstream json;
  KeepingReporter reporter(keep);
  reporter.SetOutputStream(&json);
  if (!runs.empty()) benchmark::RunSpecifiedBenchmarks(&reporter, ".");
  benchmark::ClearRegisteredBenchmarks();
  return runs.empty() ? "{\"benchmarks\": []}\n" : json.str();
}

void shed_benchmark_environment() {
  std::vector<char*> kept;
  bool shed = false;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const bool theirs = std::string_view(*variable).starts_with("BENCHMARK_");
    if (!theirs) kept.push_back(*variable);
    shed = shed || theirs;
  }
  if (!shed) return;
  kept.push_back(nullptr);

  std::ifstream command_line("/proc/self/cmdline");
  std::vector<std::string> words;
  for (std::string word; std::getline(command_line, word, '\0');) words.push_back(word);
  execve("/proc/self/exe", as_argv(words).data(), kept.data());
  throw InputError("unset the BENCHMARK_* environment variables, which would change what is timed");
}

}  // namespace splitbench
