#include "operators/linear/storage.hpp"

#include <algorithm>
#include <set>
#include <vector>

namespace splitbench {
namespace {

using Shift = std::ptrdiff_t;

Shift shift_of(Index row, Index column) { return static_cast<Shift>(column) - static_cast<Shift>(row); }

// Compressed rows: any matrix.
class CompressedRows : public Storage {
 public:
  explicit CompressedRows(const arma::sp_mat& T)
      : starts_(T.col_ptrs, T.col_ptrs + T.n_cols + 1),
        columns_(T.row_indices, T.row_indices + T.n_nonzero),
        values_(T.values, T.values + T.n_nonzero) {}

  void multiply(const double* x, const double* offset, double* out) const override {
    for (Index i = 0; i + 1 < starts_.size(); ++i) {
      double sum = 0;
      for (Index k = starts_[i]; k < starts_[i + 1]; ++k) sum += values_[k] * x[columns_[k]];
      out[i] = offset == nullptr ? sum : sum + offset[i];
    }
  }

 private:
  std::vector<Index> starts_;
  std::vector<std::uint32_t> columns_;
  std::vector<double> values_;
};

// Runs of rows that repeat one short pattern along the diagonal, as finite differences do. The matrix
// then takes next to no memory traffic.
class Stencils : public Storage {
 public:
  static std::unique_ptr<Storage> recognise(const arma::sp_mat& T) {
    auto result = std::make_unique<Stencils>();
    for (Index i = 0; i < T.n_cols; ++i) {
      Stretch row{.first = i, .end = i + 1, .terms = T.col_ptrs[i + 1] - T.col_ptrs[i]};
      if (row.terms == 0 || row.terms > most_terms || result->stretches_.size() > 2 + T.n_cols / 8)
        return nullptr;
      for (Index k = 0; k < row.terms; ++k) {
        row.shifts[k] = shift_of(i, T.row_indices[T.col_ptrs[i] + k]);
        row.values[k] = T.values[T.col_ptrs[i] + k];
      }
      Stretch* last = i == 0 ? nullptr : &result->stretches_.back();
      if (last != nullptr && last->shifts == row.shifts && last->values == row.values) {
        last->end = row.end;
      } else {
        result->stretches_.push_back(row);
      }
    }
    return result;
  }

  void multiply(const double* x, const double* offset, double* out) const override {
    vectorised([=, this](auto width) {
      for (const Stretch& stretch : stretches_) multiply_stretch<most_terms>(width, stretch, x, offset, out);
    });
  }

 private:
  static constexpr Index most_terms = 7;

  struct Stretch {
    Index first, end, terms;
    std::array<Shift, most_terms> shifts{};
    std::array<double, most_terms> values{};
  };

  // The number of terms is a constant in the loop, which keeps them in registers.
  template <Index Terms, class W>
  static void multiply_stretch(W width, const Stretch& stretch, const double* x, const double* offset,
                               double* out) {
    if constexpr (Terms > 1) {
      if (stretch.terms < Terms) return multiply_stretch<Terms - 1>(width, stretch, x, offset, out);
    }
    const std::array values = stretch.values;
    const std::array shifts = stretch.shifts;
    sweep(width, stretch.first, stretch.end, [&](auto at) {
      const auto term = [&](Index k) { return values[k] * decltype(at){0}(x + at.i + shifts[k]); };
      auto sum = term(0);
#pragma GCC unroll 8
      for (Index k = 1; k < Terms; ++k) sum += term(k);
      at.store(out, offset == nullptr ? sum : sum + at(offset));
    });
  }

  std::vector<Stretch> stretches_;
};

// A few well-filled diagonals with any values.
class Diagonals : public Storage {
 public:
  static std::unique_ptr<Storage> recognise(const arma::sp_mat& T) {
    std::set<Shift> shifts;
    for (auto entry = T.begin(); entry != T.end(); ++entry) {
      shifts.insert(shift_of(entry.col(), entry.row()));
      if (shifts.size() > 32 || shifts.size() * T.n_cols > 2 * T.n_nonzero) return nullptr;
    }
    return std::make_unique<Diagonals>(T, shifts);
  }

  Diagonals(const arma::sp_mat& T, const std::set<Shift>& shifts)
      : columns_(static_cast<Shift>(T.n_rows)),
        shifts_(shifts.begin(), shifts.end()),
        values_(T.n_cols, shifts.size()) {
    for (auto entry = T.begin(); entry != T.end(); ++entry) {
      const auto place = std::ranges::lower_bound(shifts_, shift_of(entry.col(), entry.row()));
      values_(entry.col(), static_cast<Index>(place - shifts_.begin())) = *entry;
    }
  }

  void multiply(const double* x, const double* offset, double* out) const override {
    constexpr Shift chunk = 1024;  // rows whose sums stay in the first-level cache
    const auto rows = static_cast<Shift>(values_.n_rows);
    vectorised([=, this](auto width) {
      const auto over = [&](Shift first, Shift end, const auto& body) {
        if (first < end) sweep(width, static_cast<Index>(first), static_cast<Index>(end), body);
      };
      for (Shift first = 0; first < rows; first += chunk) {
        const Shift end = std::min(first + chunk, rows);
        std::fill(out + first, out + end, 0.0);
        for (Index d = 0; d < shifts_.size(); ++d) {
          const double* values = values_.colptr(d);
          const Shift shift = shifts_[d];
          over(std::max(first, -shift), std::min(end, columns_ - shift),
               [&](auto at) { at.store(out, at(out) + at(values) * decltype(at){0}(x + at.i + shift)); });
        }
        if (offset != nullptr) over(first, end, [&](auto at) { at.store(out, at(out) + at(offset)); });
      }
    });
  }

 private:
  Shift columns_;
  std::vector<Shift> shifts_;
  arma::mat values_;
};

// Dense, in panels of 32 rows whose sums stay in registers while the columns stream past.
class Panels : public Storage {
 public:
  static constexpr Index height = 32;

  static Index padded_size(const arma::sp_mat& T) {
    return (T.n_cols + height - 1) / height * height * T.n_rows;
  }

  explicit Panels(const arma::sp_mat& T) : rows_(T.n_cols), columns_(T.n_rows), values_(padded_size(T)) {
    for (auto entry = T.begin(); entry != T.end(); ++entry) {
      values_[(entry.col() / height * columns_ + entry.row()) * height + entry.col() % height] = *entry;
    }
  }

  void multiply(const double* x, const double* offset, double* out) const override {
    vectorised([=, rows = rows_, columns = columns_, values = values_.memptr()](auto width) {
      constexpr std::size_t W = width;
      const double* column = values;
      for (Index first = 0; first < rows; first += height) {
        Pack<W> packs[height / W] = {};
        for (Index j = 0; j < columns; ++j, column += height) {
#pragma GCC unroll 16
          for (Index k = 0; k < height / W; ++k) packs[k] += At<W>{k * W}(column)*x[j];
        }
        double sum[height];
#pragma GCC unroll 16
        for (Index k = 0; k < height / W; ++k) At<W>{k * W}.store(sum, packs[k]);
        sweep(width, 0, std::min(height, rows - first), [&](auto at) {
          at.store(out + first, offset == nullptr ? at(sum) : at(sum) + at(offset + first));
        });
      }
    });
  }

 private:
  Index rows_, columns_;
  Vector values_;
};

}  // namespace

std::unique_ptr<Storage> store_rows(const arma::sp_mat& transposed) {
  transposed.sync();
  if (auto stencils = Stencils::recognise(transposed)) return stencils;
  if (Panels::padded_size(transposed) <= 4 * transposed.n_nonzero)
    return std::make_unique<Panels>(transposed);
  if (auto diagonals = Diagonals::recognise(transposed)) return diagonals;
  return std::make_unique<CompressedRows>(transposed);
}

}  // namespace splitbench
