#include "harness/report/published/verdicts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "harness/report/data/sample.hpp"
#include "harness/report/text/numbers.hpp"

namespace splitbench::report {
namespace {

// One digit more than the paper shows how its figure was rounded.
int shown_digits(const Printed& printed) { return printed.unit > 0 ? printed.digits + 1 : 3; }

// What one choice of the unstated settings says of the figure.
struct Observed {
  bool agrees = false;
  std::optional<Interval> interval;
  std::string note;
};

// A diverged run never reaches the tolerance; one that failed or was cut short may yet have.
bool exceeds(const Frame& frame, Row run, const PublishedFigure& figure) {
  if (frame.status(run) == "diverged") return !frame.is_maximised(run, figure.quantity);
  const Estimate ours = Sample(frame, {run}, figure.quantity).median();
  return ours.exists() && Estimate{figure.printed.value}.beats(ours);
}

Observed read_one_run(const Frame& frame, Row run, const PublishedFigure& figure) {
  const Printed& printed = figure.printed;
  if (frame.is_uncounted(run, figure.quantity)) return {false, {}, "our run made no counted oracle call"};
  const std::string note = frame.ending(run) == Ending::solved ? "" : "our run ended as " + frame.status(run);
  if (printed.is_bound) return {exceeds(frame, run, figure), {}, note};
  const Estimate ours = Sample(frame, {run}, figure.quantity).median();
  const bool is_count = std::holds_alternative<std::int64_t>(frame.at(run, figure.quantity));
  const double unit = printed.unit > 0 || is_count ? printed.unit : 1;
  return {ours.is_exact() && std::abs(ours.value - printed.value) <= unit * (1 + 1e-9), {}, note};
}

bool bounds_lie_highest(const Sample& sample) {
  const std::vector<double> exact = sample.exact_values();
  if (exact.empty()) return false;
  const double highest = std::ranges::max(exact);
  const auto is_lower = [&](double value) { return value < highest; };
  return std::ranges::count_if(sample.values(), is_lower) == std::ranges::count_if(exact, is_lower);
}

// Seeds that stopped at a limit enter with what they had spent, which narrows the interval from above. When
// half of them did, or any failed, there is no interval to speak of; nor if one stopped short of what another
// needed, for it would stretch the interval downward.
Observed read_seeds(const Frame& frame, const Rows& runs, const PublishedFigure& figure) {
  const Printed& printed = figure.printed;
  const Sample sample(frame, runs, figure.quantity);
  const std::size_t unsolved = sample.runs() - sample.solved();
  const bool some_exceed =
      printed.is_bound && std::ranges::any_of(runs, [&](Row run) { return exceeds(frame, run, figure); });
  if (2 * unsolved >= runs.size() || sample.values().size() < runs.size() || sample.has_failure() ||
      !bounds_lie_highest(sample)) {
    return {some_exceed, {}, fmt::format("no interval: {} of {} seeds are unsolved", unsolved, runs.size())};
  }
  const Interval interval = prediction_interval(sample.values());
  const Interval rounded{interval.low - printed.unit / 2, interval.high + printed.unit / 2};
  std::string note = fmt::format("95% prediction interval of {} seeds", runs.size());
  if (unsolved > 0) note += fmt::format(", of which {} stopped at the limit and count as that", unsolved);
  return {printed.is_bound ? some_exceed || interval.high > printed.value : rounded.holds(printed.value),
          interval, note};
}

// A few values of a setting do not span all that it can do, so the figure may lie outside their range by as
// much as the range is wide. Any further, and the setting is no explanation.
bool range_explains(const Sample& sample, const Printed& printed) {
  const std::vector<double> exact = sample.exact_values();
  if (sample.solved() == 0 || exact.empty()) return false;
  const double low = std::ranges::min(exact);
  double high = low;
  for (const double value : sample.values()) high = std::isfinite(value) ? std::max(high, value) : high;
  Interval reach =
      low > 0 ? Interval{low * low / high, high * high / low} : Interval{2 * low - high, 2 * high - low};
  if (sample.quantile(1).is_bound) reach.high = infinity;
  return printed.is_bound ? reach.high > printed.value : reach.holds(printed.value);
}

}  // namespace

Judgement judge(const Frame& frame, const PublishedFigure& figure) {
  Judgement result{figure};
  if (frame.is_timing(figure.quantity)) return result;
  const Printed& printed = figure.printed;
  const Sample sample(frame, figure.runs, figure.quantity);
  const int digits = shown_digits(printed);
  const Estimate median = sample.median();
  result.verdict = Verdict::differs;
  result.measured = sample.format(median, digits);
  if (median.is_exact() && !printed.is_bound && printed.value != 0)
    result.ratio = median.value / printed.value;

  std::vector<Observed> readings;
  for (const Rows& runs : frame.group(figure.runs, figure.unstated)) {
    readings.push_back(runs.size() == 1 ? read_one_run(frame, runs.front(), figure)
                                        : read_seeds(frame, runs, figure));
  }
  if (readings.empty()) return result;
  const bool random = readings.size() < figure.runs.size();
  if (std::ranges::all_of(readings, &Observed::agrees))
    result.verdict = random ? Verdict::consistent : Verdict::exact;
  if (readings.size() == 1) {
    result.note = readings.front().note;
    if (const auto& interval = readings.front().interval) {
      result.range = significant(interval->low, digits) + " to " + significant(interval->high, digits);
    }
    return result;
  }

  std::vector<std::string> names;
  for (const Column column : figure.unstated) names.push_back(frame.short_name(column));
  result.range =
      sample.format(sample.quantile(0), digits) + " to " + sample.format(sample.quantile(1), digits);
  result.note = fmt::format("range of {} choices of {}, which the paper does not state", readings.size(),
                            fmt::join(names, " and "));
  const bool explained =
      std::ranges::any_of(readings, &Observed::agrees) || (!random && range_explains(sample, printed));
  if (result.verdict == Verdict::differs && explained) result.verdict = Verdict::underdetermined;
  return result;
}

Table verdict_table(const Frame& frame, const std::vector<Judgement>& judgements) {
  Columns keys;
  std::map<Rows, std::string> printed_times;
  for (const Judgement& judgement : judgements) {
    for (const Column key : judgement.figure.keys) {
      if (std::ranges::find(keys, key) == keys.end()) keys.push_back(key);
    }
    if (!judgement.verdict) printed_times[judgement.figure.runs] = judgement.figure.printed.text;
  }
  Table table{"Verdicts", {{"source"}}};
  for (const Column key : keys) table.headings.push_back({frame.name(key)});
  table.key_columns = table.headings.size() + 1;
  for (const char* name :
       {"quantity", "published", "measured", "verdict", "ratio", "range", "note", "published_seconds"}) {
    table.headings.push_back({name});
  }
  for (const Judgement& judgement : judgements) {
    if (!judgement.verdict) continue;
    const PublishedFigure& figure = judgement.figure;
    std::vector<Entry>& row = table.rows.emplace_back(1, Entry{figure.source});
    for (const Column key : keys) {
      const bool applies = !figure.runs.empty() && std::ranges::count(figure.keys, key) > 0;
      row.push_back(applies ? cell_entry(frame, figure.runs.front(), key) : Entry{});
    }
    row.insert(row.end(), {{frame.name(figure.quantity)},
                           {figure.printed.text, figure.printed.value},
                           {judgement.measured, Sample(frame, figure.runs, figure.quantity).median().value},
                           {name_of(*judgement.verdict)},
                           {judgement.ratio ? significant(*judgement.ratio, 3) : "", judgement.ratio},
                           {judgement.range},
                           {judgement.note},
                           {printed_times[figure.runs]}});
  }
  return table;
}

std::string count_verdicts(const std::vector<Judgement>& judgements) {
  std::map<Verdict, std::size_t> counts;
  for (const Judgement& judgement : judgements) {
    if (judgement.verdict) ++counts[*judgement.verdict];
  }
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [verdict, count] : counts) parts.push_back(fmt::format("{} {}", count, name_of(verdict)));
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace splitbench::report
