// A problem's terms in the course of a route, and what the rules ask about them.
#pragma once

#include <optional>

#include "operators/routes/counting.hpp"
#include "operators/routes/way_back.hpp"

namespace splitbench {

/// A term with its operator and its map counted. It has a map exactly if it is to have a dual variable, or is
/// a single-valued term whose map is not yet composed with it.
struct Piece : Summand {
  Role role;
  /// The same uncounted, to be merged or assembled into what is then counted once. T is null if it cannot be.
  Summand bare;
  /// It is made of counted parts, so a resolvent of its own would be in no count.
  bool compound = false;
  std::vector<DualSpan> duals;

  bool is_smooth() const { return role == Role::F && !map; }
  bool is_set_valued() const { return role != Role::F && !map; }
  bool is_mapped() const { return map != nullptr; }
  /// Enough so that a forward step on it, below 2β, can be longer than Tseng's, below 1/L.
  bool is_cocoercive() const {
    return 2 * T->facts().cocoercivity >= 1 / T->facts().lipschitz && T->facts().cocoercivity > 0;
  }
};

struct TermList {
  /// `given` is completed. It and `counts` outlive the list.
  TermList(const Problem& given, const Needs& method, std::optional<Route> named_route, Work& counts);

  std::size_t count(bool (Piece::*is)() const) const;
  /// How many more terms without a map need a resolvent than the form has room for.
  std::size_t excess() const;
  bool is_crowded() const { return excess() > 0; }
  bool needs(Oracle oracle) const { return includes(first, oracle); }
  void took(Route step) { route = dearer(route, step); }

  /// A term without a map whose operator is counted as a whole.
  Piece counted_piece(const OperatorPtr& T, Role role) const;
  /// Zero on the space of `start`, block by block.
  OperatorPtr absent();
  /// T, and zero on the coordinates that a lift has added.
  OperatorPtr widened(const OperatorPtr& T) const;
  /// The piece's counted operator with a resolvent: its own, a factorisation's, or an inner solver's.
  OperatorPtr resolvable(const Piece& piece);

  const Problem& problem;
  const Places places;
  const Oracle first;
  const std::optional<Route> named;
  Work& work;

  std::vector<Piece> pieces;
  Vector start;
  std::vector<Index> blocks;
  Route route = Route::direct;
  bool lifted = false;
  WayBack way_back;
};

/// An affine operator as one matrix, which can be factorised. Null for any other, or one that is too large.
OperatorPtr assembled(const OperatorPtr& T);

}  // namespace splitbench
