#include "operators/routes/term_list.hpp"

#include <algorithm>

#include "operators/monotone/affine.hpp"
#include "operators/monotone/combinators.hpp"
#include "operators/routes/inner_solver.hpp"

namespace splitbench {
namespace {

// So that a method with a step for each block is counted like any other.
OperatorPtr counted_by_factors(const OperatorPtr& T, Work& work) {
  std::vector<OperatorPtr> factors = T->factors();
  for (OperatorPtr& factor : factors) factor = counted(factor, work);
  return product(factors);
}

}  // namespace

TermList::TermList(const Problem& given, const Needs& method, std::optional<Route> named_route, Work& counts)
    : problem(given),
      places(places_of(method)),
      first(method.first),
      named(named_route),
      work(counts),
      start(given.start),
      blocks(given.blocks),
      way_back(given) {
  Index duals = 0;
  for (const ProblemTerm& term : terms_of(problem)) {
    const OperatorPtr T = term.T->fresh();
    if (term.role != Role::B && !term.has_map()) {
      pieces.push_back(counted_piece(shifted(T, term.shift), term.role));
      if (blocks.size() > 1) pieces.back().T = counted_by_factors(T, work);
      continue;
    }
    const LinearMapPtr map = term.map ? term.map : identity(T->size());
    pieces.push_back({{counted(T, work), counted(map, work), term.shift}, term.role, {T, map}});
    if (term.role == Role::B) pieces.back().duals = {{std::exchange(duals, duals + T->size()), 0, T->size()}};
  }
}

std::size_t TermList::count(bool (Piece::*is)() const) const {
  return static_cast<std::size_t>(std::ranges::count_if(pieces, is));
}

std::size_t TermList::excess() const {
  const std::size_t resolved =
      count(&Piece::is_set_valued) + (places.evaluated == 0 ? count(&Piece::is_smooth) : 0);
  return resolved - std::min(resolved, places.room());
}

Piece TermList::counted_piece(const OperatorPtr& T, Role role) const {
  return {{counted(T, work)}, role, {T}};
}

OperatorPtr TermList::absent() {
  took(Route::embed);
  if (blocks.size() <= 1) return zero(start.n_elem);
  std::vector<OperatorPtr> zeros(blocks.size());
  std::ranges::transform(blocks, zeros.begin(), zero);
  return widened(product(zeros));
}

OperatorPtr TermList::widened(const OperatorPtr& T) const {
  return !T || T->size() == start.n_elem ? T : product({T, zero(start.n_elem - T->size())});
}

OperatorPtr TermList::resolvable(const Piece& piece) {
  const OperatorPtr &T = piece.T, &bare = piece.bare.T;
  const bool is_ours = !bare || (piece.compound && piece.role == Role::B);  // such as a lift's skew term
  const bool iterative = named == Route::inner_solve && T->can(Oracle::evaluate) && !is_ours;
  if (!piece.compound && T->can(Oracle::resolvent) && !(iterative && T->facts().is_lipschitz())) return T;
  if (const OperatorPtr whole = piece.compound && !iterative ? assembled(bare) : nullptr) {
    took(Route::merge);
    return counted(whole, work);
  }
  took(Route::inner_solve);
  return with_inner_solver(T, zero(T->size()), work);
}

OperatorPtr assembled(const OperatorPtr& T) {
  if (!T || !T->facts().affine) return nullptr;
  const AffineParts parts = T->affine_parts();
  return parts.matrix->can_assemble() ? affine(matrix(parts.matrix->entries()), parts.offset, T->facts())
                                      : nullptr;
}

}  // namespace splitbench
