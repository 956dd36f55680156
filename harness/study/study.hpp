// A grid that has passed every check, ready to be run or reported.
#pragma once

#include "harness/plan/plan.hpp"
#include "harness/report/report.hpp"
#include "harness/store/keys.hpp"

namespace splitbench {

struct Study {
  Plan plan;
  Keys keys;
  Report report;

  const std::string& name() const { return plan.grid().name; }
};

/// The bytes that one run of a grid may take. None skips the problems' own checks, for a command that
/// builds no problem.
using MemoryLimit = std::function<std::optional<double>(const Grid&)>;

/// Reads and checks all of the opened grids and their data, and writes no file. Prints a line on how each
/// data file was read. Throws InputError.
std::vector<Study> load_studies(std::vector<Grid> grids, const Host& host, const MemoryLimit& limit);

}  // namespace splitbench
