// One column over several runs, some of which may not have finished. No run is dropped: one that stopped
// at a limit costs more than it spent, and one that failed is worse than any other.
#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "harness/report/data/frame.hpp"

namespace splitbench::report {

struct Estimate {
  double value = infinity;  // infinite if failed runs decide it
  bool is_bound = false;    // the true value is larger

  bool exists() const { return std::isfinite(value); }
  bool is_exact() const { return exists() && !is_bound; }
  /// Whether this is smaller whatever the unfinished runs would have cost.
  bool beats(const Estimate& other) const {
    return is_exact() && (other.is_bound ? value <= other.value : value < other.value);
  }
};

/// One run's value, negated if it is maximised, so that less is always better. It is infinite if the run
/// failed, is uncounted or its value is not finite, and there is none if the run has no such value.
std::optional<Estimate> loss_of(const Frame& frame, Row run, Column column);

class Sample {
 public:
  Sample(const Frame& frame, const Rows& rows, Column column);

  /// True if no run has a value here, as with `objective` on a problem that has none.
  bool empty() const { return at_least_.empty(); }
  std::size_t runs() const { return runs_; }
  std::size_t solved() const { return solved_; }
  /// Each run's value or lower bound.
  const std::vector<double>& values() const { return at_least_; }
  /// The values that are finite and no bounds.
  std::vector<double> exact_values() const;
  bool has_failure() const;
  /// The infinity at which failed runs lie.
  double worst() const { return sign_ * infinity; }
  /// The estimate as it competes: less is better.
  Estimate merit(const Estimate& estimate) const;

  /// Of a statistic that grows with each value.
  Estimate estimate(const std::function<double(const std::vector<double>&)>& statistic) const;
  Estimate quantile(double share) const;
  Estimate median() const { return quantile(0.5); }
  /// Gives the failed runs a finite lower bound, so that a mean exists.
  void charge_failures(double cost);

  /// "213", ">20000" or "8.92e-7"; the runs' status if the estimate does not exist.
  std::string format(const Estimate& estimate, int digits) const;
  /// What a reader must know beside the number: " (2/5 solved)", or nothing.
  std::string caveat() const;

 private:
  std::vector<double> at_least_, at_most_;
  std::size_t runs_, solved_ = 0;
  Role role_;
  double sign_ = 1;  // −1 for a maximised objective
  bool counts_ = true, cut_short_ = false, has_uncounted_ = false;
  std::string trouble_;  // the status of the unsolved runs
};

}  // namespace splitbench::report
