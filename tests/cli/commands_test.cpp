#include <fmt/format.h>

#include "algorithms/registry.hpp"
#include "problems/registry.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/workbench.hpp"

using namespace splitbench;
using namespace splitbench::testing;

TEST_CASE("bad usage gives exit status 2 and the nearest right word", "[cli]") {
  const auto [arguments, message] = GENERATE(table<std::string, std::string>({
      {"", "Examples:"},
      {"rnu g.toml", R"(unknown command "rnu"; did you mean "run")"},
      {"run", "GRID is missing"},
      {"run g.toml --job 2", R"(did you mean "--jobs")"},
      {"run g.toml --jobs 0", "--jobs = 0 is outside its domain"},
      {"run g.toml --jobs two", "--jobs must be a whole number"},
      {"run g.toml --out", "--out"},
      {"run g.toml --out --fresh", "--out needs a value"},
      {"run g.toml --out ''", "--out is empty"},
      {"run g.toml --memory lots", "--memory must be an amount"},
      {"list algoritms", R"(did you mean "algorithms")"},
      {"list problems now", "one argument too many"},
      {"describe rotaton", R"(did you mean "rotation")"},
      {"solve rotation", "ALGORITHM is missing"},
      {"solve rotation tsneg", R"(did you mean "tseng")"},
      {"solve tseng rotation", "the problem comes first"},
      {"solve rotation tseng max_iterations=5", "write --max-iterations"},
      {"solve rotation tseng nonsense=5", "none is close"},
      {"solve rotation tseng alpah=1", R"(did you mean "alpha")"},
      {"solve rotation tseng alpha", "must be name=value"},
      {"solve rotation tseng alpha=nan", "alpha must be a number"},
      {"solve rotation tseng alpha=1 algorithm.alpha=2", "given twice"},
      {"solve rotation tseng --tolerance -1", "outside its domain"},
      {"solve convection-diffusion-lcp ppa c=1", "write problem.c or algorithm.c"},
      {"solve convection-diffusion-lcp tseng m=2000000000", "of memory"},
  }));
  const Outcome outcome = Scratch().splitbench(arguments);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Mentions(message));
  CHECK(outcome.out.empty());
}

TEST_CASE("help has examples, and the version names the commit and the libraries", "[cli]") {
  const Scratch folder;
  for (const std::string command : {"", "run", "report", "solve", "list", "describe", "pairs", "merge"}) {
    const Outcome help = folder.splitbench(command + " --help");
    CHECK(help.status == 0);
    CHECK_THAT(help.out, Mentions("Examples:\n  splitbench " + command));
  }
  CHECK_THAT(folder.splitbench("--version").out,
             Mentions("commit: ") && Mentions("Armadillo") && Mentions("OpenBLAS"));
}

TEST_CASE("list and describe show the registry", "[cli]") {
  const Scratch folder;
  const std::string list = "\n" + folder.splitbench("list algorithms").out;
  const std::string page = folder.splitbench("describe --markdown algorithms").out;
  CHECK(static_cast<std::size_t>(std::ranges::count(list, '\n')) == Algorithms::entries().size() + 1);
  for (const std::string& name : Algorithms::names()) {
    CHECK_THAT(list, Mentions("\n" + name + " "));
    CHECK_THAT(page, Mentions("\n## " + name + "\n"));
  }
  const AlgorithmEntry& tseng = Algorithms::at("tseng");
  CHECK_THAT(folder.splitbench("describe tseng").out,
             Mentions(formula(tseng.needs.form)) && Mentions(tseng.hypotheses.at(0)) &&
                 Mentions(tseng.citation) && Mentions(tseng.parameters.at(0).meaning));
  CHECK(folder.splitbench("list problems >/dev/full").status == 1);
}

TEST_CASE("pairs has a row for every algorithm on every generated problem", "[cli]") {
  const Outcome pairs = Scratch().splitbench("pairs --csv");
  CHECK(pairs.status == 0);
  CHECK(pairs.out.starts_with("algorithm,problem,theory,route,reason\n"));
  CHECK_THAT(pairs.out,
             Mentions("\nforward-backward,rotation,unproven,") && Mentions("\ntseng,rotation,proven,"));
  for (const auto& [name, problem] : Problems::entries()) {
    for (const std::string& algorithm : Algorithms::names()) {
      CHECK((pairs.out.find(fmt::format("\n{},{},", algorithm, name)) == std::string::npos) ==
            problem.needs_data);
    }
  }
}

TEST_CASE("solve takes settings and a stop rule, and writes no file", "[cli]") {
  const Scratch folder;
  const Outcome solved = folder.splitbench(
      "solve convection-diffusion-lcp forward-backward problem.m=10 --measure error-inf alpha=.02 "
      "--tolerance 1e-6");
  CHECK(solved.status == 0);
  CHECK_THAT(solved.out, Mentions("converged") && Mentions(" 387\n"));
  CHECK(std::filesystem::is_empty(folder.path()));
  const Outcome cut = folder.splitbench("solve rotation tseng --max-iterations 2");
  CHECK(cut.status == 0);
  CHECK_THAT(cut.out, Mentions("iteration-limit"));
  CHECK(Workbench().unruly("solve rotation unruly does=throw").status == 1);
}

TEST_CASE("progress in a pipe is plain lines", "[cli]") {
  const Workbench folder;
  folder.write("g.toml", unruly_grid("does = ['throw', 'wait']"));
  Background command(folder, "run g.toml --jobs 1");
  const auto printed = [&] { return folder.has("background.log") ? folder.read("background.log") : ""; };
  CHECK(command.wait_until(
      [&] { return printed().find("g: 1 of 2 done, 1 failed, about") != std::string::npos; }));
  CHECK(printed().find_first_of("\r\x1b") == std::string::npos);
}
