// min Σ f_i(x_i) + g_i(x_i) subject to Σ Q_i x_i = q. Each f_i is a random strongly convex quadratic;
// g_i is ‖·‖₁ in the even blocks and the constraint x_i ≥ 0 in the odd ones.
// The solution is planted: x* and u* are drawn first, and the linear terms and q follow from them.
#include "core/citations.hpp"
#include "problems/problem.hpp"

namespace splitbench {
namespace {

struct ProgramBlock {
  OperatorPtr F, A;
  Vector solution;
};

// `coupling` is Q_iᵀu*.
ProgramBlock plant_block(Random& random, bool sparse, const Vector& coupling) {
  const Index size = coupling.n_elem;
  Vector x(size), a(size);  // a ∈ A(x)
  for (Index j = 0; j < size; ++j) {
    const double sign = sparse ? random.sign() : 1;
    if (random.uniform() < 0.5) x[j] = sign * random.uniform(0.5, 1.5);
    a[j] = x[j] != 0 ? (sparse ? sign : 0) : -sign * random.uniform(0, 0.9);
  }
  const arma::sp_mat root(normal_matrix(random, size, size));
  const LinearMapPtr H =
      matrix(arma::sp_mat(root.t() * root / static_cast<double>(size) + 0.5 * arma::speye(size, size)));
  Vector balance(size);
  H->apply_affine(x, a + coupling, balance);
  return {affine(H, -balance), sparse ? l1(size, 1) : nonnegative(size), x};
}

Problem build_separable_program(const Parameters& given) {
  const Index count = given.count("blocks"), size = given.count("size"), rows = given.count("constraints");
  Random random(given.count("seed"));
  const LinearMapPtr Q = matrix(arma::mat(normal_matrix(random, rows, count * size) /
                                          std::sqrt(given.real("blocks") * given.real("size"))));
  const Vector u = normal_vector(random, rows);
  Vector coupling(count * size), x(count * size), q(rows), weights(count * size);
  Q->apply_adjoint(u, coupling);

  std::vector<OperatorPtr> Fs, As;
  for (Index i = 0; i < count; ++i) {
    const ProgramBlock block = plant_block(random, i % 2 == 0, segment(coupling, i * size, size));
    Fs.push_back(block.F);
    As.push_back(block.A);
    x.subvec(i * size, arma::size(block.solution)) = block.solution;
    weights.subvec(i * size, arma::size(block.solution)).fill(i % 2 == 0 ? 1 : 0);
  }
  Q->apply(x, q);

  const OperatorPtr F = product(Fs);
  const auto objective = [F, weights, linear = F->affine_parts().offset](const Vector& point) {
    Vector gradient(point.n_elem);
    F->evaluate(point, gradient);
    return inner(point, gradient + linear) / 2 + inner(weights, arma::abs(point));
  };
  return {.F = F,
          .A = product(As),
          .B = box(rows, 0, 0),
          .Q = Q,
          .q = q,
          .blocks = std::vector(count, size),
          .solution = x,
          .dual_solution = u,
          .objective = objective};
}

const TestProblem separable_program({
    .name = "separable-program",
    .summary = "A convex program in several blocks, coupled by linear equations",
    .citation = cite::thesis("Example 4.4.1; ") + cite::dong_2024("(71)"),
    .parameters = {parameter::integer("blocks", at_least(1), 3, "blocks"),
                   parameter::integer("size", at_least(1), 10, "unknowns in each block"),
                   parameter::integer("constraints", at_least(1), 5, "coupling equations"),
                   parameter::seed()},
    .bytes =
        [](const Parameters& p) {
          const double unknowns = p.real("blocks") * p.real("size");
          return estimated_bytes(unknowns + p.real("constraints"),
                                 unknowns * (p.real("size") + p.real("constraints"))) +
                 8000 * p.real("blocks");
        },
    .build = build_separable_program,
});

}  // namespace
}  // namespace splitbench
