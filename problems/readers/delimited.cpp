#include "problems/readers/delimited.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/text.hpp"
#include "problems/readers/entries.hpp"
#include "problems/readers/layout.hpp"
#include "problems/readers/numerals.hpp"
#include "problems/readers/preamble.hpp"
#include "problems/readers/records.hpp"

namespace splitbench::readers {
namespace {

class Cells {
 public:
  Cells(const Source& source, const Layout& layout)
      : source_(source), layout_(layout), records_(source, layout.delimiter, layout.first_line) {}

  bool next_row() {
    while (records_.next(record_)) {
      if (!record_.comment) return true;
    }
    return false;
  }
  std::size_t line() const { return record_.line; }
  std::string_view text(std::size_t column) const { return record_.cells.at(layout_.first_cell + column); }

  double number(std::size_t column, bool may_be_infinite = false) const {
    const std::optional<double> value = parse_cell(text(column), layout_.decimal, layout_.delimiter == ';');
    if (value && (may_be_infinite ? !std::isnan(*value) : std::isfinite(*value))) return *value;
    const std::string cell = fmt::format("cell {}", layout_.first_cell + column + 1);
    if (text(column).empty()) source_.refuse(line(), cell + " is empty");
    source_.refuse(line(), fmt::format("{}, {}, is not a {}number{}", cell, quote(text(column)),
                                       value ? "finite " : "", value ? "" : advice(column)));
  }

 private:
  std::string advice(std::size_t column) const {
    if (parse_cell(text(column), layout_.decimal == '.' ? ',' : '.', false)) {
      return fmt::format(" with the file's decimal mark \"{}\"; if that is wrong, set decimal",
                         layout_.decimal);
    }
    if (line() != layout_.first_line || !layout_.names.empty()) return {};
    return "; if this line is a header or a title, set header = true or skip = " + std::to_string(line());
  }

  const Source& source_;
  const Layout& layout_;
  Records records_;
  Record record_;
};

// Excel may start a file with "sep=;".
Format with_declared_delimiter(const Source& source, Format format) {
  const std::string start = lower_case(std::string_view(source.text).substr(0, 6));
  if (start.size() == 6 && start.starts_with("sep=") && start[5] == '\n' && start[4] != '\n' &&
      start[4] != '"') {
    format.delimiter = format.delimiter.value_or(start[4]);
    format.skip = std::max<std::size_t>(format.skip, 1);
  }
  return format;
}

std::size_t target_column(const Source& source, const Layout& layout, const Target& target) {
  const auto width = static_cast<std::int64_t>(layout.columns);
  if (const auto* number = std::get_if<std::int64_t>(&target)) {
    if (*number == 0 || *number > width || *number < -width) {
      source.refuse(layout.first_line,
                    fmt::format("target = {} is out of range: the columns are 1 to {}", *number, width));
    }
    return static_cast<std::size_t>(*number > 0 ? *number - 1 : width + *number);
  }
  const auto& name = std::get<std::string>(target);
  if (layout.names.empty()) {
    source.refuse(layout.first_line,
                  fmt::format("no header above this row names its {} columns, so there is no column {}; "
                              "give target as a number: 1 for the first column, -1 for the last",
                              width, quote(name)));
  }
  const auto matches = std::ranges::count(layout.names, name);
  if (matches > 1)
    source.refuse(layout.header_line,
                  fmt::format("{} columns are named {}; give target as a number", matches, quote(name)));
  if (matches == 0) {
    std::vector<std::string> names;
    for (const std::string_view each : layout.names) names.emplace_back(each.substr(0, 80));
    source.refuse(layout.header_line, unknown_name("target column", name, names));
  }
  return static_cast<std::size_t>(std::ranges::find(layout.names, name) - layout.names.begin());
}

// The number of each word in a column of words; nothing if the column starts with a number.
std::map<std::string_view, double> number_classes(const Source& source, const Layout& layout,
                                                  std::size_t column) {
  std::map<std::string_view, double> classes;
  for (Cells cells(source, layout); cells.next_row();) {
    const std::string_view word = cells.text(column);
    if (!word.empty() && !looks_numeric(word, layout.delimiter)) {
      classes.emplace(word, 0);
    } else if (classes.empty()) {
      break;
    } else {
      source.refuse(cells.line(),
                    fmt::format("the target {} is not a word, as those above are", quote(word)));
    }
  }
  double next = 0;
  for (auto& entry : classes) entry.second = next++;
  return classes;
}

}  // namespace

arma::sp_mat read_delimited(const Source& source, const Format& format, const Shape& shape) {
  const Layout layout = find_layout(source, with_declared_delimiter(source, format), shape, nullptr);
  Entries entries(source);
  Cells cells(source, layout);
  for (std::size_t i = 0; cells.next_row(); ++i) {
    for (std::size_t j = 0; j < layout.columns; ++j) {
      if (const double value = cells.number(j, shape.bounds); value != 0)
        entries.add(i, j, value, cells.line());
    }
  }
  return entries.assemble(layout.rows, layout.columns);
}

Samples read_delimited_samples(const Source& source, const Format& format, const Target& target,
                               bool classes) {
  const Layout layout = find_layout(source, with_declared_delimiter(source, format), {}, &target);
  if (layout.columns < 2)
    source.refuse(layout.first_line, "there is one column, but a target and features are needed");
  const std::size_t column = target_column(source, layout, target);
  const auto words = classes ? number_classes(source, layout, column) : std::map<std::string_view, double>();
  Samples samples{.targets = arma::vec(layout.rows)};
  Entries entries(source);
  Cells cells(source, layout);
  for (std::size_t i = 0; cells.next_row(); ++i) {
    samples.lines.push_back(cells.line());
    samples.targets(i) = words.empty() ? cells.number(column) : words.at(cells.text(column));
    for (std::size_t j = 0; j + 1 < layout.columns; ++j) {
      if (const double value = cells.number(j < column ? j : j + 1); value != 0)
        entries.add(i, j, value, cells.line());
    }
  }
  samples.features = entries.assemble(layout.rows, layout.columns - 1);
  return samples;
}

}  // namespace splitbench::readers
