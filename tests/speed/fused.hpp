// The race's cases as loops fused by hand, each for one method on one problem. They are compiled for this
// very processor, with fused multiply-adds and sums in any order: what our shared operators give up.
#pragma once

#include <cstddef>
#include <vector>

namespace splitbench::fused {

using Numbers = std::vector<double>;

/// Each takes `iterations` steps with its stop test, and returns the last iterate.
Numbers tseng_on_lattice(std::size_t m, int iterations);
Numbers proximal_descent_on_lattice(std::size_t m, int iterations);
Numbers three_operator_on_simplex(std::size_t m, int iterations);
/// M = [0, A; −Aᵀ, 0] by columns.
Numbers affine_descent_on_lcp(const Numbers& M, const Numbers& q, int iterations);
/// A by rows.
Numbers proximal_descent_on_lasso(const Numbers& A, const Numbers& correlations, double lambda,
                                  int iterations);

}  // namespace splitbench::fused
