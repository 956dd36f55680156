#include "harness/report/data/tuning.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <tuple>

#include "harness/report/data/pooling.hpp"
#include "harness/report/data/sample.hpp"

namespace splitbench::report {
namespace {

// Less is better: how many runs lack an exact value, and then the mean of the others on a log scale that also
// orders zeros and negative values. A bound stays out, or the setting that was cut off soonest would win.
std::pair<double, double> log_mean(const Frame& frame, const Rows& runs, Column column) {
  double lacking = 0;
  double sum = 0;
  for (const Row run : runs) {
    const Estimate loss = loss_of(frame, run, column).value_or(Estimate{});
    if (!loss.is_exact()) {
      ++lacking;
    } else if (loss.value != 0) {
      sum += std::copysign(std::log(std::abs(loss.value)) + 750, loss.value);
    }
  }
  const auto count = static_cast<double>(runs.size());
  return {lacking / count, sum / count};
}

// Smaller is better. Among settings that all hit the limit, the one that came closest wins.
auto tuning_score(const Frame& frame, const Rows& trials, Column by) {
  const auto share = [&](Ending ending) {
    const auto count =
        std::ranges::count_if(trials, [&](Row row) { return frame.ending(row, by) == ending; });
    return static_cast<double>(count) / static_cast<double>(trials.size());
  };
  return std::tuple(-share(Ending::solved), share(Ending::failed), log_mean(frame, trials, by),
                    log_mean(frame, trials, frame.column("measure")));
}

// One setting may serve several tolerances, but what is best by one measure says nothing of another.
Columns separate_choices(const Tuning& tuning, const Frame& frame, const Rows& rows) {
  Columns measures{frame.column("stop.measure"), frame.column("stop.relative")};
  std::erase_if(measures, [&](Column column) { return std::ranges::count(tuning.on.columns(), column) > 0; });
  return joined(tuning.per, mixed_columns(frame, tuning.on.apply(frame, rows), tuning.per, measures));
}

std::vector<Rows> contenders(const Frame& frame, const Rows& rows, const Columns& choices) {
  return frame.group(rows, joined(choices, {frame.column("label")}));
}

}  // namespace

Selection Tuning::apply(const Frame& frame, const Rows& rows) const {
  const Column setting = frame.column("setting");
  Selection selection;
  selection.notes.push_back(fmt::format(
      "Each method has its best setting by {}, {}.", frame.short_name(by),
      on.empty() ? "chosen on the same runs that are shown"
                 : fmt::format("chosen on the runs with {} and shown on the others", on.str(frame))));
  const Columns choices = separate_choices(*this, frame, rows);
  const auto scope = [&](Row run) { return choices.empty() ? "" : " on " + frame.describe(run, choices); };
  for (const Rows& method : contenders(frame, rows, choices)) {
    const std::vector<Rows> trials = frame.group(on.apply(frame, method), {setting});
    if (trials.empty()) {
      selection.notes.push_back(fmt::format("Left out, with no run to choose on: {}{}.",
                                            frame.text(method.front(), frame.column("label")),
                                            scope(method.front())));
      continue;
    }
    const Row best = std::ranges::min_element(trials, {}, [&](const Rows& runs) {
                       return tuning_score(frame, runs, by);
                     })->front();
    std::ranges::copy_if(method, std::back_inserter(selection.rows), [&](Row row) {
      return frame.key(row, setting) == frame.key(best, setting) && (on.empty() || !on.takes(frame, row));
    });
    std::size_t& given = selection.settings_given[frame.text(best, frame.column("label"))];
    given = std::max(given, trials.size());
    if (trials.size() == 1) continue;
    selection.notes.push_back(
        fmt::format("Best of {} settings{}: {}.", trials.size(), scope(best), frame.text(best, setting)));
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
  for (const Rows& method : contenders(planned, rows, separate_choices(*this, planned, rows))) {
    const std::size_t trials = on.apply(planned, method).size();
    if (trials > 0 && trials < method.size()) continue;
    source.refuse(fmt::format("tune.on leaves {} no runs to {}",
                              planned.text(method.front(), planned.column("label")),
                              trials == 0 ? "choose on" : "report on"));
  }
}

}  // namespace splitbench::report
