#include "operators/model/terms.hpp"

#include <algorithm>

#include "operators/monotone/combinators.hpp"

namespace splitbench {

std::vector<Role> roles_of(const std::vector<Summand>& terms) {
  std::vector<Role> roles;
  bool has_a = false;
  for (const Summand& term : terms) {
    roles.push_back(term.T->can(Oracle::evaluate) ? Role::F : term.has_map() || has_a ? Role::B : Role::A);
    has_a = has_a || roles.back() == Role::A;
  }
  return roles;
}

OperatorPtr as_operator(const Summand& term) {
  const OperatorPtr T = shifted(term.T, term.shift);
  return term.has_map() ? composed(T, term.map) : T;
}

Summand stacked(const std::vector<Summand>& terms) {
  std::vector<OperatorPtr> factors;
  std::vector<Block> blocks;
  std::vector<double> shifts;
  for (const Summand& term : terms) {
    factors.push_back(term.T);
    blocks.push_back({shifts.size(), 0, term.map ? term.map : identity(term.T->size())});
    shifts.insert(shifts.end(), term.shift.begin(), term.shift.end());
    if (term.shift.empty()) shifts.resize(shifts.size() + term.T->size());
  }
  const Vector shift(shifts);
  if (terms.size() == 1) return {factors[0], blocks[0].map, shift};
  return {product(factors), block_matrix(shift.n_elem, terms[0].unknowns(), blocks), shift};
}

std::function<double(const Vector&)> objective_of(const std::vector<Summand>& terms) {
  if (!std::ranges::all_of(terms, [](const Summand& term) { return term.T->can(Oracle::value); })) return {};
  return [terms](const Vector& x) {
    double sum = 0;
    for (const Summand& term : terms) {
      Vector point = term.map ? Vector(term.T->size()) : x;
      if (term.map) term.map->apply(x, point);
      if (!term.shift.empty()) point -= term.shift;
      sum += term.T->function_value(point);
    }
    return sum;
  };
}

}  // namespace splitbench
