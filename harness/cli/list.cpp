#include "algorithms/registry.hpp"
#include "harness/cli/columns.hpp"
#include "harness/cli/command.hpp"
#include "problems/registry.hpp"

namespace splitbench {
namespace {

template <class Entry>
TextRows summaries() {
  TextRows rows;
  for (const auto& [name, entry] : Registry<Entry>::entries()) rows.push_back({name, entry.summary});
  return rows;
}

int list_entries(const Arguments& arguments) {
  const std::string kind = Value{"list", arguments.text("KIND")}.one_of({"algorithms", "problems"});
  print_columns(kind == "algorithms" ? summaries<AlgorithmEntry>() : summaries<ProblemEntry>());
  return 0;
}

}  // namespace

Command list_command() {
  return {"list",
          "List the algorithms or the problems",
          {{"KIND", Option::Kind::word, "algorithms or problems"}},
          {"list algorithms", "list problems"},
          list_entries};
}

}  // namespace splitbench
