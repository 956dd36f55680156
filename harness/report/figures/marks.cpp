#include "harness/report/figures/marks.hpp"

#include <algorithm>
#include <array>

namespace splitbench::report {
namespace {

// A log axis has no place for x = 0, and where x only grows, the first point past the end is the last to
// matter.
Line drawable(const Line& line, const PlacedPanel& placed) {
  const bool grows = std::ranges::is_sorted(line, {}, &Point::x);
  Line points;
  for (const Point& point : line) {
    if (placed.x.log && point.x <= 0) continue;
    points.push_back({placed.x.place(point.x), placed.y.place(point.y)});
    if (grows && point.x > placed.x.ends.high) break;
  }
  return points;
}

bool is_inside(const Point& point, const PlacedPanel& placed) {
  return placed.x.ends.holds(point.x) && placed.y.ends.holds(point.y);
}

// The data points nearest to evenly spaced places, which are staggered so that lines which coincide still
// show their own markers.
Line space_markers(const Line& points, std::size_t series, const PlacedPanel& placed) {
  if (points.size() < 2) return points;
  const auto across = [&](const Point& point) { return placed.x.share(point.x); };
  const double first = across(std::ranges::min(points, {}, &Point::x));
  const double last = across(std::ranges::max(points, {}, &Point::x));
  const double spacing = std::clamp((last - first) / 2, 0.01, 0.3);
  double next = first + spacing * (0.1 + 0.9 * std::fmod(0.3 + 0.618 * static_cast<double>(series), 1.0));
  Line markers;
  do {
    const Point nearest = *std::ranges::min_element(
        points, {}, [&](const Point& point) { return std::abs(across(point) - next); });
    if (markers.empty() || markers.back().x != nearest.x) markers.push_back(nearest);
    next += spacing;
  } while (next < last);
  return markers;
}

// Those without a value are staggered about their level, so that one series does not hide the next.
Line place_unsolved(const Curve& curve, const PlacedPanel& placed) {
  constexpr std::array offsets{0.0, 0.03, -0.03, 0.015, -0.015};
  Line points = curve.unsolved;
  for (Point& point : points) {
    if (std::isfinite(point.y)) continue;
    const double level = placed.y.share(placed.failure_levels.at(point.y));
    point.y = placed.y.value_at(level + offsets.at(curve.series % offsets.size()));
  }
  return drawable(points, placed);
}

// The edges share their x, so each keeps the points that either needs.
void thin_band(Line& lower, Line& upper, const PlacedPanel& placed) {
  std::vector<bool> needed(lower.size());
  for (const Line* edge : {&lower, &upper}) {
    const Line kept = thin(*edge, placed.x, placed.y);
    for (std::size_t i = 0, next = 0; i < edge->size() && next < kept.size(); ++i) {
      if ((*edge)[i].x != kept[next].x || (*edge)[i].y != kept[next].y) continue;
      needed[i] = true;
      ++next;
    }
  }
  for (Line* edge : {&lower, &upper}) {
    Line kept;
    for (std::size_t i = 0; i < needed.size(); ++i) {
      if (needed[i]) kept.push_back((*edge)[i]);
    }
    *edge = std::move(kept);
  }
}

// On a trajectory a marker must be an iterate.
Line first_iterates(Line line) {
  constexpr std::size_t marked = 12;
  line.resize(std::min(line.size(), marked));
  return line;
}

}  // namespace

Marks mark_curve(const Curve& curve, const PlacedPanel& placed) {
  const Line line = drawable(curve.line, placed);
  Marks marks{curve.marks_every_point ? line : thin(line, placed.x, placed.y), drawable(curve.lower, placed),
              drawable(curve.upper, placed)};
  if (!curve.marks_every_point) thin_band(marks.lower, marks.upper, placed);
  for (Point& point : marks.upper) point.y = std::min(point.y, placed.y.ends.high);
  for (Point& point : marks.lower) point.y = std::max(point.y, placed.y.ends.low);
  Line points = curve.points ? drawable(*curve.points, placed) : line;
  std::erase_if(points, [&](const Point& point) { return !is_inside(point, placed); });
  marks.markers = curve.marks_every_point ? line
                  : placed.panel->square  ? first_iterates(line)
                                          : space_markers(points, curve.series, placed);
  marks.unsolved = place_unsolved(curve, placed);
  const auto zero =
      std::ranges::find_if(points, [&](const Point& point) { return point.y == placed.y.zero; });
  if (zero != points.end()) marks.zeros = {*zero};
  if (!line.empty() && is_inside(line.back(), placed)) points.push_back(line.back());
  if (curve.failed && !points.empty()) marks.failure = {points.back()};
  return marks;
}

Line reference_line(const Reference& reference, const PlacedPanel& placed) {
  constexpr int steps = 40;
  for (const Curve& curve : placed.panel->curves) {
    Line line = drawable(curve.line, placed);
    std::erase_if(line, [&](const Point& point) { return point.x <= 0 || !is_inside(point, placed); });
    if (line.size() < 2) continue;
    const double first = placed.x.share(line.front().x);
    const double last = placed.x.share(line.back().x);
    const Point middle = *std::ranges::min_element(
        line, {}, [&](const Point& point) { return std::abs(placed.x.share(point.x) - (first + last) / 2); });
    const double height = placed.y.value_at(placed.y.share(middle.y) + 0.08);
    Line guide;
    for (int step = 0; step <= steps; ++step) {
      const double x = placed.x.value_at(first + (last - first) * step / steps);
      const double factor = reference.is_power ? std::pow(x / middle.x, reference.value)
                                               : std::pow(reference.value, x - middle.x);
      if (factor > 0 && std::isfinite(factor)) guide.push_back({x, placed.y.place(height * factor)});
    }
    return thin(guide, placed.x, placed.y);
  }
  return {};
}

}  // namespace splitbench::report
