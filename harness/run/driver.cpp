#include "harness/run/driver.hpp"

#include <fmt/format.h>

#include "core/caller.hpp"
#include "core/run_clock.hpp"
#include "harness/run/clock.hpp"
#include "harness/run/recorder.hpp"
#include "harness/run/twin.hpp"

namespace splitbench {
namespace {

class Driver {
 public:
  Driver(Pairing& pairing, const Stop& stop, const Recording& recording, const Observer& observer,
         const FindReference& find_reference)
      : pairing_(pairing),
        method_(pairing.method()),
        stop_(stop),
        keeps_solution_(recording.solution),
        observer_(observer),
        subject_(pairing.problem(), method_, find_reference,
                 [&] { return twin_of(pairing_, stop_.reference_seconds); }),
        gauge_(start_measure(stop.measure, subject_)),
        recorder_(recording, stop.measure, subject_),
        x_(pairing.problem().start),
        u_(pairing.first_dual()) {}

  Record run() {
    Record record;
    try {
      iterate(record);
    } catch (...) {
      record_exception(record);
    }
    if (!overruled_.empty()) record.message += "; " + overruled_;
    pairing_.describe(record);
    if (record.status == Status::unavailable)
      std::tie(record.theory, record.reason) = std::pair(Theory::unavailable, record.message);
    record.iterations = now_.iteration;
    record.seconds = method_seconds();
    record.optimum_source = subject_.optimum_source;
    record.solution_source = subject_.solution_source;
    record.bound_source = subject_.bound_source;
    recorder_.finish(record);
    if (record.status == Status::converged || record.status == Status::diverged) reconcile(record);
    return record;
  }

 private:
  // A stop measure that looks ahead has had the step from its iterate taken before the test.
  void iterate(Record& record) {
    const bool looks_ahead = gauge_->looks_ahead();
    std::optional<Status> end = judge(x_, u_, looks_ahead);
    while (!end) {
      if (!looks_ahead) step();
      const Pairing::Point point = pairing_.point();
      recorder_.add_row();
      ++now_.iteration;
      end = looks_ahead ? judge(x_ = point.x, u_ = point.u, true) : judge(point.x, point.u, false);
    }
    if (!looks_ahead && now_.iteration > 0) {
      x_ = pairing_.point().x;
      u_ = pairing_.point().u;
    }
    summarise(record, end == Status::converged);
    record.status = *end;
    record.message = explain(*end);
  }

  void summarise(Record& record, bool has_converged) {
    // A threshold is met only by a margin of the reference's error, so that value can always be shown.
    const bool is_vouched_for = has_converged && uncertainty_ > 0;
    if (is_vouched_for) now_.measure = last_value_;
    record.measure = now_.measure;
    record.residual = subject_.verifier.true_residual(x_, u_, length_of);
    if (const Vector* solution = subject_.known_solution()) {
      const auto unless_explained = [&](double error) {
        const bool is_the_stop = is_vouched_for && stop_.measure.starts_with("error");
        return !is_the_stop && Uncertainty::explains(subject_.coarseness.point, error) ? std::nullopt
                                                                                       : std::optional(error);
      };
      record.error = unless_explained(length_of(x_ - *solution));
      record.error_inf = unless_explained(norm_inf(x_ - *solution));
    }
    if (subject_.problem.objective) record.objective = subject_.problem.objective(x_);
    if (keeps_solution_) record.solution = {{x_.begin(), x_.end()}, {u_.begin(), u_.end()}};
  }

  // Sets the verdict against what else is known. A loose or relative tolerance, or a wrong optimal value, can
  // be met where there is no solution; and every theorem assumes that there is one.
  void reconcile(Record& record) const {
    const auto& search = pairing_.problem().obstruction;
    const std::string obstruction = search ? search() : "";
    const bool proven = record.theory == Theory::proven, converged = record.status == Status::converged;
    if (obstruction.empty()) {
      if (proven && !converged) record.message += fmt::format("; {}", disagreement);
      return;
    }
    record.status = Status::diverged;
    record.message = fmt::format("{}, {} {}", obstruction, converged ? "although" : "and", record.message);
    if (!proven) return;
    record.theory = Theory::unproven;
    record.reason = "the theorem needs a solution, but " + obstruction;
  }

  void step() {
    timed_step();
    pairing_.watch_hypotheses();
    recorder_.after_step();
  }

  void timed_step() {
    const double setup_before = pairing_.work().setup_seconds;
    const RunClock::Duration start = RunClock::now();
    const auto stop_the_clock = [&] {
      step_ended_ = RunClock::now();
      stepping_ += step_ended_ - start;
      setup_in_steps_ += pairing_.work().setup_seconds - setup_before;
    };
    try {
      method_.step();
    } catch (...) {
      stop_the_clock();
      throw;
    }
    stop_the_clock();
  }

  double method_seconds() const { return seconds(stepping_) - setup_in_steps_; }

  void measure(const Vector& x, const Vector& u, bool looks_ahead) {
    now_.oracle_calls = pairing_.work().oracle_calls();
    now_.seconds = method_seconds();
    now_.measure = NAN;  // what stays if a measure or a step throws
    if (x.n_elem == 2) {
      now_.x = x[0];
      now_.y = x[1];
    }
    recorder_.measure(x, u);
    now_.measure = gauge_->at(x, u);
    if (looks_ahead) {
      step();
      now_.measure = gauge_->after_step();
    }
  }

  std::optional<Status> judge(const Vector& x, const Vector& u, bool looks_ahead) {
    measure(x, u, looks_ahead);
    const bool is_ordinary = calibrated_ && now_.measure > near_ && now_.measure < ceiling_ &&
                             now_.iteration < next_look_ && now_.seconds < stop_.max_seconds &&
                             step_ended_ < next_report_;
    return is_ordinary ? std::nullopt : judge_closely(x, u);
  }

  [[gnu::noinline]] std::optional<Status> judge_closely(const Vector& x, const Vector& u) {
    // A value that the reference's error could explain is not shown, but it is known to be that small.
    const double seen = now_.measure;
    is_hidden_ = Uncertainty::explains(uncertainty_, seen);
    if (!calibrated_ || std::abs(seen) <= near_) now_.measure = gauge_->refined(seen, x, u);
    const double value = last_value_ = is_hidden_ ? seen : now_.measure;
    if (!calibrated_) calibrate(value);
    if (std::isnan(value) && gauge_->has_withheld() && stop_.tolerance > 0) {
      throw Unavailable(
          fmt::format("the measure {} is too small for the reference run to show at iteration {}",
                      stop_.measure, now_.iteration));
    }
    if (step_ended_ >= next_report_) {
      if (observer_) observer_(now_);
      next_report_ = RunClock::now() + std::chrono::milliseconds(100);
    }

    doubt_.clear();
    if (std::abs(value) <= threshold_) {
      if (const std::optional<Status> end = judge_met_stop(value, x, u)) return end;
    }
    if (!(value < ceiling_) && !(gauge_->has_gaps() && norm_inf(x) < divergence_factor))
      return Status::diverged;
    std::optional<Status> limit;
    if (now_.seconds >= stop_.max_seconds) limit = Status::time_limit;
    if (now_.iteration >= stop_.max_iterations) limit = Status::iteration_limit;
    if (!limit && now_.iteration < next_look_) return std::nullopt;
    // Bounded operators keep the measure small, however far the iterates go.
    next_look_ = std::min(now_.iteration + look_interval, stop_.max_iterations);
    return has_run_away(x, u) ? Status::diverged : limit;
  }

  std::optional<Status> judge_met_stop(double value, const Vector& x, const Vector& u) {
    if (subject_.verifier.residual(x, u).has_nan()) {
      doubt_ = "the residual is NaN";
      return Status::diverged;
    }
    doubt_ = std::abs(value) + uncertainty_ > threshold_
                 ? fmt::format("the reference run may be off by {:.2g}", uncertainty_)
                 : gauge_->doubt(x, u, threshold_);
    if (doubt_.empty()) return Status::converged;
    if (overruled_.empty())
      overruled_ =
          fmt::format("the stop was first met at iteration {}, and overruled: {}", now_.iteration, doubt_);
    return std::nullopt;
  }

  bool has_run_away(const Vector& x, const Vector& u) {
    const double size = norm_inf(Vector{norm_inf(x), norm_inf(u)});
    if (size <= std::max(ceiling_, divergence_factor * norm_inf(pairing_.problem().start))) return false;
    doubt_ = fmt::format("their size is {:.3g}", std::abs(size));
    return true;
  }

  // By the measure's first value, which some have only after a step.
  void calibrate(double first) {
    if (std::isnan(first) && gauge_->has_gaps()) return;
    if (stop_.relative && !std::isfinite(first)) {
      fail("the measure at the start is not finite, so a tolerance cannot be relative to it");
    }
    threshold_ = stop_.tolerance * (stop_.relative ? std::abs(first) : 1);
    // A tolerance of 0 asks for a run to its limit, and for no verdict.
    if (stop_.tolerance > 0 &&
        (Uncertainty::explains(uncertainty_, threshold_) || (stop_.relative && is_hidden_))) {
      throw Unavailable(fmt::format(
          "the measure {} cannot show a threshold of {:.3g}, as the reference run may be off by {:.2g}",
          stop_.measure, threshold_, uncertainty_));
    }
    near_ = std::max(threshold_, Uncertainty::least_figure(uncertainty_));
    ceiling_ = divergence_factor * std::max(1.0, first);
    calibrated_ = true;
  }

  std::string explain(Status status) const {
    const std::string state =
        is_hidden_
            ? fmt::format("{} is too small for the reference run to show (below {:.2g})", stop_.measure,
                          Uncertainty::least_figure(uncertainty_))
            : fmt::format("{} is {:.3g}", stop_.measure, std::isnan(now_.measure) ? NAN : now_.measure);
    const std::string but = doubt_.empty() ? "" : ", but " + doubt_;
    switch (status) {
      case Status::converged: return fmt::format("{}, within {:.3g}", state, threshold_);
      case Status::diverged: return fmt::format("the iterates blew up: {}{}", state, but);
      case Status::iteration_limit:
        return fmt::format("{} at the limit of {} iterations{}", state, stop_.max_iterations, but);
      default: return fmt::format("{} at the limit of {:g} s{}", state, stop_.max_seconds, but);
    }
  }

  static constexpr std::int64_t look_interval = 256;

  Pairing& pairing_;
  Iteration& method_;
  const Stop& stop_;
  bool keeps_solution_, calibrated_ = false, is_hidden_ = false;
  const Observer& observer_;
  Subject subject_;
  std::unique_ptr<Gauge> gauge_;
  Recorder recorder_;
  TracePoint& now_ = recorder_.point();
  Vector x_, u_;
  std::string doubt_;  // why the last measure does not tell the whole truth
  std::string overruled_;
  double uncertainty_ = gauge_->uncertainty();
  double threshold_ = 0, near_ = 0,
         ceiling_ = divergence_factor;  // from `near_` down, a measure is looked into
  double last_value_ = NAN;             // also if it is not shown
  double setup_in_steps_ = 0;
  std::int64_t next_look_ = 0;  // at the size of the point
  RunClock::Duration stepping_{}, step_ended_{}, next_report_{};
};

}  // namespace

Record drive(Pairing& pairing, const Stop& stop, const Recording& recording, const Observer& observer,
             const FindReference& find_reference) {
  return Driver(pairing, stop, recording, observer, find_reference).run();
}

void record_exception(Record& record) {
  record.status = Status::failed;
  try {
    throw;
  } catch (const Interrupted&) {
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
