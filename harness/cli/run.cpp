#include <fmt/format.h>

#include "core/text.hpp"
#include "harness/cli/command.hpp"
#include "harness/library/grids.hpp"
#include "harness/workers/machine.hpp"

namespace splitbench {
namespace {

Shard read_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  const Value number = typed_value("", text.substr(0, slash));
  const Value count = typed_value("", slash == std::string::npos ? "" : text.substr(slash + 1));
  if (!number.is<std::int64_t>() || !count.is<std::int64_t>() || number.integer() < 1 ||
      number.integer() > count.integer() || count.real() > shard_limit) {
    throw InputError(
        fmt::format("--shard must be I/N with 1 <= I <= N <= {}, not {}", shard_limit, quote(text)));
  }
  return {static_cast<std::size_t>(number.integer()), static_cast<std::size_t>(count.integer())};
}

RunOptions read_run_options(const Arguments& arguments) {
  RunOptions options{arguments.text("--out", "."),
                     {arguments.count("--jobs", within(1, 1000), usable_cores()),
                      arguments.has("--memory") ? read_memory(arguments.value("--memory")) : usable_memory()},
                     arguments.has("--fresh")};
  if (arguments.has("--shard")) options.shard = read_shard(arguments.text("--shard"));
  options.dry = arguments.has("--dry-run");
  if (arguments.has("--slurm")) options.slurm = {arguments.text("--jobs"), arguments.text("--memory")};
  if (options.shard && options.slurm) {
    throw InputError(
        "--slurm makes the shards itself: set `shards` in the grid's [slurm] table, not --shard");
  }
  return options;
}

int run_named_grids(const Arguments& arguments) {
  const RunOptions options = read_run_options(arguments);
  return run_grids(arguments.grids(), arguments.host, options) ? 0 : 1;
}

}  // namespace

Command run_command() {
  using Kind = Option::Kind;
  return {"run",
          "Run what a grid still lacks, and write its tables and figures",
          {{"GRID", Kind::words, "TOML files"},
           {"--out", Kind::value, "Where results/ and plots/ go (default: here)", "DIR"},
           {"--jobs", Kind::value, "Worker processes (default: one per core)", "N"},
           {"--memory", Kind::value, "For all workers, such as 8G (default: 80% of the machine's)", "SIZE"},
           {"--dry-run", Kind::flag, "Say what would run, and why"},
           {"--fresh", Kind::flag, "Forget the stored runs first"},
           {"--shard", Kind::value, "Run part I of N into a store of its own, for `merge`", "I/N"},
           {"--slurm", Kind::flag, "Submit the shards to Slurm, as the grid's [slurm] table says"}},
          {"run experiments/all-pairs.toml", "run study.toml --out study --jobs 1",
           "run study.toml --dry-run", "run study.toml --shard 2/3"},
          run_named_grids};
}

}  // namespace splitbench
