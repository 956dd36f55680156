// A binary file of one array, or of several by name.
#pragma once

#include <armadillo>
#include <list>
#include <optional>
#include <string>
#include <vector>

#include "problems/readers/notes.hpp"
#include "problems/readers/shape.hpp"

namespace splitbench::readers {

/// What a file says of an array before its entries are read.
struct Variable {
  std::string name;  // empty if the file is that array
  std::vector<std::size_t> sizes;
  std::string obstacle;                       // why it cannot be read: "is complex"
  std::optional<std::size_t> sparse_entries;  // about as many as it stores, if it is sparse

  std::size_t rows() const { return sizes.empty() ? 1 : sizes[0]; }
  std::size_t columns() const { return sizes.size() < 2 ? 1 : sizes[1]; }
  std::size_t entries() const { return sparse_entries.value_or(rows() * columns()); }
};

/// Its methods throw InputError with the file's name, and the variable's.
class ArrayFile {
 public:
  virtual ~ArrayFile() = default;

  const std::string& name() const { return file_.name; }
  const std::vector<Variable>& variables() const { return variables_; }
  bool has_names() const { return !variables_.front().name.empty(); }

  /// The variable of that name; without one, the only one.
  const Variable& choose(const std::optional<std::string>& name) const;
  /// Also reports the reading.
  arma::sp_mat read(const Variable& variable, const Shape& shape = {}) const;
  /// Refuses with `cause` and a list of the variables.
  [[noreturn]] void refuse(const std::string& cause) const;

 protected:
  /// No array may have more entries than `limit` bytes hold doubles.
  ArrayFile(std::string name, std::size_t limit) : file_{std::move(name)}, limit_(limit) {}

  /// For the constructor. Adds the obstacles that follow from the sizes.
  void list(std::vector<Variable> variables);
  const Source& file() const { return file_; }
  std::size_t limit() const { return limit_; }

 private:
  /// Of a readable variable. Throws Failure, whose text goes on from the variable's name.
  virtual arma::sp_mat entries_of(const Variable& variable, Notes& notes) const = 0;
  /// A variable that the list leaves out, or has under another name. Throws Failure.
  virtual std::optional<Variable> unlisted(const std::string& /*name*/) const { return {}; }

  [[noreturn]] void refuse(const Variable& variable, const std::string& fault) const;
  Variable with_obstacle(Variable variable) const;
  void check_entries(const Variable& variable, const arma::sp_mat& matrix, bool bounds) const;

  Source file_;  // without text
  std::size_t limit_;
  std::vector<Variable> variables_;
  mutable std::list<Variable> unlisted_;  // those that were chosen
};

}  // namespace splitbench::readers
