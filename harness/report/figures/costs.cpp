// The figures that compare what whole runs cost.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "harness/report/data/pooling.hpp"
#include "harness/report/figures/kinds.hpp"
#include "harness/report/figures/words.hpp"

namespace splitbench::report {
namespace {

constexpr std::size_t most_categories = 60;

// Infinite unless the runs solved the instance. Nothing is free: a count is at least 1.
double profile_cost(const Drawing& drawing, const Rows& runs) {
  const Frame& frame = drawing.frame;
  const Column column = drawing.figure.value;
  std::vector<double> costs;
  for (const Row run : runs) {
    const Estimate loss = loss_of(frame, run, column).value_or(Estimate{});
    const double least = std::holds_alternative<std::int64_t>(frame.at(run, column)) ? 1 : 1e-100;
    const bool keeps_sign = loss.value < 0 && drawing.figure.kind == Kind::performance_profile;
    const bool solved = frame.ending(run) == Ending::solved && loss.is_exact();
    costs.push_back(!solved ? infinity : keeps_sign ? loss.value : std::max(loss.value, least));
  }
  return quantile(costs, 0.5);
}

// Of the instances in `runs`, how many have the same stop as `like`.
std::size_t count_instances(const Frame& frame, Rows runs, Row like) {
  for (const Column stop : stop_columns(frame)) {
    std::erase_if(runs, [&](Row run) { return frame.key(run, stop) != frame.key(like, stop); });
  }
  return frame.group(runs, {frame.column("instance")}).size();
}

// The best is taken over the whole figure, so that panels by method still compare with each other.
void find_best_costs(Drawing& drawing) {
  const Column instance = drawing.frame.column("instance");
  Columns pairs = drawing.figure.series;
  pairs.push_back(instance);
  for (const Rows& runs : drawing.frame.group(drawing.selected, pairs)) {
    double& best =
        drawing.best_cost.try_emplace(drawing.frame.key(runs.front(), instance), infinity).first->second;
    best = std::min(best, profile_cost(drawing, runs));
  }
  drawing.plot.notes.push_back(
      fmt::format("Over {} instances. One that a method did not solve never counts for it.",
                  count_instances(drawing.frame, drawing.selected, drawing.selected.front())));
}

// Where an instance enters a curve: Dolan and Moré's ratio to the best, or Moré and Wild's budget.
double profile_place(const Drawing& drawing, const Rows& runs) {
  const Frame& frame = drawing.frame;
  const double cost = profile_cost(drawing, runs);
  if (std::isinf(cost)) return cost;
  if (drawing.figure.kind == Kind::performance_profile) {
    // An objective that is negative, or maximised, has a negative cost.
    const double best = drawing.best_cost.at(frame.key(runs.front(), frame.column("instance")));
    if (best > 0) return cost / best;
    return cost == best ? 1 : cost < 0 ? best / cost : infinity;
  }
  if (!drawing.figure.request.flag("per_unknown")) return cost;
  return cost / (frame.number(runs.front(), frame.column("unknowns")).value_or(0) + 1);
}

// From a little before the first step to a little after the last, the same in every panel.
Interval profile_span(const Drawing& drawing) {
  Columns pairs = drawing.figure.series;
  pairs.push_back(drawing.frame.column("instance"));
  Interval span{infinity, 0};
  for (const Rows& runs : drawing.frame.group(drawing.selected, pairs)) {
    const double place = profile_place(drawing, runs);
    if (std::isfinite(place)) span = {std::min(span.low, place), std::max(span.high, place)};
  }
  if (std::isinf(span.low)) return {1, 2};
  const double margin = std::max(1.1, std::pow(span.high / span.low, 0.06));
  const bool ratios = drawing.figure.kind == Kind::performance_profile;
  return {ratios ? 1 : span.low / margin, span.high * (drawing.figure.xs.front().axis.log ? margin : 1.1)};
}

std::vector<Rows> in_ascending_order(const Frame& frame, const Rows& rows, Column column) {
  std::vector<Rows> groups = frame.group(rows, {column});
  std::ranges::stable_sort(groups, {},
                           [&](const Rows& group) { return frame.number(group.front(), column); });
  return groups;
}

// Names the axis's places, and returns each value's.
std::map<Cell, double> lay_out_categories(Drawing& drawing, const Rows& rows, Column column, bool downward,
                                          Axis& axis) {
  std::vector<Rows> groups = in_ascending_order(drawing.frame, rows, column);
  if (groups.size() > most_categories) {
    add_once(drawing.plot.warnings,
             fmt::format("Shows {} of {} values of {}, evenly spaced.", most_categories, groups.size(),
                         column_words(drawing.figure.request, column)));
  }
  groups = spread(std::move(groups), most_categories);
  if (downward && !drawing.frame.number(rows.front(), column)) std::ranges::reverse(groups);
  std::map<Cell, double> places;
  for (const Rows& group : groups) {
    places[drawing.frame.key(group.front(), column)] = static_cast<double>(axis.categories.size());
    axis.categories.push_back(value_words(drawing.figure.request, group.front(), column));
  }
  return places;
}

void add_point(double x, const Sample& sample, bool bands, Curve& curve) {
  const auto at = [&](double share) {
    const Estimate estimate = sample.quantile(share);
    return Point{x, estimate.exists() ? estimate.value : sample.worst()};
  };
  if (sample.solved() < sample.runs() || !sample.median().is_exact()) curve.unsolved.push_back(at(0.5));
  if (!sample.median().exists()) return;
  curve.line.push_back(at(0.5));
  if (sample.runs() == 1 || !bands) return;
  curve.lower.push_back(at(0.25));
  curve.upper.push_back(at(0.75));
}

}  // namespace

void draw_profile(Drawing& drawing, const std::vector<Rows>& runs, Panel& panel) {
  if (drawing.best_cost.empty()) find_best_costs(drawing);
  const Column instance = drawing.frame.column("instance");
  Rows all;
  for (const Rows& series : runs) all.insert(all.end(), series.begin(), series.end());
  Interval span = profile_span(drawing);
  Interval& range = panel.x.range;
  if (std::isinf(range.low) && span.low < range.high) range.low = span.low;
  if (std::isinf(range.high) && span.high > range.low) range.high = span.high;
  if (std::isfinite(range.low)) span.low = std::min(span.low, range.low);
  if (std::isfinite(range.high)) span.high = std::max(span.high, range.high);
  if (std::isinf(panel.y.range.low) && std::isinf(panel.y.range.high)) panel.y.range = {-0.03, 1.03};

  for (std::size_t series = 0; series < runs.size(); ++series) {
    if (runs[series].empty()) continue;
    std::map<double, double> steps;
    for (const Rows& same : drawing.frame.group(runs[series], {instance}))
      ++steps[profile_place(drawing, same)];
    steps.erase(infinity);
    const auto instances = static_cast<double>(count_instances(
        drawing.frame, drawing.figure.panel_per_series ? drawing.selected : all, runs[series].front()));
    Curve curve{series};
    Line& corners = curve.points.emplace();
    double solved = 0;
    if (!steps.contains(span.low)) curve.line.push_back({span.low, 0});
    for (const auto& [place, count] : steps) {
      if (place > span.low) curve.line.push_back({place, solved / instances});
      solved += count;
      curve.line.push_back({place, solved / instances});
      corners.push_back(curve.line.back());
    }
    curve.line.push_back({span.high, solved / instances});
    panel.curves.push_back(std::move(curve));
  }
}

void draw_scaling(Drawing& drawing, const std::vector<Rows>& runs, Panel& panel) {
  for (std::size_t series = 0; series < runs.size(); ++series) {
    const Curve blank{.series = series, .marks_every_point = true};
    panel.curves.push_back(blank);
    std::vector<std::string> gaps;
    for (const Rows& same : in_ascending_order(drawing.frame, runs[series], drawing.figure.x)) {
      const Sample sample(drawing.frame, same, drawing.figure.value);
      const std::optional<double> x = drawing.frame.number(same.front(), drawing.figure.x);
      const bool is_uncounted = std::ranges::any_of(
          same, [&](Row run) { return drawing.frame.is_uncounted(run, drawing.figure.x); });
      const bool has_place = x && std::isfinite(*x) && !sample.empty() && !is_uncounted;
      drawing.undrawn += same.size() - (has_place ? sample.values().size() : 0);
      if (!has_place) continue;
      if (*x <= 0) panel.x.log = false;
      add_point(*x, sample, drawing.figure.bands, panel.curves.back());
      if (sample.median().exists()) {
        if (std::ranges::any_of(sample.exact_values(), [](double value) { return value < 0; }))
          panel.y.log = false;
        if (same.size() > 1)
          add_once(drawing.plot.notes,
                   drawing.figure.bands
                       ? "A point is the median of its runs, and the band spans their quartiles."
                       : "A point is the median of its runs.");
        continue;
      }
      gaps.push_back(fmt::format("{} ({}/{} solved)",
                                 run_words(drawing.figure.request, same.front(), {drawing.figure.x}),
                                 sample.solved(), sample.runs()));
      panel.curves.push_back(blank);  // a line across the gap would claim a value there
    }
    if (gaps.empty()) continue;
    drawing.plot.notes.push_back(
        fmt::format("Failed runs leave {} no median at {}{}.", drawing.plot.series[series].name,
                    panel.title.empty() ? "" : panel.title + ", ", fmt::join(gaps, ", ")));
  }
}

void draw_heat_map(Drawing& drawing, const Rows& runs, Panel& panel) {
  const Figure& figure = drawing.figure;
  const std::map<Cell, double> columns = lay_out_categories(drawing, runs, figure.x, false, panel.x);
  const std::map<Cell, double> rows = lay_out_categories(drawing, runs, figure.y, true, panel.y);
  for (const Rows& same : drawing.frame.group(runs, {figure.x, figure.y})) {
    const auto x = columns.find(drawing.frame.key(same.front(), figure.x));
    const auto y = rows.find(drawing.frame.key(same.front(), figure.y));
    if (x == columns.end() || y == rows.end()) continue;
    const Sample sample(drawing.frame, same, figure.value);
    const Estimate median = sample.median();
    std::string text = median.exists() ? sample.format(median, 2) : "×";
    if (median.is_exact() && sample.solved() < sample.runs()) text += '*';
    if (!sample.empty()) drawing.undrawn += same.size() - sample.values().size();
    if (drawing.plot.colour && median.value < 0) drawing.plot.colour->log = false;
    panel.tiles.push_back({{x->second, y->second}, median, text});
    if (same.size() > 1) add_once(drawing.plot.notes, "A tile shows the median of its runs.");
    if (text.ends_with('*')) add_once(drawing.plot.warnings, "* Some runs are unsolved.");
    if (!median.is_exact())
      add_once(drawing.plot.warnings, "Grey: stopped at a limit (>), or no result (×).");
  }
}

}  // namespace splitbench::report
