#include "harness/check/check.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "harness/cli/columns.hpp"
#include "harness/cli/command.hpp"
#include "harness/plan/plan.hpp"
#include "harness/study/progress.hpp"
#include "harness/workers/machine.hpp"

namespace splitbench {
namespace {

Findings findings_on(const std::string& name, const std::vector<Value>& given) {
  if (const AlgorithmEntry* algorithm = Algorithms::find(name)) return check_algorithm(*algorithm, given);
  if (const ProblemEntry* problem = Problems::find(name)) {
    require_memory(*problem, Parameters(problem->parameters, given), usable_memory() / 2,
                   {});  // it builds two
    return check_problem(*problem, given);
  }
  std::vector<std::string> names = Algorithms::names();
  for (const std::string& problem : Problems::names()) names.push_back(problem);
  throw InputError(unknown_name("algorithm or problem", name, names) +
                   " (a new file counts once it is built)");
}

int check_one(const Arguments& arguments) {
  std::vector<Value> given;
  for (const std::string& word : arguments.texts("SETTING")) {
    const std::size_t sign = word.find('=');
    if (sign == std::string::npos) throw InputError(quote(word) + " must have the form name=value");
    given.push_back(typed_value(word.substr(0, sign), word.substr(sign + 1)));
  }
  const Findings findings = findings_on(arguments.text("NAME"), given);

  constexpr std::array grades{"ok", "remark", "FAILED"};
  TextRows rows;
  for (const Finding& finding : findings) {
    rows.push_back({grades.at(static_cast<std::size_t>(finding.grade)), finding.check, finding.detail});
  }
  print_columns(rows);
  const auto failed =
      static_cast<std::size_t>(std::ranges::count(findings, Finding::Grade::failed, &Finding::grade));
  say(fmt::format("{} {}", arguments.text("NAME"),
                  failed == 0 ? "passes" : "fails " + plural(failed, "check")));
  return failed == 0 ? 0 : 1;
}

}  // namespace

Command check_command() {
  return {"check",
          "Test whether an algorithm or a problem is implemented correctly",
          {{"NAME", Option::Kind::word, "An algorithm or a problem"},
           {"SETTING", Option::Kind::words_if_any, "Parameters in place of the defaults, as name=value"}},
          {"check my-method", "check tseng rule=restart", "check matrix-game m=30 seed=4"},
          check_one};
}

}  // namespace splitbench
