// The measures that a run records beside its stop measure.
#pragma once

#include "harness/run/tracer.hpp"
#include "measures/measure.hpp"

namespace splitbench {

class Recorder {
 public:
  /// A measure that does not apply to the run is kept without values.
  Recorder(const Recording& recording, const std::string& stop_measure, Subject& subject);

  /// Begins the row of an iterate, whose point() the caller fills in.
  void measure(const Vector& x, const Vector& u) {
    if (!gauges_.empty()) take_measures(x, u);
  }
  /// Fills in the measures that look ahead, once the step from that iterate is taken.
  void after_step() {
    for (std::size_t i = 0; i < gauges_.size(); ++i) {
      if (gauges_[i] && gauges_[i]->looks_ahead()) row_.values[i] = gauges_[i]->after_step();
    }
  }
  TracePoint& point() { return row_.point; }
  /// The row is complete, and another follows.
  void add_row() { tracer_.add(row_); }

  /// The row at hand is the last.
  void finish(Record& record);

 private:
  void take_measures(const Vector& x, const Vector& u);

  decltype(Recording::shield) shield_;
  std::vector<std::string> names_;
  std::vector<std::unique_ptr<Gauge>> gauges_;  // null for one that does not apply
  Tracer tracer_;
  Tracer::Row row_;
};

}  // namespace splitbench
