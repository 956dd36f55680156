// References against known solutions, and the verdicts that rest on them.
#include "harness/run/reference.hpp"

#include "core/caller.hpp"
#include "harness/run/twin.hpp"
#include "tests/run/planted_in_units.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/pairs.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

Reference reference_of(const Problem& problem, double most_seconds = infinity) {
  use_one_blas_thread();
  return find_reference(problem, most_seconds);
}

Record run_against(const Reference& reference, const Problem& problem, const std::string& method,
                   const Stop& stop, const std::vector<std::string>& recorded = {}) {
  return drive(*start(problem, method), stop, {recorded, true}, {},
               [&]() -> const Reference& { return reference; });
}

Problem fit(const arma::mat& A, const Vector& b, OperatorPtr constraint = nullptr) {
  const OperatorPtr F = least_squares(matrix(A), b);
  return completed({.F = F, .A = std::move(constraint), .objective = [F](const Vector& x) {
                      return F->function_value(x);
                    }});
}

// Its singular values are 1 and `weak`, and its solution is (1, 2).
Problem turned_fit(double weak) {
  const arma::mat turn{{0.6, 0.8}, {-0.8, 0.6}}, A = turn * arma::diagmat(Vector{1, weak}) * turn;
  return fit(A, A * Vector{1, 2});
}

void require_found(const Problem& problem, const Vector& solution, double accuracy) {
  const Reference reference = reference_of(problem);
  INFO(reference.source);
  REQUIRE(reference.solution.has_value());
  CHECK(norm_2(*reference.solution - solution) <= reference.error);
  CHECK(reference.error <= accuracy);
}

}  // namespace

TEST_CASE("error is the true one, however small the data", "[reference]") {
  const double unit = GENERATE(1e9, 1.0, 1e-5, 1e-6, 1e-20);
  const Problem problem = fit(unit * arma::mat{{1, 0}, {0, 2}}, unit * Vector{1, 4}, nonnegative(2));
  const Record record =
      run_against(reference_of(problem), problem, "fista", {.measure = "error", .relative = true});
  CHECK(record.status == Status::converged);
  CHECK(record.trace.front().measure == Approx(std::sqrt(5)));
  CHECK(record.error.value() == Approx(norm_2(Vector(record.solution->x) - Vector{1, 2})));
  CHECK_THAT(record.solution_source, Mentions("reference run") && Mentions("proved error at most"));
}

TEST_CASE("a reference sees a weak column", "[reference]") {
  const Problem problem = fit({{1, 0}, {0, 1e-5}}, {1, 1e-5});
  const Record record =
      run_against(reference_of(problem), problem, "ppa c=1e11", {.measure = "error", .max_iterations = 500});
  CHECK(record.status == Status::converged);
  CHECK(record.error.value() == Approx(norm_2(Vector(record.solution->x) - Vector{1, 1})));

  const double weak = GENERATE(1e-3, 1e-7, 1e-12);
  require_found(fit({{1, 0}, {0, weak}}, {1, weak}, nonnegative(2)), {1, 1}, 1e-12);
  require_found(fit({{1, 0}, {0, weak}}, {1, 3 * weak}, box(2, 0.5, 2)), {1, 2}, 1e-12);
  require_found(fit({{1, 0}, {0, weak}}, {1, weak}, ball(2, 5)), {1, 1}, 1e-12);
  require_found(fit({{1, 0}, {0, weak}}, {1, 1}), {1, 1 / weak}, 1e-12 / weak);
}

TEST_CASE("a direction that rounding hides leaves no reference, or one that says so", "[reference]") {
  for (int digits = 1; digits <= 11; ++digits) {
    const Reference reference = reference_of(turned_fit(std::pow(10.0, -digits)));
    INFO(digits << ": " << reference.source);
    if (digits <= 5) REQUIRE(reference.solution.has_value());
    if (reference.solution) CHECK(norm_2(*reference.solution - Vector{1, 2}) <= reference.error);
  }
}

TEST_CASE("a reference is within its error of a planted solution, in any units", "[reference]") {
  const char* wanted = std::getenv("SPLITBENCH_CASES");
  const int cases = wanted != nullptr ? std::atoi(wanted) : 60;
  int loose = 0;
  for (int seed = 0; seed < cases; ++seed) {
    Random random(seed);
    const double digits = 2 * (seed % 5);
    const PlantedInUnits planted(random, 2 + random.index(8), digits);
    const Reference reference = reference_of(planted.problem);
    INFO("seed " << seed << ", " << planted.description << ": " << reference.source);
    REQUIRE(reference.solution.has_value());
    CHECK(norm_2(*reference.solution - planted.x) <= reference.error);
    loose += reference.error > std::pow(10.0, std::max(digits, 4.0) - 12) * norm_2(planted.x) ? 1 : 0;
    CHECK(std::abs(reference.optimum.value().value - planted.problem.objective(planted.x)) <=
          reference.optimum->error);
  }
  CHECK(loose <= cases / 20);  // an estimate that is far too cautious is of no use
}

TEST_CASE("a problem with many solutions has a reference", "[reference]") {
  const double unit = GENERATE(1e-9, 1.0, 1e9);
  Random random(1);
  const arma::mat A = normal_matrix(random, 3, 7);
  const Vector b = A * arma::abs(normal_vector(random, 7)) * unit;
  require_found(fit(A, b), arma::pinv(A) * b, 1e-7 * unit);

  const Problem feasibility = completed({.A = nonnegative(7), .B = box(3, 0, 0), .Q = matrix(A), .q = b});
  const Problem program = completed({.F = isotropic(0, A.t() * Vector{1, 2, 3} / unit),
                                     .A = nonnegative(7),
                                     .B = box(3, 0, 0),
                                     .Q = matrix(A),
                                     .q = b});
  const Problem assembled = completed({.F = affine(matrix(arma::mat(A.t() * A)), -A.t() * b)});
  for (const Problem& problem : {fit(A, b, nonnegative(7)), feasibility, program, assembled}) {
    const Reference reference = reference_of(problem);
    INFO(reference.source);
    REQUIRE(reference.solution.has_value());
    CHECK(norm_2(A * *reference.solution - b) <= 1e-11 * unit);
    CHECK(reference.error <= 1e-7 * unit);
  }
}

TEST_CASE("a solution at 0 is found from any start", "[reference]") {
  Problem problem = fit({{2, 1}, {1, 3}}, {0, 0});
  Problem coupled{.F = isotropic(1, {0.1, -0.2}), .B = l1(2, 1), .Q = matrix(arma::mat{{2, 1}, {1, 3}})};
  coupled.start = problem.start = GENERATE(0.0, 1e-9, 1e12) * Vector{1, -2};
  require_found(problem, {0, 0}, 0);
  require_found(completed(coupled), {0, 0}, 1e-15);
}

TEST_CASE("a problem without a solution has no reference, in any units", "[reference]") {
  const double unit = GENERATE(1e-14, 1e6);
  const arma::mat ones{{1, 1}, {1, 1}};
  const auto falling = [=](const Vector& x, Vector& out) { out = -unit * arma::exp(-x); };
  for (const Problem& problem :
       {line(0, -unit, 0, nonnegative(1)), completed({.F = affine(matrix(ones), {unit, 0})}),
        completed({.F = isotropic(1, {0, 0}),
        .B = box(2, 0, 0),
        .Q = matrix(ones),
        .q = {unit, (1 + 1e-9) * unit}}),
        completed({.F = mapping(1, falling, {.gradient = true})})}) {
    const Reference reference = reference_of(problem);
    CHECK_THAT(reference.source, Mentions("no reference run found the answer"));
    CHECK_FALSE(reference.solution.has_value());
  }
}

TEST_CASE("without a reference, a stop is unavailable and a recorded measure empty", "[reference]") {
  const Problem problem = turned_fit(0.1);
  const Reference late = reference_of(problem, 0);
  REQUIRE(late.source.starts_with(reference_timed_out));
  for (const char* measure : {"error", "error-inf", "objective-gap"}) {
    CHECK_THROWS_AS(run_against(late, problem, "ppa", {.measure = measure}), Unavailable);
    CHECK_THROWS_WITH(run_against(late, problem, "ppa", {.measure = measure}), Mentions(reference_timed_out));
    const Record record = run_against(late, problem, "ppa", {}, {measure});
    CHECK(record.status == Status::converged);
    CHECK(record.recorded.front().values.empty());
    CHECK_THAT(record.solution_source + record.optimum_source, Mentions(reference_timed_out));
  }
  const Record bounded = drive(*start(problem, "ppa"), {.reference_seconds = 0}, {{"bounded"}});
  CHECK_THAT(bounded.bound_source, Mentions(reference_timed_out));
}

TEST_CASE("no verdict or value rests on what a reference's error could explain", "[reference]") {
  const Problem problem = fit(arma::mat{1.0}, {1});
  const Reference rough{.solution = Vector{1},
                        .source = "reference run",
                        .error = 1e-5,
                        .optimum = {{0, 1e-5, "reference run"}}};
  const std::string measure = GENERATE("error", "error-inf", "objective-gap");

  const Record too_fine = run_against(rough, problem, "ppa", {.measure = measure});
  CHECK(too_fine.status == Status::unavailable);
  CHECK_THAT(too_fine.message, Mentions("reference run may be off by 1e-05"));

  const Record at_once =
      run_against(rough, problem, "ppa c=1e9", {.measure = measure, .tolerance = 1e-3}, {"error"});
  CHECK(at_once.status == Status::converged);
  CHECK(at_once.measure.value() + rough.error <= 1e-3);
  const Record on_residual = run_against(rough, problem, "ppa c=1e9", {.tolerance = 1e-3}, {"error"});
  CHECK_FALSE(on_residual.error.has_value());
  CHECK_FALSE(on_residual.error_inf.has_value());

  const Record endless =
      run_against(rough, problem, "ppa c=1", {.measure = measure, .tolerance = 0, .max_iterations = 70});
  CHECK(endless.status == Status::iteration_limit);
  CHECK_THAT(endless.message, Mentions("too small for the reference run to show"));

  const Record recorded = run_against(rough, problem, "ppa c=1", {.tolerance = 1e-9}, {measure});
  CHECK(recorded.recorded.front().values.front() > 0);
  for (const double value : recorded.recorded.front().values) CHECK_FALSE(value < 1e-4);
}

TEST_CASE("a stop is met only with the reference's error added", "[reference]") {
  const Problem problem = fit(arma::mat{1.0}, {1});
  const Record record = run_against({.solution = Vector{1}, .error = 0.01}, problem, "ppa c=1",
                                    {.measure = "error", .tolerance = 0.126});
  CHECK(record.iterations == 4);
  CHECK_THAT(record.message, Mentions("first met at iteration 3"));
}

TEST_CASE("a reference run is announced, repeats its bits, and passes on only an interruption",
          "[reference]") {
  struct Listener : Caller {
    void announce(const std::string& task) override { tasks.push_back(task); }
    std::vector<std::string> tasks;
  } listener;
  const CalledBy called(listener);
  const Reference first = reference_of(turned_fit(1e-3)), second = reference_of(turned_fit(1e-3), 1e6);
  CHECK(listener.tasks.front() == "a reference run");
  CHECK(first.source == second.source);
  CHECK(arma::all(first.solution.value() == second.solution.value()));

  const auto throwing = [](auto thrown) {
    return completed({.F = mapping(1, [=](const Vector&, Vector&) { throw thrown; }, {.lipschitz = 1})});
  };
  CHECK(reference_of(throwing(std::runtime_error("a slip"))).source ==
        "no reference run found the answer: a slip");
  CHECK_THROWS_AS(reference_of(throwing(Interrupted())), Interrupted);
}

TEST_CASE("a bound's solution does not depend on the units", "[reference]") {
  const double unit = GENERATE(1e-12, 1.0, 1e12);
  // The stated x is a solution only with a dual variable that the problem does not state.
  const Problem problem = completed({.F = isotropic(unit, {0, 0}),
                                     .A = box(2, -9, 9),
                                     .B = nonnegative(1),
                                     .Q = matrix(arma::mat{{1, 1}}),
                                     .q = {2},
                                     .solution = Vector{1, 1}});
  const Pairing pairing(problem, Algorithms::at("tseng"), Parameters(Algorithms::at("tseng").parameters, {}));
  const auto twin = twin_of(pairing, infinity);
  CHECK(twin->solution()[2] == Approx(-unit).scale(0));
  CHECK(twin->uncertainty().point > 0);
}

TEST_CASE("a bound leaves out what its solution's error could explain, and cannot stop on it",
          "[reference]") {
  const Problem problem = turned_fit(0.5);
  const Record recorded =
      drive(*start(problem, "ppa c=1e3"), {.tolerance = -1, .max_iterations = 20}, {{"bounded"}});
  CHECK(recorded.recorded.front().values.front() == Approx(std::sqrt(5)));
  CHECK(std::isnan(recorded.recorded.front().values.back()));
  CHECK_THAT(recorded.bound_source,
             Mentions("error at most") && Mentions("left out") && !Mentions("exceeded"));
  CHECK(solve(problem, "ppa c=1e3", {.measure = "bounded"}).status == Status::converged);
  CHECK(solve(problem, "ppa c=1e3", {.measure = "bounded", .tolerance = 1e-20}).status ==
        Status::unavailable);
}
