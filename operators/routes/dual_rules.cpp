#include <algorithm>

#include "operators/monotone/affine.hpp"
#include "operators/monotone/combinators.hpp"
#include "operators/monotone/coordinatewise.hpp"
#include "operators/routes/rules.hpp"

namespace splitbench::rules {
namespace {

void put_behind_identity(TermList& list, Piece& piece, Route route) {
  piece.map = piece.bare.map = identity(piece.T->size());
  piece.role = Role::B;
  list.took(route);
}

// Up to `most` terms: the set-valued ones from the last on, and then likewise the single-valued ones with a
// resolvent of their own.
void dualise_last(TermList& list, std::size_t most, bool also_smooth, Route route) {
  for (const bool smooth : {false, true}) {
    for (auto piece = list.pieces.rbegin(); most > 0 && piece != list.pieces.rend(); ++piece) {
      const bool resolves =
          also_smooth && piece->is_smooth() && !piece->compound && piece->T->can(Oracle::resolvent);
      if (!(smooth ? resolves : piece->is_set_valued())) continue;
      put_behind_identity(list, *piece, route);
      --most;
    }
  }
}

// In a space that grows with the other terms, each single-valued term would cost as much as all of those. So
// many are added up beforehand. Their constants then round otherwise, which a few terms are spared.
void add_many_smooth_terms(TermList& list) {
  constexpr std::size_t few = 100;
  if (list.count(&Piece::is_smooth) > few) add_smooth_terms(list);
}

// Removes the chosen terms from the list.
template <class Chosen>
std::vector<Piece> take(TermList& list, const Chosen& chosen) {
  std::vector<Piece> taken, left;
  for (Piece& piece : list.pieces) (std::invoke(chosen, piece) ? taken : left).push_back(std::move(piece));
  list.pieces = std::move(left);
  return taken;
}

// The normal cone of x₁ = ... = xₖ.
class Consensus : public NormalCone {
 public:
  Consensus(Index size, Index copies) : NormalCone(size * copies, true), mean_(size) {}

  void project(Vector& z) const override {
    const Index n = mean_.n_elem, copies = size() / n;
    mean_.zeros();
    for (Index k = 0; k < copies; ++k) mean_ += segment(z, k * n, n);
    mean_ = mean_ / static_cast<double>(copies);
    for (Index k = 0; k < copies; ++k) std::ranges::copy(mean_, z.begin() + k * n);
  }

 private:
  mutable Vector mean_;
};

LinearMapPtr mean_of_copies(Index size, Index copies) {
  std::vector<Block> blocks;
  for (Index k = 0; k < copies; ++k)
    blocks.push_back({0, k * size, identity(size), 1 / static_cast<double>(copies)});
  return block_matrix(size, size * copies, blocks);
}

// (x, u) ↦ (Q*u, q − Qx).
OperatorPtr skew_coupling(const LinearMapPtr& Q, const Vector& q, double norm) {
  const Index n = Q->columns(), size = n + Q->rows();
  return affine(block_matrix(size, size, {{0, n, Q, 1, true}, {n, 0, Q, -1}}), arma::join_cols(Vector(n), q),
                {.lipschitz = norm, .skew = true});
}

}  // namespace

void dualise_as_named(TermList& list) {
  if (list.named != Route::primal_dual || list.count(&Piece::is_mapped) > 0) return;
  dualise_last(list, 1, false, Route::primal_dual);
}

void fill_the_coupling(TermList& list) {
  if (!list.places.mapped || list.count(&Piece::is_mapped) > 0 || !list.is_crowded()) return;
  dualise_last(list, 1, true, Route::embed);
}

void dualise_beside_a_factorisation(TermList& list) {
  const bool has_gram =
      list.count(&Piece::is_mapped) > 1 || std::ranges::any_of(list.pieces, &Piece::has_map);
  if (!list.needs(Oracle::augmented) || !has_gram || list.named == Route::inner_solve) return;
  for (Piece& piece : list.pieces) {
    if (piece.is_set_valued() && !piece.T->facts().affine)
      put_behind_identity(list, piece, Route::primal_dual);
  }
}

void dualise(TermList& list) {
  const Places& places = list.places;
  if (places.mapped && list.named != Route::inner_solve)
    return dualise_last(list, list.excess(), true, Route::primal_dual);
  // One set-valued term can stay, for an inner solver to resolve or for a lift to pair with B⁻¹.
  const bool will_lift = !places.mapped && list.count(&Piece::is_mapped) > 0;
  if (places.open_ended || !(will_lift || list.is_crowded())) return;
  if (const std::size_t set_valued = list.count(&Piece::is_set_valued); set_valued > 1)
    dualise_last(list, set_valued - 1, false, Route::primal_dual);
}

void go_to_the_product_space(TermList& list) {
  const bool is_wanted =
      list.named == Route::product_space || (list.is_crowded() && list.named != Route::primal_dual);
  if (!is_wanted || list.places.room() < 2 || list.places.mapped || list.count(&Piece::is_mapped) > 0) return;
  std::vector<OperatorPtr> factors;
  for (const Piece& piece :
       take(list, [&](const Piece& each) { return each.is_set_valued() || list.places.evaluated == 0; }))
    factors.push_back(list.resolvable(piece));
  if (factors.empty()) return;
  add_many_smooth_terms(list);

  const Index n = list.start.n_elem, copies = factors.size();
  const LinearMapPtr mean = mean_of_copies(n, copies);
  for (Piece& smooth : list.pieces)
    smooth = {{composed(smooth.T, mean)}, Role::F, {composed(smooth.bare.T, mean)}, true};
  list.pieces.push_back({{product(factors)}, Role::A});
  list.pieces.push_back({{std::make_shared<Consensus>(n, copies)}, Role::B});
  list.start = arma::repmat(list.start, copies, 1);
  list.blocks.clear();
  list.way_back.average(copies);
  list.took(Route::product_space);
}

void stack_mapped_terms(TermList& list) {
  std::vector<Summand> terms, bare_terms;
  std::vector<DualSpan> duals;
  Index rows = 0;
  for (const Piece& piece : take(list, &Piece::is_mapped)) {
    terms.push_back({list.resolvable(piece), piece.map, piece.shift});
    bare_terms.push_back(piece.bare);
    for (const DualSpan& span : piece.duals)
      duals.push_back({span.in_problem, rows + span.in_term, span.size});
    rows += piece.T->size();
  }
  if (!terms.empty())
    list.pieces.push_back({stacked(terms), Role::B, {nullptr, stacked(bare_terms).map}, false, duals});
}

void lift(TermList& list) {
  if (list.places.mapped || list.count(&Piece::is_mapped) == 0) return;
  add_many_smooth_terms(list);
  const Piece B = take(list, &Piece::is_mapped).front();
  std::vector<Piece> others = take(list, &Piece::is_set_valued);
  const OperatorPtr A = others.empty() ? list.absent() : list.resolvable(others.front());
  if (others.empty()) others.emplace_back();
  others.front() = {{product({A, inverse(B.T)})}, Role::A};

  // The skew term is resolved if the form has a place for that, and else joins the single-valued terms.
  const bool is_resolved = list.places.keeps_roles();
  const double norm = B.map->norm();
  others.insert(is_resolved ? others.end() : others.begin(), {{skew_coupling(B.map, B.shift, norm)},
                                                              is_resolved ? Role::B : Role::F,
                                                              {skew_coupling(B.bare.map, B.shift, norm)},
                                                              true});
  list.pieces.insert(list.pieces.end(), others.begin(), others.end());
  list.start = arma::join_cols(list.start, Vector(B.shift.n_elem));
  list.lifted = true;
  list.way_back.read_from_estimate(B.duals);
  list.took(Route::primal_dual);
}

}  // namespace splitbench::rules
