// Random problems with one planted solution, in random units of x, of F and of the dual variable.
#pragma once

#include <fmt/format.h>

#include "operators/model/problem.hpp"
#include "operators/monotone/affine.hpp"
#include "operators/monotone/nonlinear.hpp"
#include "operators/monotone/proximal.hpp"

namespace splitbench::testing {

struct PlantedInUnits {
  /// F's condition number is 10^digits. With 0 digits, F is constant and x is at a vertex.
  PlantedInUnits(Random& random, Index n, double digits) {
    const auto unit = [&] { return std::pow(10.0, random.uniform(-12, 12)); };
    const double of_x = unit(), of_F = unit(), of_Q = unit();
    const bool is_linear = digits == 0;
    const Index m = is_linear ? n / 2 : random.index(n / 2 + 1);
    x = of_x * normal_vector(random, n);

    Vector a(n), u(m);
    const std::size_t kind_of_A = is_linear ? 1 : random.index(3),
                      kind_of_B = is_linear ? 0 : random.index(3);
    if (kind_of_A == 1) problem.A = box_around(x, a, of_x, of_F, is_linear ? n - m : random.index(n), random);
    if (kind_of_A == 2) problem.A = l1_at(x, a, of_F, random);
    Vector pull(n);
    if (m > 0) {
      const arma::mat Q = of_Q * normal_matrix(random, m, n);
      Vector y = of_Q * of_x * normal_vector(random, m);
      if (kind_of_B == 0) u = of_F / of_Q * normal_vector(random, m);
      problem.B = kind_of_B == 0   ? box(y, y)
                  : kind_of_B == 1 ? box_around(y, u, of_Q * of_x, of_F / of_Q, random.index(m + 1), random)
                                   : l1_at(y, u, of_F / of_Q, random);
      std::tie(problem.Q, problem.q, pull) = std::tuple(matrix(Q), Vector(Q * x - y), Vector(Q.t() * u));
    }

    arma::mat turn = arma::eye(n, n), unused;
    const bool is_turned = random.uniform() < 0.7, hides_facts = random.uniform() < 0.3;
    if (is_turned) arma::qr(turn, unused, normal_matrix(random, n, n));
    arma::mat M = turn * arma::diagmat(arma::logspace(0, -digits, n)) * turn.t();
    M = (is_linear ? 0 : of_F / of_x) * (M + M.t()) / 2;
    const Vector offset = -(M * x + a + pull);
    problem.F = affine(matrix(M), offset);
    if (hides_facts) {
      problem.F = mapping(n, [=](const Vector& z, Vector& out) { out = M * z + offset; }, {.gradient = true});
    }
    problem.objective = [=, A = problem.A, B = problem.B, Q = problem.Q, q = problem.q](const Vector& z) {
      Vector image(m);
      if (B) Q->apply(z, image);
      return inner(z, M * z / 2 + offset) + (A ? A->function_value(z) : 0) +
             (B ? B->function_value(image - q) : 0);
    };
    const double distance = std::array{0.0, 1.0, 1e9}[random.index(3)];
    problem.start = distance * of_x * normal_vector(random, n);
    problem = completed(problem);
    description =
        fmt::format("n {} m {} digits {} A {} B {} turned {} hidden {} start {:g} units {:.0e} {:.0e} {:.0e}",
                    n, m, digits, kind_of_A, kind_of_B, is_turned, hides_facts, distance, of_x, of_F, of_Q);
  }

  Problem problem;
  Vector x;
  std::string description;

 private:
  // Its first `active` lower bounds hold z, and give it a multiplier.
  static OperatorPtr box_around(const Vector& z, Vector& multiplier, double length, double force,
                                Index active, Random& random) {
    Vector lower = z - length;
    for (Index i = 0; i < active; ++i)
      std::tie(lower[i], multiplier[i]) = std::pair(z[i], -force * random.uniform());
    return box(lower, z + 3 * length);
  }

  static OperatorPtr l1_at(Vector& z, Vector& multiplier, double force, Random& random) {
    for (Index i = 1; i < z.n_elem; i += 2) z[i] = 0;
    for (Index i = 0; i < z.n_elem; ++i)
      multiplier[i] = force * (z[i] == 0 ? random.uniform(-1, 1) : z[i] > 0 ? 1 : -1);
    return l1(z.n_elem, force);
  }
};

}  // namespace splitbench::testing
