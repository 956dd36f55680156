#include "harness/report/figures/tracks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/report/data/pooling.hpp"
#include "harness/report/figures/words.hpp"
#include "measures/bound_source.hpp"

namespace splitbench::report {
namespace {

constexpr std::size_t most_runs_in_band = 101;

std::string measure_of(const Frame& frame, const Quantity& quantity, Row run) {
  return quantity.name.empty() ? frame.text(run, frame.column("stop.measure")) : quantity.name;
}

// One for each point of the trace: NaN where the run has none.
std::vector<double> traced_values(const Frame& frame, Row run, const Trace& trace, const Quantity& quantity) {
  const std::string name = measure_of(frame, quantity, run);
  std::vector<double> values;
  if (quantity.is_count()) {
    for (const TracePoint& point : trace) {
      const auto count = static_cast<double>(name == "iterations" ? point.iteration : point.oracle_calls);
      values.push_back(name == "seconds" ? point.seconds : count);
    }
  } else if (name == frame.text(run, frame.column("stop.measure"))) {
    std::ranges::transform(trace, std::back_inserter(values), &TracePoint::measure);
  } else if (frame.results().measure_trace && std::ranges::count(frame.results().recorded, name) > 0) {
    values = frame.results().measure_trace(run, name);
  }
  values.resize(trace.size(), NAN);
  return values;
}

// Nothing for another quantity.
std::string bound_source_of(const Frame& frame, Row run, const Quantity& quantity) {
  const std::string name = measure_of(frame, quantity, run);
  const auto column = frame.results().column("bound_source");
  return column && (name == "bound" || name == "bounded") ? frame.text(run, *column) : "";
}

void note_bound(Drawing& drawing, Row run, std::string_view source) {
  const std::string method = drawing.frame.text(run, drawing.frame.column("label"));
  if (const std::string_view breach = bound_source::breach(source); !breach.empty())
    add_once(drawing.plot.warnings, fmt::format("A run of {} exceeds its bound.", method));
  add_once(drawing.plot.notes, fmt::format("The bound of {} is {}.", method,
                                           source.substr(0, source.rfind(bound_source::exceeded))));
}

bool is_value(double value) { return std::isfinite(value); }

// False if there is nothing to divide by. The size of the start keeps the sign of a negative objective.
bool divide_by_start(std::vector<double>& values, const std::vector<double>& unit, Plot& plot) {
  const auto first = std::ranges::find_if(unit, is_value);
  if (first == unit.end()) return true;
  if (std::isinf(unit.front()))
    add_once(plot.warnings, "A measure that starts infinite is relative to its first finite value.");
  const double start = std::abs(*first);
  if (start == 0) return std::ranges::none_of(values, [](double value) { return std::abs(value) > 0; });
  for (double& value : values) value /= start;
  return true;
}

// A reader takes an error or a gap for one from the true solution, unless told.
void note_reference(Drawing& drawing, Row run, const Quantity& quantity) {
  const Frame& frame = drawing.frame;
  const std::string name = measure_of(frame, quantity, run);
  if (name != "error" && name != "error-inf" && name != "objective-gap") return;
  const auto source = frame.results().column(name == "objective-gap" ? "optimum_source" : "solution_source");
  if (!source || frame.text(run, *source).find("reference") == std::string::npos) return;
  add_once(drawing.plot.notes,
           fmt::format("The {} is measured from a reference run where no solution is known.",
                       quantity_words(drawing, quantity, run)));
}

// A track, and the words for what it lacks if it is empty.
struct Traced {
  Track track;
  std::string lack;
};

Traced read_run(Drawing& drawing, Row run, const Quantity& x, const Quantity& y) {
  const Trace trace = drawing.trace(run);
  const std::vector<double> xs = traced_values(drawing.frame, run, trace, x);
  std::vector<double> ys = traced_values(drawing.frame, run, trace, y);
  Traced reading{{run}, quantity_words(drawing, y, run)};
  for (const Quantity* quantity : {&x, &y}) {
    if (quantity->name == "oracle_calls" &&
        drawing.frame.is_uncounted(run, drawing.frame.column("oracle_calls")))
      return {{run}, "counted oracle call"};
    const std::string source = bound_source_of(drawing.frame, run, *quantity);
    if (!source.empty()) note_bound(drawing, run, source);
    if (!source.empty() && !bound_source::applies(source)) return {{run}, "bound"};
  }
  // A bound stays in the units of its quantity.
  const std::vector<double> bounded =
      y.name == "bound" ? traced_values(drawing.frame, run, trace, {.name = "bounded"}) : ys;
  if (drawing.figure.request.flag("relative") &&
      !divide_by_start(ys, std::ranges::any_of(bounded, is_value) ? bounded : std::vector(ys), drawing.plot))
    return {{run}, fmt::format("relative {}, as it starts at 0,", reading.lack)};
  if (std::ranges::any_of(ys, is_value)) reading.lack = quantity_words(drawing, x, run);
  std::vector<Track::Step>& steps = reading.track.steps;
  for (std::size_t i = 0; i < trace.size(); ++i) {
    if (!is_value(xs[i]) || !is_value(ys[i])) continue;
    if (!steps.empty() && steps.back().iteration != static_cast<double>(trace[i - 1].iteration)) {
      add_once(drawing.plot.warnings, fmt::format("Lines bridge the iterates that have no finite {}.",
                                                  quantity_words(drawing, is_value(ys[i - 1]) ? x : y, run)));
    }
    steps.push_back({static_cast<double>(trace[i].iteration), xs[i], ys[i]});
  }
  for (const Quantity* quantity : {&x, &y}) {
    if (!steps.empty()) note_reference(drawing, run, *quantity);
  }
  return reading;
}

// Groups the runs that differ in nothing but their stop.
std::vector<Rows> group_twins(const Frame& frame, const Rows& runs) {
  const Columns stops = stop_columns(frame);
  std::vector<Rows> twins;
  if (frame.group(runs, stops).size() < 2) {
    for (const Row run : runs) twins.push_back({run});
    return twins;
  }
  std::map<std::tuple<std::size_t, std::size_t, std::vector<Cell>>, std::size_t> places;
  for (const Row run : runs) {
    const Results::Origin& origin = frame.results().origin(run);
    std::vector<Cell> cells{frame.key(run, frame.column("problem")),
                            frame.key(run, frame.column("algorithm"))};
    for (const Column axis : origin.axes) {
      if (std::ranges::count(stops, axis) == 0) cells.push_back(frame.key(run, axis));
    }
    const auto [place, fresh] =
        places.try_emplace({origin.problem_table, origin.algorithm_table, cells}, twins.size());
    if (fresh) twins.emplace_back();
    twins[place->second].push_back(run);
  }
  return twins;
}

}  // namespace

std::string quantity_words(const Drawing& drawing, const Quantity& quantity, Row run) {
  return measure_words(drawing.figure.request, measure_of(drawing.frame, quantity, run));
}

std::vector<Track> read_tracks(Drawing& drawing, const Rows& runs, const Quantity& x, const Quantity& y) {
  const std::vector<Rows> all = group_twins(drawing.frame, runs);
  if (all.size() > most_runs_in_band) {
    add_once(drawing.plot.warnings,
             fmt::format("A band rests on {} of its runs, evenly spaced.", most_runs_in_band));
  }
  if (all.size() < runs.size())
    add_once(drawing.plot.notes, "Of runs that differ only in their stop, the longest is shown.");
  const auto reach = [](const Traced& reading) {
    return reading.track.steps.empty() ? -1 : reading.track.steps.back().iteration;
  };
  std::vector<Track> tracks;
  for (const Rows& twins : spread(all, most_runs_in_band)) {
    std::vector<Traced> readings;
    for (const Row run : twins) readings.push_back(read_run(drawing, run, x, y));
    Traced& longest = *std::ranges::max_element(readings, {}, reach);
    if (longest.track.steps.empty()) drawing.lacking[longest.lack].insert(twins.begin(), twins.end());
    if (!longest.track.steps.empty() || drawing.frame.ending(longest.track.run) == Ending::failed)
      tracks.push_back(std::move(longest.track));
  }
  return tracks;
}

}  // namespace splitbench::report
