#include "algorithms/oracles.hpp"

#include <fmt/format.h>

#include "operators/inner_solver.hpp"
#include "operators/linear/spectrum.hpp"
#include "operators/monotone/affine.hpp"
#include "operators/monotone/combinators.hpp"

namespace splitbench {

Vector Monotone::element(Vector& x, double step) const {
  require(Oracle::resolvent);
  Vector value = x;
  if (T_->can(Oracle::evaluate)) {
    T_->evaluate(x, value);
    return value;
  }
  T_->resolvent(step, x);
  return (value - x) / step;
}

Monotone Monotone::inverse() const {
  require(Oracle::resolvent);
  return {splitbench::inverse(T_), Oracle::resolvent, name_, *work_};
}

std::vector<Monotone> Monotone::blocks(std::size_t count) const {
  std::vector<Monotone> result;
  for (const OperatorPtr& factor : count == 1 ? std::vector{T_} : T_->factors()) {
    result.emplace_back(factor, declared_, name_, *work_);
  }
  return result;
}

Linear Monotone::matrix() const {
  require(Oracle::matrix);
  return Linear(T_->affine_parts().matrix);
}

Monotone Monotone::augmented(const Linear& L, double weight) const {
  require(Oracle::augmented);
  const auto handle = [&](OperatorPtr both) {
    return Monotone(std::move(both), Oracle::resolvent, name_, *work_);
  };
  if (L.rows() == 0) return handle(T_);
  if (L.map()->is_identity()) return handle(sum(T_, isotropic(weight, Vector(size()))));

  const Facts penalty =
      Facts{.lipschitz = weight * L.norm() * L.norm(), .affine = true, .gradient = true}.completed();
  if (!affine) {
    const LinearMapPtr scaled = block_matrix(size(), size(), {{0, 0, gram(L.map()), weight}});
    return handle(with_inner_solver(splitbench::affine(scaled, Vector(size()), penalty), T_, *work_));
  }
  const AffineParts parts = T_->affine_parts();
  const arma::sp_mat entries = parts.matrix->entries() + weight * gram(L.map())->entries();
  return handle(counted(
      splitbench::affine(splitbench::matrix(entries), parts.offset, facts_of_sum(*this, penalty)), *work_));
}

double Monotone::resolvent_scale(double otherwise) const {
  if (strong_monotonicity == 0 || smooth_scale == 0) return scale(otherwise);
  return std::max(std::sqrt(strong_monotonicity * smooth_scale), 1e-3 * smooth_scale);
}

void Monotone::fail_as_undeclared(Oracle oracle) const {
  const char* wanted = oracle == Oracle::evaluate    ? "evaluate"
                       : oracle == Oracle::resolvent ? "resolvent"
                       : oracle == Oracle::matrix    ? "matrix"
                                                     : "augmented";
  throw Failure(fmt::format("the method calls an undeclared oracle: Oracle::{} on {}", wanted, name_));
}

}  // namespace splitbench
