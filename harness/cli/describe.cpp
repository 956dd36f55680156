#include <fmt/format.h>
#include <fmt/ranges.h>

#include "algorithms/registry.hpp"
#include "harness/cli/columns.hpp"
#include "harness/cli/command.hpp"
#include "harness/report/text/escape.hpp"
#include "harness/study/progress.hpp"
#include "problems/registry.hpp"

namespace splitbench {
namespace {

using report::escape_markdown;

void add_own_measures(const std::vector<std::string>& names, TextRows& facts) {
  if (!names.empty()) facts.push_back({"Measures", fmt::format("{}", fmt::join(names, ", "))});
}

// (what, text), for both the terminal and the reference pages.
TextRows facts_of(const AlgorithmEntry& algorithm) {
  TextRows facts{{"Form", formula(algorithm.needs.form)}, {"Oracles", describe_oracles(algorithm.needs)}};
  facts.push_back({"Hypotheses", !algorithm.has_theorem() ? "no theorem is stated"
                                 : algorithm.hypotheses.empty()
                                     ? "none beyond monotone operators and a solution"
                                     : fmt::format("{}", fmt::join(algorithm.hypotheses, "; "))});
  for (const AlgorithmEntry::StatedBound& bound : algorithm.bounds) {
    facts.push_back({"Bound " + bound.name, bound.conditions.empty()
                                                ? bound.statement
                                                : fmt::format("{}. It needs: {}", bound.statement,
                                                              fmt::join(bound.conditions, "; "))});
  }
  add_own_measures(algorithm.measures, facts);
  if (!algorithm.citation.empty()) facts.push_back({"Citation", algorithm.citation});
  return facts;
}

TextRows facts_of(const ProblemEntry& problem) {
  TextRows facts;
  if (problem.needs_data) facts.push_back({"Data", "your own, so \"*\" leaves this problem out"});
  add_own_measures(problem.measures, facts);
  if (!problem.citation.empty()) facts.push_back({"Citation", problem.citation});
  return facts;
}

TextRows parameter_rows(const std::vector<Parameter>& parameters) {
  TextRows rows{{"Parameter", "Values", "Default", "Meaning"}};
  for (const Parameter& each : parameters) {
    rows.push_back({each.name, each.describe_domain(), each.describe_default(), each.meaning});
  }
  return rows;
}

template <class Entry>
bool print_description(const Entry* entry) {
  if (entry == nullptr) return false;
  say(fmt::format("{} ({}): {}", entry->name, Entry::kind, entry->summary));
  say("");
  print_columns(facts_of(*entry), "  ");
  if (!facts_of(*entry).empty()) say("");
  print_columns(entry->parameters.empty() ? TextRows{{"No parameters."}} : parameter_rows(entry->parameters),
                "  ");
  return true;
}

template <class Entry>
void print_section(const Entry& entry) {
  fmt::print("\n## {}\n\n{}\n", entry.name, escape_markdown(entry.summary));
  if (!facts_of(entry).empty()) fmt::print("\n");
  for (const auto& fact : facts_of(entry)) fmt::print("- **{}:** {}\n", fact[0], escape_markdown(fact[1]));
  if (entry.parameters.empty()) return;
  const TextRows rows = parameter_rows(entry.parameters);
  fmt::print("\n| {} |\n|---|---|---|---|\n", fmt::join(rows.front(), " | "));
  for (auto row = rows.begin() + 1; row != rows.end(); ++row) {
    fmt::print("| `{}` | {} | {} | {} |\n", (*row)[0], escape_markdown((*row)[1]), escape_markdown((*row)[2]),
               escape_markdown((*row)[3]));
  }
}

template <class Entry>
void print_reference(const Catalogue& catalogue, const char* title) {
  fmt::print(
      "# {}\n\n`splitbench describe --markdown {}s` writes this page from the declarations in the "
      "source.\n\n",
      title, Entry::kind);
  fmt::print("| Name | Summary |\n|---|---|\n");
  for (const auto& [name, entry] : catalogue.all<Entry>()) {
    fmt::print("| [`{0}`](#{0}) | {1} |\n", name, escape_markdown(entry->summary));
  }
  for (const auto& each : catalogue.all<Entry>()) print_section(*each.second);
}

int describe_name(const Arguments& arguments) {
  const std::string name = arguments.text("NAME");
  const Catalogue catalogue = arguments.entries();
  if (arguments.has("--markdown")) {
    const bool algorithms = Value{"page", name}.one_of({"algorithms", "problems"}) == "algorithms";
    algorithms ? print_reference<AlgorithmEntry>(catalogue, "Algorithms")
               : print_reference<ProblemEntry>(catalogue, "Problems");
    return 0;
  }
  const bool is_algorithm = print_description(catalogue.find<AlgorithmEntry>(name));
  const bool is_problem = print_description(catalogue.find<ProblemEntry>(name));
  if (is_algorithm || is_problem) return 0;
  std::vector<std::string> names = catalogue.names<AlgorithmEntry>();
  for (const std::string& problem : catalogue.names<ProblemEntry>()) names.push_back(problem);
  throw InputError(unknown_name("algorithm or problem", name, names));
}

}  // namespace

Command describe_command() {
  return {"describe",
          "Show the form, parameters, hypotheses and citation of an algorithm or a problem",
          {{"NAME", Option::Kind::word, "A name that `list` shows"},
           {"--markdown", Option::Kind::flag, "Print the reference page of all `algorithms` or `problems`"},
           load_option()},
          {"describe tseng", "describe --markdown problems"},
          describe_name};
}

}  // namespace splitbench
