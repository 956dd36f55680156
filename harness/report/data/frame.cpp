#include "harness/report/data/frame.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "core/text.hpp"
#include "harness/report/data/naming.hpp"
#include "harness/report/text/numbers.hpp"
#include "harness/run/measure_names.hpp"

namespace splitbench::report {
namespace {

using Names = std::set<std::string_view>;
const Names naming_columns{"problem", "algorithm", "label",    "problem_label",
                           "setting", "case",      "instance", "objective_sense"};
const Names outcome_texts{"route",           "theory",       "reason",
                          "status",          "message",      "optimum_source",
                          "solution_source", "bound_source", "algorithm_language",
                          "problem_language"};
const Names call_counts{"forward_evaluations", "resolvent_evaluations", "linear_applications",
                        "function_values",     "oracle_calls",          "inner_iterations"};

bool is_evaluated(const std::string& name) { return name.starts_with("evaluated."); }
bool is_final(const std::string& name) { return name.starts_with("final."); }

// The short names belong to the settings.
std::string without_prefix(const std::string& name) {
  return is_evaluated(name) || is_final(name) ? name : name.substr(name.find('.') + 1);
}

Role role_of(const std::string& name) {
  if (is_evaluated(name)) return Role::fact;
  if (is_final(name)) return Role::quality;
  if (naming_columns.contains(name) || name.find('.') != std::string::npos) return Role::setting;
  const Names facts{"unknowns", "setup_seconds", "timed_setup_seconds", "timed_spread"};
  if (outcome_texts.contains(name) || facts.contains(name)) return Role::fact;
  const Names qualities{"measure", "residual", "error", "error_inf", "objective"};
  return qualities.contains(name) ? Role::quality : Role::cost;
}

}  // namespace

Frame::Frame(const Results& results)
    : results_(results),
      first_derived_(results.columns().size()),
      names_(results.columns()),
      status_(column("status")),
      tolerance_(column("stop.tolerance")),
      objective_(column("objective")),
      unknowns_(column("unknowns")),
      iterations_(column("iterations")),
      calls_(column("oracle_calls")) {
  names_.insert(names_.end(), {"setting", "case", "instance", "objective_sense"});
  sense_ = column("objective_sense");
  for (const char* timed : {"timed_seconds", "timed_spread", "timed_setup_seconds"}) {
    if (!results.column(timed)) names_.emplace_back(timed);
  }
  own_clock_ = {{column("timed_seconds"), column("seconds")},
                {column("timed_setup_seconds"), column("setup_seconds")}};
  for (const std::string& each : names_) roles_.push_back(role_of(each));
  derived_.push_back(name_settings(*this));
  derived_.push_back(name_problems(*this, Seeds::pooled));
  derived_.push_back(name_problems(*this, Seeds::apart));
  find_lost_sizes();
}

// From the other runs of the instance, or else from those of its case if they agree.
void Frame::find_lost_sizes() {
  const auto is_lost = [&](Row row) { return number(row, unknowns_).value_or(0) == 0; };
  const Rows all = all_rows();
  if (std::ranges::none_of(all, is_lost) || std::ranges::all_of(all, is_lost)) return;
  for (const char* kin : {"instance", "case"}) {
    for (const Rows& rows : group(all, {column(kin)})) {
      std::set<Cell> sizes;
      for (const Row row : rows) {
        if (!is_lost(row)) sizes.insert(at(row, unknowns_));
      }
      for (const Row row : rows) {
        if (sizes.size() == 1 && is_lost(row)) lost_sizes_[row] = *sizes.begin();
      }
    }
  }
}

Rows Frame::all_rows() const {
  Rows rows(results_.size());
  std::iota(rows.begin(), rows.end(), Row{0});
  return rows;
}

Column Frame::column(std::string_view name) const {
  const auto found = std::ranges::find(names_, name);
  if (found == names_.end()) throw std::logic_error(fmt::format("the runs have no column {}", name));
  return static_cast<Column>(found - names_.begin());
}

Column Frame::find_column(const std::string& name, const Value& source) const {
  if (std::ranges::find(names_, name) != names_.end()) return column(name);
  std::vector<std::string> meant;
  std::ranges::copy_if(names_, std::back_inserter(meant),
                       [&](const std::string& full) { return without_prefix(full) == name; });
  if (meant.size() == 1) return column(meant.front());
  if (!meant.empty()) {
    source.refuse(fmt::format("the column {} is ambiguous; write {}", quote(name), fmt::join(meant, " or ")));
  }
  if (results_.column("final." + name)) return column("final." + name);
  std::vector<std::string> valid = names_;
  std::ranges::transform(names_, std::back_inserter(valid), without_prefix);
  source.refuse(unknown_name("column", name, valid));
}

std::string Frame::short_name(Column column) const {
  const std::string brief = without_prefix(name(column));
  const auto same = [&](const std::string& full) {
    return full.ends_with(brief) && without_prefix(full) == brief;
  };
  return std::ranges::count_if(names_, same) == 1 ? brief : name(column);
}

bool Frame::holds_text(Column column) const {
  if (naming_columns.contains(name(column)) || outcome_texts.contains(name(column))) return true;
  return std::ranges::any_of(
      all_rows(), [&](Row row) { return std::holds_alternative<std::string_view>(at(row, column)); });
}

bool Frame::is_timing(Column column) const {
  return name(column).find('.') == std::string::npos &&
         (name(column).ends_with("seconds") || is_retimed(column));
}

bool Frame::awaits_timing(Row row) const {
  return ending(row) != Ending::failed && !number(row, column("timed_seconds"));
}

bool Frame::is_maximised(Row row, Column column) const {
  if (is_final(name(column))) return is_maximised_measure(name(column).substr(name(column).find('.') + 1));
  return column == objective_ && results_.maximises && results_.maximises(row);
}

Cell Frame::stored(Row row, Column column) const {
  if (column < first_derived_) return results_.at(row, column);
  if (column >= first_derived_ + derived_.size()) return {};
  return std::string_view(derived_[column - first_derived_][row]);
}

Cell Frame::at(Row row, Column column) const {
  if (column == sense_) return std::string_view(is_maximised(row, objective_) ? "maximised" : "minimised");
  if (column == unknowns_ && lost_sizes_.contains(row)) return lost_sizes_.at(row);
  if (own_clock_.contains(column) && stored(row, status_) == Cell(std::string_view("time-limit"))) {
    return stored(row, own_clock_.at(column));
  }
  return stored(row, column);
}

std::optional<double> Frame::number(Row row, Column column) const {
  const Cell cell = at(row, column);
  if (const auto* count = std::get_if<std::int64_t>(&cell)) return static_cast<double>(*count);
  if (const auto* real = std::get_if<double>(&cell)) return *real;
  return std::nullopt;
}

std::string Frame::text(Row row, Column column) const {
  const Cell cell = at(row, column);
  if (const auto* count = std::get_if<std::int64_t>(&cell)) return std::to_string(*count);
  if (const auto* real = std::get_if<double>(&cell)) return shortest(*real);
  if (const auto* words = std::get_if<std::string_view>(&cell)) return std::string(*words);
  return "";
}

Cell Frame::key(Row row, Column column) const {
  const std::optional<double> value = number(row, column);
  if (!value) return at(row, column);
  return std::isnan(*value) ? Cell(std::string_view("nan")) : Cell(*value);
}

Ending Frame::ending(Row row) const {
  const std::string word = status(row);
  if (word == "converged") return Ending::solved;
  if (!word.ends_with("-limit")) return Ending::failed;
  return number(row, tolerance_) == 0.0 ? Ending::solved : Ending::limit;
}

bool Frame::is_uncounted(Row row, Column column) const {
  return number(row, calls_) == 0.0 && number(row, iterations_) > 0.0 && call_counts.contains(name(column)) &&
         ending(row) != Ending::failed;
}

std::string Frame::status(Row row) const {
  const std::string word = text(row, status_);
  return word.empty() ? "not run" : word;
}

std::vector<Rows> Frame::group(const Rows& rows, const Columns& by) const {
  if (rows.empty()) return {};
  std::vector<Rows> groups{rows};
  for (const Column splitter : by) {
    std::vector<Rows> finer;
    for (const Rows& coarse : groups) {
      std::map<Cell, std::size_t> places;
      for (const Row row : coarse) {
        const auto [place, fresh] = places.try_emplace(key(row, splitter), finer.size());
        if (fresh) finer.emplace_back();
        finer[place->second].push_back(row);
      }
    }
    groups = std::move(finer);
  }
  return groups;
}

std::string Frame::describe(Row row, const Columns& columns) const {
  std::vector<std::string> parts;
  for (const Column each : columns) {
    const std::string value = text(row, each);
    if (value.empty()) continue;
    parts.push_back(naming_columns.contains(name(each)) ? value : short_name(each) + " = " + value);
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace splitbench::report
