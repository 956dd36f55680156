// The sections that stand in when a grid has no [[table]] or no [[figure]], and the page's own tables.
#pragma once

#include <vector>

#include "harness/report/tables/table.hpp"

namespace splitbench::report {

std::vector<Value> default_tables(const Frame& frame);
std::vector<Value> default_figures();

/// Methods against problems, with how their runs ended and whether a theorem covers them.
Table pairs_table(const Frame& frame);
/// The chief columns of the first runs.
Table runs_table(const Frame& frame, std::size_t most_rows);

}  // namespace splitbench::report
