// `run` and `report` as functions, for the command line and for Python.
#pragma once

#include "harness/study/execute.hpp"

namespace splitbench {

/// What `splitbench run` does with opened grids. Returns what execute() does. If `take` is given, it gets
/// each grid's table, which lasts only for that call. Throws InputError, OutputError and Interrupted.
bool run_grids(std::vector<Grid> grids, const Host& host, const RunOptions& options,
               const std::function<void(const Results&)>& take = {});

/// Writes the outputs again from the stores.
bool report_grids(std::vector<Grid> grids, const Host& host, const std::filesystem::path& out);

}  // namespace splitbench
