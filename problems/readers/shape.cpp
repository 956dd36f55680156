#include "problems/readers/shape.hpp"

#include <fmt/format.h>

namespace splitbench::readers {

bool Shape::fits(std::size_t rows, std::size_t columns) const {
  if (rows == 0 || columns == 0) return false;
  if (kind == Kind::vector) return (rows == 1 || columns == 1) && (size == 0 || rows * columns == size);
  return (kind == Kind::matrix || rows == columns) && (size == 0 || columns == size);
}

std::string Shape::misfit(std::size_t rows, std::size_t columns) const {
  if (rows == 0 || columns == 0) return "holds no numbers";
  const std::string found = fmt::format("is {} × {}", rows, columns);
  if (kind == Kind::square && rows != columns) return found + ", but must be square";
  if (kind != Kind::vector) return fmt::format("{}, but {}", found, reason);
  if (rows != 1 && columns != 1) return found + ", but must be a single row or column";
  return fmt::format("has length {}, but {}", rows * columns, reason);
}

}  // namespace splitbench::readers
