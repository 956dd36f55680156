// A choice of runs by their columns: { m = 50, label = ["A", "B"], seed = { from = 1, to = 5 } }.
#pragma once

#include <string>
#include <vector>

#include "harness/report/data/frame.hpp"

namespace splitbench::report {

class Filter {
 public:
  /// Takes every run.
  Filter() = default;
  /// Null takes every run. Throws InputError.
  Filter(const Frame& frame, const Value* conditions);

  void require(Column column, const Value& wanted);
  bool empty() const { return conditions_.empty(); }
  Columns columns() const;
  bool takes(const Frame& frame, Row row) const;
  Rows apply(const Frame& frame, const Rows& rows) const;
  std::string str(const Frame& frame) const;

  /// Before the runs: refuses a value that no run has, and returns the rows that may yet be taken.
  Rows check(const Frame& planned, const Rows& rows) const;

 private:
  struct Condition {
    Column column;
    std::vector<Value> wanted;  // any of them
  };
  std::vector<Condition> conditions_;
};

}  // namespace splitbench::report
