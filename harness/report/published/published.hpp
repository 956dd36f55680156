// The figures that a paper printed, as a grid's [[published]] sections give them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/report/data/frame.hpp"

namespace splitbench::report {

/// A number as it stands on the page: 213, "8.92e-7" or ">20000".
struct Printed {
  std::string text;
  double value = 0;
  double unit = 0;  // of the last digit; 0 for a count
  int digits = 0;   // significant ones
  bool is_bound = false;

  /// Throws InputError.
  static Printed read(const Value& figure);
};

enum class Verdict { exact, consistent, underdetermined, differs };
const std::vector<std::string>& verdict_names();
std::string name_of(Verdict verdict);

struct PublishedFigure {
  std::string source;
  Value line;  // the row in the grid
  Columns keys, unstated;
  Column quantity = 0;
  Printed printed;
  Rows runs;
  std::optional<Verdict> expected;
};

/// Throws InputError.
std::vector<PublishedFigure> read_published(const Frame& frame, const Value& section);

/// Before the runs: refuses a figure that no run stands for, or that several different runs do.
void check_published(const Frame& planned, const PublishedFigure& figure);

}  // namespace splitbench::report
