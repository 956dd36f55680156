// The commands `new`, `check`, `time` and `reproduce`, as a user types them.
#include "core/files.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

using namespace splitbench::testing;

TEST_CASE("new writes one file, and never over another", "[cli]") {
  const Scratch folder;
  folder.write("algorithms/other.txt", "");
  CHECK(folder.splitbench("new algorithm my-fista2").status == 0);
  CHECK_THAT(folder.read("algorithms/my_fista2.cpp"),
             Mentions(".name = \"my-fista2\"") && Mentions("namespace splitbench::algorithm_my_fista2"));
  CHECK(folder.splitbench("new problem mine").status == 0);
  CHECK_THAT(folder.read("mine.cpp"), Mentions("TestProblem") && !Mentions("my-problem"));

  folder.write("mine.cpp", "my work");
  const Outcome again = folder.splitbench("new problem mine");
  CHECK(again.status == 2);
  CHECK_THAT(again.err, Mentions("exists"));
  CHECK(folder.read("mine.cpp") == "my work");
}

TEST_CASE("new refuses an invalid or taken name", "[cli]") {
  const auto [arguments, cause] =
      GENERATE(table<std::string, std::string>({{"algorithm tseng", "taken"},
                                                {"algorithm rotation", "taken"},
                                                {"algorithm ../up", "not a valid name"},
                                                {"problem 2fast", "not a valid name"},
                                                {"problem 'a b'", "not a valid name"},
                                                {"algoritm fine", "\"algorithm\""}}));
  const Scratch folder;
  const Outcome outcome = folder.splitbench("new " + arguments);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Mentions(cause));
  CHECK(std::filesystem::is_empty(folder.path()));
}

TEST_CASE("check's exit status tells a pass from a failure and from a wrong name", "[cli]") {
  const Scratch folder;
  CHECK(folder.splitbench("check tseng").status == 0);
  CHECK(folder.splitbench("check matrix-game m=4").status == 0);
  const Outcome failed = folder.splitbench("check armijo-descent alpha=1e-9");
  CHECK(failed.status == 1);
  CHECK_THAT(failed.out, Mentions("FAILED") && Mentions("convergence"));
  const Outcome unknown = folder.splitbench("check tsneg");
  CHECK(unknown.status == 2);
  CHECK_THAT(unknown.err, Mentions("\"tseng\""));
}

TEST_CASE("time stores timings that tables can use, whatever the environment says", "[cli]") {
  const Scratch folder;
  folder.write("g.toml", R"(
[[problem]]
name = "rotation"
[[algorithm]]
name = ["tseng", "ppa"]
[[table]]
name = "cost"
values = ["timed_seconds", "timed_spread"]
)");
  const std::string program = "'" + (binary_dir / "splitbench").string() + "'";
  const Outcome timed = folder.shell("BENCHMARK_FILTER=none BENCHMARK_LIST_TESTS=true " + program +
                                     " time g.toml --repetitions 3");
  REQUIRE(timed.status == 0);
  CHECK_THAT(folder.read("results/g/time.json"),
             Mentions("tseng on rotation") && Mentions("ppa on rotation") && Mentions("\"median\""));
  CHECK_THAT(folder.read("results/g/runs.csv"), Mentions("timed_seconds,timed_spread,timed_setup_seconds"));
  const std::string table = folder.read("results/g/timed/cost.csv");
  CHECK(folder.splitbench("report g.toml").status == 0);
  CHECK(folder.read("results/g/timed/cost.csv") == table);

  folder.write("bad.toml", "[[problem]]\nname = \"rotation\"\n[[algorithm]]\nname = \"tsneg\"\n");
  const Outcome refused = folder.splitbench("time bad.toml");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, Mentions("bad.toml:4"));
}

TEST_CASE("the program carries the experiments into any folder", "[cli]") {
  const Scratch folder;
  CHECK(folder.splitbench("reproduce rotation --out there").status == 0);
  CHECK(folder.read("there/experiments/rotation.toml") ==
        splitbench::read_bytes(source_dir / "experiments/rotation.toml", 1U << 20U));
  CHECK_THAT(folder.read("there/results/rotation/outcomes.md"), Mentions("diverged"));
}

TEST_CASE("the manual shows the example's files and the registry as they are", "[cli]") {
  const auto text_of = [](const std::string& file) {
    return splitbench::read_bytes(source_dir / file, 1U << 20U);
  };
  for (const std::string file : {"reflected_gradient.cpp", "comparison.toml", "CMakeLists.txt"}) {
    CHECK_THAT(text_of("docs/adding-a-method.md"), Mentions(text_of("examples/own-method/" + file)));
  }
  // Section by section, so that a method of the user's own in the checkout does not fail this.
  for (const std::string kind : {"algorithms", "problems"}) {
    const std::string page = text_of("docs/" + kind + ".md"),
                      current = Scratch().splitbench("describe --markdown " + kind).out;
    for (std::size_t at = page.find("\n## "); at != std::string::npos;) {
      const std::size_t next = page.find("\n## ", at + 1);
      const std::string section = page.substr(at, next - at);
      INFO("`make docs` rewrites" << section);
      CHECK(current.find(section) != std::string::npos);
      at = next;
    }
  }
}
