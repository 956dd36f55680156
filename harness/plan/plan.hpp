// A grid's runs in order: problems outermost, then algorithms, then the stop's axes.
// A run is made when it is asked for, so a plan is as small as its grid.
#pragma once

#include <algorithm>

#include "harness/grid/grid.hpp"

namespace splitbench {

/// Every combination of every family's axes, numbered.
template <class Entry>
class Sweep {
 public:
  explicit Sweep(std::vector<Family<Entry>> families) : families_(std::move(families)) {
    for (const auto& family : families_) {
      starts_.push_back(size_);
      size_ += static_cast<std::size_t>(count_combinations(family.axes));
    }
  }

  std::size_t size() const { return size_; }
  const Family<Entry>& family(std::size_t index) const { return families_[position(index)]; }
  std::vector<Value> values(std::size_t index) const {
    return combination(family(index).axes, index - starts_[position(index)]);
  }

 private:
  std::size_t position(std::size_t index) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(starts_, index) - starts_.begin()) - 1;
  }

  std::vector<Family<Entry>> families_;
  std::vector<std::size_t> starts_;
  std::size_t size_ = 0;
};

class Plan {
 public:
  /// Throws InputError for too many runs.
  explicit Plan(Grid grid);

  const Grid& grid() const { return grid_; }
  std::size_t size() const { return instances() * runs_per_instance(); }
  /// Throws InputError if a required parameter is missing.
  Run run(std::size_t index) const;
  const Family<ProblemEntry>& problem(std::size_t index) const { return problems_.family(instance(index)); }
  const Family<AlgorithmEntry>& algorithm(std::size_t index) const {
    return algorithms_.family(method(index));
  }

  /// A problem instance has consecutive runs.
  std::size_t instances() const { return problems_.size(); }
  std::size_t runs_per_instance() const { return algorithms_.size() * stops_; }
  std::size_t instance(std::size_t index) const { return index / runs_per_instance(); }

  /// Throws InputError for an instance that needs more than `memory` bytes, or that its problem refuses.
  void check_instances(double memory) const;

 private:
  std::size_t method(std::size_t index) const { return index % runs_per_instance() / stops_; }
  Parameters problem_parameters(std::size_t instance) const;

  Grid grid_;
  Sweep<ProblemEntry> problems_;
  Sweep<AlgorithmEntry> algorithms_;
  std::size_t stops_;
};

/// Throws InputError if a run on this instance would take more than `memory` bytes.
void require_memory(const ProblemEntry& problem, const Parameters& parameters, double memory,
                    const Location& where);

/// "512 MiB", "1.5 GiB".
std::string format_bytes(double bytes);

/// "tseng (alpha = 1) on rotation": the run's names, and its values on the axes that vary.
std::string describe_run(const Plan& plan, std::size_t index);

}  // namespace splitbench
