#include "harness/run/recorder.hpp"

namespace splitbench {
namespace {

std::unique_ptr<Gauge> gauge_if_any(const std::string& name, Subject& subject) {
  try {
    return start_measure(name, subject);
  } catch (const Unavailable&) {
    return nullptr;
  } catch (const Failure&) {
    return nullptr;  // no reference run found the answer, which the record's sources say
  }
}

}  // namespace

Recorder::Recorder(const Recording& recording, const std::string& stop_measure, Subject& subject)
    : shield_(recording.shield), names_(recording.measures), tracer_(recording.every) {
  std::erase(names_, stop_measure);
  for (const std::string& name : names_) gauges_.push_back(gauge_if_any(name, subject));
  row_.values.resize(names_.size(), NAN);
}

void Recorder::take_measures(const Vector& x, const Vector& u) {
  const auto take = [&] {
    for (std::size_t i = 0; i < gauges_.size(); ++i) {
      row_.values[i] = gauges_[i] ? gauges_[i]->refined(gauges_[i]->at(x, u), x, u) : NAN;
    }
  };
  shield_ ? shield_(take) : take();
}

void Recorder::finish(Record& record) {
  record.trace = tracer_.finish(row_);
  for (std::size_t i = 0; i < names_.size(); ++i) {
    record.recorded.push_back({names_[i], gauges_[i] ? tracer_.take_column(i) : std::vector<double>()});
  }
}

}  // namespace splitbench
