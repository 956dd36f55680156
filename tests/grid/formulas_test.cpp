// Parameters that are written as formulas.
#include "harness/run/driver.hpp"
#include "tests/support/pairs.hpp"
#include "tests/user/grids.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

double value_of_formula(const std::string& text) {
  return Formula({"alpha", text})(
      {.L = 4, .norm_Q = 3, .strong_monotonicity = 2, .cocoercivity = 0.25, .unknowns = 10, .k = 1});
}

Record with_formula(const Problem& problem, const std::string& method, const std::string& name,
                    const std::string& text, const Stop& stop = {}) {
  const AlgorithmEntry& entry = Algorithms::at(method);
  Pairing pairing(problem, entry, {entry.parameters, {{name, text}}});
  return drive(pairing, stop, {.solution = true});
}

double evaluated(const Record& record, const std::string& name) {
  const auto value = std::ranges::find(record.derived, name, &Value::key);
  REQUIRE(value != record.derived.end());
  return value->real();
}

}  // namespace

TEST_CASE("formulas compute as mathematics is written", "[formulas]") {
  const auto [text, value] = GENERATE(
      table<std::string, double>({{"0.5 / L", 0.125},
                                  {"1 / (k + 1)", 0.5},
                                  {"-2^2 + 2**3", 4},
                                  {"2^3^2", 512},
                                  {"L^-1", 0.25},
                                  {"1e-2 * unknowns", 0.1},
                                  {"min(cocoercivity, 1 / norm_Q, 1) * max(1, strong_monotonicity)", 0.5},
                                  {"sqrt(L) + log(exp(1)) + pow(2, 2) + cos(pi)", 6},
                                  {"k <= 1 ? 7 : 8", 7}}));
  INFO(text);
  CHECK(value_of_formula(text) == Approx(value).epsilon(1e-15));
}

TEST_CASE("a formula does nothing but compute", "[formulas]") {
  const std::string text =
      GENERATE(as<std::string>{}, "L = 3", "L += 1", "rnd()", "system(\"ls\")", "`ls`", "1; 2", "0,5", "",
               "1 +", "2 L", "(1", "L()", std::string(501, '1'), std::string(400, '('));
  INFO(text);
  CHECK_THROWS_AS(value_of_formula(text), InputError);
}

TEST_CASE("comparisons are not chained", "[formulas]") {
  for (const char* text : {"2 <= k < 4 ? 0.5 : 1", "0 < k == 1", "k != 1 != 2", "1 + (4 > (k + 1) * 2 >= 2)",
                           "min(1, 0 < max(k, 2) < 4)", "k < 1 ? 1 : 2 < (k < 3) < 4"})
    CHECK_THROWS_WITH(value_of_formula(text), Mentions("a < b && b < c"));
  CHECK(value_of_formula("2 <= k && k < 4 ? 0.5 : 1") == 1);
  CHECK(value_of_formula("k < 1 || k >= 2 ? 5 : k == 1 ? 6 : 7") == 6);
  CHECK(value_of_formula("(k < 2) == (k < 3)") == 1);
  CHECK(value_of_formula("max(k < 0, k > 0)") == 1);
}

TEST_CASE("the names stand for the problem as the method gets it", "[formulas]") {
  const Problem plain = line(8, 0, 1, nonnegative(1));
  const Record record = with_formula(plain, "forward-backward", "alpha", "0.5 / L");
  CHECK(evaluated(record, "alpha") == 0.0625);
  CHECK(record.iterations == solve(plain, "forward-backward alpha=0.0625").iterations);
  CHECK(with_formula(line(49, 0, 1), "forward-backward", "alpha", "2 / L", {.max_iterations = 1}).theory ==
        Theory::unproven);
  CHECK(evaluated(with_formula(plain, "ppa", "c", "strong_monotonicity / L + unknowns"), "c") == 2);

  const Problem coupled =
      completed({.F = isotropic(2, {0}), .B = l1(1, 1), .Q = identity(1, 3), .start = {1}});
  CHECK(evaluated(with_formula(coupled, "tseng", "alpha", "1 / L"), "alpha") == 0.2);
  CHECK(evaluated(with_formula(coupled, "three-operator-lipschitz", "alpha", "1 / (L + 2 * norm_Q)"),
                  "alpha") == 0.125);
  const Problem steep =
      completed({.F = mapping(1, [](const Vector& x, Vector& out) { out = x % arma::square(x); }, {})});
  CHECK_THROWS_AS(with_formula(steep, "tseng", "alpha", "0.5 / L"), Unavailable);
}

TEST_CASE("a sequence starts at k = 0, and is proven only within its theorem's bounds", "[formulas]") {
  const Problem rotation = instance("rotation");
  const Stop stop{.tolerance = 0, .max_iterations = 9};
  const Record by_formula = with_formula(rotation, "douglas-rachford", "gamma", "1 + 0.5 / (k + 1)", stop);
  CHECK(by_formula.residual.value() ==
        Approx(solve(rotation, "douglas-rachford gamma=1 gamma_start=1.5", stop).residual.value())
            .epsilon(1e-14));
  CHECK(by_formula.theory == Theory::proven);
  for (const char* beyond :
       {"1 + 1.5 / (k + 1)", "2 - 1 / (k + 1)^2", "1 / (k + 1)^2", "k == 5 ? 3 : 1", "1 + k / 1e6"}) {
    INFO(beyond);
    CHECK(with_formula(rotation, "douglas-rachford", "gamma", beyond, stop).theory == Theory::unproven);
  }
  // Beyond the first thousand values, only the run itself meets this one.
  const std::string late = "k == 1500 ? 3 : 0.001";
  CHECK(with_formula(rotation, "douglas-rachford", "gamma", late, {.max_iterations = 1600}).theory ==
        Theory::unproven);
}

TEST_CASE("a bad formula is refused with its line, before anything runs", "[formulas]") {
  const auto [algorithm, cause] = GENERATE(table<std::string, std::string>({
      {"'tseng'\nalpha = '0.5 / Lip'", "unknown name \"Lip\""},
      {"'popov'\nalpha = [0.1, '1 / (k + 1)']", "uses k"},
      {"'tseng'\nalpha = '1 - 2'", "is -1, outside its domain"},
      {"'tseng'\nalpha = 'sqrt(-1)'", "is not a number"},
      {"'tseng'\nrho = '2 * L'", "is 2 at L = 1"},
      {"'tseng'\nmax_reductions = 'unknowns'", "must be a whole number"},
      {"'douglas-rachford'\ngamma = '1 - k / 100'", "is 0 at k = 100"},
  }));
  const OwnGrid grid;
  const Outcome outcome = grid.attempt("name = 'rotation'", "name = " + algorithm);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Mentions("grid.toml:5: ") && Mentions(cause));
  CHECK_FALSE(grid.has("results"));
  CHECK(grid.splitbench("solve rotation tseng rho=2*L").status == 2);
}
