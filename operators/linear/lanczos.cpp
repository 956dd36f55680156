#include "operators/linear/lanczos.hpp"

#include "operators/linear/lapack.hpp"

#include "core/caller.hpp"

namespace splitbench {

Lanczos::Lanczos(Index size, Product product) : product_(std::move(product)), previous_(size), w_(size) {
  Random random(0);
  v_ = normal_vector(random, size);
  v_ /= norm_2(v_);
}

Lanczos& Lanczos::advance(Index steps) {
  for (; steps > 0 && !finished_; --steps) {
    check_in();
    product_(v_, w_);
    const auto [unused, alpha, squared_size] = inner_products(v_, w_);
    w_ -= alpha * v_ + (off_diagonal_.empty() ? 0 : off_diagonal_.back()) * previous_;
    const double beta = norm_2(w_);
    diagonal_.push_back(alpha);
    off_diagonal_.push_back(beta);
    finished_ = !(beta > 1e-13 * std::sqrt(squared_size));
    previous_.swap(v_);
    v_ = w_ / beta;
  }
  return *this;
}

double Lanczos::ritz_value(std::size_t rank) const {
  if (!std::isfinite(diagonal_.back())) return NAN;
  // This routine scales the matrix, which keeps its bisection from overflowing.
  std::vector<double> on = diagonal_, off = off_diagonal_, values(on.size());
  const auto place = static_cast<lapack_int>(rank);
  lapack_int found = 0;
  const lapack_int status =
      LAPACKE_dstevx(LAPACK_COL_MAJOR, 'N', 'I', static_cast<lapack_int>(on.size()), on.data(), off.data(), 0,
                     0, place, place, 0, &found, values.data(), nullptr, 1, nullptr);
  return status == 0 && found > 0 ? values[0] : NAN;
}

}  // namespace splitbench
