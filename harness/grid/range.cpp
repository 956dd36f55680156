#include "harness/grid/range.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace splitbench {
namespace {

constexpr int sure_digits = std::numeric_limits<double>::digits10;

// A large integer would lose digits on its way through a double.
long double exactly(const Value& number) {
  return number.is<std::int64_t>() ? static_cast<long double>(number.integer()) : number.real();
}

std::size_t gap_between(std::int64_t low, std::int64_t high) {
  return static_cast<std::size_t>(high) - static_cast<std::size_t>(low);
}

// Cut to the decimal places that are sure in a sum of terms as large as `term`: 0.3, not 0.30000000000000004.
double without_noise(long double value, long double term) {
  if (value == 0) return 0;
  const auto exponent = [](long double x) { return static_cast<int>(std::floor(std::log10(std::abs(x)))); };
  const int digits = sure_digits - std::max(0, exponent(term) - exponent(value));
  if (digits < 1) return 0;
  auto result = static_cast<double>(value);
  const std::string text = fmt::format("{:.{}e}", result, digits - 1);
  std::from_chars(text.data(), text.data() + text.size(), result);
  return result;
}

[[noreturn]] void refuse_size(const Value& table) {
  table.refuse(fmt::format("{} has too many values; the limit of a grid is {} runs", table.key, run_limit));
}

}  // namespace

Range::Range(const Parameter& declared, const Value& table) {
  table.allow_keys({"from", "to", "step", "points", "scale"});
  const bool counts = declared.keeps_integers && table.find("points") == nullptr &&
                      table.at("from").is<std::int64_t>() && table.at("to").is<std::int64_t>();
  const auto end = [&](const char* key) {
    const Value given{table.key, table.at(key).data, table.where};
    if (!given.is_number() || std::isinf(given.real())) {
      given.refuse(fmt::format("the ends of the range of {} must be finite numbers", table.key));
    }
    Value checked = declared.check(given);
    if (declared.keeps_integers) checked.data = counts ? given.data : given.real();
    return checked;
  };
  from_ = end("from");
  to_ = end("to");
  if (table.find("points") != nullptr) {
    read_points(table);
  } else if (from_.is<std::int64_t>() && table.find("scale") == nullptr) {
    read_step(table);
  } else {
    table.refuse(fmt::format("the range of {} needs the key \"points\", the number of its values{}",
                             table.key, table.find("step") != nullptr ? ", in place of \"step\"" : ""));
  }
}

void Range::read_step(const Value& table) {
  if (const Value* step = table.find("step")) {
    stride_ = static_cast<std::size_t>(parameter::integer("step", at_least(1), 1, "").check(*step).integer());
  }
  const std::int64_t from = from_.integer(), to = to_.integer();
  if (to < from) table.refuse(fmt::format("{} is an empty range: {} is less than {}", table.key, to, from));
  if (gap_between(from, to) / stride_ >= run_limit) refuse_size(table);
  size_ = strided_ = gap_between(from, to) / stride_ + 1;
}

void Range::read_points(const Value& table) {
  if (table.find("step") != nullptr) table.refuse(table.key + " takes step or points, not both");
  const Value points = parameter::integer("points", at_least(2), 2, "").check(table.at("points"));
  size_ = points_ = static_cast<std::size_t>(points.integer());
  if (points_ > run_limit) refuse_size(table);

  descending_ = exactly(to_) < exactly(from_);
  if (descending_) std::swap(from_, to_);
  const Value* scale = table.find("scale");
  logarithmic_ = scale != nullptr && scale->one_of({"linear", "log"}) == "log";
  if (logarithmic_ && from_.real() <= 0) {
    table.refuse(fmt::format("the ends of a logarithmic range must be positive, but {} has {}", table.key,
                             from_.str()));
  }
  if (from_.is<std::int64_t>()) {
    drop_repeated_integers();
  } else if (point(points_ - 1) - point(points_ - 2) <= 1e-13L * std::abs(point(points_ - 1))) {
    table.refuse(fmt::format("the ends of {} are too close for {} different values", table.key, points_));
  }
}

// The gaps never shrink. While they are below 1 the points round to every integer, and from then on each to
// one of its own.
void Range::drop_repeated_integers() {
  std::size_t low = 0, high = points_ - 1;
  while (low < high) {
    const std::size_t middle = (low + high) / 2;
    if (point(middle + 1) - point(middle) < 1) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  strided_ = gap_between(from_.integer(), std::llround(point(low))) + 1;
  size_ = strided_ + (points_ - 1 - low);
}

long double Range::point(std::size_t index) const {
  const long double from = exactly(from_), to = exactly(to_);
  if (index == 0) return from;
  if (index == points_ - 1) return to;
  const auto done = static_cast<long double>(index), all = static_cast<long double>(points_ - 1);
  return std::clamp(logarithmic_ ? from * std::pow(to / from, done / all) : from + (to - from) * done / all,
                    from, to);
}

std::int64_t Range::integer_at(std::size_t index) const {
  if (index >= strided_) return std::llround(point(points_ - (size_ - index)));
  return static_cast<std::int64_t>(static_cast<std::size_t>(from_.integer()) + index * stride_);
}

double Range::real_at(std::size_t index) const {
  const long double value = point(index);
  if (index == 0 || index == points_ - 1) return static_cast<double>(value);
  const long double share = static_cast<long double>(index) / static_cast<long double>(points_ - 1);
  const long double term = std::max(std::abs(from_.real()) * (1 - share), std::abs(to_.real()) * share);
  return without_noise(value, logarithmic_ ? value : term);
}

Value::Data Range::at(std::size_t index) const {
  if (descending_) index = size_ - 1 - index;
  if (from_.is<std::int64_t>()) return integer_at(index);
  return real_at(index);
}

}  // namespace splitbench
