#include "harness/store/results.hpp"

#include <algorithm>

namespace splitbench {

std::optional<std::size_t> Results::column(std::string_view wanted) const {
  const auto found = std::ranges::find(columns_, wanted);
  if (found == columns_.end()) return std::nullopt;
  return static_cast<std::size_t>(found - columns_.begin());
}

std::size_t Results::add_row(Origin origin) {
  origins_.push_back(std::move(origin));
  cells_.resize(cells_.size() + columns_.size());
  return size() - 1;
}

void Results::set(std::size_t row, std::size_t column, Cell cell) {
  const std::size_t position = row * columns_.size() + column;
  if (row > 0 && at(row - 1, column) == cell) {
    cells_[position] = cells_[position - columns_.size()];
    return;
  }
  if (const auto* text = std::get_if<std::string_view>(&cell)) cell = *texts_.emplace(*text).first;
  cells_[position] = static_cast<std::uint32_t>(values_.size());
  values_.push_back(cell);
}

}  // namespace splitbench
