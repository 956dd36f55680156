#include "tests/support/catch.hpp"
#include "tests/support/workbench.hpp"

using namespace splitbench::testing;

namespace {

constexpr const char* with_stand_ins = "PATH=\"$PWD/bin:$PATH\"";

// An sbatch that notes its arguments, one a line, and an squeue that lists the file `queue`.
void add_stand_ins(const Workbench& folder) {
  folder.write("bin/sbatch", "#!/bin/sh\nprintf '%s\\n' \"$@\" >>sbatch.log\necho '41;cluster'\n");
  folder.write("bin/squeue", "#!/bin/sh\ncat queue\n");
  folder.write("queue", "7\n");
  folder.shell("chmod +x bin/*");
}

}  // namespace

TEST_CASE("merge names the shards that are missing, unfinished or of another grid", "[cluster]") {
  const Workbench folder;
  folder.write("g.toml", unruly_grid("does = 'wait'\nid = [1, 2, 3, 5]"));
  folder.write("go", "");
  folder.count_runs("--shard 4/4");
  folder.write("g.toml", unruly_grid("does = 'wait'\nid = [1, 2, 3, 4]"));
  folder.count_runs("--shard 1/4");
  std::filesystem::remove(folder.path() / "go");
  {
    const Background killed(folder, "run g.toml --shard 3/4");
    REQUIRE(killed.wait_until([&] { return folder.lines("started.log").size() == 3; }));
  }
  const Outcome merged = folder.unruly("merge . --out .");
  CHECK(merged.status == 1);
  CHECK(merged.err ==
        "g: shard 2/4 is missing\ng: shard 3/4 is unfinished\ng: shard 4/4 was run on another version of the "
        "grid\n");
  CHECK(folder.unruly("report g.toml").status == 2);

  folder.write("go", "");
  for (const std::string shard : {"1", "2", "3", "4"}) folder.count_runs("--shard " + shard + "/4");
  CHECK(folder.unruly("merge . --out .").status == 0);
  CHECK(folder.count_runs() == 0);
  CHECK(folder.count_runs("--shard 1/2") == 0);
}

TEST_CASE("merge reports two results for one run, and keeps the first", "[cluster]") {
  const Workbench folder;
  folder.write("g.toml", unruly_grid("does = ['nothing', 'vary']"));
  folder.count_runs("--out a");
  folder.write("go", "");
  folder.count_runs("--out b");
  const Outcome merged = folder.unruly("merge a b --out .");
  CHECK(merged.status == 1);
  CHECK_THAT(merged.err, Mentions("conflicting results") && Mentions("vary") && !Mentions("nothing"));
  CHECK(folder.unruly("report g.toml").status == 0);
  CHECK(folder.table() == folder.table("a"));
}

TEST_CASE("merge prefers the run of the later source, in either order", "[cluster]") {
  const Workbench folder;
  folder.write("g.toml", unruly_grid(""));
  folder.count_runs("--out old");
  folder.count_runs("--out new", "PROBLEM_EDITION=2");
  CHECK(folder.unruly(GENERATE("merge old new --out .", "merge new old --out .")).status == 0);
  CHECK(folder.count_runs("", "PROBLEM_EDITION=2") == 0);
}

TEST_CASE("merge refuses a folder without stores, and run a bad shard", "[cluster]") {
  const Workbench folder;
  folder.write("g.toml", unruly_grid(""));
  CHECK(folder.unruly("merge nowhere --out o").status == 2);
  for (const std::string shard : {"0/3", "4/3", "1", "1/0", "a/b", "1/2/3", "1.5/2", "1/2 --slurm"}) {
    CHECK(folder.unruly("run g.toml --shard " + shard).status == 2);
  }
  CHECK_FALSE(folder.has("results"));
  CHECK_FALSE(folder.has("o"));
}

TEST_CASE("a submission's scripts keep paths as text, and a second one holds only what is missing",
          "[cluster]") {
  const Workbench folder;
  add_stand_ins(folder);
  folder.write("g.toml", unruly_grid("id = [1, 2, 3, 4]\n[slurm]\nshards = 4\npartition = 'a;$(touch hit)'\n"
                                     "time = '1:00:00'\nmemory = '2G'\ncpus = 3"));
  const std::string name = "it's $(touch hit) `touch hit`";
  const std::string out = R"("it's \$(touch hit) \`touch hit\`")";
  const std::string submit = "run g.toml --slurm --out " + out;
  const auto run_script = [&](const std::string& variables, const std::string& script) {
    return folder.shell(variables + " sh " + out + "/results/g/slurm/" + script).status;
  };
  REQUIRE(folder.unruly(submit, with_stand_ins).status == 0);
  CHECK_FALSE(folder.has("started.log"));
  CHECK_THAT(
      folder.read("sbatch.log"),
      Mentions(
          "\n--partition=a;$(touch hit)\n--time=1:00:00\n--mem=2048M\n--array=1-4\n--cpus-per-task=3\n") &&
          Mentions("\n--dependency=afterany:41\n"));
  CHECK(run_script("SLURM_ARRAY_TASK_ID=2", "shard.sh") == 0);
  CHECK(run_script("", "merge.sh") != 0);

  folder.write("queue", "41\n");
  CHECK_THAT(folder.unruly(submit, with_stand_ins).err,
             Mentions("job 41 of this grid is still in Slurm's queue"));
  folder.write("queue", "");
  REQUIRE(folder.unruly(submit, with_stand_ins).status == 0);
  CHECK_THAT(folder.read("sbatch.log"), Mentions("\n--array=1,3-4\n"));
  for (const std::string task : {"1", "3", "4"})
    CHECK(run_script("SLURM_ARRAY_TASK_ID=" + task, "shard.sh") == 0);
  CHECK(run_script("", "merge.sh") == 0);
  CHECK(folder.lines("started.log").size() == 4);
  CHECK_FALSE(folder.has("hit"));
  folder.count_runs();
  CHECK(folder.table(name) == folder.table());

  folder.write("sbatch.log", "");
  CHECK(folder.unruly(submit, with_stand_ins).status == 0);
  CHECK(folder.read("sbatch.log").empty());
}

TEST_CASE("without sbatch, or if it refuses, --slurm says so", "[cluster]") {
  const Workbench folder;
  folder.write("g.toml", unruly_grid(""));
  const Outcome absent = folder.unruly("run g.toml --slurm", "PATH=\"$PWD/bin\"");
  CHECK(absent.status == 2);
  CHECK_THAT(absent.err, Mentions("needs sbatch"));
  CHECK_FALSE(folder.has("results"));
  folder.write("bin/sbatch", "#!/bin/sh\necho 'invalid partition' >&2\nexit 1\n");
  const Outcome refused = folder.unruly("run g.toml --slurm", "chmod +x bin/sbatch; PATH=\"$PWD/bin\"");
  CHECK(refused.status == 1);
  CHECK_THAT(refused.err, Mentions("invalid partition") && Mentions("did not accept"));
}
