// The operators that a `custom` problem can name: { kind = "box", lower = 0, upper = 1 }.
#pragma once

#include "problems/user/arrays.hpp"
#include "problems/user/terms.hpp"

namespace splitbench::user {

struct Kind;

/// One of F, A and B, as the grid describes it.
class Description {
 public:
  /// Refuses an unknown kind or key, and a kind that lacks the oracle.
  Description(const Value& table, Oracle needed, Arrays& arrays, Space& space);

  void read(Stage stage);
  /// Checks the values. The analysis of matrices, which may be slow, waits for the call of the result.
  std::function<Term()> checked() const;

  // What a kind makes its operator from.
  Index size() const { return space_.size(); }
  const Value& table() const { return table_; }
  arma::sp_mat matrix() const { return arrays_.matrix(table_.at("matrix"), size()); }
  Vector vector(std::string_view key, Index length, double otherwise = 0) const;
  double number(const std::string& key, Domain domain) const;

 private:
  const Value& table_;
  const Kind& kind_;
  Arrays& arrays_;
  Space& space_;
  Space samples_;
};

}  // namespace splitbench::user
