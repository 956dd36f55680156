// Vectors are Armadillo's. The reductions are ours: they take an element-wise expression without
// storing it, and add in one fixed order, whatever the processor and the BLAS.
#pragma once

#include <armadillo>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "core/error.hpp"
#include "core/random.hpp"
#include "operators/elementwise.hpp"

namespace splitbench {

using Vector = arma::vec;
using Index = arma::uword;

template <class E>
concept Expression = arma::is_arma_type<E>::value;

/// Entries first, ..., first + size − 1 of `v`, sharing its memory.
inline Vector segment(const Vector& v, Index first, Index size) {
  return {const_cast<double*>(v.memptr()) + first, size, false, true};
}

/// K sums over i < n in one pass. Term i goes to lane i mod 32, and the lanes are folded in halves.
template <std::size_t K, class Terms>
std::array<double, K> sums(Index n, const Terms& terms) {
  constexpr Index width = 32;
  double lanes[K][width] = {};
  const auto add = [&](Index first, Index count) {
    for (Index j = 0; j < count; ++j) {
      const std::array<double, K> term = terms(first + j);
      for (std::size_t k = 0; k < K; ++k) lanes[k][j] += term[k];
    }
  };
  const Index whole = n - n % width;
  for (Index i = 0; i < whole; i += width) add(i, width);
  add(whole, n - whole);

  std::array<double, K> totals;
  for (std::size_t k = 0; k < K; ++k) {
    const double* lane = lanes[k];
    double eight[8];
    for (Index j = 0; j < 8; ++j) eight[j] = (lane[j] + lane[j + 16]) + (lane[j + 8] + lane[j + 24]);
    totals[k] =
        ((eight[0] + eight[4]) + (eight[2] + eight[6])) + ((eight[1] + eight[5]) + (eight[3] + eight[7]));
  }
  return totals;
}

/// The largest |term(i)|, or NaN if there is one: as integers, the bits of NaN exceed those of infinity.
template <class Term>
double largest_magnitude(Index n, const Term& term) {
  std::int64_t largest = 0;
  for (Index i = 0; i < n; ++i) {
    const auto bits = std::bit_cast<std::int64_t>(std::abs(term(i)));
    largest = bits > largest ? bits : largest;
  }
  return std::bit_cast<double>(largest);
}

template <Expression A, Expression B>
double inner(const A& a, const B& b) {
  const arma::Proxy<A> p(a);
  const arma::Proxy<B> q(b);
  if (p.get_n_elem() != q.get_n_elem()) fail("an inner product of vectors of different sizes");
  return vectorised(
      [&] { return sums<1>(p.get_n_elem(), [&](Index i) { return std::array{p[i] * q[i]}; })[0]; });
}

template <Expression A>
double total(const A& a) {
  const arma::Proxy<A> p(a);
  return vectorised([&] { return sums<1>(p.get_n_elem(), [&](Index i) { return std::array{p[i]}; })[0]; });
}

template <Expression A>
double squared_norm(const A& a) {
  const arma::Proxy<A> p(a);
  return vectorised(
      [&] { return sums<1>(p.get_n_elem(), [&](Index i) { return std::array{p[i] * p[i]}; })[0]; });
}

template <Expression A>
double norm_2(const A& a) {
  return std::sqrt(squared_norm(a));
}

template <Expression A>
double norm_inf(const A& a) {
  const arma::Proxy<A> p(a);
  return vectorised([&] { return largest_magnitude(p.get_n_elem(), [&](Index i) { return p[i]; }); });
}

/// ‖a‖², ⟨a, b⟩ and ‖b‖², in one pass.
template <Expression A, Expression B>
std::array<double, 3> inner_products(const A& a, const B& b) {
  const arma::Proxy<A> p(a);
  const arma::Proxy<B> q(b);
  if (p.get_n_elem() != q.get_n_elem()) fail("an inner product of vectors of different sizes");
  return vectorised([&] {
    return sums<3>(p.get_n_elem(), [&](Index i) {
      return std::array{p[i] * p[i], p[i] * q[i], q[i] * q[i]};
    });
  });
}

/// A descent method's step length. At a solution it is 0/0, and the method stays put.
inline double ratio(double numerator, double denominator) {
  return denominator == 0 ? 0 : numerator / denominator;
}

/// Standard normal entries, column by column.
inline arma::mat normal_matrix(Random& random, Index rows, Index columns) {
  arma::mat result(rows, columns);
  for (double& entry : result) entry = random.normal();
  return result;
}

inline Vector normal_vector(Random& random, Index size) { return normal_matrix(random, size, 1); }

inline Vector unit_vector(Index size, Index i) {
  Vector result(size, arma::fill::zeros);
  result[i] = 1;
  return result;
}

}  // namespace splitbench
