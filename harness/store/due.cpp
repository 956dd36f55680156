#include "harness/store/due.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace splitbench {
namespace {

std::string what_is_lacking(const Coverage& wanted, const StoredRun& stored) {
  const Status status = stored.record.status;
  if (status == Status::unavailable || status == Status::crashed) return "";
  std::vector<std::string> lacking;
  for (const auto& measure : wanted.measures) {
    if (!stored.coverage.measures.contains(measure.first)) lacking.push_back(measure.first);
  }
  if (wanted.solution && !stored.coverage.solution) lacking.emplace_back("the solution");
  if (!lacking.empty()) return fmt::format("it has not recorded {}", fmt::join(lacking, ", "));
  if (wanted.every == stored.coverage.every) return "";
  return stored.coverage.every == 0 ? "it was traced without `every`"
                                    : fmt::format("it was traced with every = {}", stored.coverage.every);
}

std::string what_was_edited(const RunKey& key, const Coverage& wanted, const StoredRun& stored) {
  if (stored.key.shared_source != key.shared_source)
    return "the shared source, the compiler or its flags changed";
  if (stored.key.problem_source != key.problem_source) return "the problem's source changed";
  if (stored.key.algorithm_source != key.algorithm_source) return "the algorithm's source changed";
  if (stored.key.measure_source != key.measure_source) return "the stop measure's source changed";
  for (const auto& [name, source] : stored.coverage.measures) {
    if (wanted.measures.contains(name) && wanted.measures.at(name) != source)
      return fmt::format("the source of the measure {} changed", name);
  }
  const std::string& references = stored.coverage.references;
  return references.empty() || references == wanted.references ? "" : "a reference method's source changed";
}

// A crash may have been the machine's doing. A built-in entry's failure would only happen again, unless a
// measure threw.
std::string why_retry(const Coverage& wanted, const StoredRun& stored) {
  if (stored.record.status == Status::crashed) return "it crashed last time";
  if (was_reference_cut_short(stored.record)) return "its reference run ran out of time or memory";
  if (stored.record.status != Status::failed) return "";
  for (const auto& measure : stored.coverage.measures) {
    if (!wanted.measures.contains(measure.first)) return "it failed while it recorded " + measure.first;
  }
  return "";
}

}  // namespace

std::optional<Reason> why_due(const RunKey& key, const Coverage& wanted, const StoredRun& stored) {
  using Kind = Reason::Kind;
  if (stored.key.data != key.data) return Reason{Kind::missing, "a data file changed"};
  if (std::string words = what_is_lacking(wanted, stored); !words.empty())
    return Reason{Kind::missing, std::move(words)};
  if (std::string words = what_was_edited(key, wanted, stored); !words.empty())
    return Reason{Kind::outdated, std::move(words)};
  if (std::string words = why_retry(wanted, stored); !words.empty())
    return Reason{Kind::retry, std::move(words)};
  return std::nullopt;
}

}  // namespace splitbench
