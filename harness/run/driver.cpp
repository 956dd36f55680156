#include "harness/run/driver.hpp"

#include <fmt/format.h>

#include "harness/run/clock.hpp"
#include "harness/run/gauge.hpp"
#include "harness/run/tracer.hpp"

namespace splitbench {
namespace {

class Driver {
 public:
  Driver(Pairing& pairing, const Stop& stop, std::optional<double> optimum, const Observer& observer)
      : pairing_(pairing),
        method_(pairing.method()),
        stop_(stop),
        observer_(observer),
        gauge_(pairing.problem(), stop.measure, optimum),
        x_(pairing.problem().start),
        u_(pairing.problem().dual_size()),
        setup_before_(pairing.work().setup_seconds) {
    if (looks_ahead() && method_.trial() == nullptr) {
      throw Unavailable("the measure step-inf needs a forward-backward point x(α), and the method has none");
    }
  }

  Record run() {
    Record record;
    try {
      iterate(record);
    } catch (...) {
      record_exception(record);
    }
    pairing_.describe(record);
    record.iterations = now_.iteration;
    record.seconds = method_seconds();
    record.trace = tracer_.finish(last_judged_);
    return record;
  }

 private:
  void iterate(Record& record) {
    std::optional<Status> end = judge(x_, u_);
    while (!end) {
      if (!looks_ahead()) step();
      ++now_.iteration;
      const Pairing::Point point = pairing_.point();
      end = looks_ahead() ? judge(x_ = point.x, u_ = point.u) : judge(point.x, point.u);
    }
    if (!looks_ahead() && now_.iteration > 0) {
      x_ = pairing_.point().x;
      u_ = pairing_.point().u;
    }
    gauge_.summarise(x_, u_, record);
    record.measure = now_.measure;
    record.status = *end;
    record.message = explain(*end);
    if (*end == Status::converged) check_solvable(record);
  }

  // A loose or relative tolerance, or a wrong optimal value, can be met where there is no solution.
  void check_solvable(Record& record) const {
    const auto& search = pairing_.problem().obstruction;
    const std::string obstruction = search ? search() : "";
    if (obstruction.empty()) return;
    record.status = Status::diverged;
    record.message = fmt::format("{}, although {}", obstruction, record.message);
  }

  // step-inf at x^k is known only after the step from x^k, so that step is taken before the test.
  bool looks_ahead() const { return stop_.measure == Measure::step_inf; }

  double own_step_length() {
    before_ = method_.estimate();
    step();
    return norm_inf(before_ - *method_.trial());
  }

  void step() {
    const Clock::time_point start = Clock::now();
    method_.step();
    step_ended_ = Clock::now();
    stepping_ += step_ended_ - start;
  }

  double method_seconds() const {
    return seconds(stepping_) - (pairing_.work().setup_seconds - setup_before_);
  }

  std::optional<Status> judge(const Vector& x, const Vector& u) {
    now_.oracle_calls = pairing_.work().oracle_calls();
    now_.seconds = method_seconds();
    now_.measure = looks_ahead() ? own_step_length() : gauge_(x, u);
    if (x.n_elem == 2) {
      now_.x = x[0];
      now_.y = x[1];
    }
    tracer_.add(last_judged_ = now_);
    if (now_.iteration == 0) calibrate();
    if (observer_ && step_ended_ >= next_report_) {
      observer_(now_);
      next_report_ = Clock::now() + std::chrono::milliseconds(100);
    }

    if (now_.measure <= threshold_) return Status::converged;
    if (!(now_.measure < ceiling_) && !is_outside_domain(x)) return Status::diverged;
    if (now_.iteration >= stop_.max_iterations) return Status::iteration_limit;
    if (now_.seconds >= stop_.max_seconds) return Status::time_limit;
    return std::nullopt;
  }

  void calibrate() {
    if (stop_.relative && !std::isfinite(now_.measure)) {
      fail("the measure at the start is not finite, so a tolerance cannot be relative to it");
    }
    threshold_ = stop_.tolerance * (stop_.relative ? now_.measure : 1);
    ceiling_ = divergence_factor * std::max(1.0, now_.measure);
  }

  // An objective may be infinite at a harmless point, beyond a barrier for one.
  bool is_outside_domain(const Vector& x) const {
    return stop_.measure == Measure::objective_gap && norm_inf(x) < divergence_factor;
  }

  std::string explain(Status status) const {
    const std::string state =
        fmt::format("{} is {:.3g}", name_of(stop_.measure), std::isnan(now_.measure) ? NAN : now_.measure);
    switch (status) {
      case Status::converged: return fmt::format("{}, within {:.3g}", state, threshold_);
      case Status::diverged: return fmt::format("the iterates blew up: {}", state);
      case Status::iteration_limit:
        return fmt::format("{} at the limit of {} iterations", state, stop_.max_iterations);
      default: return fmt::format("{} at the limit of {:g} s", state, stop_.max_seconds);
    }
  }

  Pairing& pairing_;
  Iteration& method_;
  const Stop& stop_;
  const Observer& observer_;
  Gauge gauge_;
  Tracer tracer_;
  Vector x_, u_, before_;
  TracePoint now_, last_judged_;
  double threshold_ = 0, ceiling_ = infinity, setup_before_;
  Clock::duration stepping_{};
  Clock::time_point step_ended_, next_report_;
};

}  // namespace

Record drive(Pairing& pairing, const Stop& stop, std::optional<double> optimum, const Observer& observer) {
  return Driver(pairing, stop, optimum, observer).run();
}

void record_exception(Record& record) {
  record.status = Status::failed;
  try {
    throw;
  } catch (const Unavailable& missing) {
    record.status = Status::unavailable;
    record.theory = Theory::unavailable;
    record.message = record.reason = missing.what();
  } catch (const std::bad_alloc&) {
    record.message = "out of memory";
  } catch (const std::exception& error) {
    record.message = error.what();
  } catch (...) {
    record.message = "an exception of unknown type";
  }
}

}  // namespace splitbench
