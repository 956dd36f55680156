#include "harness/report/browser/figure_data.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "harness/report/browser/readings.hpp"
#include "harness/report/text/escape.hpp"
#include "harness/report/text/numbers.hpp"

namespace splitbench::report {
namespace {

// A reading takes about 33 bytes of the page.
constexpr std::size_t most_readings_of_figure = 20000, most_readings_of_curve = 1000;

// With a "<", a text could end the script element.
std::string json_string(std::string_view text) {
  std::string safe = replace_all(to_utf8(characters(text)), "\\", "\\\\");
  safe = replace_all(replace_all(safe, "\"", "\\\""), "<", "\\u003c");
  return '"' + safe + '"';
}

std::string json_list(const std::vector<std::string>& items) {
  return fmt::format("[{}]", fmt::join(items, ","));
}

std::string json_strings(std::vector<std::string> texts) {
  for (std::string& text : texts) text = json_string(text);
  return json_list(texts);
}

std::string json_box(const Box& box) {
  return fmt::format(R"({{"left":{:.1f},"top":{:.1f},"width":{:.1f},"height":{:.1f}}})", box.left, box.top,
                     box.width, box.height);
}

// Six digits, as in the figure's data file. A count, or the median of two, has all its own.
std::string value_text(double value) {
  if (!std::isfinite(value)) return "no value";
  const bool counts = std::abs(value) < 1e12 && 2 * value == std::floor(2 * value);
  return shortest(counts ? value + 0.0 : leading_number(fmt::format("{:.6g}", value)));
}

// The sample and the lines of text beside it, down to the next entry.
Box entry_box(const LegendEntry& entry, const Layout& layout) {
  Box box{entry.at.x, entry.at.y - line_height / 2, legend_sample, 0};
  const auto is_next = [&](Point at) {
    return std::abs(at.y - box.bottom() - line_height / 2) < line_height / 2 && at.x >= box.left &&
           at.x < box.left + 1.5 * legend_sample;
  };
  do {
    const auto line = std::ranges::find_if(layout.labels, [&](const Label& label) {
      return label.align == Label::Align::left && is_next(label.at);
    });
    if (line == layout.labels.end()) break;
    box.width = std::max(box.width, line->at.x + text_width(line->text) - box.left);
    box.height += line_height;
  } while (std::ranges::none_of(layout.legend, is_next, &LegendEntry::at));
  box.height = std::max(box.height, line_height);
  return box;
}

std::string curve_data(const Curve& curve, const PlacedPanel& placed, std::size_t most_readings) {
  std::vector<std::string> points;
  for (const Reading& reading : read_curve(curve, placed, most_readings)) {
    points.push_back(fmt::format(R"([{:.1f},{:.1f},"{}","{}"{}])", reading.at.x, reading.at.y,
                                 value_text(reading.value.x), value_text(reading.value.y),
                                 reading.remark.empty() ? "" : ',' + json_string(reading.remark)));
  }
  return fmt::format(R"({{"series":{},"points":{}}})", curve.series, json_list(points));
}

std::string tile_data(const Tile& tile) {
  const bool unsolved = !tile.value.is_exact() || tile.text.ends_with('*');
  const std::string value =
      tile.value.exists() && tile.value.is_bound ? tile.text : value_text(tile.value.value);
  return fmt::format("[{:.0f},{:.0f},{}{}]", tile.place.x, tile.place.y, json_string(value),
                     unsolved && tile.value.exists() ? R"(,"runs unsolved")" : "");
}

std::string panel_data(const PlacedPanel& placed, std::size_t most_readings) {
  const Panel& panel = *placed.panel;
  std::vector<std::string> curves;
  curves.reserve(panel.curves.size());
  for (const Curve& curve : panel.curves) curves.push_back(curve_data(curve, placed, most_readings));
  std::vector<std::string> tiles;
  std::ranges::transform(panel.tiles, std::back_inserter(tiles), tile_data);
  return fmt::format(R"({{"box":{},"x":{},"y":{},"curves":{},"columns":{},"rows":{},"tiles":{}}})",
                     json_box(placed.box), json_string(panel.x.label), json_string(panel.y.label),
                     json_list(curves), json_strings(panel.x.categories), json_strings(panel.y.categories),
                     json_list(tiles));
}

}  // namespace

std::string figure_data(const Plot& plot) {
  const Layout layout(plot);
  std::vector<std::string> names;
  std::ranges::transform(plot.series, std::back_inserter(names), &Series::name);
  std::vector<std::string> legend;
  for (const LegendEntry& entry : layout.legend) {
    const bool is_reference = entry.sample == LegendEntry::Sample::reference;
    if (!is_reference && entry.sample != LegendEntry::Sample::series) continue;
    if (is_reference) names.push_back(entry.text);
    legend.push_back(fmt::format(R"({{"series":{},"text":{},"box":{}}})",
                                 is_reference ? plot.series.size() : entry.series, json_string(entry.text),
                                 json_box(entry_box(entry, layout))));
  }
  std::size_t curves = 1;
  for (const Panel& panel : plot.panels) curves += panel.curves.size();
  const std::size_t most_readings = std::min(most_readings_of_figure / curves, most_readings_of_curve);
  std::vector<std::string> panels;
  panels.reserve(layout.panels.size());
  for (const PlacedPanel& placed : layout.panels) panels.push_back(panel_data(placed, most_readings));
  // Gnuplot cuts the picture to whole pixels.
  const auto cut = [](double length) { return std::floor(pixels_per_point * length) / pixels_per_point; };
  return fmt::format(R"({{"width":{},"height":{},"names":{},"colour":{},"legend":{},"panels":{}}})",
                     cut(layout.width), cut(layout.height), json_strings(names),
                     json_string(plot.colour ? plot.colour->label : ""), json_list(legend),
                     json_list(panels));
}

}  // namespace splitbench::report
