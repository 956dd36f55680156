// Sequences, arrays and sets as parameters, and what the theorems ask of them.
#include "harness/check/instances.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/pairs.hpp"
#include "tests/support/scratch.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

const std::string small_lcp = R"([[problem]]
name = "custom"
F = { kind = "affine", matrix = [[1, 1], [-1, 1]], offset = [-1, 2] }
A = { kind = "nonnegative" }
start = [3, 3]
solution = [1, 0]
[[algorithm]]
)";

std::string after_one_step(const Scratch& folder, const std::string& algorithm) {
  folder.write("g.toml", small_lcp + algorithm + "\n[stop]\nmax_iterations = 1\n[record]\nsolution = true\n");
  const Outcome outcome = folder.splitbench("run g.toml");
  REQUIRE(outcome.status == 0);
  return folder.read("results/g/solutions/1.csv");
}

}  // namespace

TEST_CASE("a sequence is proven only where its theorem's condition holds", "[variants]") {
  const auto [method, proven] = GENERATE(table<std::string, bool>({
      {"forward-backward alpha=0.1+0.05*sin(k)", true},
      {"forward-backward alpha=0.1/(k+1)", false},
      {"forward-backward alpha=0.1/log(k+3)", false},
      {"forward-backward alpha=0.1+k/1e6", false},
      {"inexact-forward-backward alpha=0.1 criterion=square-summable epsilon=1/(k+1)^0.6", true},
      {"inexact-forward-backward alpha=0.1 criterion=square-summable epsilon=1/sqrt(k+1)", false},
      {"ppa c=1+k", true},
      {"ppa c=1/(1+k)", false},
      {"ppa gamma=2-1/(1+k)", false},
      {"inexact-ppa c=1+k errors=injected criterion=summable epsilon=1/(k+1)^2", true},
      {"tseng rule=fixed alpha=(0.5+0.4*sin(k))/L", true},
      {"tseng rule=fixed alpha=(0.6+0.5*sin(k))/L", false},
      {"affine-descent alpha=log(k+2)", false},
      {"double-backward lambda=1/(k+1) mu=1/(k+2)", true},
      {"double-backward lambda=1/(k+1) mu=2/(k+1)", false},
      {"double-backward lambda=1/sqrt(k+1)", false},
      {"double-backward lambda=1/(k+1)^1.01", false},
      {"extended-splitting theta=1+0.9*sin(k)", true},
      {"extended-splitting theta=2-1/(k+1)", false},
      {"extended-douglas-rachford theta=1.5+0.5*(-1)^k", false},
      {"three-operator-lipschitz theta=1.5+0.5*(-1)^k", true},
      {"three-operator-lipschitz theta=2-1/(k+1)", true},
      {"three-operator-lipschitz theta=2-1/(k+1)^2", false},
      {"three-operator-lipschitz theta=2", false},
      {"three-operator-uniform theta=1.6+0.5*(-1)^k", false},
      {"primal-dual-descent theta=1/(k+1)^2", false},
  }));
  const Problem problem = Recipe{"", Recipe::Smooth::strongly_monotone, Recipe::Backward::box}.build();
  INFO(method);
  CHECK((solve(problem, method, {.max_iterations = 3}).theory == Theory::proven) == proven);
}

TEST_CASE("Douglas–Rachford splitting in the primal variable asks (6) of its γ_k", "[variants]") {
  const auto theory_for = [](const std::string& gamma) {
    return solve(instance("rotation"), "douglas-rachford-primal gamma=" + gamma, {.max_iterations = 3})
        .theory;
  };
  CHECK(theory_for("2-1/(k+1)") == Theory::proven);
  CHECK(theory_for("2-1/(k+1)^2") == Theory::unproven);
}

TEST_CASE("a step takes its own term of the sequence", "[variants]") {
  const auto third_iterate = [](const std::string& method) {
    const Problem problem = line(1, 0, 1);
    const auto pairing = start(problem, method);
    for (int k = 0; k < 3; ++k) pairing->method().step();
    return pairing->point().x[0];
  };
  CHECK(third_iterate("forward-backward alpha=1/(k+2)") == Approx(1.0 / 2 * 2 / 3 * 3 / 4));
  CHECK(third_iterate("inexact-forward-backward errors=inner alpha=1/(k+2)") == Approx(0.25));
  CHECK(third_iterate("ppa c=k+1") == Approx(1.0 / 24));
  CHECK(third_iterate("inexact-ppa c=k+1") == Approx(1.0 / 24));
  CHECK(third_iterate("douglas-rachford-primal mu=1 gamma=1/(k+1)") == Approx(1.0 / 2 * 3 / 4 * 5 / 6));
}

TEST_CASE("Algorithm 4.2.2 takes any positive definite M′, from the grid or a file", "[variants]") {
  const Scratch folder;
  // F(x⁰) = (5, 2). With M′ = [[2, 1], [0, 1]], u = (1.5, 1) and r = (1.5, 2); M′r = (5, 2) and Mᵀr =
  // (−0.5, 3.5).
  const double gamma = 11.5 / (4.5 * 4.5 + 5.5 * 5.5);
  const std::string method = "name = 'matrix-splitting-descent'\nmatrix = ";
  const std::string written = after_one_step(folder, method + "[[2, 1], [0, 1]]");
  CHECK(std::stod(written) == Approx(3 - 4.5 * gamma));
  CHECK(std::stod(written.substr(written.find('\n'))) == Approx(3 - 5.5 * gamma));

  folder.write("m.csv", "2,1\n0,1\n");
  CHECK(after_one_step(folder, method + "'m.csv'") == written);
  folder.write("m.csv", "1,0\n0,1\n");
  CHECK(std::stod(after_one_step(folder, method + "'m.csv'")) ==
        Approx(std::stod(after_one_step(folder, "name = 'affine-descent'\nalpha = 1"))));
}

TEST_CASE("Algorithm 1 projects onto the user's set, and is proven if that holds the solution",
          "[variants]") {
  const Scratch folder;
  const std::string method = GENERATE("name = 'proximal-descent'\n", "name = 'tseng'\n");
  CHECK(after_one_step(folder, method + "set = { kind = 'nonnegative' }") ==
        after_one_step(folder, method + "project = true"));
  CHECK(after_one_step(folder, method + "set = { kind = 'box', lower = [1, 0], upper = [1, 0] }") ==
        "1\n0\n");
  CHECK_THAT(folder.read("results/g/runs.csv"), Mentions(",proven,"));
  CHECK(after_one_step(folder, method + "set = { kind = 'box', lower = 5, upper = 6 }") == "5\n5\n");
  CHECK_THAT(folder.read("results/g/runs.csv"), Mentions(",unproven,") && Mentions("solution in the set"));
}

TEST_CASE("a bad array, set or sequence is refused at its line before anything runs", "[variants]") {
  const auto [name, keys, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"matrix-splitting-descent", "matrix = [[1, 3], [0, 1]]", "positive definite"},
      {"matrix-splitting-descent", "matrix = [[1, 1], [1, 1]]", "positive definite"},
      {"matrix-splitting-descent", "matrix = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]", "2 unknown(s)"},
      {"matrix-splitting-descent", "splitting = 'diagonal'\nmatrix = 2", "not both"},
      {"proximal-descent", "set = { kind = 'l1' }", "must be a set"},
      {"proximal-descent", "set = 'ball'", "must be a table"},
      {"extended-douglas-rachford", "alphas = [1, 2]", "1 block(s)"},
      {"extended-douglas-rachford", "alphas = [-1]", "> 0"},
      {"tseng", "alpha = '1 / (k + 1)'", "needs rule"},
      {"ppa", "growth = 2\nc = '1 + k'", "not both"},
  }));
  const Scratch folder;
  folder.write("g.toml", small_lcp + "name = '" + name + "'\n" + keys + "\n");
  const Outcome outcome = folder.splitbench("run g.toml");
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Mentions("g.toml:9") && Mentions(cause));
  CHECK_FALSE(folder.has("results"));
}

TEST_CASE("custom takes a system in blocks", "[variants]") {
  // min ½(x₁ − 1)² + ½‖x₂‖² over x₂ ≥ 0, with x₁ + x₂₁ − x₂₂ = 3, has the solution (2, 1, 0).
  const std::string head =
      "[[problem]]\nname = 'custom'\nB = { kind = 'box', lower = 0, upper = 0 }\nq = [3]\n";
  const std::string tail =
      "\n[[algorithm]]\nname = ['three-operator-lipschitz', 'three-operator-uniform-dual-first', 'tseng']\n"
      "[[algorithm]]\nname = 'extended-douglas-rachford'\nalphas = [1, 3]\n[stop]\nmeasure = "
      "'error'\nmax_iterations = 5000\n";
  const Scratch folder;
  folder.write("g.toml", head + R"(blocks = [{ F = { kind = "affine", matrix = 1, offset = -1 } },
    { F = { kind = "affine", matrix = 1 }, A = { kind = "nonnegative" }, Q = [[1, -1]] }]
solution = [2, 1, 0])" + tail);
  REQUIRE(folder.splitbench("run g.toml").status == 0);
  CHECK(folder.shell("grep -c ',proven,,converged,' results/g/runs.csv").out == "4\n");

  const auto [blocks, cause] = GENERATE(table<std::string, std::string>({
      {"blocks = [{ Q = [[1, 2]] }, { Q = [[1], [2]] }]", "block 2.Q is 2 × 1"},
      {"blocks = [{ size = 2 }]", "length 1"},
      {"blocks = [{ G = 1 }]", "G"},
      {"blocks = [1, 2]", "list of tables"},
      {"blocks = [{ size = 1 }]\nA = { kind = 'l1' }", "in each block"},
      {"blocks = [{ size = 1 }]\nstart = [1, 2]", "1 unknowns"},
  }));
  folder.write("g.toml", head + blocks + tail);
  const Outcome outcome = folder.splitbench("run g.toml");
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Mentions("g.toml:") && Mentions(cause));
}

TEST_CASE("Algorithm 2.2 stalls on two blocks of which one is not Lipschitz, against Theorem 4.3",
          "[variants]") {
  const OperatorPtr cube_root = elementwise(
      1, [](double t) { return std::cbrt(t); }, [](double t) { return 1 / (3 * std::pow(std::cbrt(t), 2)); },
      {});
  const Problem problem =
      completed({.F = product({cube_root, isotropic(1, Vector(1))}), .start = {1, 1}, .blocks = {1, 1}});
  const std::string method = GENERATE("three-operator-uniform", "three-operator-uniform-dual-first");
  const auto second_after = [&](std::int64_t steps) {
    const Record record = drive(*start(problem, method + " alpha=1"),
                                {.tolerance = 0, .max_iterations = steps}, {.solution = true});
    CHECK(record.theory == Theory::unproven);
    return record.solution.value().x[1];
  };
  CHECK(second_after(100) == Approx(0.2185).epsilon(1e-3));
  CHECK(second_after(200) == Approx(second_after(100)).epsilon(1e-9));
}

TEST_CASE("with a B, Algorithm 2.2 can miss the solution of a single block, against Theorem 4.3",
          "[variants]") {
  Problem problem{.F = elementwise(
                      1, [](double t) { return std::cbrt(t) + 1; },
                      [](double t) { return 1 / (3 * std::pow(std::cbrt(t), 2)); }, {}),
                  .start = {-1.0}};
  const std::string method = GENERATE("three-operator-uniform", "three-operator-uniform-dual-first");
  CHECK(solve(completed(problem), method).theory == Theory::proven);

  problem.B = box(1, 0, 0);
  problem.q = {0.1};  // the only solution
  problem = completed(problem);
  const Record record =
      drive(*start(problem, method + " epsilon=0.5 rho=0.5"), {.max_iterations = 10000}, {.solution = true});
  CHECK(record.theory == Theory::unproven);
  CHECK(std::abs(record.solution.value().x[0]) < 1e-3);
}
