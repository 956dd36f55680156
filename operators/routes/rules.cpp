#include "operators/routes/rules.hpp"

#include <algorithm>

#include "operators/monotone/combinators.hpp"
#include "operators/routes/inner_solver.hpp"

namespace splitbench::rules {
namespace {

// A problem that gives each of three terms its role keeps them, unless B has a place as it is.
bool keeps_three_roles(const TermList& list) {
  if (!list.problem.terms.empty() || list.pieces.size() < 3 || list.named == Route::product_space)
    return false;
  return !list.places.open_ended && !(list.places.keeps_roles() && list.problem.q.is_zero());
}

// All that decides whether a sum of two operators has a direct resolvent.
struct Mergeable {
  bool isotropic, resolves, assembles;

  static Mergeable of(const Operator& T, bool assembles) {
    return {T.facts().is_isotropic(), T.can(Oracle::resolvent), assembles};
  }
  static Mergeable of(const Operator& T) {
    return of(T, T.facts().affine && T.affine_parts().matrix->can_assemble());
  }

  bool merges_with(const Mergeable& next) const {
    return (isotropic ? next.resolves : resolves && next.isotropic) || (assembles && next.assembles);
  }
  bool operator==(const Mergeable&) const = default;
};

// Each term takes in the later ones that it can, until `wanted` have gone. That is of the terms without a
// map, or of the set-valued ones alone. False if no two merge.
bool merge_terms(TermList& list, bool also_smooth, std::size_t wanted) {
  std::vector<std::pair<Piece*, Mergeable>> terms;
  for (Piece& piece : list.pieces) {
    if (wanted > 0 && (piece.is_set_valued() || (also_smooth && !piece.map)))
      terms.emplace_back(&piece, Mergeable::of(*piece.bare.T));
  }
  std::vector<Mergeable> sated;  // no later term merges with one of these, so none is searched for again
  for (auto first = terms.begin(); first != terms.end(); ++first) {
    auto& [S, kind] = *first;
    if (!S->T || std::ranges::count(sated, kind) > 0) continue;
    for (auto next = first + 1; wanted > 0 && next != terms.end(); ++next) {
      const auto& [T, next_kind] = *next;
      if (!T->T || !kind.merges_with(next_kind)) continue;
      const OperatorPtr both = sum(S->bare.T, T->bare.T);
      *S = list.counted_piece(both->can(Oracle::resolvent) ? both : assembled(both), Role::A);
      kind = Mergeable::of(*S->bare.T, kind.assembles && next_kind.assembles);
      T->T = nullptr;
      --wanted;
      list.took(Route::merge);
    }
    sated.push_back(kind);
  }
  return std::erase_if(list.pieces, [](const Piece& piece) { return !piece.T; }) > 0;
}

// Adds the chosen terms up in the place of the first.
template <class Chosen>
void add_up(TermList& list, const Chosen& chosen) {
  const auto first = std::ranges::find_if(list.pieces, chosen);
  if (std::ranges::count_if(list.pieces, chosen) < 2) return;
  for (auto other = first + 1; other != list.pieces.end(); ++other) {
    if (!chosen(*other)) continue;
    first->T = sum(list.widened(first->T), list.widened(other->T));
    first->bare.T = sum(list.widened(first->bare.T), list.widened(other->bare.T));
  }
  first->compound = true;
  list.pieces.erase(std::remove_if(first + 1, list.pieces.end(), chosen), list.pieces.end());
  list.took(Route::merge);
}

}  // namespace

void drop_identity_maps(TermList& list) {
  if (list.places.mapped || list.named == Route::primal_dual || keeps_three_roles(list)) return;
  for (Piece& piece : list.pieces) {
    if (!piece.map || piece.has_map()) continue;
    const std::vector<DualSpan> duals = piece.duals;
    const OperatorPtr T = shifted(piece.bare.T, piece.shift);
    piece = list.counted_piece(list.way_back.recover(duals.front(), T, list.problem), Role::B);
    piece.duals = duals;
  }
}

void compose_smooth_maps(TermList& list) {
  for (Piece& piece : list.pieces) {
    if (piece.role != Role::F || !piece.map) continue;
    const bool factorises = piece.T->facts().affine && piece.map->can_assemble();
    const bool spares_iterations =
        list.places.evaluated == 0 && piece.T->can(Oracle::resolvent) && !factorises;
    if (spares_iterations && list.named != Route::inner_solve) {
      piece.role = Role::B;
      continue;
    }
    const OperatorPtr T = shifted(piece.bare.T, piece.shift);
    piece = {{composed(counted(T, list.work), piece.map)}, Role::F, {composed(T, piece.bare.map)}, true};
  }
}

void put_the_smoother_forward(TermList& list) {
  if (list.places.keeps_roles()) return;
  const auto F = std::ranges::find_if(list.pieces, &Piece::is_smooth);
  const auto A = std::ranges::find_if(list.pieces, &Piece::is_set_valued);
  const bool has_a = A != list.pieces.end();
  if (F == list.pieces.end()) {
    const auto evaluable = std::ranges::find_if(
        list.pieces, [](const Piece& piece) { return !piece.map && piece.T->can(Oracle::evaluate); });
    if (evaluable != list.pieces.end() && list.is_crowded()) evaluable->role = Role::F;
    return;
  }
  if (!F->T->can(Oracle::resolvent) || (has_a && !A->T->can(Oracle::evaluate))) return;
  const bool wants_matrix =
      list.needs(Oracle::matrix) && !F->T->facts().affine && (!has_a || A->T->facts().affine);
  const bool wants_lipschitz = has_a && !F->T->facts().is_lipschitz() && A->T->facts().is_lipschitz();
  if (!wants_matrix && !wants_lipschitz) return;
  F->role = Role::A;
  if (!has_a) return;
  A->role = Role::F;
  std::swap(*F, *A);
}

void merge_as_named(TermList& list) {
  if (list.named != Route::merge || list.pieces.size() - list.count(&Piece::is_mapped) < 2) return;
  if (!merge_terms(list, true, 1))
    throw Unavailable("F + A has no direct resolvent, which the route merge needs");
  list.blocks.clear();
}

void merge_resolvents(TermList& list) {
  const bool is_dearer_named = list.named && dearer(*list.named, Route::merge) != Route::merge;
  const bool will_lift = !list.places.mapped && list.count(&Piece::is_mapped) > 0;
  if (is_dearer_named || will_lift) return;
  merge_terms(list, list.places.evaluated == 0, list.excess());
}

void add_smooth_terms(TermList& list) {
  const std::size_t apart = list.places.evaluated;
  if (apart == 2) {
    add_up(list, [](const Piece& piece) { return piece.is_smooth() && piece.is_cocoercive(); });
    add_up(list, [](const Piece& piece) { return piece.is_smooth() && !piece.is_cocoercive(); });
  }
  if (apart == 1 || (apart == 0 && list.is_crowded())) add_up(list, std::mem_fn(&Piece::is_smooth));
}

void solve_inside(TermList& list) {
  if (!list.is_crowded()) return;
  const auto smooth = std::ranges::find_if(list.pieces, &Piece::is_smooth);
  const auto other = std::ranges::find_if(list.pieces, &Piece::is_set_valued);
  OperatorPtr S = list.widened(smooth->T), T = other->T;
  if (!S->facts().is_lipschitz() && S->can(Oracle::resolvent) && T->can(Oracle::evaluate)) std::swap(S, T);
  *other = {{with_inner_solver(S, T, list.work)}, Role::A};
  list.pieces.erase(smooth);
  list.took(Route::inner_solve);
}

}  // namespace splitbench::rules
