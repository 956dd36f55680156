#include "harness/report/data/filter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "harness/report/text/numbers.hpp"

namespace splitbench::report {
namespace {

bool is_range(const Value& value) {
  return value.is<Value::Table>() && (value.find("from") != nullptr || value.find("to") != nullptr);
}

double range_end(const Value& range, std::string_view end, double open) {
  return range.find(end) != nullptr ? range.at(end).real() : open;
}

bool cell_matches(const Frame& frame, Row row, Column column, const Value& wanted) {
  if (wanted.is<std::string>() || wanted.is<bool>()) return frame.text(row, column) == wanted.str();
  const std::optional<double> value = frame.number(row, column);
  if (!value) return false;
  if (wanted.is_number()) return *value == wanted.real();
  return range_end(wanted, "from", -infinity) <= *value && *value <= range_end(wanted, "to", infinity);
}

std::string describe_wanted(const Value& wanted) {
  if (wanted.is<double>()) return shortest(wanted.real());
  if (!is_range(wanted)) return wanted.str();
  return shortest(range_end(wanted, "from", -infinity)) + " to " +
         shortest(range_end(wanted, "to", infinity));
}

void check_wanted(const Frame& planned, Column column, const Value& wanted) {
  const std::string name = planned.short_name(column);
  if (name == "status") wanted.one_of(status_names());
  if (name == "theory") wanted.one_of(theory_names());
  if (planned.role(column) != Role::setting) return;
  const Rows all = planned.all_rows();
  if (std::ranges::any_of(all, [&](Row row) { return cell_matches(planned, row, column, wanted); })) return;
  if (!wanted.is<std::string>()) wanted.refuse(fmt::format("no run has {} = {}", name, wanted.str()));
  std::vector<std::string> present;
  for (const Rows& same : planned.group(all, {column})) present.push_back(planned.text(same.front(), column));
  wanted.refuse(unknown_name(name, wanted.text(), present));
}

}  // namespace

Filter::Filter(const Frame& frame, const Value* conditions) {
  if (conditions == nullptr) return;
  for (const Value& entry : conditions->entries()) {
    if (!entry.is<Value::Table>() || is_range(entry)) {
      require(frame.find_column(entry.key, entry), entry);
      continue;
    }
    // TOML reads the key problem.m as a table within a table.
    for (const Value& inner : entry.entries())
      require(frame.find_column(entry.key + '.' + inner.key, inner), inner);
  }
}

void Filter::require(Column column, const Value& wanted) {
  conditions_.push_back({column, wanted.one_or_many()});
  for (const Value& value : conditions_.back().wanted) {
    if (value.is<Value::Table>()) {
      value.allow_keys({"from", "to"});
      for (const Value& end : value.entries()) end.real();
    } else if (!value.is<std::string>() && !value.is<bool>()) {
      value.real();
    }
  }
}

Columns Filter::columns() const {
  Columns result;
  for (const Condition& condition : conditions_) result.push_back(condition.column);
  return result;
}

bool Filter::takes(const Frame& frame, Row row) const {
  return std::ranges::all_of(conditions_, [&](const Condition& condition) {
    return std::ranges::any_of(condition.wanted, [&](const Value& wanted) {
      return cell_matches(frame, row, condition.column, wanted);
    });
  });
}

Rows Filter::apply(const Frame& frame, const Rows& rows) const {
  Rows taken;
  std::ranges::copy_if(rows, std::back_inserter(taken), [&](Row row) { return takes(frame, row); });
  return taken;
}

std::string Filter::str(const Frame& frame) const {
  std::vector<std::string> parts;
  for (const Condition& condition : conditions_) {
    std::vector<std::string> values;
    for (const Value& wanted : condition.wanted) {
      values.push_back(describe_wanted(wanted));
    }
    parts.push_back(fmt::format("{} = {}", frame.short_name(condition.column), fmt::join(values, ", ")));
  }
  return fmt::format("{}", fmt::join(parts, " and "));
}

Rows Filter::check(const Frame& planned, const Rows& rows) const {
  Filter known;
  for (const Condition& condition : conditions_) {
    for (const Value& wanted : condition.wanted) check_wanted(planned, condition.column, wanted);
    if (planned.role(condition.column) == Role::setting) known.conditions_.push_back(condition);
  }
  return known.apply(planned, rows);
}

}  // namespace splitbench::report
