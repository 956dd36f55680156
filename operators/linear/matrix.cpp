// Maps given by their entries.
#include "operators/linear/linear_map.hpp"
#include "operators/linear/spectrum.hpp"
#include "operators/linear/storage.hpp"

namespace splitbench {
namespace {

// Keeps the transpose too, so that both products run along rows.
class StoredMatrix : public LinearMap {
 public:
  explicit StoredMatrix(const arma::sp_mat& entries)
      : LinearMap(entries.n_rows, entries.n_cols),
        entries_(entries),
        forward_(store_rows(entries.t())),
        adjoint_(store_rows(entries)) {}

  void apply(const Vector& x, Vector& out) const override {
    forward_->multiply(x.memptr(), nullptr, out.memptr());
  }
  void apply_affine(const Vector& x, const Vector& offset, Vector& out) const override {
    forward_->multiply(x.memptr(), offset.memptr(), out.memptr());
  }
  void apply_adjoint(const Vector& y, Vector& out) const override {
    adjoint_->multiply(y.memptr(), nullptr, out.memptr());
  }
  arma::sp_mat entries() const override { return entries_; }

 private:
  double compute_norm() const override {
    return std::min(std::sqrt(holder_bound(entries_)), estimate_norm(*this));
  }

  arma::sp_mat entries_;
  std::unique_ptr<Storage> forward_, adjoint_;
};

// Dense with long rows. One copy serves both products, and MᵀMx reads it from memory once.
class LongRows : public LinearMap {
 public:
  static constexpr Index shortest = 128;

  explicit LongRows(const arma::mat& entries)
      : LinearMap(entries.n_rows, entries.n_cols), rows_(entries.t()) {}

  void apply(const Vector& x, Vector& out) const override {
    vectorised([&] {
      for (Index i = 0; i < rows(); ++i) out[i] = row_times(i, x);
    });
  }

  void apply_adjoint(const Vector& y, Vector& out) const override {
    out.zeros();
    vectorised([&] {
      for (Index i = 0; i < rows(); ++i) add_row(i, y[i], out);
    });
  }

  void apply_gram(const Vector& x, Vector& /*between*/, Vector& out) const override {
    out.zeros();
    vectorised([&] {
      for (Index i = 0; i < rows(); ++i) add_row(i, row_times(i, x), out);
    });
  }

  arma::sp_mat entries() const override { return arma::sp_mat(arma::mat(rows_.t())); }

 private:
  double row_times(Index i, const Vector& x) const {
    const double* row = rows_.colptr(i);
    const double* in = x.memptr();
    return sums<1>(columns(), [&](Index j) { return std::array{row[j] * in[j]}; })[0];
  }

  void add_row(Index i, double factor, Vector& out) const {
    const double* row = rows_.colptr(i);
    double* sum = out.memptr();
    for (Index j = 0; j < columns(); ++j) sum[j] += factor * row[j];
  }

  arma::mat rows_;  // a row in each column
};

bool has_long_dense_rows(Index rows, Index columns, Index nonzeros) {
  return columns >= LongRows::shortest && 3 * nonzeros > rows * columns;
}

}  // namespace

LinearMapPtr matrix(const arma::sp_mat& entries) {
  if (has_long_dense_rows(entries.n_rows, entries.n_cols, entries.n_nonzero)) {
    return std::make_shared<LongRows>(arma::mat(entries));
  }
  return std::make_shared<StoredMatrix>(entries);
}

LinearMapPtr matrix(const arma::mat& entries) {
  if (has_long_dense_rows(entries.n_rows, entries.n_cols, arma::accu(entries != 0))) {
    return std::make_shared<LongRows>(entries);
  }
  return std::make_shared<StoredMatrix>(arma::sp_mat(entries));
}

}  // namespace splitbench
