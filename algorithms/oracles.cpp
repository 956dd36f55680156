#include "algorithms/oracles.hpp"

#include <fmt/format.h>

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

std::unique_ptr<Augmented> Monotone::augmented(const Linear& L) const {
  require(Oracle::augmented);
  return splitbench::augmented(T_, L.map(), *work_);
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
