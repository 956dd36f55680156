#include "harness/report/data/sample.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/report/data/statistics.hpp"
#include "harness/report/text/numbers.hpp"

namespace splitbench::report {

Sample::Sample(const Frame& frame, const Rows& rows, Column column)
    : runs_(rows.size()), role_(frame.role(column)) {
  const bool depends_on_ending = role_ == Role::cost || role_ == Role::quality;
  for (const Row row : rows) {
    const Ending ending = depends_on_ending ? frame.ending(row) : Ending::solved;
    if (ending == Ending::solved) {
      ++solved_;
    } else {
      trouble_ = trouble_.empty() || trouble_ == frame.status(row) ? frame.status(row) : "unsolved";
    }
    std::optional<double> value = frame.number(row, column);
    if (ending == Ending::failed || (value && std::isnan(*value))) {
      value = infinity;
    } else if (std::holds_alternative<double>(frame.at(row, column))) {
      counts_ = false;
    }
    if (!value) continue;
    at_least_.push_back(*value);
    at_most_.push_back(ending == Ending::limit && role_ == Role::cost ? infinity : *value);
  }
}

Estimate Sample::estimate(const std::function<double(const std::vector<double>&)>& statistic) const {
  if (empty()) return {};
  const double low = statistic(at_least_);
  if (!std::isfinite(low)) return {};
  return {low, statistic(at_most_) != low};
}

Estimate Sample::quantile(double share) const {
  return estimate([share](const std::vector<double>& values) { return report::quantile(values, share); });
}

void Sample::charge_failures(double cost) {
  if (role_ == Role::cost) std::ranges::replace(at_least_, infinity, cost);
}

std::string Sample::format(const Estimate& estimate, int digits) const {
  if (!estimate.exists()) return empty() || trouble_.empty() ? "–" : trouble_;
  const double value = estimate.value;
  std::string number = significant(value, digits);
  if (counts_ && 2 * value == std::floor(2 * value)) number = shortest(value);
  if (role_ == Role::setting && shortest(value).size() < number.size()) number = shortest(value);
  return (estimate.is_bound ? ">" : "") + number;
}

std::string Sample::caveat() const {
  if (empty()) return "";
  if (solved_ < runs_ && runs_ > 1) return fmt::format(" ({}/{} solved)", solved_, runs_);
  if (at_least_.size() < runs_) return fmt::format(" ({}/{} have one)", at_least_.size(), runs_);
  // A lone ">20000" says by itself that the iterations ran out.
  const bool speaks_for_itself = role_ == Role::cost && trouble_ == "iteration-limit";
  if (solved_ == runs_ || speaks_for_itself || !std::isfinite(at_least_.front())) return "";
  return " (" + trouble_ + ")";
}

}  // namespace splitbench::report
