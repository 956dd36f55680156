#include "algorithms/bound.hpp"

#include "operators/linear/spectrum.hpp"
#include "operators/monotone/affine.hpp"

namespace splitbench {
namespace {

Monotone with_all_oracles(const OperatorPtr& T, const char* name, Twin& twin) {
  return {T ? T : zero(twin.inclusion.start.n_elem),
          Oracle::evaluate | Oracle::resolvent | Oracle::matrix | Oracle::value, name, twin.work};
}

}  // namespace

BoundContext::BoundContext(Twin& twin)
    : F(with_all_oracles(twin.inclusion.F, "F", twin)),
      A(with_all_oracles(twin.inclusion.A, "A", twin)),
      B(with_all_oracles(twin.inclusion.B, "B", twin)),
      twin_(twin) {}

double BoundContext::unless_explained(double figure, double error) {
  if (!Uncertainty::explains(error, figure)) return figure;
  withheld_ = true;
  return NAN;
}

double BoundContext::error(const Vector& x) {
  const double length = norm_2(x - solution());
  return unless_explained(length, twin_.uncertainty().point);
}

double BoundContext::error(const Vector& x, const Vector& u, double factor) {
  const double length =
      std::sqrt(squared_norm(x - primal_dual().x) + squared_norm(u - primal_dual().u / factor));
  return unless_explained(length, twin_.pair_uncertainty());
}

bool BoundContext::has_mapped_term() const { return twin_.inclusion.Q && twin_.inclusion.Q->rows() > 0; }

std::vector<Monotone> BoundContext::terms() const {
  const Inclusion& given = twin_.inclusion;
  std::vector<Monotone> all;
  for (const OperatorPtr& T : {given.F, given.C, given.A, given.Q ? nullptr : given.B}) {
    if (T) all.push_back(with_all_oracles(T, "a term", twin_));
  }
  if (!all.empty()) return all;
  for (const auto* list : {&given.evaluated, &given.resolved})
    for (const OperatorPtr& T : *list) all.push_back(with_all_oracles(T, "a term", twin_));
  return all;
}

double BoundContext::objective(const Vector& x) const {
  const auto value_of = [](const Monotone& T, const Vector& point) {
    require(T.has_values(), "every term has function values");
    return T.value(point);
  };
  double all = 0;
  for (const Monotone& T : terms()) all += value_of(T, x);
  if (has_mapped_term()) all += value_of(B, Linear(twin_.inclusion.Q)(x) - twin_.inclusion.q);
  return all;
}

double BoundContext::objective_gap(const Vector& x) {
  const double value = objective(x);  // first, so that no solution is sought in vain
  if (!optimum_) optimum_ = objective(solution());
  return unless_explained(value - *optimum_, twin_.uncertainty().objective);
}

double BoundContext::norm_of_value(const Vector& x) {
  require(!has_mapped_term() && B.lipschitz == 0, "there is no B");
  Vector value(x.n_elem);
  for (const Monotone& T : terms()) value += T.element_or_zero(x);
  for (const auto* list : {&twin_.inclusion.evaluated, &twin_.inclusion.resolved})
    for (const OperatorPtr& T : *list) require(T->can(Oracle::evaluate), "every term can be evaluated");
  return norm_2(value);
}

double BoundContext::growth() {
  if (growth_) return *growth_;
  const std::vector<Monotone> all = terms();
  double mu = 0;
  for (const Monotone& T : all) mu += T.strong_monotonicity;
  if (mu > 0) return *(growth_ = 1 / mu);
  require(
      !has_mapped_term() && std::ranges::all_of(all, &Facts::affine) && F.size() <= largest_dense_analysis,
      "the constant τ of the growth condition is known");
  arma::mat M(F.size(), F.size()), left, right;
  for (const Monotone& T : all) M += T.matrix().map()->entries();
  Vector singular;
  arma::svd(left, singular, right, M);
  const auto count_above = [&](double share) { return arma::accu(singular > share * singular[0]); };
  const Index rank = count_above(1e-8);
  if (rank == 0 || rank != count_above(1e-14)) throw Unavailable("the matrix has a clear rank");
  flat_ = right.tail_cols(F.size() - rank);
  return *(growth_ = (1 + 1e-7) / singular[rank - 1]);
}

double BoundContext::distance(const Vector& x) {
  growth();
  const Vector offset = x - solution();
  const double length =
      flat_.empty() ? norm_2(offset) : norm_2(Vector(offset - flat_ * (flat_.t() * offset)));
  return unless_explained(length, twin_.uncertainty().point);
}

// With a constant B, the move is α·T(x).
double BoundContext::error_bound(double alpha) {
  require(twin_.inclusion.F && !twin_.inclusion.A, "the form is single or sum");
  return B.lipschitz == 0 ? growth() / alpha : growth() * (1 / alpha + F.lipschitz) + 1;
}

double BoundContext::initial(double value) {
  Slot& slot = recall(Kind::initial);
  return k == 0 ? slot.value = value : slot.value;
}

double BoundContext::sum(double term) {
  if (k == 0) return NAN;
  Slot& slot = recall(Kind::sum);
  return slot.value = k == 1 ? term : slot.value + term;
}

// Infinity stands for "no number yet", as NaN stands for a missed iterate.
double BoundContext::least(double value) {
  if (k == 0) return NAN;
  Slot& slot = recall(Kind::least);
  if (k == 1) slot.value = infinity;
  if (value < slot.value) slot.value = value;
  return slot.value == infinity && value != infinity ? NAN : slot.value;
}

double BoundContext::move(const Vector& x) {
  Slot& slot = recall(Kind::move);
  const double length = slot.point.empty() || slot.point.n_elem != x.n_elem ? NAN : norm_2(x - slot.point);
  slot.point = x;
  return length;
}

BoundContext::Slot& BoundContext::recall(Kind kind) {
  Memory& memory = memory_[{side_, kind}];
  if (memory.calls == memory.slots.size()) memory.slots.emplace_back();
  Slot& slot = *std::next(memory.slots.begin(), static_cast<std::ptrdiff_t>(memory.calls++));
  if (kind != Kind::initial && slot.k != k - 1) slot = {};
  slot.k = k;
  return slot;
}

void BoundContext::note_first_bounded() {
  if (std::isnan(first_k_) && !std::isnan(bounded))
    std::tie(first_k_, first_bounded_) = std::pair(k, bounded);
}

void BoundContext::begin(double iteration) {
  k = iteration;
  side_ = 0;
  for (auto& entry : memory_) entry.second.calls = 0;
}

// Calls are told apart by their order. If their number changes, nobody knows which slot is whose.
double BoundContext::take_side(int side, const Side& function) {
  side_ = side;
  double value = function(*this);
  for (auto& [key, memory] : memory_) {
    if (key.first != side || memory.calls == 0) continue;
    if (memory.calls_before != 0 && memory.calls != memory.calls_before) {
      value = NAN;
      for (Slot& slot : memory.slots) slot.value = NAN;
    }
    memory.calls_before = memory.calls;
  }
  return value;
}

double BoundContext::take(double iteration, const Side& left, const Side& right) {
  begin(iteration);
  bounded = NAN;
  bounded = take_side(0, left);
  note_first_bounded();
  return take_side(1, right);
}

}  // namespace splitbench
