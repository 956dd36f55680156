// The arrays of a MAT-file of any version, as trees, and MATLAB's names for their parts.
#pragma once

#include <functional>

#include "problems/readers/arrays/array_file.hpp"
#include "problems/readers/arrays/numbers.hpp"

namespace splitbench::readers {

/// A sparse array has rows, and either the starts of its columns or, in version 4, a column for each value.
struct MatNumbers {
  Numbers values, rows, starts, columns;
  std::size_t first_index = 0;
};

using TakeMatNumbers = std::function<void(const MatNumbers&)>;

/// Its functions throw Failure.
struct MatNode {
  enum class Kind { numbers, complex, text, object, link, cells, structures } kind = Kind::numbers;
  std::vector<std::size_t> sizes;
  std::optional<std::size_t> sparse_entries;
  std::vector<std::string> fields;
  /// Of cells and structures. Entries count from 0, column by column.
  std::function<MatNode(std::size_t entry, std::size_t field)> part;
  /// Of numbers.
  std::function<void(const TakeMatNumbers&)> read;

  /// The product of the sizes, which may be beyond every integer.
  double count() const;
  Variable variable(const std::string& name) const;
};

/// Is given each variable of a file, and says whether to go on. The node is good only during the call.
using VisitMatNode = std::function<bool(const std::string& name, const MatNode&)>;

/// Adds the array and its parts. The entries of cells and of arrays of structures are left out where they
/// would make the list long; part_at still finds them.
void list_with_parts(const MatNode& node, const std::string& name, std::vector<Variable>& list,
                     int depth = 0);

/// `path` is what follows the array's name: "", ".A", "{2,3}", "(2).kernels{1}".
std::optional<MatNode> part_at(const MatNode& node, std::string_view path);

}  // namespace splitbench::readers
