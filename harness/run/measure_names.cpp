#include "harness/run/measure_names.hpp"

#include <set>

#include "measures/registry.hpp"
#include "operators/model/problem.hpp"

namespace splitbench {

std::vector<std::string> measure_names(const Catalogue& catalogue) {
  std::set<std::string> names;
  for (const auto& each : Measures::entries()) names.insert(each.first);
  for (const auto& each : catalogue.all<AlgorithmEntry>())
    names.insert(each.second->measures.begin(), each.second->measures.end());
  for (const auto& each : catalogue.all<ProblemEntry>())
    names.insert(each.second->measures.begin(), each.second->measures.end());
  return {names.begin(), names.end()};
}

void learn_measures(const ProblemEntry& problem, const Parameters& parameters,
                    const std::vector<Value>& asked, std::vector<std::string>& known) {
  std::set<std::string> names(known.begin(), known.end());
  const auto is_known = [&](const Value& name) { return names.contains(name.text()); };
  if (!is_interpreted(problem) || std::ranges::all_of(asked, is_known)) return;
  try {
    for (const auto& measure : problem.build(parameters).measures) names.insert(measure.first);
  } catch (const std::exception&) {
    for (const Value& name : asked) names.insert(name.text());
  }
  known.assign(names.begin(), names.end());
}

const std::string& measure_named(const Value& name, const std::vector<std::string>& known) {
  Value{"measure", name.data, name.where}.one_of(known);
  return name.text();
}

const std::string& stop_measure_named(const Value& name, const std::vector<std::string>& known) {
  if (!vanishes(measure_named(name, known))) {
    name.refuse(name.text() + " does not tend to 0, so it cannot be the stop; it can be recorded");
  }
  return name.text();
}

bool is_standard_measure(const std::string& measure) {
  const MeasureEntry* entry = Measures::find(measure);
  return entry != nullptr && entry->start;
}

bool may_apply(const std::string& measure, const Run& run) {
  return is_standard_measure(measure) || std::ranges::count(run.algorithm->measures, measure) > 0 ||
         std::ranges::count(run.problem->measures, measure) > 0 || is_interpreted(*run.problem);
}

bool vanishes(const std::string& measure) {
  const MeasureEntry* entry = Measures::find(measure);
  return entry == nullptr || entry->vanishes;
}

bool is_maximised_measure(const std::string& measure) {
  const MeasureEntry* entry = Measures::find(measure);
  return entry != nullptr && entry->maximised;
}

std::string title_of(const std::string& measure) {
  const MeasureEntry* entry = Measures::find(measure);
  if (entry != nullptr && !entry->title.empty()) return entry->title;
  std::string words = measure;
  std::ranges::replace_if(
      words, [](char c) { return c == '-' || c == '_'; }, ' ');
  return words;
}

}  // namespace splitbench
