#include "harness/report/figures/marks.hpp"

#include <algorithm>

namespace splitbench::report {
namespace {

// A log axis has no place for x = 0, and of the points past its end only the first matters.
Line drawable(const Line& line, const PlacedPanel& placed) {
  Line points;
  for (const Point& point : line) {
    if (placed.x.log && point.x <= 0) continue;
    points.push_back({placed.x.place(point.x), placed.y.place(point.y)});
    if (!placed.panel->square && point.x > placed.x.ends.high) break;
  }
  return points;
}

bool is_inside(const Point& point, const PlacedPanel& placed) {
  return placed.x.ends.holds(point.x) && placed.y.ends.holds(point.y);
}

// Evenly spaced from left to right, and staggered so that lines which coincide still show their own.
Line space_markers(const Line& line, std::size_t series, const PlacedPanel& placed) {
  if (line.empty()) return {};
  const auto across = [&](const Point& point) { return std::clamp(placed.x.share(point.x), 0.0, 1.0); };
  const double spacing = std::clamp((across(line.back()) - across(line.front())) / 2, 0.01, 0.3);
  double next = across(line.front()) +
                spacing * (0.1 + 0.9 * std::fmod(0.3 + 0.618 * static_cast<double>(series), 1.0));
  Line markers;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point from{placed.x.share(line[i - 1].x), placed.y.share(line[i - 1].y)};
    const Point to{placed.x.share(line[i].x), placed.y.share(line[i].y)};
    while (next < across(line[i])) {
      const double t = (next - from.x) / (to.x - from.x);
      const Point marker{placed.x.value_at(next), placed.y.value_at(from.y + t * (to.y - from.y))};
      if (is_inside(marker, placed)) markers.push_back(marker);
      next += spacing;
    }
  }
  if (markers.empty()) markers.push_back(line.back());
  return markers;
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
  for (Point& point : marks.upper) point.y = std::min(point.y, placed.y.ends.high);
  marks.markers = curve.marks_every_point ? line
                  : placed.panel->square  ? first_iterates(line)
                                          : space_markers(marks.line, curve.series, placed);
  marks.unsolved = drawable(curve.unsolved, placed);
  const auto zero = std::ranges::find_if(line, [&](const Point& point) { return point.y == placed.y.zero; });
  if (zero != line.end()) marks.zeros = {*zero};
  const auto last =
      std::find_if(line.rbegin(), line.rend(), [&](const Point& p) { return is_inside(p, placed); });
  if (curve.failed && last != line.rend()) marks.failure = {*last};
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
