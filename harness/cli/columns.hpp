// Text in aligned columns, for a terminal.
#pragma once

#include <string>
#include <vector>

namespace splitbench {

using TextRows = std::vector<std::vector<std::string>>;

void print_columns(const TextRows& rows, const std::string& indent = "");

}  // namespace splitbench
