#include "problems/readers/arrays/array_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/text.hpp"

namespace splitbench::readers {
namespace {

std::string sizes_of(const Variable& variable) {
  if (variable.sizes.size() < 2) return counted(variable.rows(), "number");
  return fmt::format("{:.80}", fmt::format("{}", fmt::join(variable.sizes, " × ")));
}

std::string obstacle_in_sizes(const Variable& variable, std::size_t most_entries) {
  if (variable.sizes.size() > 2) {
    return fmt::format("has {} dimensions, {}, and a matrix has two", variable.sizes.size(),
                       sizes_of(variable));
  }
  if (variable.rows() == 0 || variable.columns() == 0) return "is empty";
  if (std::max(variable.rows(), variable.columns()) > dimension_limit) {
    return fmt::format("claims a size of {}, and the limit is {} rows and columns", sizes_of(variable),
                       dimension_limit);
  }
  if (variable.entries() <= most_entries) return "";
  return fmt::format("claims a size of {}, and the limit is {} stored entries", sizes_of(variable),
                     most_entries);
}

}  // namespace

void ArrayFile::list(std::vector<Variable> variables) {
  if (variables.empty()) file_.refuse(0, "the file holds no variables");
  for (Variable& variable : variables) variable = with_obstacle(std::move(variable));
  variables_ = std::move(variables);
}

Variable ArrayFile::with_obstacle(Variable variable) const {
  if (variable.obstacle.empty()) variable.obstacle = obstacle_in_sizes(variable, limit_ / sizeof(double));
  return variable;
}

const Variable& ArrayFile::choose(const std::optional<std::string>& name) const {
  if (!name) {
    if (variables_.size() == 1) return variables_.front();
    refuse(R"(the file has several variables; name one, as in { file = "data.mat", variable = "A" })");
  }
  if (!has_names())
    file_.refuse(0, "the file is one array, without a name, so there is no variable " + quote(*name));
  const auto count = std::ranges::count(variables_, *name, &Variable::name);
  try {
    if (const std::optional<Variable> found = count == 0 ? unlisted(*name) : std::nullopt)
      return unlisted_.emplace_back(with_obstacle(*found));
  } catch (const Failure& fault) {
    refuse(Variable{*name}, fault.what());
  }
  if (count != 1)
    refuse((count == 0 ? "there is no variable " : "several variables are named ") + quote(*name));
  return *std::ranges::find(variables_, *name, &Variable::name);
}

arma::sp_mat ArrayFile::read(const Variable& variable, const Shape& shape) const {
  if (!variable.obstacle.empty()) refuse(variable, variable.obstacle);
  const std::size_t rows = variable.rows(), columns = variable.columns();
  const bool as_row = variable.sizes.size() == 1 && !shape.fits(rows, 1) && shape.fits(1, rows);
  if (!as_row && !shape.fits(rows, columns)) refuse(variable, shape.misfit(rows, columns));
  Notes notes;
  arma::sp_mat matrix;
  try {
    matrix = entries_of(variable, notes);
  } catch (const Failure& fault) {
    refuse(variable, fault.what());
  }
  check_entries(variable, matrix, shape.bounds);
  if (as_row) matrix = matrix.t();
  std::string size = variable.name.empty() ? "" : fmt::format("variable {}, ", quote(variable.name));
  size += fmt::format("{} × {}", counted(matrix.n_rows, "row"), counted(matrix.n_cols, "column"));
  if (variable.sparse_entries) size += ", " + counted(matrix.n_nonzero, "nonzero");
  Readings::report(file_, size, notes);
  return matrix;
}

void ArrayFile::check_entries(const Variable& variable, const arma::sp_mat& matrix, bool bounds) const {
  for (auto entry = matrix.begin(); entry != matrix.end(); ++entry) {
    if (bounds ? !std::isnan(*entry) : std::isfinite(*entry)) continue;
    refuse(variable, fmt::format("has {} in row {}, column {}, counted from 1",
                                 std::isnan(*entry) ? "NaN" : "infinity", entry.row() + 1, entry.col() + 1));
  }
}

void ArrayFile::refuse(const std::string& cause) const {
  constexpr std::size_t most_shown = 30;
  if (!has_names()) file_.refuse(0, cause);
  std::vector<std::string> shown;
  for (std::size_t k = 0; k < std::min(variables_.size(), most_shown); ++k) {
    const Variable& each = variables_[k];
    shown.push_back(
        fmt::format("{} ({})", quote(each.name), each.obstacle.empty() ? sizes_of(each) : "not readable"));
  }
  if (variables_.size() > most_shown)
    shown.push_back(fmt::format("and {} more", variables_.size() - most_shown));
  file_.refuse(0, fmt::format("{}; the file holds {}", cause, fmt::join(shown, ", ")));
}

void ArrayFile::refuse(const Variable& variable, const std::string& fault) const {
  file_.refuse(0,
               (variable.name.empty() ? "the array " : "the variable " + quote(variable.name) + " ") + fault);
}

}  // namespace splitbench::readers
