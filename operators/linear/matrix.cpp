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
    for (Index i = 0; i < rows(); ++i) out[i] = inner(rows_.unsafe_col(i), x);
  }

  void apply_adjoint(const Vector& y, Vector& out) const override {
    if (rows() == 0) out.zeros();
    if (rows() > 0) out = y[0] * rows_.unsafe_col(0);
    for (Index i = 1; i < rows(); ++i) out += y[i] * rows_.unsafe_col(i);
  }

  // While four rows stream in from memory for their products with x, the four before them, which are
  // still in the cache, are added to the result.
  void apply_gram(const Vector& x, Vector& /*between*/, Vector& out) const override {
    out.zeros();
    const Index whole = rows() / 4 * 4;
    std::array<double, 4> p{};
    for (Index i = 0; i < whole; i += 4) {
      p = vectorised([p, n = columns(), next = rows_.colptr(i), last = rows_.colptr(i == 0 ? 0 : i - 4),
                      in = x.memptr(), sum = out.memptr()](auto width) {
        return sums<4>(width, n, [&](auto at) {
          at.store(sum, at(sum) + p[0] * at(last) + p[1] * at(last + n) + p[2] * at(last + 2 * n) +
                            p[3] * at(last + 3 * n));
          const auto v = at(in);
          return std::array{at(next) * v, at(next + n) * v, at(next + 2 * n) * v, at(next + 3 * n) * v};
        });
      });
    }
    for (Index i = whole == 0 ? 0 : whole - 4; i < rows(); ++i) {
      out += (i < whole ? p[i % 4] : inner(rows_.unsafe_col(i), x)) * rows_.unsafe_col(i);
    }
  }

  arma::sp_mat entries() const override { return arma::sp_mat(arma::mat(rows_.t())); }

 private:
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
