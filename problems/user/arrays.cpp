#include "problems/user/arrays.hpp"

#include <fmt/format.h>

namespace splitbench::user {
namespace {

using Layout = readers::Shape::Kind;

bool is_array(const Value* value) { return value != nullptr && !value->is_number(); }

std::string dimensions_of(const std::string& name, const arma::sp_mat& M) {
  return fmt::format("{} is {} × {}", name, M.n_rows, M.n_cols);
}

}  // namespace

void Space::fix(Index size, const std::string& reason) {
  if (shape_.size == 0) shape_ = {.size = size, .reason = reason};
}

void Arrays::read_square(Stage stage, const Value* value, const std::string& name, Space& space) {
  if (stage != Stage::square_matrices || !is_array(value)) return;
  const arma::sp_mat& M = matrices_[value] = read_matrix(*value, format_, space.shape(Layout::square));
  space.fix(M.n_rows, dimensions_of(name, M));
}

void Arrays::read_rectangle(Stage stage, const Value* value, const std::string& name, Space& rows,
                            Space& columns) {
  if (stage != Stage::other_matrices || !is_array(value)) return;
  const arma::sp_mat& M = matrices_[value] = read_matrix(*value, format_, columns.shape(Layout::matrix));
  columns.fix(M.n_cols, dimensions_of(name, M));
  rows.fix(M.n_rows, dimensions_of(name, M));
  if (M.n_rows == rows.size()) return;
  value->refuse(fmt::format("{}, but {}", dimensions_of(name, M), rows.shape(Layout::vector).reason));
}

void Arrays::read_entries(Stage stage, const Value* value, const std::string& name, Space& space,
                          bool bounds) {
  if (value == nullptr) return;
  if (stage != (value->is<Value::List>() ? Stage::written_vectors : Stage::vectors_in_files)) return;
  readers::Shape shape = value->is_number() ? readers::Shape() : space.shape(Layout::vector);
  shape.bounds = bounds;
  const Vector& entries = vectors_[value] = read_vector(*value, format_, shape);
  if (is_array(value)) space.fix(entries.n_elem, fmt::format("{} has length {}", name, entries.n_elem));
}

arma::sp_mat Arrays::matrix(const Value& value, Index size) const {
  return is_array(&value) ? matrices_.at(&value) : diagonal(read_vector(value, format_, {.size = size}));
}

Vector Arrays::vector(const Value* value, Index size, double otherwise) const {
  if (is_array(value)) return vectors_.at(value);
  return {size, arma::fill::value(value == nullptr ? otherwise : value->real())};
}

}  // namespace splitbench::user
