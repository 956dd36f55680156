// A grid's runs as one table: the rows and columns of runs.csv. Every report is made from this alone.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <variant>
#include <vector>

#include "harness/run/measure_names.hpp"

namespace splitbench {

struct Restoration;

/// Empty, a count, a number or a text. A flag is the text "true" or "false".
using Cell = std::variant<std::monostate, std::int64_t, double, std::string_view>;

/// The columns, in order:
///   problem, algorithm, label, problem_label       the labels default to the names
///   problem.<name>..., algorithm.<name>...         with the derived defaults filled in
///   stop.measure, stop.tolerance, stop.relative, algorithm_language, problem_language
///   route, theory, reason, status, message, unknowns, iterations, measure, residual, error, error_inf,
///   objective, optimum_source, forward_evaluations, resolvent_evaluations, linear_applications,
///   function_values, oracle_calls, inner_iterations, seconds, setup_seconds
/// Before the runs, the same table holds the settings alone, so that reports can be checked against it.
class Results {
 public:
  /// What the grid says of a row, beyond its cells.
  struct Origin {
    std::size_t problem_table = 0, algorithm_table = 0;  // which [[problem]] and [[algorithm]]
    std::vector<std::size_t> axes;                       // the columns that those tables and [stop] vary
  };

  explicit Results(std::vector<std::string> columns) : columns_(std::move(columns)) {}
  Results(Results&&) = default;  // a copy's cells would point into the original's texts
  Results& operator=(Results&&) = default;

  const std::vector<std::string>& columns() const { return columns_; }
  std::optional<std::size_t> column(std::string_view wanted) const;
  std::size_t size() const { return origins_.size(); }
  const Cell& at(std::size_t row, std::size_t column) const {
    return values_[cells_[row * columns_.size() + column]];
  }
  const Origin& origin(std::size_t row) const { return origins_[row]; }

  /// Appends an empty row and returns its index.
  std::size_t add_row(Origin origin);
  /// Keeps its own copy of a text.
  void set(std::size_t row, std::size_t column, Cell cell);

  std::string name;  // the grid file's stem
  std::string title, description, grid_text;
  /// Who measured: commit, compiler, processor and so on, as (what, value).
  std::vector<std::pair<std::string, std::string>> provenance;
  bool timed_beside_other_jobs = false;
  /// Reads a row's trace from the store.
  std::function<Trace(std::size_t row)> trace;
  /// All that the grid may name.
  std::vector<std::string> measure_names = splitbench::measure_names();
  /// The measures of the grid's [record] table; known before the runs too.
  std::vector<std::string> recorded;
  /// A recorded measure or the row's stop measure, with a value for each point of trace(row): NaN where it
  /// has none. Empty if the measure does not apply to the run.
  std::function<std::vector<double>(std::size_t row, const std::string& measure)> measure_trace;
  /// Whether the grid's [record] asks for solutions; and then a row's last iterate, if the run has one.
  bool records_solutions = false;
  std::function<std::optional<Solution>(std::size_t row)> solution;
  /// The images of a row's problem, or null. It builds the instance.
  std::function<std::shared_ptr<const Restoration>(std::size_t row)> restoration;
  /// Whether a row's problem maximises its objective. The first call for an instance may read its data.
  std::function<bool(std::size_t row)> maximises;

 private:
  std::vector<std::string> columns_;
  std::vector<std::uint32_t> cells_;  // into values_, since most cells are empty or repeat the one above
  std::deque<Cell> values_{Cell()};
  std::vector<Origin> origins_;
  std::unordered_set<std::string> texts_;
};

}  // namespace splitbench
