#include "harness/cli/columns.hpp"

#include <algorithm>

#include "harness/study/progress.hpp"

namespace splitbench {

void print_columns(const TextRows& rows, const std::string& indent) {
  const auto characters = [](const std::string& text) {
    return static_cast<std::size_t>(
        std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0U) != 0x80U; }));
  };
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], characters(row[i]));
  }
  for (const auto& row : rows) {
    std::string line = indent;
    for (std::size_t i = 0; i < row.size(); ++i)
      line += row[i] + std::string(widths[i] - characters(row[i]) + 2, ' ');
    say(line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

}  // namespace splitbench
