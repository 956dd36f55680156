// What a row says of a user's method: its theory, its stop, its time and its bounds.
#include "algorithms/algorithm.hpp"
#include "harness/check/bound_check.hpp"
#include "harness/run/twin.hpp"
#include "operators/monotone/affine.hpp"
#include "operators/monotone/nonlinear.hpp"
#include "operators/monotone/proximal.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/pairs.hpp"
#include "tests/support/planted.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

// Forward-backward, with two steps in turn.
struct TwoSteps : SumMethod {
  using SumMethod::SumMethod;
  double odd = parameters.real("odd"), even = parameters.real("even"), last = NAN, moved = NAN;
  int k = 0;

  void step() {
    const Vector before = x;
    last = ++k % 2 == 1 ? odd : even;
    B.resolvent(last, x - last * F(x), x);
    moved = norm_2(x - before);
  }
};

AlgorithmEntry two_steps(Declaration<TwoSteps> declared, double odd, double even) {
  declared.oracles = Oracle::evaluate;
  declared.parameters = {parameter::real("odd", positive, odd, ""),
                         parameter::real("even", positive, even, "")};
  return entry_of(declared);
}

Record run_entry(const AlgorithmEntry& entry, const Problem& problem, const Stop& stop,
                 const std::vector<std::string>& recorded = {}) {
  Pairing pairing(problem, entry, Parameters(entry.parameters, {}));
  return drive(pairing, stop, {recorded});
}

Problem two_slopes() {
  return completed({.F = affine(matrix(arma::mat{{1, 0}, {0, 2}}), {-10, -10}), .solution = Vector{10, 5}});
}

using SideOfTwoSteps = std::function<double(const TwoSteps&, BoundContext&)>;

// The columns bounded, bound and move of three steps.
std::vector<MeasureTrace> sides_of(const SideOfTwoSteps& bounded, const SideOfTwoSteps& bound) {
  const AlgorithmEntry entry = two_steps({.bounds = {{"b", "", {}, bounded, bound}}}, 0.25, 0.25);
  return run_entry(entry, two_slopes(), {.max_iterations = 3}, {"bounded", "bound", "move"}).recorded;
}

}  // namespace

TEST_CASE("a hypothesis must hold after every step, and need not before the first", "[verdicts]") {
  const Declaration<TwoSteps> declared{
      .hypotheses = {{"step·L < 2", [](auto& m) { return m.F(m.x), m.last * m.F.lipschitz < 2; }}}};
  for (const int steps : {10, 11}) {
    const Record broken = run_entry(two_steps(declared, 5, 0.1), two_slopes(), {.max_iterations = steps});
    CHECK(broken.theory == Theory::unproven);
    CHECK(broken.reason == "the theorem needs: step·L < 2");
    const Record kept = run_entry(two_steps(declared, 0.2, 0.1), two_slopes(), {.max_iterations = steps});
    CHECK(kept.theory == Theory::proven);
    CHECK(kept.forward_evaluations == steps);
  }
}

// Which is why the driver need not ask them after each step.
TEST_CASE("a built-in hypothesis that has failed keeps failing", "[verdicts]") {
  Random random(7);
  for (const auto& [name, algorithm] : Algorithms::entries()) {
    for (int trial = 0; trial < 8; ++trial) {
      const Problem problem = Planted(random).problem();
      try {
        const Pairing pairing(problem, algorithm,
                              Parameters(algorithm.parameters, draw_parameters(random, algorithm, problem)));
        bool has_failed = false;
        for (int k = 0; k < 20; ++k) {
          pairing.method().step();
          const bool fails = !pairing.method().broken_hypothesis().empty();
          if (has_failed && !fails) FAIL(name);
          has_failed = fails;
        }
      } catch (const std::exception&) {
        continue;  // no such pairing
      }
    }
  }
  const Record spike =
      solve(two_slopes(), "forward-backward alpha=k==1500?5:0.001", {.max_iterations = 1600});
  CHECK(spike.theory == Theory::unproven);
}

TEST_CASE("a stop that was overruled says so, however the run ends", "[verdicts]") {
  const AlgorithmEntry entry =
      two_steps({.measures = {{"relative", [](auto& m) { return m.moved / norm_2(m.x); }}}}, 0.02, 0.02);
  const Vector d = arma::logspace(-1, 0, 400);
  const auto in_units = [&](double white, std::int64_t limit, int values = 100000) {
    const auto F = [&](const Vector& x, Vector& out) {
      if (--values < 0) fail("a slip");
      out = d % (x - white);
    };
    return run_entry(
        entry, completed({.F = mapping(400, F, {.lipschitz = 1}), .start = Vector(400).fill(white / 2)}),
        {.measure = "relative", .tolerance = 5e-4, .max_iterations = limit});
  };
  const Record plain = in_units(1, 5000);
  CHECK_THAT(plain.message, !Mentions("overruled"));
  const std::string note =
      "first met at iteration " + std::to_string(plain.iterations) + ", and overruled: the step is too short";
  for (const auto& [record, status] : {std::pair(in_units(255, 5000), Status::converged),
                                       std::pair(in_units(255, 400), Status::iteration_limit),
                                       std::pair(in_units(255, 5000, 600), Status::failed)}) {
    CHECK(record.status == status);
    CHECK_THAT(record.message, Mentions(note));
  }
}

TEST_CASE("a value of F that is NaN never ends as converged", "[verdicts]") {
  struct DropsNan : Operator {
    DropsNan() : Operator(1, Oracle::resolvent, {.normal_cone = true}) {}
    void resolvent(double /*step*/, Vector& z) const override { z[0] = z[0] > 0 ? z[0] : 0; }
  };
  const auto root = [](const Vector& x, Vector& out) { out[0] = std::sqrt(x[0] - 1) - 1; };
  Problem problem = completed({.F = mapping(1, root, {}),
                               .A = std::make_shared<DropsNan>(),
                               .solution = Vector{0.0},
                               .objective = [](const Vector&) { return 0.0; }});
  problem.measures["own"] = [](const Vector&, const Vector&) { return 0.0; };
  const std::string measure =
      GENERATE("residual", "residual-inf", "move", "step-inf", "error", "objective-gap", "own");
  CHECK(solve(problem, "forward-backward alpha=1", {.measure = measure}).status == Status::diverged);
}

TEST_CASE("a measure's name means the same for every method", "[verdicts]") {
  const auto moved = [](auto& m) { return m.moved; };
  const AlgorithmEntry entry = two_steps({.measures = {{"residual", moved}, {"gap", moved}}}, 0.01, 0.01);
  Problem problem = completed({.F = affine(matrix(arma::mat{{1, 0}, {0, 2}}), {-1, -1})});
  CHECK(run_entry(entry, problem, {}).iterations == 1375);
  CHECK(solve(problem, "forward-backward alpha=0.01").iterations == 1375);
  CHECK(run_entry(entry, problem, {.measure = "gap"}).iterations == 918);

  problem.measures["gap"] = problem.measures["residual"] = [](const Vector&, const Vector&) { return 7.0; };
  for (const char* name : {"gap", "residual"})
    CHECK(run_entry(entry, problem, {.measure = name, .max_iterations = 1}).measure == 7);
}

TEST_CASE("a step that throws after a factorisation has taken no negative time", "[verdicts]") {
  struct Throwing : SingleMethod {
    using SingleMethod::SingleMethod;
    void step() {
      T.resolvent(1.0, x, x);
      fail("a slip");
    }
  };
  const Record record =
      run_entry(entry_of(Declaration<Throwing>{.oracles = Oracle::resolvent}), two_slopes(), {});
  CHECK(record.status == Status::failed);
  CHECK(record.seconds >= 0);
}

TEST_CASE("each side, function and call of a bound has its own memory", "[verdicts]") {
  // Python does not call a side at k = 0 if it reads what only a step sets.
  const auto skipping =
      sides_of([](auto& m, auto& at) { return at.k == 0 ? NAN : at.least(m.moved); },
               [](auto& m, auto& at) { return at.initial(at.error(m.x)) / std::sqrt(at.k); });
  const auto two_moves = sides_of([](auto& m, auto& at) { return at.move(m.x) + at.move(Vector(2)); },
                                  [](auto& m, auto& at) { return at.move(2 * m.x); });
  const auto late = sides_of([](auto& m, auto& at) { return at.error(m.x); },
                             [](auto&, auto& at) { return at.k == 0 ? NAN : at.contracted(0.75); });
  for (int k = 1; k <= 3; ++k) {
    CHECK(skipping[0].values[k] == Approx(skipping[2].values[k]));
    CHECK(skipping[1].values[k] == Approx(std::sqrt(125.0 / k)));
    CHECK(two_moves[0].values[k] == Approx(two_moves[2].values[k]));
    CHECK(two_moves[1].values[k] == Approx(2 * two_moves[2].values[k]));
    CHECK(late[1].values[k] == Approx(std::sqrt(125) * std::pow(0.75, k)));
  }
}

TEST_CASE("a call that has missed an iterate, or lost its place, gives NaN", "[verdicts]") {
  const auto error = [](auto& m, auto& at) { return at.error(m.x); };
  for (const SideOfTwoSteps& side : std::vector<SideOfTwoSteps>{
           [](auto&, auto&at) { return at.k == 0 ? NAN : at.initial(1); },
           [](auto&, auto&at) { return at.k == 2 ? NAN : at.sum(1); },
           [](auto&, auto&at) { return at.k == 1 ? NAN : at.least(1); },
           [](auto&m, auto&at) { return at.k == 2 ? NAN : at.move(m.x); },
           [](auto&, auto&at) { return at.k == 2 ? NAN : at.contracted(0.9); },
           [](auto&, auto&at) { return at.k == 1 ? at.sum(100) + at.sum(1) : at.sum(1); }}) {
    CHECK(std::isnan(sides_of(error, side)[1].values[3]));
  }
}

TEST_CASE("check does not pass a bound whose sides are never numbers together", "[verdicts]") {
  const auto grade_of = [](const SideOfTwoSteps& bounded, const SideOfTwoSteps& bound) {
    return check_bounds(two_steps({.bounds = {{"b", "", {}, bounded, bound}}}, 1e-3, 1e-3), {}).front().grade;
  };
  const auto one = [](auto&, auto&) { return 1.0; };
  CHECK(grade_of(one, one) == Finding::Grade::passed);
  CHECK(grade_of([](auto&, auto&) { return NAN; }, one) == Finding::Grade::failed);
  CHECK(grade_of([](auto&, auto& at) { return at.k < 2 ? 2 : NAN; },
                 [](auto&, auto& at) { return at.k < 2 ? NAN : 1; }) == Finding::Grade::failed);
}

TEST_CASE("a bound's quantities count every term, in every form", "[verdicts]") {
  const std::string method = GENERATE("forward-backward", "davis-yin", "chambolle-pock", "pd3o",
                                      "malitsky-tam", "forward-backward-half-forward");
  INFO(method);
  const auto with_context = [&](const Problem& problem, const auto& test) {
    const auto pairing = start(problem, method);
    const auto twin = twin_of(*pairing, infinity);
    BoundContext at(*twin);
    test(at, twin->inclusion);
  };

  // ½(x − 5)² + |x| + 2|x| is 12.5 at 0, and least at 2 with 10.5.
  with_context(
      completed({.F = least_squares(identity(1), {5}), .A = l1(1, 1), .B = l1(1, 2), .solution = Vector{2}}),
      [](BoundContext& at, const Inclusion& inclusion) {
        const Vector zero(inclusion.start.n_elem);
        if (inclusion.lifted) CHECK_THROWS_AS(at.objective_gap(zero), Unavailable);
        if (!inclusion.lifted) CHECK(at.objective_gap(zero) == Approx(2));
        CHECK_THROWS_AS(at.norm_of_value(zero), Unavailable);
      });
  with_context(completed({.solution = Vector{0.0},
                          .terms = {{isotropic(1, {0})}, {isotropic(2, {0})}, {isotropic(3, {0})}}}),
               [](BoundContext& at, const Inclusion& inclusion) {
                 CHECK(at.objective_gap({1}) == Approx(3));
                 if (inclusion.Q && inclusion.Q->rows() > 0) {
                   CHECK_THROWS_AS(at.norm_of_value({1}), Unavailable);
                   return;
                 }
                 CHECK(at.norm_of_value({1}) == Approx(6));
                 CHECK(at.growth() == Approx(1.0 / 6));
               });
}
