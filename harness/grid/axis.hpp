// The values that one key of a grid takes, and the combinations of several keys.
#pragma once

#include <vector>

#include "core/parameters.hpp"

namespace splitbench {

inline constexpr std::size_t run_limit = 1'000'000;

class Axis {
 public:
  /// Reads a value, a list, a range of integers or a glob. Throws InputError for any bad value in it.
  Axis(const Parameter& declared, const Value& given);

  const std::string& name() const { return values_.front().key; }
  std::size_t size() const { return size_; }
  Value at(std::size_t index) const;

 private:
  void read_range(const Parameter& declared, const Value& range);

  std::vector<Value> values_;  // of a range, only the first
  std::int64_t stride_ = 0;
  std::size_t size_ = 0;
};

/// As a real number, because an oversized grid must be counted without overflow before it is refused.
double count_combinations(const std::vector<Axis>& axes);

/// One value of each axis. The last axis varies fastest.
std::vector<Value> combination(const std::vector<Axis>& axes, std::size_t index);

}  // namespace splitbench
