#include "harness/study/replay.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "harness/store/precedence.hpp"
#include "harness/study/survey.hpp"

namespace splitbench {
namespace {

constexpr std::int64_t most_replayed_steps = 100;
constexpr double most_replayed_seconds = 1;

}  // namespace

void Replay::note(std::size_t run, const Record& record) {
  const Trace& trace = record.trace;
  if (is_fault(record.status) || record.status == Status::unavailable || trace.empty()) return;
  std::size_t last = std::min<std::size_t>(1, trace.size() - 1);
  while (last + 1 < trace.size() && trace[last + 1].iteration <= most_replayed_steps &&
         trace[last + 1].seconds <= most_replayed_seconds)
    ++last;
  const auto mark = [&](const auto* entry) {
    if (is_interpreted(*entry)) marks_.insert_or_assign(entry, Mark{run, trace[last], trace.front().measure});
  };
  mark(plan_.problem(run).entry);
  mark(plan_.algorithm(run).entry);
}

std::string Replay::differing_runs(const Resources& resources) const {
  std::map<std::size_t, Mark> by_run;
  for (const auto& each : marks_) by_run.emplace(each.second.run, each.second);
  std::vector<std::size_t> runs;
  runs.reserve(by_run.size());
  for (const auto& each : by_run) runs.push_back(each.first);

  std::map<std::size_t, std::string> differing;
  const auto shortened = [&](std::size_t index) {
    Run run = plan_.run(index);
    run.stop.max_iterations = by_run.at(index).point.iteration;
    run.recording = {};
    return run;
  };
  const auto compare = [&](const RunRecords& records) {
    for (const auto& [index, record] : records) {
      if (ended_by_machine(record)) continue;
      const auto& [run, was, first] = by_run.at(index);
      const TracePoint is = record.trace.empty() ? TracePoint{-1} : record.trace.back();
      // A library's threads may add in another order.
      const double allowed =
          1e-6 * std::abs(was.measure) + (std::isfinite(first) ? 1e-12 * std::abs(first) : 0);
      if (is.iteration != was.iteration || is.oracle_calls != was.oracle_calls ||
          std::abs(is.measure - was.measure) > allowed)
        differing[index] = describe_run(plan_, index);
    }
  };
  if (!runs.empty())
    run_in_workers(plan_, runs, resources, {.make_run = shortened, .finished = compare, .apart = true});
  std::vector<std::string> names;
  names.reserve(differing.size());
  for (const auto& each : differing) names.push_back(each.second);
  return fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace splitbench
