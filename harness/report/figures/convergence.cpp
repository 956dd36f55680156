// The figure that follows runs from iteration to iteration.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "harness/report/figures/bands.hpp"
#include "harness/report/figures/tracks.hpp"
#include "harness/report/text/numbers.hpp"
#include "harness/run/measure_names.hpp"

namespace splitbench::report {
namespace {

using Tracks = std::vector<Track>;
using Coordinate = double Track::Step::*;

void widen(Interval& extent, double value) {
  extent = {std::min(extent.low, value), std::max(extent.high, value)};
}

// What does not tend to 0 is drawn on a log scale if it spans two decades. No log scale holds a negative
// value, but one of the size of rounding is not worth giving it up for.
void choose_scale(Drawing& drawing, const Quantity& quantity, Coordinate coordinate, std::vector<Tracks>& all,
                  Axis& axis) {
  Interval extent{infinity, -infinity};
  std::string words;
  for (const Tracks& tracks : all) {
    for (const Track& track : tracks) {
      for (const Track::Step& step : track.steps) widen(extent, step.*coordinate);
      words = quantity_words(drawing, quantity, track.run);
    }
  }
  if (!quantity.has_given_scale && !quantity.tends_to_zero() && !quantity.is_count()) {
    const bool range_allows = (axis.range.low > 0 || std::isinf(axis.range.low)) && axis.range.high > 0;
    axis.log = range_allows && extent.low > 0 && extent.high > 100 * extent.low;
  }
  if (!axis.log || quantity.is_count()) return;
  std::vector<std::string>& warnings = drawing.plot.warnings;
  if (extent.low < -1e-10 * std::max(extent.high, 0.0)) {
    axis.log = false;
    if (quantity.has_given_scale)
      add_once(warnings, fmt::format("The scale of {} is linear, for its negative values.", words));
    return;
  }
  // Only y has a level for 0.
  const auto has_no_place = [&](double value) {
    return value < 0 || (value == 0 && coordinate == &Track::Step::x);
  };
  if (!has_no_place(extent.low)) return;
  add_once(warnings, fmt::format("The log scale leaves out iterates whose {} is {}.", words,
                                 extent.low < 0 ? "just below 0" : "0"));
  for (Tracks& tracks : all) {
    for (Track& track : tracks)
      std::erase_if(track.steps, [&](const Track::Step& step) { return has_no_place(step.*coordinate); });
  }
}

std::string stop_label(const Drawing& drawing, const std::vector<Rows>& runs, const Quantity& y) {
  std::vector<std::string> measures;
  for (const Rows& series : runs) {
    for (const Row run : series) add_once(measures, quantity_words(drawing, y, run));
  }
  return fmt::format("{}{}", y.axis.label, fmt::join(measures, " or "));
}

Bundle bundle_of(const Frame& frame, const Tracks& tracks, Coordinate along, Coordinate height,
                 const Quantity& quantity, const Axis& axis) {
  Bundle bundle{.log = axis.log};
  for (const Track& track : tracks) {
    Curve& curve = bundle.runs.emplace_back(Curve{.failed = frame.ending(track.run) == Ending::failed});
    for (const Track::Step& step : track.steps) curve.line.push_back({step.*along, step.*height});
  }
  if (is_maximised_measure(quantity.name) ||
      (quantity.name == "objective" && frame.is_maximised(tracks.front().run, frame.column("objective"))))
    bundle.worst = -infinity;
  return bundle;
}

// Peaks that lie at another x in each run are in no median.
void note_hidden_peak(Drawing& drawing, const Bundle& bundle, const Line& median, const std::string& words) {
  if (median.empty()) return;
  const Interval span{median.front().x, median.back().x};
  const auto peak_of = [&](const Line& line) {
    double peak = -infinity;
    for (const Point& point : line) peak = span.holds(point.x) ? std::max(peak, point.y) : peak;
    return peak;
  };
  double shared = infinity;
  for (const Curve& run : bundle.runs) shared = std::min(shared, peak_of(run.line));
  const std::string of_runs = significant(shared, 3), of_median = significant(peak_of(median), 3);
  if (shared <= peak_of(median) || of_runs == of_median) return;
  add_once(
      drawing.plot.notes,
      fmt::format(
          "In each run of one line the {} reaches {}, but not at the same place: the median peaks at {}.",
          words, of_runs, of_median));
}

// A measure on x need not grow, so its runs are compared iteration by iteration, and have no band.
Curve draw_series(Drawing& drawing, const Tracks& tracks, const Quantity& x, const Quantity& y,
                  const Panel& panel) {
  using Step = Track::Step;
  const Frame& frame = drawing.frame;
  if (tracks.size() == 1) return bundle_of(frame, tracks, &Step::x, &Step::y, y, panel.y).runs.front();
  const Bundle ys =
      bundle_of(frame, tracks, x.is_count() ? &Step::x : &Step::iteration, &Step::y, y, panel.y);
  Curve median = x.is_count()
                     ? band_of(ys, panel.x)
                     : median_path(bundle_of(frame, tracks, &Step::iteration, &Step::x, x, panel.x), ys);
  if (!drawing.figure.bands) median.lower = median.upper = {};
  if (median.line.empty() && !median.failed) return median;
  add_once(drawing.plot.notes, fmt::format("A line is the median of {} runs{}.", tracks.size(),
                                           !x.is_count()          ? " at each iteration"
                                           : drawing.figure.bands ? ", and its band spans the quartiles"
                                                                  : ""));
  if (x.is_count())
    note_hidden_peak(drawing, ys, median.line, quantity_words(drawing, y, tracks.front().run));
  const char* whole = median.upper.empty() ? "median" : "band";
  const Line& longest = median.upper.empty() ? median.line : median.upper;
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    const Curve& run = ys.runs[i];
    if (run.failed) {
      add_once(drawing.plot.warnings,
               fmt::format("Some runs of a {} diverged or failed; they count as its {}.", whole,
                           ys.worst > 0 ? "highest" : "lowest"));
    }
    if (!frame.status(tracks[i].run).ends_with("-limit") || run.line.empty() || longest.empty()) continue;
    const auto outlasts = [&](const Curve& other) {
      return !other.line.empty() && other.line.back().x > run.line.back().x;
    };
    const bool is_held = x.is_count() ? run.line.back().x < longest.back().x
                                      : 2 * std::ranges::count_if(ys.runs, outlasts) >= std::ssize(ys.runs);
    if (is_held) {
      add_once(drawing.plot.warnings,
               fmt::format("Some runs of a {} stopped at a limit; they stay at their last value.", whole));
    }
  }
  return median;
}

std::size_t series_for_bound(Drawing& drawing, std::size_t of_runs) {
  std::vector<Series>& all = drawing.plot.series;
  const auto [place, is_new] = drawing.series_of_bounds.try_emplace(of_runs, all.size());
  if (is_new)
    all.push_back({all[of_runs].name + (all[of_runs].name.empty() ? "bound" : ": bound"),
                   all[of_runs].style.for_bound()});
  if (!drawing.plot.names_series) add_once(drawing.plot.notes, "The finely dotted line is the proven bound.");
  return place->second;
}

// One diverging run would otherwise flatten all the others.
void leave_out_explosions(Panel& panel, const std::vector<Tracks>& all) {
  constexpr double headroom = 1e4;  // how far above its start it is followed
  double ceiling = 0;
  for (const Tracks& tracks : all) {
    for (const Track& track : tracks) {
      if (!track.steps.empty()) ceiling = std::max(ceiling, headroom * track.steps.front().y);
    }
  }
  const auto explodes = [&](const Curve& curve) {
    return !curve.line.empty() && curve.line.back().y > ceiling && curve.line.back().x <= panel.x.range.high;
  };
  if (std::isinf(panel.y.range.high) && ceiling > std::max(0.0, panel.y.range.low) &&
      std::ranges::any_of(panel.curves, explodes)) {
    panel.y.range.high = ceiling;
  }
}

// The same for a quantity that may grow or fall by right: the other curves tell how far.
void leave_out_failures(Axis& axis, double Point::*coordinate, const std::vector<Curve>& curves) {
  Interval sound{infinity, -infinity};
  Interval failed = sound;
  for (const Curve& curve : curves) {
    for (const Point& point : curve.line) widen(curve.failed ? failed : sound, point.*coordinate);
  }
  if (sound.low >= sound.high || std::isfinite(axis.range.low) || std::isfinite(axis.range.high)) return;
  const double room = (sound.high - sound.low) / 2;
  const Interval shown =
      axis.log ? Interval{sound.low / 1e4, sound.high * 1e4} : Interval{sound.low - room, sound.high + room};
  if (failed.low < shown.low && (!axis.log || shown.low > 0)) axis.range.low = shown.low;
  if (failed.high > shown.high) axis.range.high = shown.high;
}

}  // namespace

void draw_convergence(Drawing& drawing, const std::vector<Rows>& runs, const Quantity& x, const Quantity& y,
                      Panel& panel) {
  if (y.name.empty() && drawing.figure.request.section().find("y_label") == nullptr)
    panel.y.label = stop_label(drawing, runs, y);
  std::vector<Tracks> all;
  all.reserve(runs.size());
  for (const Rows& series : runs) all.push_back(read_tracks(drawing, series, x, y));
  // A bound goes with the quantity that it is of. Its curves follow all others, in series of their own.
  std::vector<std::size_t> places(runs.size());
  std::iota(places.begin(), places.end(), 0);
  for (std::size_t series = 0; y.name == "bounded" && series < runs.size(); ++series) {
    if (all[series].empty() || std::ranges::count(drawing.frame.results().recorded, "bound") == 0) continue;
    all.push_back(read_tracks(drawing, runs[series], x, {y.axis, "bound"}));
    places.push_back(series_for_bound(drawing, series));
  }
  choose_scale(drawing, x, &Track::Step::x, all, panel.x);
  choose_scale(drawing, y, &Track::Step::y, all, panel.y);
  for (std::size_t series = 0; series < all.size(); ++series) {
    if (all[series].empty()) continue;
    panel.curves.push_back(draw_series(drawing, all[series], x, y, panel));
    panel.curves.back().series = places[series];
  }
  if (!x.is_count()) leave_out_failures(panel.x, &Point::x, panel.curves);
  if (y.tends_to_zero()) {
    leave_out_explosions(panel, all);
  } else {
    leave_out_failures(panel.y, &Point::y, panel.curves);
  }
}

}  // namespace splitbench::report
