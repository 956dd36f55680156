// Our runs against a printed figure.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/report/data/statistics.hpp"
#include "harness/report/published/published.hpp"
#include "harness/report/tables/table.hpp"

namespace splitbench::report {

struct Judgement {
  PublishedFigure figure;
  std::optional<Verdict> verdict;  // none for a printed time
  std::string measured;            // the median, if there are several runs
  std::string range;               // the prediction interval, or what the unstated settings span
  std::optional<double> ratio;     // measured over printed
  std::string note;

  /// Whether the verdict is worse than the grid expects.
  bool is_missed() const { return verdict && figure.expected && *verdict > *figure.expected; }
};

Judgement judge(const Frame& frame, const PublishedFigure& figure);

/// A row for each verdict, with the printed time of the same runs for reference.
Table verdict_table(const Frame& frame, const std::vector<Judgement>& judgements);
/// "38 exact, 1 differs".
std::string count_verdicts(const std::vector<Judgement>& judgements);

}  // namespace splitbench::report
