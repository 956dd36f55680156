#include "harness/report/figures/styles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

namespace splitbench::report {
namespace {

// Okabe and Ito's colours, which the colour-blind can tell apart, with a wine red for their faint yellow.
// The three counts are coprime, so the next style differs in all three.
constexpr std::array<const char*, colour_count> colours{"#000000", "#E69F00", "#56B4E9", "#882255",
                                                        "#CC79A7", "#0072B2", "#009E73", "#D55E00"};
constexpr std::array dashes{"solid", "(9,5)", "(12,4,3,4)", "(4,3)", "(24,4)"};
constexpr std::array markers{7, 5, 9, 13, 11, 6, 4};

// A label that stands for one algorithm, and is its only label, takes the algorithm's style whatever it is
// called. Variants of an algorithm go by their labels.
std::map<Cell, std::size_t> label_styles(const Frame& frame) {
  const Column label = frame.column("label");
  const Column algorithm = frame.column("algorithm");
  std::map<Cell, std::size_t> labels_of;
  std::map<Cell, Rows> algorithms_of;
  for (const Rows& pair : frame.group(frame.all_rows(), {label, algorithm})) {
    ++labels_of[frame.key(pair.front(), algorithm)];
    algorithms_of[frame.key(pair.front(), label)].push_back(pair.front());
  }
  StylePool pool;
  std::map<Cell, std::size_t> styles;
  for (const bool variants : {false, true}) {
    for (const auto& [name, runs] : algorithms_of) {
      if (variants != (runs.size() > 1 || labels_of[frame.key(runs.front(), algorithm)] > 1)) continue;
      styles[name] =
          pool.take(style_for_name(frame.text(runs.front(), variants ? label : algorithm)), variants);
    }
  }
  return styles;
}

}  // namespace

std::size_t StylePool::take(std::size_t wanted, bool new_colour) {
  if (taken_.all()) taken_.reset();
  new_colour = new_colour && !colours_taken_.all();
  std::size_t style = wanted % style_count;
  while (taken_[style] || (new_colour && colours_taken_[style % colour_count]))
    style = (style + 1) % style_count;
  taken_.set(style);
  colours_taken_.set(style % colour_count);
  return style;
}

// FNV-1a. With this basis the algorithms of the five papers all get different styles.
std::size_t style_for_name(std::string_view name) {
  std::uint32_t hash = 11549249;
  for (const char c : name) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
  return (hash >> 8U) % style_count;
}

std::vector<std::size_t> assign_styles(const Frame& frame, const Columns& series) {
  const Column label = frame.column("label");
  std::map<Cell, std::size_t> unclaimed = label_styles(frame);
  const std::vector<Rows> groups = frame.group(frame.all_rows(), series);
  std::vector<std::size_t> styles(frame.results().size());
  StylePool pool;
  std::vector<const Rows*> others;
  // A method's first curve has the method's style; the remaining curves share out the rest.
  for (const Rows& group : groups) {
    const auto own = unclaimed.find(frame.key(group.front(), label));
    if (own == unclaimed.end() || frame.group(group, {label}).size() > 1) {
      others.push_back(&group);
      continue;
    }
    const std::size_t style = pool.take(own->second, false);
    for (const Row run : group) styles[run] = style;
    unclaimed.erase(own);
  }
  std::size_t style = 0;
  for (const Rows* group : others) {
    style = pool.take(style, true);
    for (const Row run : *group) styles[run] = style;
  }
  return styles;
}

std::string describe_style(std::size_t style) {
  return fmt::format("linecolor rgb '{}' dashtype {} pointtype {}", colours.at(style % colours.size()),
                     dashes.at(style % dashes.size()), markers.at(style % markers.size()));
}

}  // namespace splitbench::report
