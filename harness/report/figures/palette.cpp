#include "harness/report/figures/palette.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/text.hpp"
#include "harness/report/figures/words.hpp"

namespace splitbench::report {
namespace {

struct Option {
  const char* name;
  const char* code;  // gnuplot's
};

// The first eight are Okabe and Ito's, for the colour-blind, with a darker yellow, and a wine red for one of
// their two oranges.
constexpr Option colour_options[]{{"black", "#000000"},  {"yellow", "#BDB500"}, {"sky-blue", "#56B4E9"},
                                  {"wine", "#882255"},   {"pink", "#CC79A7"},   {"blue", "#0072B2"},
                                  {"green", "#009E73"},  {"orange", "#D55E00"}, {"red", "#CC0000"},
                                  {"purple", "#7733AA"}, {"brown", "#774411"},  {"grey", "#777777"},
                                  {"gray", "#777777"}};
constexpr Option dash_options[]{{"solid", "solid"},  {"dashed", "(9,5)"},     {"dash-dot", "(12,4,3,4)"},
                                {"dotted", "(4,3)"}, {"long-dash", "(24,4)"}, {"fine-dots", "(2,3)"}};
// A cross, an open triangle and an open diamond tell how a run ended. A lone point needs a marker anyway.
constexpr Option marker_options[]{
    {"circle", "7"},      {"square", "5"},      {"triangle", "9"}, {"diamond", "13"}, {"triangle-down", "11"},
    {"open-circle", "6"}, {"open-square", "4"}, {"plus", "1"},     {"star", "3"},     {"none", "7"}};

template <std::size_t count>
std::vector<std::string> option_names(const Option (&options)[count]) {
  std::vector<std::string> names;
  for (const Option& option : options) names.emplace_back(option.name);
  return names;
}

std::size_t read_option(const Value& given, const std::vector<std::string>& names) {
  return static_cast<std::size_t>(std::ranges::find(names, given.one_of(names)) - names.begin());
}

std::string read_colour(const Value& given) {
  const std::vector<std::string> names = option_names(colour_options);
  std::string text = given.text();
  if (std::ranges::count(names, text) > 0) return colour_options[read_option(given, names)].code;
  if (text.size() != 7 || text[0] != '#' ||
      text.find_first_not_of("0123456789abcdefABCDEF", 1) != text.npos) {
    given.refuse(fmt::format(R"({} must be like "#0072B2" or one of {}, not {})", given.key,
                             fmt::join(names, ", "), quote(text)));
  }
  std::ranges::transform(text, text.begin(), to_upper);
  return text;
}

ChosenStyle read_style(const Value& table) {
  table.allow_keys({"colour", "color", "dash", "marker"});
  ChosenStyle style;
  for (const Value& given : table.entries()) {
    if (given.key == "dash") {
      style.dash = read_option(given, option_names(dash_options));
    } else if (given.key == "marker") {
      style.marker = read_option(given, option_names(marker_options));
    } else {
      if (style.colour) given.refuse("a style takes colour or color, not both");
      style.colour = read_colour(given);
    }
  }
  return style;
}

}  // namespace

bool Style::has_markers() const { return std::string_view(marker_options[marker].name) != "none"; }

Style Style::for_bound() const {
  return {colour, std::size(dash_options) - 1, std::size(marker_options) - 1};
}

std::string Style::describe() const {
  return fmt::format("linecolor rgb '{}' dashtype {} pointtype {}", colour, dash_options[dash].code,
                     marker_options[marker].code);
}

std::string palette_colour(std::size_t place) { return colour_options[place % colour_count].code; }

std::size_t nearest_in_palette(const std::string& colour) {
  const auto distance = [&](const Option& option) {
    int sum = 0;
    for (const std::size_t at : {1U, 3U, 5U}) {
      const int difference = std::stoi(colour.substr(at, 2), nullptr, 16) -
                             std::stoi(std::string(option.code + at, 2), nullptr, 16);
      sum += difference * difference;
    }
    return sum;
  };
  return static_cast<std::size_t>(
      std::ranges::min_element(colour_options, colour_options + colour_count, {}, distance) - colour_options);
}

ChosenStyles read_styles(const Frame& frame, const Value& table) {
  constexpr const char* advice = R"(write [style."LABEL"] above a method's colour, dash and marker)";
  if (!table.is<Value::Table>()) table.refuse(advice);
  if (table.entries().empty()) return {};
  const std::vector<std::string> methods = texts_in(frame, {"label", "algorithm", "setting"});
  ChosenStyles styles;
  for (const Value& entry : table.entries()) {
    if (!entry.is<Value::Table>()) entry.refuse(advice);
    if (std::ranges::count(methods, entry.key) == 0) entry.refuse(unknown_name("method", entry.key, methods));
    styles[entry.key] = read_style(entry);
  }
  return styles;
}

}  // namespace splitbench::report
