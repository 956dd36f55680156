#include "harness/report/data/sample.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "harness/report/data/statistics.hpp"
#include "harness/report/text/numbers.hpp"

namespace splitbench::report {

std::optional<Estimate> loss_of(const Frame& frame, Row run, Column column) {
  const Role role = frame.role(column);
  const Ending ending = frame.ending(run, column);
  if (ending == Ending::failed && depends_on_stop(role)) return Estimate{};
  // The set-up of a run that could not start, or broke off, was not free.
  if (ending == Ending::failed && frame.is_timing(column) && frame.status(run) != "diverged") return {};
  const std::optional<double> value = frame.number(run, column);
  if (!value) return {};
  if (!std::isfinite(*value)) return Estimate{};
  // Even with a tolerance of 0, the time limit leaves iterations undone.
  const bool unfinished = ending == Ending::limit || frame.status(run) == "time-limit";
  return Estimate{frame.is_maximised(run, column) ? -*value : *value, unfinished && role == Role::cost};
}

Sample::Sample(const Frame& frame, const Rows& rows, Column column)
    : runs_(rows.size()), role_(frame.role(column)) {
  for (const Row row : rows) {
    const bool solved = !depends_on_stop(role_) || frame.ending(row, column) == Ending::solved;
    const bool uncounted = frame.is_uncounted(row, column);
    has_uncounted_ = has_uncounted_ || uncounted;
    if (solved) {
      ++solved_;
    } else {
      const std::string status = uncounted ? "uncounted" : frame.status(row);
      trouble_ = trouble_.empty() || trouble_ == status ? status : "unsolved";
    }
    const std::optional<Estimate> loss = loss_of(frame, row, column);
    if (!loss) continue;
    if (loss->exists() && std::holds_alternative<double>(frame.at(row, column))) counts_ = false;
    cut_short_ = cut_short_ || (solved && loss->is_bound);
    sign_ = frame.is_maximised(row, column) ? -1 : 1;
    at_least_.push_back(sign_ * loss->value);
    at_most_.push_back(loss->is_bound ? infinity : at_least_.back());
  }
}

std::vector<double> Sample::exact_values() const {
  std::vector<double> exact = at_most_;
  std::erase_if(exact, [](double value) { return std::isinf(value); });
  return exact;
}

bool Sample::has_failure() const {
  return std::ranges::any_of(at_least_, [](double value) { return std::isinf(value); });
}

Estimate Sample::merit(const Estimate& estimate) const {
  return estimate.exists() ? Estimate{sign_ * estimate.value, estimate.is_bound} : estimate;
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
  std::vector<std::string> parts;
  if (solved_ < runs_ && runs_ > 1)
    parts.push_back(
        fmt::format("{}/{} solved{}", solved_, runs_, has_uncounted_ ? " with counted calls" : ""));
  if (at_least_.size() < runs_) parts.push_back(fmt::format("{}/{} have one", at_least_.size(), runs_));
  if (cut_short_) parts.emplace_back("time-limit");
  if (!parts.empty()) return fmt::format(" ({})", fmt::join(parts, ", "));
  // A lone ">20000" says by itself that the iterations ran out.
  const bool speaks_for_itself = role_ == Role::cost && trouble_ == "iteration-limit";
  if (solved_ == runs_ || speaks_for_itself || !std::isfinite(at_least_.front())) return "";
  return " (" + trouble_ + ")";
}

}  // namespace splitbench::report
