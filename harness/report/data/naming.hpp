// Names that tell a grid's settings and problems apart by no more than what differs between them.
#pragma once

#include <string>
#include <vector>

#include "harness/report/data/frame.hpp"

namespace splitbench::report {

enum class Seeds { pooled, apart };

/// A name for each row. Derived defaults, which change with the problem, do not split a setting.
std::vector<std::string> name_settings(const Frame& frame);
std::vector<std::string> name_problems(const Frame& frame, Seeds seeds);

}  // namespace splitbench::report
