// Keeps a run's trace short without losing its shape.
#pragma once

#include "harness/run/run.hpp"

namespace splitbench {

/// Keeps iterations 0 to 256. From then on it keeps the highest and the lowest point of each stretch of
/// k/64 iterations: about 300 points for each tenfold in k.
class Tracer {
 public:
  void add(const TracePoint& point) {
    if (point.iteration >= stretch_end_) {
      flush();
      stretch_end_ = point.iteration + (point.iteration <= 256 ? 1 : point.iteration / 64);
      lowest_ = highest_ = point;
    } else if (point.measure < lowest_.measure) {
      lowest_ = point;
    } else if (point.measure > highest_.measure) {
      highest_ = point;
    }
  }

  Trace finish(const TracePoint& last) {
    flush();
    keep(last);
    return std::move(trace_);
  }

 private:
  void flush() {
    if (stretch_end_ == 0) return;
    const bool rising = lowest_.iteration < highest_.iteration;
    keep(rising ? lowest_ : highest_);
    keep(rising ? highest_ : lowest_);
  }

  void keep(const TracePoint& point) {
    if (trace_.empty() || trace_.back().iteration < point.iteration) trace_.push_back(point);
  }

  Trace trace_;
  TracePoint lowest_, highest_;
  std::int64_t stretch_end_ = 0;
};

}  // namespace splitbench
