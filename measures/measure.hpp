// All that the file of a measure needs: Gauge, which takes it during one run, and Measure, which declares it.
#pragma once

#include "measures/registry.hpp"
#include "measures/subject.hpp"

namespace splitbench {

/// x and u are the problem's own, whatever the route. Nothing here is counted or on the clock.
class Gauge {
 public:
  explicit Gauge(Subject& measured) : subject(measured) {}
  virtual ~Gauge() = default;

  /// Called once for each iterate, in order. NaN where there is no value.
  virtual double at(const Vector& x, const Vector& u) = 0;

  /// A measure that is known only after the step from its iterate gives its value in after_step().
  virtual bool looks_ahead() const { return false; }
  virtual double after_step() { return NAN; }

  /// Whether it can be infinite or NaN at a harmless point.
  virtual bool has_gaps() const { return false; }
  /// The value that at() just gave, with more care: for one that is recorded, or would end the run.
  virtual double refined(double value, const Vector& /*x*/, const Vector& /*u*/) { return value; }
  /// How far each value may be off, as it is measured from a reference run's answer.
  virtual double uncertainty() const { return 0; }
  /// Whether it gives NaN for values that such an answer's error could explain, as it cannot bound them.
  virtual bool has_withheld() const { return false; }
  /// Why a value within `threshold` does not show that (x, u) is a solution; nothing if it does.
  virtual std::string doubt(const Vector& x, const Vector& u, double threshold) {
    return subject.verifier.doubt(x, u, threshold, {});
  }

 protected:
  Subject& subject;
};

/// For MeasureEntry::start: a subclass of Gauge.
template <class G>
std::unique_ptr<Gauge> gauge(Subject& subject) {
  return std::make_unique<G>(subject);
}

/// For MeasureEntry::start: a function of the problem and the point.
std::function<std::unique_ptr<Gauge>(Subject&)> of_point(
    std::function<double(const Problem&, const Vector& x, const Vector& u)> formula);

/// The measure `name` in this run: the problem's own, the registry's, or else the method's own. So a name
/// means the same for all the methods on a problem. Throws Unavailable.
std::unique_ptr<Gauge> start_measure(const std::string& name, Subject& subject);

/// A constant of this type, at namespace scope, enters a measure into the registry.
struct Measure {
  explicit Measure(MeasureEntry entry, const char* file = __builtin_FILE()) {
    entry.source = file;
    Measures::add(std::move(entry));
  }
};

}  // namespace splitbench
