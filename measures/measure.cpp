#include "measures/measure.hpp"

#include <fmt/format.h>

namespace splitbench {
namespace {

class FunctionGauge : public Gauge {
 public:
  FunctionGauge(Subject& measured, PointFunction value, BlindSpots blind_to = {})
      : Gauge(measured), value_(std::move(value)), blind_to_(blind_to) {}

  double at(const Vector& x, const Vector& u) override { return value_(x, u); }
  bool has_gaps() const override { return true; }
  std::string doubt(const Vector& x, const Vector& u, double threshold) override {
    return subject.verifier.doubt(x, u, threshold, blind_to_);
  }

 private:
  PointFunction value_;
  BlindSpots blind_to_;
};

}  // namespace

std::function<std::unique_ptr<Gauge>(Subject&)> of_point(
    std::function<double(const Problem&, const Vector& x, const Vector& u)> formula) {
  return [formula = std::move(formula)](Subject& subject) {
    return std::make_unique<FunctionGauge>(subject, std::bind_front(formula, std::cref(subject.problem)));
  };
}

std::unique_ptr<Gauge> start_measure(const std::string& name, Subject& subject) {
  if (const auto own = subject.problem.measures.find(name); own != subject.problem.measures.end()) {
    return std::make_unique<FunctionGauge>(subject, own->second);
  }
  try {
    if (const MeasureEntry* entry = Measures::find(name); entry != nullptr && entry->start)
      return entry->start(subject);
    const std::function<double()> own = subject.method.measure(name);
    if (!own) throw Unavailable("is given by neither this method nor this problem");
    // What a method computes in its step may be 0 before the first.
    return std::make_unique<FunctionGauge>(
        subject, [own](const Vector&, const Vector&) { return own(); }, BlindSpots{.standstill = true});
  } catch (const Unavailable& lack) {
    throw Unavailable(fmt::format("the measure {} {}", name, lack.what()));
  }
}

}  // namespace splitbench
