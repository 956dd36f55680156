// Which grid a results folder belongs to, since grids from different folders may have one name.
#pragma once

#include "harness/grid/grid.hpp"

namespace splitbench {

/// Notes that this grid writes the folder's reports, and warns if they are another's. Throws OutputError.
void take_over_reports(const Grid& grid, const std::filesystem::path& folder);

}  // namespace splitbench
