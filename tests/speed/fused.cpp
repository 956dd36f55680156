#include "tests/speed/fused.hpp"

#include <algorithm>
#include <cmath>

namespace splitbench::fused {
namespace {

using std::size_t;

volatile double stop_measure;  // so that the compiler keeps the stop test

double larger(double a, double b) { return a > b ? a : b; }

// The m × m lattice inside a border of zeros, so that the stencil has no special cases.
struct Lattice {
  explicit Lattice(size_t side)
      : m(side),
        stride(m + 2),
        convection(50 / static_cast<double>(m + 1)),
        x(stride * stride),
        b(x),
        solution(x),
        Fx(x),
        y(x),
        Fy(x) {
    for_each_line([&](size_t first, size_t end) { std::fill(&x[first], &x[end], 1.0); });
    solution[stride + 1] = 1;
    for_each_line([&](size_t first, size_t end) {
      for (size_t k = first; k < end; ++k) b[k] = stencil(solution.data(), k, convection, stride);
    });
  }

  static double stencil(const double* v, size_t k, double c, size_t s) {
    return 4 * v[k] - v[k - s] - v[k + s] - (1 + c) * v[k - 1] - (1 - c) * v[k + 1];
  }

  template <class Line>
  void for_each_line(const Line& line) const {
    for (size_t first = stride + 1; first < stride * (m + 1); first += stride) line(first, first + m);
  }

  // y = max(x − αF(x), 0). Only an iteration's first trial computes F(x).
  void forward_backward(double alpha, bool first_trial) {
    for_each_line([&, c = convection, s = stride](size_t first, size_t end) {
#pragma omp simd
      for (size_t k = first; k < end; ++k) {
        if (first_trial) Fx[k] = stencil(x.data(), k, c, s) - b[k];
        y[k] = larger(x[k] - alpha * Fx[k], 0);
      }
    });
  }

  // F(y), with the inner products of x − y and F(x) − F(y).
  void secant() {
    rr = rs = ss = 0;
    for_each_line([&, c = convection, s = stride](size_t first, size_t end) {
      double a = 0, p = 0, d = 0;
#pragma omp simd reduction(+ : a, p, d)
      for (size_t k = first; k < end; ++k) {
        const double value = stencil(y.data(), k, c, s) - b[k], r = x[k] - y[k], change = Fx[k] - value;
        Fy[k] = value;
        a += r * r;
        p += r * change;
        d += change * change;
      }
      rr += a;
      rs += p;
      ss += d;
    });
  }

  // x = next(k), with the stop test. The border stays zero under both methods' updates.
  template <class Next>
  void update(const Next& next) {
    double error = 0;
    const size_t size = x.size();
#pragma omp simd reduction(max : error)
    for (size_t k = 0; k < size; ++k) {
      const double value = next(k);
      x[k] = value;
      error = larger(error, std::abs(value - solution[k]));
    }
    stop_measure = error;
  }

  Numbers interior() const {
    Numbers result;
    for_each_line([&](size_t first, size_t end) { result.insert(result.end(), &x[first], &x[end]); });
    return result;
  }

  size_t m, stride;
  double convection, rr = 0, rs = 0, ss = 0;
  Numbers x, b, solution, Fx, y, Fy;
};

// out = AᵀA·v − c in one pass over A, four rows at a time.
void lasso_gradient(const Numbers& A, const Numbers& c, const Numbers& v, Numbers& out) {
  const size_t n = v.size();
  for (size_t j = 0; j < n; ++j) out[j] = -c[j];
  for (const double* row = A.data(); row < A.data() + A.size(); row += 4 * n) {
    double p0 = 0, p1 = 0, p2 = 0, p3 = 0;
#pragma omp simd reduction(+ : p0, p1, p2, p3)
    for (size_t j = 0; j < n; ++j) {
      p0 += row[j] * v[j];
      p1 += row[n + j] * v[j];
      p2 += row[2 * n + j] * v[j];
      p3 += row[3 * n + j] * v[j];
    }
#pragma omp simd
    for (size_t j = 0; j < n; ++j)
      out[j] += p0 * row[j] + p1 * row[n + j] + p2 * row[2 * n + j] + p3 * row[3 * n + j];
  }
}

}  // namespace

Numbers tseng_on_lattice(size_t m, int iterations) {
  Lattice p(m);
  double alpha = 1;
  for (int k = 0; k < iterations; ++k) {
    for (int reductions = 0;; ++reductions, alpha *= 0.5) {
      p.forward_backward(alpha, reductions == 0);
      p.secant();
      if (alpha * std::sqrt(p.ss) <= 0.6 * std::sqrt(p.rr) || reductions == 10) break;
    }
    p.update([&p, alpha](size_t i) { return larger(p.y[i] - alpha * (p.Fy[i] - p.Fx[i]), 0); });
  }
  return p.interior();
}

Numbers proximal_descent_on_lattice(size_t m, int iterations) {
  Lattice p(m);
  double alpha = 1;
  for (int k = 0; k < iterations; ++k) {
    const double last = alpha;
    alpha /= 0.9;
    for (int reductions = 0;; alpha = reductions++ == 0 ? last : alpha * 0.9) {
      p.forward_backward(alpha, reductions == 0);
      p.secant();
      if (alpha * p.rs <= (1 - 0.9) * p.rr || reductions == 10) break;
    }
    const double gamma = 1.9 * 0.9 * p.rr / (p.rr - 2 * alpha * p.rs + alpha * alpha * p.ss);
    p.update([&p, alpha, gamma](size_t i) {
      return p.x[i] - gamma * (p.x[i] - p.y[i] - alpha * (p.Fx[i] - p.Fy[i]));
    });
  }
  return p.interior();
}

Numbers three_operator_on_simplex(size_t m, int iterations) {
  const double share = 1 / static_cast<double>(m), h = 1 / static_cast<double>(m + 1), alpha = 0.6,
               beta = 0.6;
  // Entries 1..m, between zeros. I + αA = LDLᵀ, with `lower` in L and `inverse` = 1/D.
  Numbers x(m + 2), bar = x, u = x, d = x, solution = x, d_x = x, d_u = x, lower = x, inverse = x;
  solution[1] = 1;
  d[1] = 4 + 2 * h;
  d[2] = -1 - h;
  for (size_t i = 1; i <= m; ++i) {
    const double off = -alpha * (1 + h / 2);
    inverse[i] = 1 / (1 + alpha * (4 + 2 * h) - lower[i - 1] * off);
    lower[i] = off * inverse[i];
  }
  double u_last = 0;
  for (int k = 0; k < iterations; ++k) {
    double carry = 0, sum = 0;
    for (size_t i = 1; i <= m; ++i) {
      const double right_side = x[i] - alpha * (h / 2 * (x[i + 1] - x[i - 1]) + u[i] - share * u_last - d[i]);
      carry = right_side - lower[i - 1] * carry;
      bar[i] = carry * inverse[i];
    }
    carry = 0;
    for (size_t i = m; i >= 1; --i) sum += bar[i] = carry = bar[i] - lower[i] * carry;

    const double move_last = u_last - std::min(u_last + share * (1 - sum) / beta, 0.0);
    double above = beta * move_last * move_last, below = beta * above, error = 0;
#pragma omp simd reduction(+ : above, below)
    for (size_t i = 1; i <= m; ++i) {
      const double move = u[i] + larger(-u[i] - bar[i] * (1 / beta), 0), r = x[i] - bar[i];
      d_x[i] = r * (1 / alpha) - h / 2 * (x[i + 1] - bar[i + 1] - x[i - 1] + bar[i - 1]) - move +
               share * move_last;
      d_u[i] = beta * move;
      above += r * d_x[i] + move * d_u[i];
      below += d_x[i] * d_x[i] + d_u[i] * d_u[i];
    }
    const double gamma = below > 0 ? above / below : 0;
    u_last -= gamma * beta * move_last;
#pragma omp simd reduction(+ : error)
    for (size_t i = 1; i <= m; ++i) {
      x[i] -= gamma * d_x[i];
      u[i] -= gamma * d_u[i];
      error += (x[i] - solution[i]) * (x[i] - solution[i]);
    }
    stop_measure = std::sqrt(error);
  }
  return {x.begin() + 1, x.end() - 1};
}

Numbers affine_descent_on_lcp(const Numbers& M, const Numbers& q, int iterations) {
  constexpr size_t room = 32;  // the unknowns, padded to whole registers
  const size_t n = std::min(q.size(), room);
  alignas(64) double columns[room][room] = {}, offset[room] = {}, x[room] = {}, r[room], d[room];
  for (size_t j = 0; j < n; ++j) std::copy_n(&M[j * n], n, columns[j]);
  std::copy_n(q.begin(), n, offset);
  const auto product = [&](const double* v, double* out) {
    std::fill_n(out, room, 0.0);
    for (size_t j = 0; j < n; ++j) {
#pragma omp simd
      for (size_t i = 0; i < room; ++i) out[i] += columns[j][i] * v[j];
    }
  };
  for (int k = 0; k < iterations; ++k) {
    double rr = 0, dd = 0, largest = 0;
    product(x, r);
#pragma omp simd reduction(+ : rr) reduction(max : largest)
    for (size_t i = 0; i < room; ++i) {
      r[i] = -larger(-x[i], -r[i] - offset[i]);  // the stop test's residual and the step's are one
      rr += r[i] * r[i];
      largest = larger(largest, std::abs(r[i]));
    }
    stop_measure = largest;
    product(r, d);
#pragma omp simd reduction(+ : dd)
    for (size_t i = 0; i < room; ++i) {
      d[i] = r[i] - d[i];  // Mᵀ = −M
      dd += d[i] * d[i];
    }
    const double gamma = dd > 0 ? rr / dd : 0;
    for (size_t i = 0; i < room; ++i) x[i] -= gamma * d[i];
  }
  return {x, x + n};
}

Numbers proximal_descent_on_lasso(const Numbers& A, const Numbers& correlations, double lambda,
                                  int iterations) {
  Numbers x = correlations, Fx = x, y = x, Fy = x;
  const size_t n = x.size();
  double alpha = 1;
  for (int k = 0; k < iterations; ++k) {
    lasso_gradient(A, correlations, x, Fx);
    double rr = 0, rs = 0, ss = 0, largest = 0;
    alpha *= 2;
    for (int reductions = 0;; ++reductions, alpha *= 0.5) {
      for (size_t j = 0; j < n; ++j) {
        const double z = x[j] - alpha * Fx[j];
        y[j] = std::copysign(larger(std::abs(z) - alpha * lambda, 0), z);
      }
      lasso_gradient(A, correlations, y, Fy);
      rr = rs = ss = largest = 0;
#pragma omp simd reduction(+ : rr, rs, ss) reduction(max : largest)
      for (size_t j = 0; j < n; ++j) {
        const double r = x[j] - y[j], s = Fx[j] - Fy[j];
        rr += r * r;
        rs += r * s;
        ss += s * s;
        largest = larger(largest, std::abs(r));
      }
      if (alpha * rs <= (1 - 0.6) * rr || reductions == 10) break;
    }
    stop_measure = largest;
    const double gamma = 1.9 * 0.6 * rr / (rr - 2 * alpha * rs + alpha * alpha * ss);
    for (size_t j = 0; j < n; ++j) x[j] -= gamma * (x[j] - y[j] - alpha * (Fx[j] - Fy[j]));
  }
  return x;
}

}  // namespace splitbench::fused
