// The measures that come with splitbench.
#include "measures/measure.hpp"

namespace splitbench {
namespace {

template <bool maximum>
double size_of(const Vector& v) {
  return maximum ? norm_inf(v) : length_of(v);
}

template <bool maximum>
struct NaturalResidual : Gauge {
  using Gauge::Gauge;

  double at(const Vector& x, const Vector& u) override {
    return size_of<maximum>(subject.verifier.residual(x, u));
  }
  double refined(double /*value*/, const Vector& x, const Vector& u) override {
    return subject.verifier.true_residual(x, u, size_of<maximum>);
  }
};

// A measure of the distance from an answer, which may be a reference run's.
template <double Uncertainty::*part>
struct FromAnswer : Gauge {
  using Gauge::Gauge;

  double uncertainty() const override { return subject.uncertainty.*part; }
  double refined(double value, const Vector& /*x*/, const Vector& /*u*/) override {
    return Uncertainty::explains(subject.coarseness.*part, value) ? NAN : value;
  }
};

template <bool maximum>
struct Error : FromAnswer<&Uncertainty::point> {
  using FromAnswer::FromAnswer;
  const Vector& solution = subject.solution();

  double at(const Vector& x, const Vector& /*u*/) override {
    return maximum ? norm_inf(x - solution) : length_of(x - solution);
  }
  std::string doubt(const Vector& /*x*/, const Vector& /*u*/, double /*threshold*/) override { return {}; }
};

struct Objective : Gauge {
  explicit Objective(Subject& measured) : Gauge(measured) {
    if (!subject.problem.objective) throw Unavailable("needs an objective, and the problem has none");
  }

  double at(const Vector& x, const Vector& /*u*/) override { return subject.problem.objective(x); }
};

struct ObjectiveGap : FromAnswer<&Uncertainty::objective> {
  using FromAnswer::FromAnswer;
  double optimum = subject.optimum();

  // An infeasible point can have any objective value, the optimal one included.
  double at(const Vector& x, const Vector& /*u*/) override {
    return std::max(std::abs(subject.problem.objective(x) - optimum), subject.verifier.residual.violation(x));
  }
  bool has_gaps() const override { return true; }  // beyond a barrier, for one
  std::string doubt(const Vector& x, const Vector& u, double threshold) override {
    return subject.verifier.doubt(x, u, threshold, {.size = std::abs(optimum)});
  }
};

struct Move : Gauge {
  using Gauge::Gauge;
  Vector last_x, last_state, state;

  double at(const Vector& x, const Vector& /*u*/) override {
    const double move = last_x.empty() ? NAN : length_of(x - last_x);
    last_x = x;
    last_state = std::exchange(state, subject.method.governing());
    return move;
  }
  bool has_gaps() const override { return true; }
  // x can stand still at a constraint, while a multiplier is on its way.
  std::string doubt(const Vector& x, const Vector& u, double threshold) override {
    const bool moving = length_of(state - last_state) > 10 * threshold;
    return subject.verifier.doubt(x, u, threshold, {.dual = moving, .standstill = true});
  }
};

struct OwnStep : Gauge {
  explicit OwnStep(Subject& measured) : Gauge(measured) {
    if (method.trial() == nullptr)
      throw Unavailable("needs a forward-backward point x(α), and the method has none");
  }

  const Iteration& method = subject.method;
  bool has_dual_trial = method.dual_trial() != nullptr;
  Vector before, dual_before;

  bool looks_ahead() const override { return true; }
  double at(const Vector& /*x*/, const Vector& /*u*/) override {
    before = method.estimate();
    if (has_dual_trial) dual_before = *method.dual();
    return NAN;
  }
  double after_step() override {
    const double dual = has_dual_trial ? norm_inf(dual_before - *method.dual_trial()) : 0;
    return norm_inf(Vector{norm_inf(before - *method.trial()), dual});  // keeps NaN
  }
  std::string doubt(const Vector& x, const Vector& u, double threshold) override {
    const bool left_out = !has_dual_trial && method.dual() != nullptr && !method.dual()->empty();
    return subject.verifier.doubt(x, u, threshold, {.dual = left_out, .standstill = true});
  }
};

const std::array standard_measures{
    Measure({.name = "residual",
             .summary = "The natural residual at unit step, primal and dual parts together",
             .start = gauge<NaturalResidual<false>>}),
    Measure({.name = "residual-inf",
             .summary = "The same in the ∞-norm",
             .title = "residual (max norm)",
             .start = gauge<NaturalResidual<true>>}),
    Measure({.name = "error",
             .summary = "The distance to the solution, or to a reference run's",
             .start = gauge<Error<false>>}),
    Measure({.name = "error-inf",
             .summary = "The same in the ∞-norm",
             .title = "error (max norm)",
             .start = gauge<Error<true>>}),
    Measure({.name = "objective",
             .summary = "The objective, without the constraints",
             .vanishes = false,
             .start = gauge<Objective>}),
    Measure({.name = "objective-gap",
             .summary = "The larger of |f(x) − f*| and the violation of the constraints",
             .start = gauge<ObjectiveGap>}),
    Measure({.name = "move", .summary = "‖x^k − x^(k−1)‖", .start = gauge<Move>}),
    Measure({.name = "norm",
             .summary = "‖x‖, which shows iterates that run away",
             .vanishes = false,
             .start = of_point([](const Problem&, const Vector& x, const Vector&) { return length_of(x); })}),
    Measure({.name = "step-inf",
             .summary = "The ∞-distance of x and u from the method's own forward-backward point",
             .title = "step (max norm)",
             .start = gauge<OwnStep>}),
    Measure({.name = "step-size",
             .summary = "The step that gave the iterate, as its method reports it",
             .vanishes = false}),
    Measure({.name = "duality-gap", .summary = "The primal value less a dual one, as its problem gives it"})};

}  // namespace
}  // namespace splitbench
