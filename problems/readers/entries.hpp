// A sparse matrix while it is being read: its entries in the file's order, each with its line.
#pragma once

#include <armadillo>
#include <cstdint>
#include <deque>
#include <string>

#include "problems/readers/source.hpp"

namespace splitbench::readers {

class Entries {
 public:
  struct Entry {
    double value;
    std::uint32_t row, column, line;
  };

  explicit Entries(const Source& source) : source_(source) {}

  /// Indices count from 0.
  void add(std::size_t row, std::size_t column, double value, std::size_t line) {
    entries_.push_back({value, static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(column),
                        static_cast<std::uint32_t>(line)});
  }
  const std::deque<Entry>& list() const { return entries_; }

  /// The matrix, without stored zeros. Entries at one place are summed, or, if there is a message
  /// `when_repeated`, refused with it at the line of the later one.
  arma::sp_mat assemble(std::size_t rows, std::size_t columns, const std::string& when_repeated = {}) const;

 private:
  const Source& source_;
  std::deque<Entry> entries_;  // grows without copying, so memory stays in proportion to the entries
};

}  // namespace splitbench::readers
