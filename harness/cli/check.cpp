#include "harness/check/check.hpp"

#include <fmt/format.h>

#include "harness/cli/columns.hpp"
#include "harness/cli/command.hpp"
#include "harness/plan/plan.hpp"
#include "harness/study/progress.hpp"
#include "harness/workers/machine.hpp"
#include "problems/readers/notes.hpp"

namespace splitbench {
namespace {

template <class Entry>
std::vector<Value> settings_for(const Entry& entry, const Arguments& arguments) {
  Assignments settings(entry);
  read_settings(check_command(), arguments, settings);
  return settings.given(0);
}

Findings findings_on(const Arguments& arguments) {
  const std::string name = arguments.text("NAME");
  const Catalogue catalogue = arguments.entries();
  if (const auto* algorithm = catalogue.find<AlgorithmEntry>(name)) {
    return check_algorithm(*algorithm, settings_for(*algorithm, arguments));
  }
  if (const auto* problem = catalogue.find<ProblemEntry>(name)) {
    const std::vector<Value> given = settings_for(*problem, arguments);
    require_memory(*problem, Parameters(problem->parameters, given), usable_memory() / 2,
                   {});  // it builds two
    return check_problem(*problem, given);
  }
  std::vector<std::string> names = catalogue.names<AlgorithmEntry>();
  for (const std::string& problem : catalogue.names<ProblemEntry>()) names.push_back(problem);
  throw InputError(unknown_name("algorithm or problem", name, names) +
                   " (a C++ file counts once it is built, and a Python file needs --load)");
}

int check_one(const Arguments& arguments) {
  const Findings findings = findings_on(arguments);

  constexpr std::array grades{"ok", "remark", "FAILED"};
  TextRows rows;
  for (const Finding& finding : findings) {
    rows.push_back({grades.at(static_cast<std::size_t>(finding.grade)), finding.check, finding.detail});
  }
  print_columns(rows);
  const auto failed =
      static_cast<std::size_t>(std::ranges::count(findings, Finding::Grade::failed, &Finding::grade));
  say(fmt::format("{} {}", arguments.text("NAME"),
                  failed == 0 ? "passes" : "fails " + readers::counted(failed, "check")));
  return failed == 0 ? 0 : 1;
}

}  // namespace

Command check_command() {
  return {"check",
          "Test whether an algorithm or a problem is implemented correctly",
          {{"NAME", Option::Kind::word, "An algorithm or a problem"},
           {"SETTING", Option::Kind::words_if_any, "Parameters in place of the defaults, as name=value"},
           load_option()},
          {"check my-method", "check tseng rule=restart", "check matrix-game m=30 seed=4"},
          check_one};
}

}  // namespace splitbench
