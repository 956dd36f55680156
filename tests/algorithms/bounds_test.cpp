// The declared bounds: where they are attained, where they do not apply, and that they leave a run alone.
#include "harness/check/instances.hpp"
#include "measures/bound_source.hpp"
#include "operators/monotone/affine.hpp"
#include "operators/monotone/proximal.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/pairs.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

Problem linear_problem(const arma::mat& M, const Vector& start, OperatorPtr A = nullptr) {
  const Vector origin(start.n_elem);
  return completed({.F = affine(matrix(M), origin), .A = std::move(A), .start = start, .solution = origin});
}

Problem turning(double rate, double shrinking = 0) {
  return linear_problem({{shrinking, rate}, {-rate, shrinking}}, {1, 0});
}

Record with_bounds(const Problem& problem, const std::string& method, std::int64_t steps,
                   std::optional<Route> route = {}) {
  // No tolerance is met, as a worst instance may pass through its solution.
  return drive(*start(problem, method, route), {.tolerance = -1, .max_iterations = steps},
               {.measures = {"bounded", "bound"}});
}

void require_attained(const Problem& problem, const std::string& method, int N, double value) {
  const Record record = with_bounds(problem, method, N);
  INFO(method << " at " << N << ": " << record.bound_source);
  REQUIRE(record.iterations == N);
  REQUIRE(bound_source::breach(record.bound_source).empty());
  CHECK(record.recorded.at(0).values.at(N) == Approx(value).epsilon(1e-5));
  CHECK(record.recorded.at(1).values.at(N) == Approx(value).epsilon(1e-5));
}

}  // namespace

TEST_CASE("each tight sublinear bound is attained on its worst instance", "[bounds]") {
  const int N = GENERATE(2, 6, 10);
  const double n = N;
  require_attained(turning(1 / (2 * std::sqrt(n - 1))), "ppa c=2", N,
                   std::sqrt(std::pow(1 - 1 / n, n - 1) / n));
  // The reflection of a rotation at the rate w turns by 2·arctan w, and z₀ = x₀ + F(x₀).
  const double half_turn = std::tan(arma::datum::pi / (2 * (n + 1)));
  require_attained(turning(half_turn), "halpern mu=1 restart=false", N,
                   2 * std::hypot(1, half_turn) / (n + 1));
  for (const std::string method :
       {"douglas-rachford", "douglas-rachford order=B-first", "douglas-rachford-primal"}) {
    require_attained(turning(1 / std::sqrt(n)), method + " mu=1", N,
                     2 * std::sqrt((1 + 1 / n) * std::pow(n / (n + 1), n) / (n + 1)));
  }
  require_attained(turning(3), "fast-extragradient", N, 2 * 3 / n);
  Problem slope = line(0, 4 / (2 * n), 1, nonnegative(1));
  slope.solution = Vector{0.0};
  require_attained(slope, "forward-backward alpha=0.25", N, 4 / (4 * n));
}

TEST_CASE("each tight linear rate is attained on its worst instance", "[bounds]") {
  const arma::mat convex{{0.1, 0}, {0, 2}};
  require_attained(linear_problem(convex, {1, 0}), "forward-backward alpha=0.5", 7, std::pow(0.95, 7));
  require_attained(linear_problem(convex, {0, 1}), "forward-backward alpha=0.99", 7, std::pow(0.98, 7));
  require_attained(turning(0.8, 0.6), "forward-backward alpha=0.5", 7, std::pow(1 - 0.6 + 0.25, 3.5));
  require_attained(linear_problem(convex, {1, 0}), "douglas-rachford mu=1", 7, 1.1 / std::pow(1.1, 7));
  require_attained(linear_problem(convex, {1, 0}), "peaceman-rachford mu=1", 7, 1.1 * std::pow(0.9 / 1.1, 7));
  require_attained(linear_problem(convex, {0, 1}, box(2, 0, 0)), "douglas-rachford mu=5", 7,
                   11 * std::pow(10.0 / 11, 7));
  require_attained(linear_problem(convex, {1, 0}), "ppa c=k+1", 3, 1 / (1.1 * 1.2 * 1.3));
  require_attained(turning(1), "affine-descent alpha=1", 8, 1.0 / 16);
  require_attained(turning(1), "fixed-step-descent alpha=2", 2, 1.0 / 5);
  // The solutions are a line, from which the start has the distance 1.
  require_attained(linear_problem({{0, 2, 0}, {-2, 0, 0}, {0, 0, 0}}, {1, 0, 5}), "ppa c=1 bound=growth", 4,
                   1.0 / 25);
}

TEST_CASE("a bound that does not apply has no values, and says what it needs", "[bounds]") {
  const auto [problem, method, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"rotation", "forward-backward bound=linear", "F or B is strongly monotone"},
      {"rotation", "halpern", "restart = false"},
      {"rotation", "popov", "alpha·L ≤ 1/3"},
      {"rotation", "ppa c=k+1 bound=sublinear", "the step is constant"},
      {"rotation", "inexact-ppa criterion=relative delta=0.3 c=1", "3·delta·(1 + τ/c) ≤ 1"},
      {"rotation", "golden-ratio", "declares no bound"},
      {"rotation", "extended-splitting theta=2", "theta < 2"},
      {"skew-lcp", "extragradient", "there is no B"},
      {"skew-lcp", "affine-descent bound=linear", "growth condition"},
      {"forsaken", "ppa", "not monotone"},
  }));
  const Record record = with_bounds(instance(problem), method, 3);
  CHECK_THAT(record.bound_source, Mentions("none, as") && Mentions(cause));
  CHECK(record.recorded.at(0).values.empty());
  CHECK(record.recorded.at(1).values.empty());
  CHECK_THROWS_AS(solve(instance(problem), method, {.measure = "bound"}), Unavailable);
}

TEST_CASE("a bound holds on every route, and changes no iterate or count", "[bounds]") {
  const auto [name, method, route] = GENERATE(table<std::string, std::string, Route>({
      {"obstacle", "ppa", Route::inner_solve},
      {"total-variation", "douglas-rachford", Route::primal_dual},
      {"convection-diffusion-lcp", "armijo-descent", Route::primal_dual},
      {"convection-diffusion-lcp", "extended-splitting", Route::embed},
      {"fermat-weber", "douglas-rachford gamma=1.5", Route::product_space},
      {"tridiagonal-simplex", "three-operator-lipschitz", Route::direct},
      {"tridiagonal-simplex", "three-operator-uniform-dual-first rescale=true", Route::direct},
  }));
  const Problem problem = instance(name);
  const Record plain = solve(problem, method, {.tolerance = 0, .max_iterations = 30}, route);
  const Record watched = with_bounds(problem, method, 30, route);
  INFO(method << " on " << name << ": " << watched.bound_source);
  CHECK(watched.residual == plain.residual);
  CHECK(watched.resolvent_evaluations == plain.resolvent_evaluations);
  CHECK(watched.inner_iterations == plain.inner_iterations);
  REQUIRE(bound_source::applies(watched.bound_source));
  for (std::size_t k = 1; k <= 30; ++k)
    REQUIRE(watched.recorded[0].values.at(k) <= (1 + 1e-6) * watched.recorded[1].values.at(k));
}

TEST_CASE("the bounds hold with sequences and in the variants", "[bounds]") {
  const std::string method = GENERATE(
      "forward-backward alpha=(0.2+0.1*(-1)^k)/L bound=linear",
      "inexact-forward-backward alpha=(0.2+0.1*(-1)^k)/L eta=0.001",
      "inexact-forward-backward criterion=square-summable alpha=0.2/L epsilon=0.1/(k+2)", "ppa c=1+k",
      "ppa c=2+sin(k) bound=growth",
      "inexact-ppa errors=injected c=1+k/4 criterion=relative delta=0.05/(k+1) bound=growth",
      "inexact-ppa errors=injected criterion=summable epsilon=0.5^k",
      "douglas-rachford-primal gamma=2-1/(k+1) bound=relaxed", "douglas-rachford gamma=1.5+0.5*(-1)^k",
      "double-backward lambda=1/(k+1) mu=1/(k+2)", "affine-descent alpha=1+0.5*sin(k)",
      "fixed-step-descent alpha=(0.5+0.3*sin(k))/L", "armijo-descent theta=1.5+0.5*(-1)^k",
      "extended-splitting theta=1+0.8*sin(k) alpha=2+1/(k+1) beta=0.3+0.1*cos(k)",
      "three-operator-lipschitz theta=1.5+0.5*(-1)^k", "three-operator-uniform-dual-first theta=2-1/(k+1)",
      "fista restart=false backtracking=true alpha=20");
  int applied = 0;
  for (Recipe recipe : problem_classes()) {
    recipe.seed = 21;
    try {
      const Record record = with_bounds(recipe.build(), method, 40);
      INFO(method << " on " << recipe.str() << ": " << record.bound_source);
      CHECK(bound_source::breach(record.bound_source).empty());
      applied += bound_source::applies(record.bound_source) ? 1 : 0;
    } catch (const Unavailable&) {
      continue;
    }
  }
  INFO(method);
  CHECK(applied > 0);
}

TEST_CASE("a run that stops on its bound gives the count (4.27)", "[bounds]") {
  const double count = 2 * std::log(1e-6) / std::log(1 - 0.5);
  for (const char* measure : {"bound", "bounded"})
    CHECK(solve(instance("rotation"), "affine-descent alpha=1", {.measure = measure}).iterations ==
          std::ceil(count));
}

TEST_CASE("the move grows with the step, and no faster: Huang and Dong's Lemmas 1 and 2", "[bounds]") {
  for (const char* name : {"sparse-recovery", "matrix-game", "obstacle"}) {
    const Problem problem = instance(name);
    double shorter = NAN;
    for (int doublings = 0; doublings < 20; ++doublings) {
      const double alpha = std::ldexp(1e-3, doublings);
      const auto pairing = start(problem, "forward-backward alpha=" + std::to_string(alpha));
      pairing->method().step();
      const double move = norm_2(pairing->point().x - problem.start);
      CHECK_FALSE(move < (1 - 1e-12) * shorter);
      CHECK_FALSE(move > (2 + 1e-9) * shorter);
      shorter = move;
    }
    CHECK(shorter > 0);
  }
}

TEST_CASE("two statements of the thesis do not hold as printed", "[bounds]") {
  // Theorem 2.3.3: T = I meets (2.20) with τ = 1, and only a flat T has the ratio 1.
  const auto ratio_at = [](const std::string& exponent, std::int64_t k) {
    const Trace trace = solve(instance("power-growth", exponent), "ppa c=1",
                              {.measure = "error", .tolerance = 0, .max_iterations = k})
                            .trace;
    return trace.back().measure / trace[trace.size() - 2].measure;
  };
  CHECK(ratio_at("p=1", 30) == Approx(0.5));
  CHECK(ratio_at("p=3", 250) > 0.997);

  // Corollary 3.2.2 with λ = 100, on F(x) = x/100.
  const Record start =
      solve(linear_problem(arma::mat{0.01}, {1.0}), "forward-backward", {.max_iterations = 0});
  CHECK(start.error.value() > (1 / (0.01 * 100) + 0.01 / 0.01 + 1) * start.residual.value());
}
