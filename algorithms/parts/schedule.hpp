// A parameter that changes with the iteration.
#pragma once

#include <cmath>

namespace splitbench {

/// The sequence limit + (first − limit)/n^power, for n = 1, 2, ...
class Schedule {
 public:
  Schedule(double first, double limit, double power) : first_(first), limit_(limit), power_(power) {}

  double next() {
    ++n_;
    return first_ == limit_ ? limit_ : limit_ + (first_ - limit_) / std::pow(n_, power_);
  }

  double first() const { return first_; }
  double limit() const { return limit_; }
  double power() const { return power_; }

 private:
  double first_, limit_, power_, n_ = 0;
};

}  // namespace splitbench
