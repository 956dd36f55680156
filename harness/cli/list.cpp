#include "algorithms/registry.hpp"
#include "harness/cli/columns.hpp"
#include "harness/cli/command.hpp"
#include "measures/registry.hpp"
#include "problems/registry.hpp"

namespace splitbench {
namespace {

TextRows::value_type summary_row(const std::string& name, const std::string& summary, bool replaces) {
  return {name, summary + (replaces ? " (yours, which replaces the built-in one)" : "")};
}

template <class Entry>
TextRows summaries(const Catalogue& catalogue) {
  TextRows rows;
  for (const auto& [name, entry] : catalogue.all<Entry>())
    rows.push_back(summary_row(name, entry->summary, catalogue.replaces_built_in<Entry>(name)));
  return rows;
}

// Those of the registry, and those that only their owners declare.
TextRows measure_summaries(const Catalogue& catalogue) {
  TextRows rows;
  for (const auto& [name, entry] : Measures::entries())
    rows.push_back(summary_row(name, entry.summary, Measures::replaces_built_in(name)));
  const auto add_own = [&](const auto& entries) {
    for (const auto& [owner, entry] : entries) {
      for (const std::string& name : entry->measures) {
        if (Measures::find(name) == nullptr) rows.push_back({name, "A measure of " + owner});
      }
    }
  };
  add_own(catalogue.all<AlgorithmEntry>());
  add_own(catalogue.all<ProblemEntry>());
  return rows;
}

int list_entries(const Arguments& arguments) {
  const std::string kind =
      Value{"list", arguments.text("KIND")}.one_of({"algorithms", "problems", "measures"});
  const Catalogue catalogue = arguments.entries();
  print_columns(kind == "algorithms" ? summaries<AlgorithmEntry>(catalogue)
                : kind == "problems" ? summaries<ProblemEntry>(catalogue)
                                     : measure_summaries(catalogue));
  return 0;
}

}  // namespace

Command list_command() {
  return {"list",
          "List the algorithms, the problems or the measures",
          {{"KIND", Option::Kind::word, "algorithms, problems or measures"}, load_option()},
          {"list algorithms", "list problems"},
          list_entries};
}

}  // namespace splitbench
