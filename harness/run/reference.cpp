#include "harness/run/reference.hpp"

#include <fmt/format.h>

#include "core/caller.hpp"
#include "core/run_clock.hpp"
#include "harness/run/clock.hpp"
#include "harness/run/driver.hpp"
#include "harness/run/evidence.hpp"
#include "harness/run/proximal_newton.hpp"
#include "harness/run/units.hpp"

namespace splitbench {
namespace {

// Neither is a std::exception, so nothing on the way takes it for a failure.
struct OutOfTime {};
struct OutOfWork {};

Reference no_reference(const std::string& reason) {
  return {std::nullopt, "no reference run found the answer: " + reason};
}

// Of the exception that is being handled, unless that ends the whole search.
std::string reason_of_exception() {
  Record record;
  try {
    throw;
  } catch (const OutOfTime&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;  // another method's answer would depend on the machine
  } catch (...) {
    record_exception(record);
  }
  return record.message;
}

class ReferenceSearch {
 public:
  ReferenceSearch(const Problem& problem, double most_seconds)
      : problem_(problem), most_seconds_(most_seconds), judge_(problem), start_(problem.start) {}

  Reference run() {
    // Budgets grow tenfold, so that a method that does not suit the problem costs little.
    for (double budget = first_budget;; budget *= 10) {
      const bool is_last = budget >= last_budget || 10 * budget * unknowns() > most_work;
      if (budget == 100 * first_budget) leave_a_far_start();
      improve(budget);
      const double reached = best_.end.backward_error;
      // One that has stalled above rounding may be what keeps the constraints from being met.
      const bool may_be_infeasible = problem_.B && !best_.is_falling;
      if (reached <= (is_last && !may_be_infeasible ? std::sqrt(machine_rounding) : 100 * rounding_level)) {
        const auto [evidence, is_final] = examine(is_last ? budget : 10 * budget);
        if (evidence.point < infinity || is_final || is_last) return reference_from(evidence);
      }
      if (!is_last) continue;
      if (reached == infinity && !failure_.empty()) return no_reference(failure_);
      return no_reference(
          fmt::format("the least relative residual is {:.1e}, so the problem may have no solution", reached));
    }
  }

 private:
  static constexpr double first_budget = 300, last_budget = 300000;  // steps of one run
  static constexpr double most_work = 1e10;                          // its steps times the unknowns
  static constexpr double calls_per_step = 30;                       // on average, for inner solvers

  double unknowns() const { return static_cast<double>(problem_.size() + problem_.dual_size()); }
  // As many as cost about what the splitting methods may; none if that is too few to be of use.
  int newton_steps(double budget) const {
    const double affordable = 3e5 * budget / std::pow(unknowns(), 3);
    return affordable < 30 ? 0 : static_cast<int>(std::min(affordable, 600.0));
  }

  void tick() {
    check_in();
    if (seconds(RunClock::now() - began_) >= most_seconds_) throw OutOfTime();
    if (work_ != nullptr && static_cast<double>(work_->oracle_calls()) > most_calls_) throw OutOfWork();
  }

  void improve(double budget) {
    if (best_.is_settled()) return;
    std::optional<Trail> leading;
    // Last round's best goes first.
    std::vector<const AlgorithmEntry*> methods;
    for (const auto& [name, algorithm] : Algorithms::entries()) {
      if (algorithm.reference)
        methods.insert(&algorithm == method_ ? methods.begin() : methods.end(), &algorithm);
    }
    if (methods.empty()) fail("no method is flagged `reference`");
    for (const AlgorithmEntry* method : methods) {
      Trail trail = run_method(*method, start_, best_.end, budget, 0);
      if (leading && !(trail.best().backward_error < leading->best().backward_error)) continue;
      leading.emplace(std::move(trail));
      method_ = method;
      if (leading->best().backward_error <= rounding_level) break;
    }
    const auto [arrival, is_refined] = finish(leading.value(), budget);
    if (!(arrival.end.backward_error < best_.end.backward_error)) return;
    best_ = arrival;
    finder_ = method_->name + (is_refined ? " and proximal steps" : "");
  }

  // It can take a method all of its budget to come back from there.
  void leave_a_far_start() {
    if (best_.is_settled() || start_.is_zero() || judge_.F->facts().restricted) return;
    const Trail trail = run_method(*method_, Vector(start_.n_elem), {}, 10 * first_budget, 0);
    if (trail.best().backward_error < infinity && 1e3 * norm_inf(trail.best().x) < norm_inf(start_))
      start_.zeros();
  }

  // A run that fails leaves the points that it has reached.
  Trail run_method(const AlgorithmEntry& method, const Vector& start, const Candidate& near, double budget,
                   double target) {
    Trail trail(problem_, judge_);
    try {
      const Problem plain = in_plain_units(problem_, start, near, tick_);
      const Pairing pairing(plain, method, Parameters(method.parameters, {}));
      if (!pairing.failed_hypothesis().empty()) return trail;
      std::tie(work_, most_calls_) = std::pair(&pairing.work(), calls_per_step * budget);
      double k = 0;
      while (k < budget) {
        const double next = std::min(budget, std::ceil(Trail::spacing * k + 0.5));
        while (k < next) {
          tick();
          pairing.method().step();
          ++k;
        }
        const auto [x, u] = pairing.point();
        if (!x.is_finite()) break;
        const bool has_gained = trail.add(x, u);
        const double least = trail.best().backward_error;
        if (least <= std::max(target, finest_level) || (least <= rounding_level && !has_gained)) break;
      }
    } catch (const OutOfWork&) {
      if (failure_.empty()) failure_ = "an inner solver needs too many iterations";
    } catch (...) {
      if (std::string reason = reason_of_exception(); failure_.empty()) failure_ = std::move(reason);
    }
    work_ = nullptr;
    return trail;
  }

  // With whether proximal steps have found a better point.
  std::pair<Arrival, bool> finish(Trail& trail, double budget) {
    const Arrival plain = trail.arrival();
    const double reached = plain.end.backward_error;
    if (reached == infinity || reached <= finest_level || newton_steps(budget) == 0) return {plain, false};
    try {
      refine_by_proximal_steps(problem_, judge_, trail, newton_steps(budget), tick_);
    } catch (...) {
      reason_of_exception();
    }
    if (!(trail.best().backward_error < reached)) return {plain, false};
    Arrival refined = trail.arrival();
    refined.is_falling = plain.is_falling;  // which only a method's trail shows
    return {refined, true};
  }

  // Runs again from both sides of the best point, as a constraint may stop one of them. With whether more
  // work would show no more.
  std::pair<Evidence, bool> examine(double budget) {
    const Vector& x = best_.end.x;
    double reach = norm_inf(x);
    if (reach <= extent_of(Vector(1))) reach = problem_.start.is_zero() ? 1 : norm_inf(problem_.start);
    // What is not monotone, or not defined everywhere, may be solvable only from nearby.
    if (!judge_.F->facts().monotone || judge_.F->facts().restricted) reach /= 64;
    Random random(3);
    Vector offset(x.n_elem);
    for (double& entry : offset) entry = reach * random.sign() * random.uniform(0.5, 1);

    std::vector<Arrival> runs{best_};
    Vector start;
    for (const double side : {1, -1}) {
      judge_.A->project(start = x + side * offset);
      const double target = best_.is_settled() ? 0 : best_.end.backward_error;
      Trail trail = run_method(*method_, start, best_.end, budget / 3, target);
      if (trail.best().backward_error == infinity) return {weigh(problem_, {best_}, reach), false};
      runs.push_back(finish(trail, budget).first);
    }
    // A method may hide the weak directions by its speed in them. Growing steps leave them to the last.
    Trail trail(problem_, judge_);
    if (newton_steps(budget) > 0 && trail.add(start, best_.end.u)) {
      if (const Arrival alone = finish(trail, budget).first; alone.is_settled()) runs.push_back(alone);
    }
    return {weigh(problem_, runs, reach), std::ranges::all_of(runs, &Arrival::is_settled)};
  }

  Reference reference_from(const Evidence& evidence) const {
    Reference reference = no_reference(
        "a small residual does not fix x, so the problem may be too ill-conditioned or have no solution");
    const Candidate& end = best_.end;
    if (evidence.point < infinity) {
      reference = {end.x,
                   fmt::format("reference run of {}, {} error at most {:.1e}", finder_,
                               evidence.is_proved ? "proved" : "estimated", evidence.point),
                   end.u};
      reference.error = evidence.point;
      reference.dual_error = evidence.dual;
    }
    if (evidence.objective < infinity) {
      reference.optimum = {
          problem_.objective(end.x), evidence.objective,
          fmt::format("reference run of {}, estimated error at most {:.1e}", finder_, evidence.objective)};
    }
    return reference;
  }

  const Problem& problem_;
  double most_seconds_;
  RunClock::Duration began_ = RunClock::now();
  const std::function<void()> tick_ = [this] { tick(); };
  BackwardError judge_;
  Vector start_;
  const Work* work_ = nullptr;  // of the run under way
  double most_calls_ = 0;
  const AlgorithmEntry* method_ = nullptr;  // the last round's best
  Arrival best_;
  std::string finder_, failure_;  // of the best point; the first that any run has met
};

}  // namespace

Reference find_reference(const Problem& problem, double most_seconds) {
  const SideTask task("a reference run");
  try {
    // Iterates can come very near to solving a program that has no solution.
    if (const std::string obstruction = problem.obstruction ? problem.obstruction() : "";
        !obstruction.empty())
      return no_reference(obstruction);
    return ReferenceSearch(problem, most_seconds).run();
  } catch (const OutOfTime&) {
    return {std::nullopt, fmt::format("{} after {:g} s", reference_timed_out, most_seconds)};
  } catch (const std::bad_alloc&) {
    return {std::nullopt, reference_lacked_memory};
  } catch (...) {
    return no_reference(reason_of_exception());
  }
}

}  // namespace splitbench
