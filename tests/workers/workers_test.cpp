#include <fmt/format.h>
#include <unistd.h>

#include <csignal>

#include "core/random.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/node.hpp"

using namespace splitbench;
using namespace splitbench::testing;
using Texts = std::vector<std::string>;

namespace {

// Runs 0 and 2 behave; run 1 does not.
std::string grid_with_one_that(const std::string& does) {
  return unruly_grid("id = 0") + "[[algorithm]]\nname = 'unruly'\nid = 1\ndoes = '" + does +
         "'\n[[algorithm]]\nname = 'unruly'\nid = 2\n";
}

std::string dawdling_grid(std::size_t runs) {
  return unruly_grid("does = 'dawdle'\nid = [1, 2, 3]\n[stop]\nmax_iterations = 2",
                     fmt::format("seed = {{ from = 1, to = {} }}", runs / 3));
}

}  // namespace

TEST_CASE("a method that crashes, exits, throws or exhausts memory costs one row", "[workers]") {
  const auto [does, status, cause] = GENERATE(table<std::string, std::string, std::string>(
      {{"segfault", "crashed", "signal 11"},
       {"exit", "crashed", "exit status 0"},
       {"throw", "failed", "half-written"},
       {"ask-too-much", "crashed", "an allocation failed"},
       {"hoard", "crashed", "out of memory: it took more than 100 MiB"}}));
  const Workbench folder;
  folder.write("g.toml", grid_with_one_that(does));
  const Outcome outcome = folder.unruly("run g.toml --jobs 1 --memory 100M");
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, Mentions(cause));
  CHECK(folder.stored("status") == Texts{"converged", status, "converged"});
  CHECK_THAT(folder.table().at(2), Mentions(cause));
}

TEST_CASE("a method that hangs in a step or in its set-up costs one row", "[workers]") {
  const Workbench folder;
  folder.write("g.toml", grid_with_one_that("wait") +
                             "[[algorithm]]\nname = 'unruly'\nid = 3\ndoes = 'wait-in-setup'\n"
                             "[stop]\nhang_seconds = 1.5");
  CHECK(folder.unruly("run g.toml --jobs 4").status == 1);
  CHECK(folder.stored("status") == Texts{"converged", "crashed", "converged", "crashed"});
  CHECK_THAT(folder.stored("message").at(1), Mentions("one step took over 1.5 s"));
  CHECK_THAT(folder.stored("message").at(3), Mentions("its set-up took over 1.5 s"));

  folder.write("go", "");
  CHECK_THAT(folder.unruly("run g.toml --dry-run").out, Mentions("it crashed last time"));
  CHECK(folder.count_runs() == 2);
}

TEST_CASE("a method that spins for ever costs one row", "[workers]") {
  const Workbench folder;
  folder.write("g.toml", grid_with_one_that("spin") + "[stop]\nhang_seconds = 0.5");
  CHECK(folder.unruly("run g.toml --jobs 1").status == 1);
  CHECK(folder.stored("status") == Texts{"converged", "crashed", "converged"});
  CHECK_THAT(folder.stored("message").at(1), Mentions("one step took over 0.5 s"));
}

TEST_CASE("a run that is paused for longer than hang_seconds has not hung", "[workers]") {
  const auto [does, parent_too] =
      GENERATE(table<std::string, bool>({{"spin", false}, {"wait-in-setup", false}, {"wait", true}}));
  const Workbench folder;
  folder.write("g.toml", unruly_grid("does = '" + does + "'\n[stop]\nhang_seconds = 1"));
  Background command(folder, "run g.toml");
  REQUIRE(command.wait_until([&] { return folder.has("started.log"); }));
  command.signal_group(SIGSTOP);
  if (!parent_too) command.signal_parent(SIGCONT);
  usleep(1'600'000);
  folder.write("go", "");
  command.signal_group(SIGCONT);
  CHECK(command.wait() == 0);
  CHECK(folder.stored("status") == Texts{"converged"});
}

TEST_CASE("a failure of a user's method is tried again by each run, and gives exit status 1", "[workers]") {
  const Workbench folder;
  folder.write("g.toml", grid_with_one_that("throw"));
  for (const char* command : {"run", "run", "report"}) {
    CHECK(folder.unruly(command + std::string(" g.toml")).status == 1);
  }
  CHECK(folder.lines("started.log").size() == 3 + 1);
}

TEST_CASE("runs that fit in memory only one at a time all finish", "[workers]") {
  const Workbench folder;
  folder.write("g.toml", unruly_grid("does = 'hold'\nid = [0, 1]\n[stop]\nmax_iterations = 1"));
  CHECK(folder.unruly("run g.toml --jobs 2 --memory 200M").status == 0);
  CHECK(folder.stored("status") == Texts{"iteration-limit", "iteration-limit"});
}

TEST_CASE("a worker builds an instance once", "[workers]") {
  const Workbench folder;
  folder.write("g.toml", unruly_grid("id = { from = 1, to = 10 }", "seed = { from = 1, to = 6 }"));
  CHECK(folder.count_runs("--jobs 1") == 60);
  CHECK(folder.lines("built.log").size() == 6);
  CHECK(folder.count_runs("--jobs 2 --fresh") == 60);
  CHECK(folder.lines("built.log").size() <= 6 + 7);  // the last may be shared
}

TEST_CASE("an interruption leaves no process, and the same command resumes", "[workers]") {
  const auto [signal, to_group] =
      GENERATE(table<int, bool>({{SIGINT, true}, {SIGINT, false}, {SIGTERM, true}}));
  const Workbench folder;
  folder.write("g.toml", grid_with_one_that("wait"));
  Background command(folder, "run g.toml --jobs 1");
  REQUIRE(command.wait_until([&] { return folder.lines("started.log").size() == 2; }));
  to_group ? command.signal_group(signal) : command.signal_parent(signal);
  CHECK(command.wait() == -signal);
  CHECK_FALSE(command.left_a_process());
  CHECK_THAT(folder.read("background.log"), Mentions("interrupted"));
  CHECK(folder.stored("status") == Texts{"converged"});
  folder.write("go", "");
  CHECK(folder.count_runs() == 2);
}

TEST_CASE("a second command on the same store is refused", "[workers]") {
  const Workbench folder;
  folder.write("g.toml", grid_with_one_that("wait"));
  Background first(folder, "run g.toml --jobs 1");
  REQUIRE(first.wait_until([&] { return folder.lines("started.log").size() == 2; }));
  for (const char* arguments : {"run g.toml", "run g.toml --fresh", "report g.toml", "merge . --out other"}) {
    const Outcome second = folder.unruly(arguments);
    CHECK(second.status == 2);
    CHECK_THAT(second.err, Mentions("another splitbench command"));
  }
  CHECK_THAT(folder.unruly("run g.toml --dry-run").out, Mentions("1 stored, 2 would run"));
  folder.write("go", "");
  CHECK(first.wait() == 0);
}

TEST_CASE("a data file that changes under a run stops the grid, even with its date and size kept",
          "[workers]") {
  const Workbench folder;
  const auto data = folder.write("a.txt", "1");
  folder.write("g.toml",
               "[[problem]]\nname = 'filed'\nfile = 'a.txt'\n[[algorithm]]\nname = 'unruly'\ndoes = 'wait'");
  Background command(folder, "run g.toml");
  REQUIRE(command.wait_until([&] { return folder.has("started.log"); }));
  const auto date = std::filesystem::last_write_time(data);
  REQUIRE(folder.shell("printf 2 >a.txt").status == 0);
  std::filesystem::last_write_time(data, date);
  folder.write("go", "");
  CHECK(command.wait() == 1);
  CHECK_THAT(folder.read("background.log"), Mentions("a.txt changed while"));
  CHECK(folder.stored("status").empty());
}

TEST_CASE("kills at random moments end in the clean table, on each kind of journal", "[workers][kills]") {
  const Mount mount = GENERATE(Mount::disk, Mount::nfs_with_node_locks, Mount::lustre_without_locks);
  const char* asked = std::getenv("SPLITBENCH_KILLS");
  const std::size_t kills = asked != nullptr ? std::stoul(asked) : (mount == Mount::disk ? 50 : 15);
  const std::size_t runs = 12 * kills;
  const Workbench folder;
  const std::string node = mount == Mount::disk ? "" : on_node(folder, 1, mount);
  folder.write("g.toml", dawdling_grid(runs));
  Random random(7);
  std::size_t killed = 0;
  for (std::size_t i = 0; i < kills; ++i) {
    // Some moments fall in the start, while the store is created or recovered; the others among the runs.
    const std::size_t ahead = i < 5 ? 0 : random.index(8);
    const std::size_t moment = folder.lines("started.log").size() + ahead;
    Background command(folder, "run g.toml --jobs 2 --out killed", node);
    command.wait_until([&] { return folder.lines("started.log").size() >= moment; });
    usleep(static_cast<useconds_t>(random.index(ahead == 0 ? 40000 : 3000)));
    command.signal_group(SIGKILL);
    const int status = command.wait();
    INFO(folder.read("background.log"));
    REQUIRE((status == -SIGKILL || status == 0));
    killed += status == -SIGKILL ? 1 : 0;
  }
  CHECK(killed > 0);
  folder.count_runs("--jobs 2 --out killed", node);
  CHECK(folder.lines("started.log").size() <= runs + 2 * kills);  // a kill costs only the runs in flight

  CHECK(folder.count_runs("--jobs 1") == runs);
  CHECK(folder.table().size() == runs + 1);
  CHECK(folder.table("killed") == folder.table());
}

TEST_CASE("any number of jobs and three shards all give one table", "[workers]") {
  constexpr std::size_t runs = 150;
  const Workbench folder;
  folder.write("g.toml", dawdling_grid(runs));
  CHECK(folder.count_runs("--jobs 1") == runs);
  const Texts clean = folder.table();
  CHECK(folder.count_runs("--jobs 2 --out two") == runs);
  CHECK(folder.table("two") == clean);
  for (const std::string shard : {"1", "2", "3"}) {
    CHECK(folder.count_runs(fmt::format("--shard {0}/3 --out {0}", shard)) == runs / 3);
  }
  CHECK(folder.unruly("merge 1 2 3 --out merged").status == 0);
  CHECK(folder.unruly("report g.toml --out merged").status == 0);
  CHECK(folder.table("merged") == clean);
}
