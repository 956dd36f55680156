#include "harness/cli/command.hpp"
#include "harness/study/execute.hpp"

namespace splitbench {
namespace {

int report_grids(const Arguments& arguments) {
  const std::filesystem::path out = arguments.text("--out", ".");
  const std::vector<Study> studies =
      load_studies(arguments.texts("GRID"), [](const Grid&) { return std::nullopt; });
  for (const Study& study : studies) {
    const std::filesystem::path store = ResultsFolder(out, study.name()).store();
    StoreLock::require_free(store);
    verify_store(store);
    require_stored_runs(study, out);
  }
  bool sound = true;
  for (const Study& study : studies) {
    const StoreLock lock(ResultsFolder(out, study.name()).store());
    sound &= write_reports(study, out);
  }
  write_index(out);
  return sound ? 0 : 1;
}

}  // namespace

Command report_command() {
  return {"report",
          "Write a grid's tables and figures again from its stored runs",
          {{"GRID", Option::Kind::words, "TOML files"},
           {"--out", Option::Kind::value, "Where results/ and plots/ are (default: here)", "DIR"}},
          {"report experiments/all-pairs.toml", "report study.toml --out study"},
          report_grids};
}

}  // namespace splitbench
