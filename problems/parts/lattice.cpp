#include "problems/parts/lattice.hpp"

#include <numbers>

#include "operators/linear/spectrum.hpp"

namespace splitbench {

arma::sp_mat five_point_matrix(Index m, double convection) {
  const arma::sp_mat I = arma::speye(m, m);
  return arma::kron(I, tridiagonal(m, -1 - convection, 2, -1 + convection)) +
         arma::kron(tridiagonal(m, -1, 2, -1), I);
}

// The symmetric part is the Laplacian Δ, with eigenvalues from 8·sin²(πh/2) to below 8. The skew part K
// has ‖Kx‖² ≤ 4·convection²·⟨x, Δx⟩, and ‖Δx‖² ≤ 8⟨x, Δx⟩, which gives the cocoercivity.
Facts five_point_facts(const LinearMap& M, Index m, double convection) {
  if (M.rows() <= largest_dense_analysis) return analyse(M);
  const double lowest = std::sin(std::numbers::pi / 2 / static_cast<double>(m + 1));
  return {.lipschitz = 6 + std::abs(1 + convection) + std::abs(1 - convection),
          .one_sided_lipschitz = 8,
          .strong_monotonicity = 8 * lowest * lowest * (1 - 1e-12),
          .cocoercivity = std::pow(std::sqrt(8.0) + 2 * std::abs(convection), -2),
          .gradient = convection == 0};
}

arma::sp_mat gradient_matrix(Index m) {
  const arma::sp_mat I = arma::speye(m, m), difference = tridiagonal(m, 0, -1, 1).head_rows(m - 1);
  return arma::join_cols(arma::kron(I, difference), arma::kron(difference, I));
}

}  // namespace splitbench
