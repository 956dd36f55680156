#include "problems/readers/entries.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>
#include <vector>

namespace splitbench::readers {

arma::sp_mat Entries::assemble(std::size_t rows, std::size_t columns,
                               const std::string& when_repeated) const {
  // A counting sort by column. Afterwards ends[j] is where column j ends.
  std::vector<std::uint32_t> ends(columns + 1);
  for (const Entry& entry : entries_) ++ends[entry.column + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Entry> sorted(entries_.size());
  for (const Entry& entry : entries_) sorted[ends[entry.column]++] = entry;

  arma::uvec row_indices(sorted.size());
  arma::uvec column_starts(columns + 1, arma::fill::zeros);
  arma::vec values(sorted.size());
  std::size_t kept = 0;
  for (std::size_t j = 0, start = 0; j < columns; start = ends[j++]) {
    const std::span<Entry> column = std::span(sorted).subspan(start, ends[j] - start);
    std::ranges::sort(column, {}, [](const Entry& entry) { return std::tuple(entry.row, entry.line); });
    for (std::size_t k = 0; k < column.size();) {
      const Entry& first = column[k];
      double sum = first.value;
      for (++k; k < column.size() && column[k].row == first.row; ++k) {
        if (!when_repeated.empty()) {
          source_.refuse(column[k].line, fmt::format("{} (see line {})", when_repeated, first.line));
        }
        sum += column[k].value;
        if (!std::isfinite(sum))
          source_.refuse(column[k].line, "the entries at this place add up to infinity");
      }
      if (sum == 0) continue;
      row_indices[kept] = first.row;
      values[kept++] = sum;
    }
    column_starts[j + 1] = kept;
  }
  sorted = std::vector<Entry>();
  row_indices.resize(kept);
  values.resize(kept);
  return {row_indices, column_starts, values, rows, columns};
}

}  // namespace splitbench::readers
