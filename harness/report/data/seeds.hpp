// Which parameters are seeds. Runs that differ only in those are draws of one thing, and none is the best.
#pragma once

#include <string>
#include <vector>

#include "harness/report/data/frame.hpp"

namespace splitbench::report {

/// Of the problems and the algorithms. No entry declares its seeds, so they are told by name and values.
Columns seed_columns(const Frame& frame);

/// Names each seed that varies among the rows, unless its name leaves no doubt.
std::vector<std::string> notes_on_seeds(const Frame& frame, const Rows& rows);

}  // namespace splitbench::report
