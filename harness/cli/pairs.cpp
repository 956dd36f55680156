#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/cli/columns.hpp"
#include "harness/cli/command.hpp"
#include "harness/report/text/escape.hpp"
#include "harness/run/runner.hpp"
#include "harness/study/progress.hpp"

namespace splitbench {
namespace {

std::vector<std::string> pair_row(const AlgorithmEntry& algorithm, const ProblemEntry& problem,
                                  Runner& runner) {
  Record record;
  try {
    record = runner.pair({&problem, {problem.parameters, {}}, &algorithm, {algorithm.parameters, {}}});
  } catch (const InputError& required_parameter) {
    record.reason = required_parameter.what();
  }
  const bool unexplained = record.theory != Theory::proven && record.reason.empty();
  return {algorithm.name, problem.name, name_of(record.theory), record.route,
          unexplained ? record.message : record.reason};
}

int print_pairs(const Arguments& arguments) {
  const Catalogue catalogue = arguments.entries();
  TextRows rows;
  {
    Runner runner;
    Progress progress;
    for (const auto& [name, problem] : catalogue.all<ProblemEntry>()) {
      if (problem->needs_data) continue;
      progress.show("pairing with " + name);
      for (const auto& algorithm : catalogue.all<AlgorithmEntry>())
        rows.push_back(pair_row(*algorithm.second, *problem, runner));
    }
  }
  std::ranges::sort(rows);
  rows.insert(rows.begin(), {"algorithm", "problem", "theory", "route", "reason"});
  if (!arguments.has("--csv")) {
    print_columns(rows);
    return 0;
  }
  for (std::vector<std::string>& row : rows) {
    std::ranges::transform(row, row.begin(), report::escape_csv);
    fmt::print("{}\n", fmt::join(row, ","));
  }
  return 0;
}

}  // namespace

Command pairs_command() {
  return {"pairs",
          "Show how each algorithm meets each problem, and whether its theorem covers that",
          {{"--csv", Option::Kind::flag, "Print CSV"}, load_option()},
          {"pairs", "pairs --csv"},
          print_pairs};
}

}  // namespace splitbench
