#include <fmt/format.h>

#include "core/files.hpp"
#include "harness/cli/command.hpp"
#include "harness/embedded.hpp"
#include "harness/library/grids.hpp"
#include "harness/workers/machine.hpp"

namespace splitbench {
namespace {

// The paths of the chosen grids, or of all.
std::vector<std::string> carried_grids(const std::vector<std::string>& chosen) {
  std::vector<std::string> names;
  for (const auto& file : embedded_files()) {
    if (file.first.starts_with("experiments/")) names.push_back(std::filesystem::path(file.first).stem());
  }
  std::vector<std::string> paths;
  for (const std::string& name : chosen.empty() ? names : chosen) {
    paths.push_back("experiments/" + Value{"experiment", name}.one_of(names) + ".toml");
  }
  return paths;
}

int reproduce_grids(const Arguments& arguments) {
  const std::filesystem::path out = arguments.text("--out", ".");
  const RunOptions options{out,
                           {arguments.count("--jobs", within(1, 1000), usable_cores()), usable_memory()}};
  std::vector<Grid> grids;
  for (const std::string& path : carried_grids(arguments.texts("NAME"))) {
    const std::string_view text = embedded_files().at(path);
    std::error_code error;
    if (!std::filesystem::exists(out / path, error)) {
      write_file(out / path, text);
    } else if (read_bytes(out / path, 1U << 24U) != text) {
      warn(fmt::format("{} differs from the grid that splitbench carries; it is run as it is",
                       (out / path).string()));
    }
    grids.push_back(open_grid(out / path));
  }
  return run_grids(std::move(grids), arguments.host, options) ? 0 : 1;
}

}  // namespace

Command reproduce_command() {
  return {
      "reproduce",
      "Write the shipped experiments' grids into a folder, and run them",
      {{"NAME", Option::Kind::words_if_any, "Experiments (default: all)"},
       {"--out", Option::Kind::value, "Where experiments/, results/ and plots/ go (default: here)", "DIR"},
       {"--jobs", Option::Kind::value, "Worker processes (default: one per core)", "N"}},
      {"reproduce --out papers", "reproduce dong-2021-table-1"},
      reproduce_grids};
}

}  // namespace splitbench
