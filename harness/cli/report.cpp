#include "harness/cli/command.hpp"
#include "harness/library/grids.hpp"

namespace splitbench {
namespace {

int report_named_grids(const Arguments& arguments) {
  return report_grids(arguments.grids(), arguments.host, arguments.text("--out", ".")) ? 0 : 1;
}

}  // namespace

Command report_command() {
  return {"report",
          "Write a grid's tables and figures again from its stored runs",
          {{"GRID", Option::Kind::words, "TOML files"},
           {"--out", Option::Kind::value, "Where results/ and plots/ are (default: here)", "DIR"}},
          {"report experiments/all-pairs.toml", "report study.toml --out study"},
          report_named_grids};
}

}  // namespace splitbench
