#include "harness/report/figures/bands.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace splitbench::report {
namespace {

constexpr int band_steps = 100;

// A place on the x axis. Where a run has several points at one x, `turn` counts through them.
struct Station {
  double x;
  std::ptrdiff_t turn = 0;

  bool operator<(const Station& other) const { return std::pair(x, turn) < std::pair(other.x, other.turn); }
};

struct Height {
  double value;
  bool is_stored = false;  // and not read off the line between two points
};

// After its end a run stays where it stopped, so that it never seems to do better than it did.
Height height_at(const Bundle& bundle, const Curve& run, Station station) {
  const Line& line = run.line;
  const double x = station.x;
  if (line.empty() || (run.failed && x > line.back().x)) return {bundle.worst};
  const auto here = std::ranges::lower_bound(line, x, {}, &Point::x);
  const auto next = std::ranges::upper_bound(line, x, {}, &Point::x);
  if (here != next) return {here[std::min(station.turn, next - here - 1)].y, true};
  if (next == line.begin()) return {next->y};
  const Point& last = *(next - 1);
  if (next == line.end()) return {last.y};
  const double share = (x - last.x) / (next->x - last.x);
  if (!bundle.log) return {std::lerp(last.y, next->y, share)};
  return {last.y <= 0 || next->y <= 0 ? last.y : last.y * std::pow(next->y / last.y, share)};
}

// The heights of all runs at one station.
class CrossSection {
 public:
  CrossSection(const Bundle& bundle, Station station) {
    heights_.reserve(bundle.runs.size());
    for (const Curve& run : bundle.runs) {
      const Height height = height_at(bundle, run, station);
      heights_.push_back(height.value);
      if (height.is_stored) stored_.push_back(height.value);
    }
    std::ranges::sort(heights_);
  }

  // Between −∞ and a number, quantile() has none.
  double at(double share) const {
    const double height = quantile(heights_, share);
    return std::isnan(height) ? -infinity : height;
  }

  bool has_stored_median() const {
    const auto is_stored = [&](std::size_t rank) { return std::ranges::count(stored_, heights_[rank]) > 0; };
    return is_stored((heights_.size() - 1) / 2) && is_stored(heights_.size() / 2);
  }

 private:
  std::vector<double> heights_, stored_;
};

// The runs' own points, so that nothing they share is passed over. Any one run has those, so of very many
// runs a few give them, which keeps the work linear. Evenly spaced places join them, as the median may also
// bend where runs cross.
std::set<Station> stations_of(const Bundle& bundle, Interval span, bool log) {
  std::set<Station> stations{{span.high}};
  for (int step = 0; step < band_steps; ++step) {
    const double share = static_cast<double>(step) / band_steps;
    stations.insert(
        {log ? span.low * std::pow(span.high / span.low, share) : span.low + share * (span.high - span.low)});
  }
  const std::size_t runs = bundle.runs.size(), stride = 1 + runs * runs / 10'000;
  for (std::size_t i = 0; i < runs; i += stride) {
    Station station{NAN};
    for (const Point& point : bundle.runs[i].line) {
      station = {point.x, point.x == station.x ? station.turn + 1 : 0};
      if (span.holds(point.x)) stations.insert(station);
    }
  }
  return stations;
}

}  // namespace

Curve band_of(const Bundle& bundle, const Axis& x) {
  const bool all_failed = std::ranges::all_of(bundle.runs, &Curve::failed);
  std::vector<double> ends;
  double first = infinity;
  double last_start = x.range.low;  // before it, some run has no value yet
  for (const Curve& run : bundle.runs) {
    if (run.line.empty()) continue;
    if (!run.failed || all_failed) ends.push_back(run.line.back().x);
    last_start = std::max(last_start, run.line.front().x);
    for (const Point& point : run.line) first = point.x > 0 || !x.log ? std::min(first, point.x) : first;
  }
  if (ends.empty() || std::isinf(first)) return {};
  first = std::max(first, last_start);
  const double median_end = std::max(first, std::min(quantile(ends, 0.5), x.range.high));
  const double last = std::max(first, std::min(quantile(ends, 0.75), x.range.high));
  std::set<Station> stations = stations_of(bundle, {first, last}, x.log);
  stations.insert({median_end});

  Curve band{.failed = all_failed};
  Line& stored = band.points.emplace();
  for (const Station& station : stations) {
    const CrossSection heights(bundle, station);
    const Point median{station.x, heights.at(0.5)};
    band.failed = band.failed || std::isinf(median.y);
    if (std::isinf(median.y)) break;
    if (station.x <= median_end) band.line.push_back(median);
    if (station.x <= median_end && heights.has_stored_median()) stored.push_back(median);
    band.lower.push_back({station.x, heights.at(0.25)});
    band.upper.push_back({station.x, heights.at(0.75)});
  }
  return band;
}

Curve median_path(const Bundle& xs, const Bundle& ys) {
  const Curve median = band_of(ys, {});
  Curve path{.failed = median.failed};
  Line& stored = path.points.emplace();
  for (const auto& [iteration, y] : median.line) {
    if (iteration != std::floor(iteration)) continue;
    const CrossSection across(xs, {iteration});
    path.line.push_back({across.at(0.5), y});
    if (across.has_stored_median() && CrossSection(ys, {iteration}).has_stored_median())
      stored.push_back(path.line.back());
  }
  return path;
}

}  // namespace splitbench::report
