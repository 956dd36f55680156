#include "harness/report/data/tuning.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <tuple>

#include "harness/report/data/sample.hpp"

namespace splitbench::report {
namespace {

// The mean on a log scale that also orders zeros and negative objectives.
double log_mean(const Sample& sample) {
  double sum = 0;
  for (const double value : sample.values()) {
    if (std::isfinite(value) && value != 0) sum += std::copysign(std::log(std::abs(value)) + 750, value);
  }
  return sample.empty() ? infinity : sum / static_cast<double>(sample.runs());
}

// Smaller is better. Among settings that all hit the limit, the one that came closest wins.
auto tuning_score(const Frame& frame, const Rows& trials, Column by) {
  const auto share = [&](Ending ending) {
    const auto count = std::ranges::count_if(trials, [&](Row row) { return frame.ending(row) == ending; });
    return static_cast<double>(count) / static_cast<double>(trials.size());
  };
  const double closeness = log_mean(Sample(frame, trials, frame.column("measure")));
  const double solved = share(Ending::solved);
  const bool comparable = solved > 0 || frame.role(by) != Role::cost;
  return std::tuple(-solved, share(Ending::failed),
                    comparable ? log_mean(Sample(frame, trials, by)) : closeness, closeness);
}

std::vector<Rows> contenders(const Frame& frame, const Rows& rows, Columns per) {
  per.push_back(frame.column("label"));
  return frame.group(rows, per);
}

}  // namespace

Selection Tuning::apply(const Frame& frame, const Rows& rows) const {
  const Column setting = frame.column("setting");
  Selection selection;
  selection.notes.push_back(fmt::format(
      "Each method has its best setting by {}, {}.", frame.short_name(by),
      on.empty() ? "chosen on the same runs that are shown"
                 : fmt::format("chosen on the runs with {} and shown on the others", on.str(frame))));
  for (const Rows& method : contenders(frame, rows, per)) {
    const std::vector<Rows> trials = frame.group(on.apply(frame, method), {setting});
    if (trials.empty()) continue;
    const Row best = std::ranges::min_element(trials, {}, [&](const Rows& runs) {
                       return tuning_score(frame, runs, by);
                     })->front();
    std::ranges::copy_if(method, std::back_inserter(selection.rows), [&](Row row) {
      return frame.key(row, setting) == frame.key(best, setting) && (on.empty() || !on.takes(frame, row));
    });
    std::size_t& given = selection.settings_given[frame.text(best, frame.column("label"))];
    given = std::max(given, trials.size());
    if (trials.size() == 1) continue;
    selection.notes.push_back(fmt::format("Best of {} settings{}: {}.", trials.size(),
                                          per.empty() ? "" : " on " + frame.describe(best, per),
                                          frame.text(best, setting)));
  }
  std::vector<std::string> untuned;
  for (const auto& [label, given] : selection.settings_given) {
    if (given == 1) untuned.push_back(label);
  }
  if (!untuned.empty())
    selection.notes.push_back(fmt::format("Given 1 setting: {}.", fmt::join(untuned, "; ")));
  std::ranges::sort(selection.rows);
  return selection;
}

void Tuning::check(const Frame& planned, const Rows& rows, const Value& source) const {
  if (on.empty()) return;
  for (const Column column : on.columns()) {
    if (planned.role(column) == Role::setting) continue;
    source.refuse(
        fmt::format("tune.on must name settings, such as the seed; {} is a result", planned.name(column)));
  }
  on.check(planned, rows);
  for (const Rows& method : contenders(planned, rows, per)) {
    const std::size_t trials = on.apply(planned, method).size();
    if (trials > 0 && trials < method.size()) continue;
    source.refuse(fmt::format("tune.on leaves {} no runs to {}",
                              planned.text(method.front(), planned.column("label")),
                              trials == 0 ? "choose on" : "report on"));
  }
}

}  // namespace splitbench::report
