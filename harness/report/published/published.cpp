#include "harness/report/published/published.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "harness/report/data/filter.hpp"
#include "harness/report/text/pattern.hpp"

namespace splitbench::report {
namespace {

Columns read_named_columns(const Frame& frame, const Value* names, bool settings) {
  Columns columns;
  if (names == nullptr) return columns;
  for (const Value& name : names->one_or_many()) {
    const Column column = frame.find_column(name.text(), name);
    const bool is_setting = frame.role(column) == Role::setting;
    if (settings && !is_setting) {
      name.refuse(fmt::format("{} must name settings, but {} is a result", name.key, name.text()));
    }
    if (!settings && (is_setting || frame.holds_text(column))) {
      name.refuse(fmt::format("{} must name measured numbers, which {} is not", name.key, name.text()));
    }
    columns.push_back(column);
  }
  return columns;
}

}  // namespace

Printed Printed::read(const Value& figure) {
  if (figure.is<double>()) {
    figure.refuse(
        fmt::format("write the figure {0} as it is printed and in quotes, \"{0}\": its last digit matters",
                    figure.str()));
  }
  Printed printed{figure.is<std::int64_t>() ? figure.str() : figure.text()};
  static const std::regex form = plain_pattern(R"((> ?)?(-?(\d+)(?:\.(\d+))?(?:[eE]([-+]?\d{1,3}))?))");
  std::smatch parts;
  if (printed.text.size() > 40 || !std::regex_match(printed.text, parts, form)) {
    figure.refuse(
        fmt::format(R"(the figure {} is not like 213, "8.92e-7", ">20000" or, where none is printed, "")",
                    quote(printed.text)));
  }
  printed.is_bound = parts[1].matched;
  printed.value = leading_number(parts.str(2));
  if (!std::isfinite(printed.value)) figure.refuse(fmt::format("the figure {} is too large", printed.text));
  const std::string digits = parts.str(3) + parts.str(4);
  printed.digits =
      static_cast<int>(digits.size() - std::min(digits.find_first_not_of('0'), digits.size() - 1));
  if (parts[4].matched || parts[5].matched) {
    printed.unit = std::pow(10.0, (parts[5].matched ? std::stoi(parts.str(5)) : 0) - parts.length(4));
  }
  return printed;
}

const std::vector<std::string>& verdict_names() {
  static const std::vector<std::string> names{"exact", "consistent", "underdetermined", "differs"};
  return names;
}

std::string name_of(Verdict verdict) { return verdict_names().at(static_cast<std::size_t>(verdict)); }

std::vector<PublishedFigure> read_published(const Frame& frame, const Value& section) {
  section.allow_keys({"source", "where", "keys", "values", "figures", "unstated", "expect"});
  PublishedFigure common{section.at("source").text()};
  common.keys = read_named_columns(frame, section.find("keys"), true);
  common.unstated = read_named_columns(frame, section.find("unstated"), true);
  if (const Value* expect = section.find("expect")) {
    const auto& names = verdict_names();
    common.expected = static_cast<Verdict>(std::ranges::find(names, expect->one_of(names)) - names.begin());
  }
  const Columns quantities = read_named_columns(frame, &section.at("values"), false);
  const Filter where(frame, section.find("where"));
  for (const Column column : where.columns()) {
    if (frame.role(column) == Role::setting) continue;
    section.at("where").refuse(
        fmt::format("where must name settings here, but {} is a result", frame.name(column)));
  }
  const Rows candidates = where.check(frame, frame.all_rows());

  std::vector<PublishedFigure> figures;
  for (const Value& line : section.at("figures").one_or_many()) {
    const std::vector<Value>& cells = line.items();
    if (cells.size() != common.keys.size() + quantities.size()) {
      line.refuse(fmt::format("this row has {} entries, but there are {} keys and {} values", cells.size(),
                              common.keys.size(), quantities.size()));
    }
    Filter keys;
    for (std::size_t i = 0; i < common.keys.size(); ++i) keys.require(common.keys[i], cells[i]);
    common.line = line;
    common.runs = keys.apply(frame, candidates);
    for (std::size_t i = 0; i < quantities.size(); ++i) {
      const Value& cell = cells[common.keys.size() + i];
      if (cell.str().empty()) continue;
      common.quantity = quantities[i];
      common.printed = Printed::read(cell);
      figures.push_back(common);
    }
  }
  return figures;
}

void check_published(const Frame& planned, const PublishedFigure& figure) {
  if (figure.runs.empty()) {
    Filter keys;
    for (std::size_t i = 0; i < figure.keys.size(); ++i) keys.require(figure.keys[i], figure.line.items()[i]);
    keys.check(planned, {});
    figure.line.refuse("no run of the grid has the settings of this row");
  }
  for (const Rows& reading : planned.group(figure.runs, figure.unstated)) {
    const Columns identity{planned.column("case"), planned.column("setting")};
    const std::vector<Rows> different = planned.group(reading, identity);
    if (different.size() == 1) continue;
    figure.line.refuse(fmt::format(
        "this row stands for different runs, such as {} and {}; name what differs in keys, where or unstated",
        quote(planned.describe(different[0].front(), identity)),
        quote(planned.describe(different[1].front(), identity))));
  }
}

}  // namespace splitbench::report
