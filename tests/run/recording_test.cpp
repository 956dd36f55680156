// Recorded measures and solutions, against iterates that are worked out here by hand.
#include "algorithms/algorithm.hpp"
#include "harness/run/measure_names.hpp"
#include "harness/run/reference.hpp"
#include "measures/measure.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/pairs.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

Record recorded(const Problem& problem, const std::string& method, const std::vector<std::string>& measures,
                const Stop& stop = {}, std::optional<Route> route = {}) {
  return drive(*start(problem, method, route), stop, {measures, true});
}

const std::vector<double>& values_of(const Record& record, const std::string& name) {
  const auto found = std::ranges::find(record.recorded, name, &MeasureTrace::name);
  REQUIRE(found != record.recorded.end());
  return found->values;
}

struct ByHand {
  Problem problem;
  std::string method, route;
  double solution;
  std::function<void(double& x, double& u)> step;
};

// Minimise x²/2 over x ≥ 1, with the constraint as B.
Problem bounded_below() { return {.F = isotropic(1, {0}), .B = nonnegative(1), .q = {1}, .start = {4}}; }

// The same with x = 2x′ and the constraint times 4, so that u = 4u′.
Problem equilibrated_bounded_below() {
  Problem problem = bounded_below();
  problem.equilibrated = {
      std::make_shared<Problem>(
          Problem{.F = isotropic(4, {0}), .B = nonnegative(1), .Q = identity(1, 8), .q = {4}, .start = {2}}),
      {2},
      {4}};
  return problem;
}

std::vector<ByHand> one_for_each_route() {
  const auto lifted = [](double primal_step, double dual_step) {
    return [=](double& x, double& u) {
      u = std::min(0.0, u + dual_step * (std::exchange(x, x - primal_step * (x + u)) - 1));
    };
  };
  const auto behind_identity = [v = 0.0](double& x, double& /*u*/) mutable {
    const double before = std::exchange(x, (x - 0.5 * v + 1.5) / 1.5), w = v + 0.5 * (2 * x - before);
    v = w - 0.5 * std::clamp(2 * w, 0.0, 1.0);
  };
  // With Q and q divided by 4, and u times 4.
  const auto rescaled = [](double& x, double& u) {
    const double x_bar = x - 0.5 * (x + 4 * u), u_bar = std::min(0.0, 4 * u + 0.5 * (x - 1));
    const double r = x - x_bar, s = 4 * u - u_bar, d_x = 0.5 * r - 0.5 * s, d_u = s + 0.5 * r;
    const double gamma = (r * d_x + s * d_u) / (d_x * d_x + d_u * d_u);
    x -= gamma * d_x;
    u -= gamma * d_u / 4;
  };
  return {
      {line(2, -2, 9, box(1, 3, 10)), "forward-backward alpha=0.125", "direct", 3,
       [](double& x, double&) { x = std::max(3.0, x - (2 * x - 2) / 8); }},
      {line(1, -3, 4, box(1, 0, 1)), "chambolle-pock tau=0.5 sigma=0.5", "embed", 1, behind_identity},
      {line(2, -3, 4, isotropic(1, {0})), "ppa c=1", "merge", 1, [](double& x, double&) { x = (x + 3) / 4; }},
      {bounded_below(), "forward-backward alpha=0.125", "direct", 1,
       [](double& x, double& u) { u = -(x = std::max(1.0, 0.875 * x)); }},
      {{.F = isotropic(1, {0}), .A = zero(1), .B = nonnegative(1), .q = {1}, .start = {4}},
       "forward-backward alpha=0.5",
       "primal-dual",
       1,
       lifted(0.5, 0.5)},
      {equilibrated_bounded_below(), "forward-backward alpha=0.0625", "primal-dual", 1, lifted(0.25, 1)},
      {{.F = isotropic(1, {0}), .B = nonnegative(1), .Q = identity(1, 4), .q = {4}, .start = {4}},
       "primal-dual-descent alpha=0.5 theta=1 rescale=true",
       "embed",
       1,
       rescaled},
      {{.F = mapping(1, [](const Vector& x, Vector& out) { out = 2 * x + 2; }, {.lipschitz = 2}),
        .A = nonnegative(1),
        .start = {40}},
       "ppa c=0.25",
       "inner-solve",
       0,
       [](double& x, double&) { x = std::max(0.0, (x - 0.5) / 1.5); }}};
}

struct Counting : SumMethod {
  using SumMethod::SumMethod;
  double k = 0;
  void step() {
    x *= 0.5;
    ++k;
  }
};

}  // namespace

TEST_CASE("traces and solutions are the problem's own on every route", "[recording]") {
  for (ByHand& hand : one_for_each_route()) {
    INFO(hand.method << " by " << hand.route);
    hand.problem.solution = Vector{hand.solution};
    hand.problem.objective = [](const Vector& x) { return x[0] * x[0] + 7; };
    const Problem problem = completed(hand.problem);
    const Record record =
        recorded(problem, hand.method, {"error", "objective", "move"}, {.tolerance = 0, .max_iterations = 4});
    CHECK(record.route == hand.route);
    REQUIRE(record.trace.size() == 5);
    CHECK(std::isnan(values_of(record, "move")[0]));
    double x = problem.start[0], u = 0;
    for (std::size_t k = 1; k <= 4; ++k) {
      const double before = x;
      hand.step(x, u);
      CHECK(values_of(record, "error")[k] == Approx(std::abs(x - hand.solution)).margin(1e-9));
      CHECK(values_of(record, "objective")[k] == Approx(x * x + 7).epsilon(1e-9));
      CHECK(values_of(record, "move")[k] == Approx(std::abs(x - before)).margin(1e-9));
    }
    CHECK(record.solution.value().x.at(0) == Approx(x).margin(1e-9));
    REQUIRE(record.solution.value().u.size() == problem.dual_size());
    if (problem.B) CHECK(record.solution.value().u[0] == Approx(u).margin(1e-9));
  }
}

TEST_CASE("recording changes no count or verdict, and every method reports its step", "[recording]") {
  const Problem problem = instance("sparse-recovery");
  for (const std::string& method : Algorithms::names()) {
    INFO(method);
    const Stop stop{.tolerance = 1e-3, .max_iterations = 8};
    const Record plain = solve(problem, method, stop),
                 full = recorded(problem, method, measure_names(), stop);
    CHECK(full.message == plain.message);
    CHECK(full.residual == plain.residual);
    CHECK(full.trace.back().oracle_calls == plain.trace.back().oracle_calls);
    REQUIRE(values_of(full, "step-size").size() == full.trace.size());
    for (const double step : values_of(full, "step-size")) CHECK(positive.contains(step));
  }
}

TEST_CASE("step-size is the step that gave the iterate", "[recording]") {
  const Stop stop{.tolerance = 0, .max_iterations = 2};
  using Steps = std::vector<double>;
  CHECK(values_of(recorded(line(100, 0, 1), "tseng alpha=1", {"step-size"}, stop), "step-size") ==
        Steps{1, 1.0 / 128, 1.0 / 128});
  CHECK(values_of(recorded(line(1, 0, 1), "ppa c=1 growth=3", {"step-size"}, stop), "step-size") ==
        Steps{1, 1, 3});
}

TEST_CASE("a measure that looks ahead belongs to the iterate that it starts from", "[recording]") {
  const Problem problem = line(1, 0, 1);  // x halves at each step
  const Record by_residual =
      recorded(problem, "forward-backward alpha=0.5", {"step-inf"}, {.tolerance = 0.25});
  CHECK(values_of(by_residual, "step-inf")[1] == 0.25);
  CHECK(std::isnan(values_of(by_residual, "step-inf")[2]));
  const Record by_step = recorded(problem, "forward-backward alpha=0.5", {"residual"},
                                  {.measure = "step-inf", .tolerance = 0.125});
  CHECK(values_of(by_step, "residual") == std::vector{1.0, 0.5, 0.25});
  CHECK(by_step.solution.value().x == std::vector{0.25});
}

TEST_CASE("a measure that does not apply has no values, and is no stop", "[recording]") {
  const Problem problem = instance("rotation");
  const Record record = recorded(problem, "ppa", {"objective", "duality-gap", "step-inf", "objective-gap"});
  CHECK(record.status == Status::converged);
  for (const MeasureTrace& measure : record.recorded) CHECK(measure.values.empty());
  CHECK_THROWS_AS(solve(problem, "ppa", {.measure = "duality-gap"}), Unavailable);
  CHECK_THROWS_WITH(stop_measure_named({"measure", std::string("objective")}),
                    Mentions("does not tend to 0"));
  CHECK_THROWS_WITH(measure_named({"measures", std::string("eror"), {"g.toml", 7}}),
                    Mentions("g.toml:7: unknown measure \"eror\"; did you mean \"error\""));
}

TEST_CASE("a long run keeps its recorded values beside their iterations", "[recording]") {
  const Problem problem = instance("rotation");
  const AlgorithmEntry counting = entry_of(Declaration<Counting>{
      .oracles = Oracle::evaluate, .measures = {{"count", [](auto& m) { return m.k; }}}});
  for (const std::int64_t every : {0, 1, 7}) {
    Pairing pairing(problem, counting, {});
    const Record record = drive(pairing, {.tolerance = 0, .max_iterations = 1000}, {{"count"}, false, every});
    if (every > 0) CHECK(record.trace.size() == (every == 1 ? 1001 : 144));
    for (std::size_t i = 0; i < record.trace.size(); ++i)
      CHECK(values_of(record, "count").at(i) == double(record.trace[i].iteration));
    CHECK_FALSE(record.solution);
  }
  // It is 0 before the first step, which solves nothing.
  Pairing pairing(problem, counting, {});
  CHECK(drive(pairing, {.measure = "count", .max_iterations = 5}).status == Status::iteration_limit);
}

TEST_CASE("a duality gap bounds the objective gap, and can be the stop", "[recording]") {
  const Problem lasso = instance("sparse-recovery");
  const Record fit =
      recorded(lasso, "fista", {"objective-gap"}, {.measure = "duality-gap", .tolerance = 1e-9});
  CHECK(fit.status == Status::converged);
  for (std::size_t i = 0; i < fit.trace.size(); ++i)
    CHECK(fit.trace[i].measure >= values_of(fit, "objective-gap")[i] - 1e-14);

  const Problem game = instance("matrix-game", "m=3 n=4");
  const arma::mat payoff = arma::mat(game.F->affine_parts().matrix->entries()).submat(0, 3, 2, 6);
  const Record play = recorded(game, "tseng", {}, {.measure = "duality-gap", .tolerance = 1e-8});
  CHECK(play.trace[0].measure == Approx(arma::mean(payoff, 0).max() - arma::mean(payoff, 1).min()));
  CHECK(play.status == Status::converged);
  CHECK(play.error.value() < 1e-5);
}

TEST_CASE("a standstill of x alone does not meet move", "[recording]") {
  const Stop stop{.measure = "move", .tolerance = 0.125};
  CHECK(solve(line(1, 0, 1), "forward-backward alpha=0.5", stop).iterations == 3);
  CHECK(solve(line(1, 0, 8), "forward-backward alpha=0.5",
              {.measure = "move", .tolerance = 0.125, .relative = true})
            .iterations == 4);
  Problem problem = bounded_below();
  problem.start = {0};
  problem.solution = Vector{1};
  for (const char* method : {"chambolle-pock", "tseng", "douglas-rachford", "admm"}) {
    const Record record = solve(completed(problem), method, {.measure = "move", .tolerance = 1e-9});
    CHECK(record.status == Status::converged);
    CHECK(record.error.value() < 1e-6);
  }
}

TEST_CASE("error uses a reference run where no solution is known, and says so", "[recording]") {
  const Problem strong = line(2, -6, 0),
                flat = completed({.F = least_squares(matrix(arma::mat{{1, 1}}), {2})});
  const auto with_reference = [](const Problem& problem) {
    const Reference reference = find_reference(problem, infinity);
    return drive(*start(problem, "forward-backward"), {}, {{"error"}}, {},
                 [&]() -> const Reference& { return reference; });
  };
  const Record record = with_reference(strong);
  CHECK(values_of(record, "error").front() == Approx(3));
  CHECK_THAT(record.solution_source, Mentions("reference run of") && !Mentions("other solutions"));
  CHECK_THAT(with_reference(flat).solution_source, Mentions("there may be other solutions"));
}

TEST_CASE("a measure of the point is one function", "[recording]") {
  const Problem problem = line(1, 0, 3);
  const auto pairing = start(problem, "ppa");
  Subject subject(problem, pairing->method(), {}, {});
  const auto start_gauge =
      of_point([](const Problem& p, const Vector& x, const Vector&) { return x[0] / p.start[0]; });
  CHECK(start_gauge(subject)->at({6}, {}) == 2);
}
