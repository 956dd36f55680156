// Sums of very many terms.
#include "tests/support/catch.hpp"
#include "tests/support/pairs.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

// Counts how often its matrix is asked for.
class Asked : public Wrapper {
 public:
  Asked(const OperatorPtr& T, std::size_t& count) : Wrapper(T), count_(count) {}

  AffineParts affine_parts() const override {
    ++count_;
    return wrapped->affine_parts();
  }

 private:
  std::size_t& count_;
};

Vector value_at(const OperatorPtr& T, const Vector& x) {
  Vector value(x.n_elem);
  T->evaluate(x, value);
  return value;
}

}  // namespace

TEST_CASE("a sum too deep for recursion has every oracle", "[operators][sums]") {
  constexpr int terms = 200000;
  const bool from_left = GENERATE(true, false);
  const OperatorPtr term = isotropic(0.25, {1, -2});
  OperatorPtr all = term;
  for (int i = 1; i < terms; ++i) all = from_left ? sum(all, term) : sum(term, all);
  all = all->fresh();

  const Vector x{4, 4}, expected{2.0 * terms, -1.0 * terms};
  CHECK(norm_inf(value_at(all, x) - expected) == 0);
  CHECK(all->function_value(x) == 0);
  const AffineParts parts = all->affine_parts();
  CHECK(norm_inf(parts.matrix->entries() * x + parts.offset - expected) == 0);
  Vector z = x + expected;
  all->prepare(1);
  CHECK(all->coordinate_resolvent(1, 1, z[1]) == Approx(4));
  all->resolvent(1, z);
  all->project(z);
  CHECK(norm_inf(z - x) < 1e-6);
}

TEST_CASE("a sum rounds as its parentheses say", "[operators][sums]") {
  Random random(1);
  const Vector x = normal_vector(random, 20);
  std::vector<OperatorPtr> T;
  std::vector<Vector> v;
  for (int i = 0; i < 6; ++i) {
    T.push_back(least_squares(matrix(normal_matrix(random, 2, 20)), normal_vector(random, 2)));
    v.push_back(value_at(T.back(), x));
  }
  const OperatorPtr all = sum(sum(T[0], sum(sum(T[1], T[2]), T[3])), sum(T[4], T[5]));
  const Vector expected = (v[0] + ((v[1] + v[2]) + v[3])) + (v[4] + v[5]);
  CHECK(norm_inf(value_at(all, x) - expected) == 0);
  CHECK(norm_inf(value_at(all->fresh(), x) - expected) == 0);
}

TEST_CASE("no route goes through the earlier terms again for each new one", "[routes][sums]") {
  const std::string method = GENERATE("tseng", "ppa", "douglas-rachford", "davis-yin", "chambolle-pock");
  const auto questions = [&](std::size_t terms) {
    std::size_t count = 0;
    Problem problem;
    for (std::size_t i = 0; i < terms; ++i) {
      problem.terms.push_back({std::make_shared<Asked>(isotropic(0.25, {1, -2}), count)});
    }
    problem.terms.push_back({l1(2, 1)});
    solve(completed(problem), method, {.max_iterations = 2});
    return count;
  };
  CHECK(questions(2000) <= 11 * questions(200));
}

TEST_CASE("many single-valued terms beside many others keep their solution and their counts",
          "[routes][sums]") {
  const bool mapped = GENERATE(false, true);
  constexpr std::int64_t smooth = 150;
  Problem problem;
  for (int i = 0; i < smooth; ++i) problem.terms.push_back({huber(2, 1.0 / smooth, 100), nullptr, {3, -3}});
  for (int i = 0; i < 4; ++i) problem.terms.push_back({l1(2, 0.25), mapped ? identity(2, -1) : nullptr});
  problem = completed(problem);
  const Record record = drive(*start(problem, "davis-yin"), {}, {.solution = true});
  CHECK(record.route == (mapped ? "primal-dual" : "product-space"));
  CHECK(record.forward_evaluations == smooth * record.iterations);
  CHECK(norm_inf(Vector(record.solution.value().x) - Vector{2, -2}) < 1e-4);
}
