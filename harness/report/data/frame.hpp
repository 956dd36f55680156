// The runs as a report sees them: columns by name and role, and rows in groups.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/value.hpp"
#include "harness/store/results.hpp"

namespace splitbench::report {

using Row = std::size_t;
using Rows = std::vector<Row>;
using Column = std::size_t;
using Columns = std::vector<Column>;

enum class Role {
  setting,  // known before the run
  fact,     // holds however the run ended
  cost,     // of reaching the tolerance: only a lower bound if the run stopped at a limit
  quality   // of the last iterate
};

inline bool depends_on_stop(Role role) { return role == Role::cost || role == Role::quality; }

enum class Ending {
  solved,  // converged, or ran to its limit because the tolerance is 0
  limit,
  failed  // diverged, failed, crashed or unavailable
};

/// The columns of Results, and three that name what the grid varies:
///   setting    a method and its parameters but the seeds: "Tseng, alpha = 0.1"
///   case       a problem, its parameters but the seeds, and the stop: "skew-lcp, m = 5"
///   instance   a case and its seeds
/// and objective_sense, which is "minimised" or "maximised".
///
/// Two kinds of gap are filled, so that their runs keep a place. A run at its time limit is never timed
/// again, and has its own clock in the timed columns. One that ended before its size was known has its
/// problem's.
class Frame {
 public:
  explicit Frame(const Results& results);

  const Results& results() const { return results_; }
  Rows all_rows() const;

  /// By the full name, which must exist.
  Column column(std::string_view name) const;
  /// By the name that a user wrote at `source`, which may be short: `alpha` for `algorithm.alpha`, and
  /// `move` for `final.move` if no other column answers to it.
  Column find_column(const std::string& name, const Value& source) const;
  const std::string& name(Column column) const { return names_[column]; }
  /// The shortest name that find_column takes.
  std::string short_name(Column column) const;

  Role role(Column column) const { return roles_[column]; }
  bool holds_text(Column column) const;
  bool is_timing(Column column) const;
  /// Whether `splitbench time` measures the column.
  bool is_retimed(Column column) const { return name(column).starts_with("timed_"); }
  bool awaits_timing(Row row) const;
  /// Whether the greater value is the better.
  bool is_maximised(Row row, Column column) const;

  Cell at(Row row, Column column) const;
  std::optional<double> number(Row row, Column column) const;
  std::string text(Row row, Column column) const;
  /// The cell in a form that compares: every number a double.
  Cell key(Row row, Column column) const;
  Ending ending(Row row) const;
  /// Whether the column counts calls, and the run iterated without any. It did its work out of sight.
  bool is_uncounted(Row row, Column column) const;
  /// As it competes in this column, where an uncounted run has failed.
  Ending ending(Row row, Column column) const {
    return is_uncounted(row, column) ? Ending::failed : ending(row);
  }
  std::string status(Row row) const;

  /// The rows that agree in these columns: split by the first, then by the next, each in the grid's order.
  std::vector<Rows> group(const Rows& rows, const Columns& by) const;
  /// "Tseng, m = 50": a name stands alone, and any other value follows its column.
  std::string describe(Row row, const Columns& columns) const;

 private:
  void find_lost_sizes();
  Cell stored(Row row, Column column) const;

  const Results& results_;
  std::size_t first_derived_;
  std::vector<std::string> names_;
  std::vector<Role> roles_;
  std::vector<std::vector<std::string>> derived_;
  Column status_, tolerance_, objective_, unknowns_, iterations_, calls_, sense_;
  std::map<Column, Column> own_clock_;  // for a timed column
  std::map<Row, Cell> lost_sizes_;
};

}  // namespace splitbench::report
