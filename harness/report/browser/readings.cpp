#include "harness/report/browser/readings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "harness/report/figures/marks.hpp"

namespace splitbench::report {
namespace {

using Places = std::set<std::pair<double, double>>;

Point paper_place(Point value, const PlacedPanel& placed) {
  const Box& box = placed.box;
  return {box.left + box.width * placed.x.share(placed.x.place(value.x)),
          box.bottom() - box.height * placed.y.share(placed.y.place(value.y))};
}

bool is_framed(Point at, const Box& box) {
  constexpr double rounding = 1e-6;
  return at.x >= box.left - rounding && at.x <= box.right() + rounding && at.y >= box.top - rounding &&
         at.y <= box.bottom() + rounding;
}

std::vector<Reading> data_readings(const Curve& curve, const PlacedPanel& placed) {
  std::vector<Reading> readings;
  for (const Point& point : curve.points ? *curve.points : curve.line) {
    readings.push_back({point, paper_place(point, placed),
                        placed.panel->square ? fmt::format("iteration {}", readings.size()) : ""});
  }
  return readings;
}

// A median of runs whose x never coincide has long stretches without data. A level stretch, such as a
// profile's, is told by the point at its start.
std::vector<Reading> with_gaps_bridged(const std::vector<Reading>& data, const Line& line,
                                       const PlacedPanel& placed) {
  constexpr double gap = 10;  // points
  std::vector<Reading> readings;
  auto next = data.begin();
  for (std::size_t i = 0; i < line.size(); ++i) {
    const Point at = paper_place(line[i], placed);
    const auto is_near = [&](const Reading& datum) {
      return is_framed(datum.at, placed.box) && std::hypot(datum.at.x - at.x, datum.at.y - at.y) < gap;
    };
    if (next != data.end() && next->value.x == line[i].x && next->value.y == line[i].y) {
      readings.push_back(*next++);
    } else if ((i == 0 || line[i].y != line[i - 1].y) && (next == data.end() || !is_near(*next)) &&
               (next == data.begin() || !is_near(*(next - 1)))) {
      readings.push_back({line[i], at, "read off the line, not a stored value"});
    }
  }
  readings.insert(readings.end(), next, data.end());
  return readings;
}

void add_remark(Reading& reading, const std::string& remark) {
  reading.remark += (reading.remark.empty() ? "" : "; ") + remark;
}

void remark_on_unsolved(const Curve& curve, const Marks& marks, const PlacedPanel& placed,
                        std::vector<Reading>& readings) {
  for (const Point& point : curve.unsolved) {
    const auto same =
        std::ranges::find(readings, point.x, [](const Reading& other) { return other.value.x; });
    const auto mark = std::ranges::find(marks.unsolved, placed.x.place(point.x), &Point::x);
    if (same != readings.end()) {
      add_remark(*same, "runs unsolved, so this may be only a bound");
    } else if (mark != marks.unsolved.end()) {
      readings.push_back({point, paper_place(*mark, placed), "runs failed"});
    }
  }
}

// The first reading in each square of a mesh, which is made coarser until few enough are left.
void thin_readings(std::vector<Reading>& readings, const Places& pinned, std::size_t most) {
  for (double mesh = 0.1; readings.size() > most + pinned.size(); mesh *= 1.25) {
    Places squares;
    Places unseen = pinned;
    std::vector<Reading> kept;
    for (const Reading& reading : readings) {
      const bool first =
          squares.emplace(std::floor(reading.at.x / mesh), std::floor(reading.at.y / mesh)).second;
      if (unseen.erase({reading.at.x, reading.at.y}) > 0 || first) kept.push_back(reading);
      if (kept.size() > most + pinned.size()) break;
    }
    if (kept.size() <= most + pinned.size()) readings = std::move(kept);
  }
}

}  // namespace

std::vector<Reading> read_curve(const Curve& curve, const PlacedPanel& placed, std::size_t most) {
  const Marks marks = mark_curve(curve, placed);
  std::vector<Reading> readings = data_readings(curve, placed);
  if (curve.points) readings = with_gaps_bridged(readings, curve.line, placed);
  remark_on_unsolved(curve, marks, placed, readings);
  std::erase_if(readings, [&](const Reading& reading) {
    return !std::isfinite(reading.at.x + reading.at.y) || (placed.x.log && reading.value.x <= 0);
  });
  // A line can cross the frame and have no point in it.
  const auto is_outside = [&](const Reading& reading) { return !is_framed(reading.at, placed.box); };
  if (!std::ranges::all_of(readings, is_outside)) std::erase_if(readings, is_outside);
  if (readings.empty()) return readings;
  if (curve.failed) add_remark(readings.back(), "later diverged or failed");

  Places pinned{{readings.back().at.x, readings.back().at.y}};
  for (const Line* line : {&marks.markers, &marks.zeros, &marks.failure, &marks.unsolved}) {
    for (const Point& mark : *line) {
      const Point at = paper_place(mark, placed);
      pinned.emplace(at.x, at.y);
    }
  }
  thin_readings(readings, pinned, most);
  return readings;
}

}  // namespace splitbench::report
