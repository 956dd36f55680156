#include "harness/store/coverage.hpp"

#include <fmt/format.h>

#include <sstream>

#include "harness/run/reference.hpp"

namespace splitbench {
namespace {

std::string encoded_outcome(Record record) {
  record.seconds = record.setup_seconds = 0;
  // Only a measure that asks for a reference run brings these about.
  if (names_reference(record.solution_source)) record.error = record.error_inf = std::nullopt;
  record.optimum_source = record.solution_source = record.bound_source = "";
  record.trace.clear();
  record.recorded.clear();
  record.solution.reset();
  return encode_record(record);
}

}  // namespace

Recording Coverage::recording() const {
  Recording recording{.solution = solution, .every = every};
  for (const auto& measure : measures) recording.measures.push_back(measure.first);
  return recording;
}

Datum to_datum(const Coverage& coverage) {
  std::string text;
  if (coverage.every > 0) text += fmt::format("every {}\n", coverage.every);
  if (coverage.solution) text += "solution\n";
  for (const auto& [name, source] : coverage.measures) text += fmt::format("measure {} {}\n", source, name);
  return text;
}

void from_datum(const Datum& datum, Coverage& coverage) {
  coverage = {.references = std::move(coverage.references)};
  const auto& text = std::get<std::string>(datum);
  if (text.empty()) return;
  std::istringstream lines(text);
  for (std::string word, source, name; lines >> word;) {
    if (word == "every") lines >> coverage.every;
    if (word == "solution") coverage.solution = true;
    if (word == "measure" && std::getline((lines >> source).ignore(), name)) coverage.measures[name] = source;
  }
  if (to_datum(coverage) != datum) throw std::bad_variant_access();
}

// A stop measure that finds no answer ends the run before it has any sources.
bool called_on_reference(const Record& record) {
  return names_reference(record.optimum_source) || names_reference(record.solution_source) ||
         names_reference(record.bound_source) || names_reference(record.message);
}

bool was_reference_cut_short(const Record& record) {
  return std::ranges::any_of(
      std::array{&record.optimum_source, &record.solution_source, &record.bound_source, &record.message},
      [](const std::string* text) {
        return text->find(reference_timed_out) != text->npos ||
               text->find(reference_lacked_memory) != text->npos;
      });
}

bool same_outcome(const Record& one, const Record& other) {
  return encoded_outcome(one) == encoded_outcome(other);
}

}  // namespace splitbench
