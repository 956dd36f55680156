#include "operators/monotone/combinators.hpp"

#include <algorithm>
#include <span>

namespace splitbench {
namespace {

class Product : public Operator {
 public:
  Product(std::vector<OperatorPtr> factors, std::vector<Index> starts, Oracle oracles, const Facts& facts)
      : Operator(starts.back(), oracles, facts), factors_(std::move(factors)), starts_(std::move(starts)) {}

  void evaluate(const Vector& x, Vector& out) const override {
    for_each_part(out, [&](Index k, Vector& own) { factors_[k]->evaluate(part(x, k), own); });
  }

  void resolvent(double step, Vector& z) const override {
    for_each_part(z, [&](Index k, Vector& own) { factors_[k]->resolvent(step, own); });
  }

  void diagonal_resolvent(const Vector& steps, Vector& z) const override {
    for_each_part(z, [&](Index k, Vector& own) { factors_[k]->diagonal_resolvent(part(steps, k), own); });
  }

  void inverse_resolvent(double step, Vector& z, Vector& room) const override {
    for_each_part(z, [&](Index k, Vector& own) {
      Vector own_room = part(room, k);
      factors_[k]->inverse_resolvent(step, own, own_room);
    });
  }

  void project(Vector& z) const override {
    for_each_part(z, [&](Index k, Vector& own) { factors_[k]->project(own); });
  }

  double coordinate_resolvent(Index i, double step, double z) const override {
    const auto k = static_cast<Index>(std::ranges::upper_bound(starts_, i) - starts_.begin() - 1);
    return factors_[k]->coordinate_resolvent(i - starts_[k], step, z);
  }

  void prepare(double step) const override {
    for (const OperatorPtr& factor : factors_) factor->prepare(step);
  }

  AffineParts affine_parts() const override {
    std::vector<Block> blocks;
    Vector offset(size());
    for (Index k = 0; k < factors_.size(); ++k) {
      const AffineParts parts = factors_[k]->affine_parts();
      blocks.push_back({starts_[k], starts_[k], parts.matrix});
      std::ranges::copy(parts.offset, offset.begin() + starts_[k]);
    }
    return {block_matrix(size(), size(), blocks), offset};
  }

  double function_value(const Vector& x) const override {
    double all = 0;
    for (Index k = 0; k < factors_.size(); ++k) all += factors_[k]->function_value(part(x, k));
    return all;
  }

  std::vector<OperatorPtr> factors() const override { return factors_; }

  OperatorPtr fresh() const override {
    std::vector<OperatorPtr> copies(factors_.size());
    std::ranges::transform(factors_, copies.begin(), &Operator::fresh);
    return product(copies);
  }

 private:
  Vector part(const Vector& v, Index k) const { return segment(v, starts_[k], factors_[k]->size()); }

  template <class Change>
  void for_each_part(Vector& whole, const Change& change) const {
    for (Index k = 0; k < factors_.size(); ++k) {
      Vector own = part(whole, k);
      change(k, own);
    }
  }

  std::vector<OperatorPtr> factors_;
  std::vector<Index> starts_;
};

// If there is a resolvent, T is x ↦ cx + b, and J_{s(S + T)}(z) = J_{sS/(1 + sc)}((z − sb)/(1 + sc)).
//
// A sum of many terms is a long chain of these. Every walk along it is a loop, as the stack is too short for
// recursion.
class Sum : public Operator {
 public:
  Sum(OperatorPtr S, OperatorPtr T)
      : Operator(S->size(), oracles_of(*S, *T), facts_of_sum(S->facts(), T->facts())),
        S_(std::move(S)),
        T_(std::move(T)),
        length_(length_of(*S_) + length_of(*T_)),
        scratch_(size()) {
    if (can(Oracle::resolvent)) b_ = offset_of(*T_);
    if (can(Oracle::resolvent | Oracle::matrix)) offset_ = offset_of(*S_) + b_;
  }

  // The outermost sum releases the parts of those within it.
  ~Sum() override {
    thread_local std::vector<OperatorPtr>* waiting = nullptr;
    std::vector<OperatorPtr> own;
    if (waiting == nullptr) waiting = &own;
    waiting->push_back(std::move(S_));
    waiting->push_back(std::move(T_));
    while (!own.empty()) {
      const OperatorPtr last = std::move(own.back());
      own.pop_back();
    }
    if (waiting == &own) waiting = nullptr;
  }

  void evaluate(const Vector& x, Vector& out) const override {
    terms().front()->evaluate(x, out);
    for (const Operator* term : std::span(terms()).subspan(1)) {
      term->evaluate(x, scratch_);
      out = out + scratch_;
    }
  }

  void resolvent(double step, Vector& z) const override {
    const Operator& S = innermost([&](const Sum& link) {
      z = (z - step * link.b_) / link.shrinkage(step);
      step /= link.shrinkage(step);
    });
    S.resolvent(step, z);
  }

  double coordinate_resolvent(Index i, double step, double z) const override {
    const Operator& S = innermost([&](const Sum& link) {
      z = (z - step * link.b_(i)) / link.shrinkage(step);
      step /= link.shrinkage(step);
    });
    return S.coordinate_resolvent(i, step, z);
  }

  void project(Vector& z) const override {
    innermost([](const Sum& /*link*/) {}).project(z);
  }

  void prepare(double step) const override {
    const Operator& S = innermost([&](const Sum& link) { step /= link.shrinkage(step); });
    S.prepare(step);
  }

  AffineParts affine_parts() const override {
    std::vector<Block> blocks;
    Vector offset;
    for (const Operator* term : terms()) {
      const AffineParts parts = term->affine_parts();
      offset = blocks.empty() ? parts.offset : Vector(offset + parts.offset);
      blocks.push_back({0, 0, parts.matrix});
    }
    return {block_matrix(size(), size(), std::move(blocks)), offset};
  }

  double function_value(const Vector& x) const override {
    double all = terms().front()->function_value(x);
    for (const Operator* term : std::span(terms()).subspan(1)) all += term->function_value(x);
    return all;
  }

  OperatorPtr fresh() const override {
    const std::vector<const Sum*> links = chain();
    OperatorPtr copy = links.front()->longer().fresh();
    for (const Sum* link : links)
      copy = link->S_is_longer_ ? sum(copy, link->T_->fresh()) : sum(link->S_->fresh(), copy);
    return copy;
  }

 private:
  static Oracle oracles_of(const Operator& S, const Operator& T) {
    const Oracle inherited =
        common(common(S.oracles(), T.oracles()), Oracle::evaluate | Oracle::matrix | Oracle::value);
    return T.facts().is_isotropic() && S.can(Oracle::resolvent) ? inherited | Oracle::resolvent : inherited;
  }

  static const Sum* as_sum(const Operator& T) { return dynamic_cast<const Sum*>(&T); }
  static std::size_t length_of(const Operator& T) { return as_sum(T) != nullptr ? as_sum(T)->length_ : 1; }

  static Vector offset_of(const Operator& T) {
    return as_sum(T) != nullptr && !as_sum(T)->offset_.empty() ? as_sum(T)->offset_ : T.affine_parts().offset;
  }

  const Operator& longer() const { return S_is_longer_ ? *S_ : *T_; }
  const Operator& shorter() const { return S_is_longer_ ? *T_ : *S_; }

  // The sums that lead to this one through their longer parts, from the first on. Each adds its shorter part.
  std::vector<const Sum*> chain() const {
    std::vector<const Sum*> links;
    for (const Sum* link = this; link != nullptr; link = as_sum(link->longer())) links.push_back(link);
    std::ranges::reverse(links);
    return links;
  }

  // Added up in this order, they round as the nested sums would. Only a sum that is used lists them.
  const std::vector<const Operator*>& terms() const {
    if (!terms_.empty()) return terms_;
    for (const Sum* link : chain()) {
      if (terms_.empty()) terms_.push_back(&link->longer());
      terms_.push_back(&link->shorter());
    }
    return terms_;
  }

  // Visits this sum, its S, and so on, and returns the first S that is no sum.
  template <class Visit>
  const Operator& innermost(const Visit& visit) const {
    for (const Sum* link = this;; link = link->S_as_sum_) {
      visit(*link);
      if (link->S_as_sum_ == nullptr) return *link->S_;
    }
  }

  double shrinkage(double step) const { return 1 + step * T_->facts().lipschitz; }

  OperatorPtr S_, T_;
  std::size_t length_;  // in terms
  const Sum* S_as_sum_ = as_sum(*S_);
  bool S_is_longer_ = length_of(*S_) >= length_of(*T_);
  Vector b_, offset_;  // of T and of the whole, so that the next sum need not gather it
  mutable Vector scratch_;
  mutable std::vector<const Operator*> terms_;
};

class Inverse : public Operator {
 public:
  explicit Inverse(OperatorPtr T)
      : Operator(T->size(), Oracle::resolvent, facts_of_inverse(T->facts())),
        T_(std::move(T)),
        scratch_(size()) {}

  void resolvent(double step, Vector& z) const override { T_->inverse_resolvent(step, z, scratch_); }

  double coordinate_resolvent(Index i, double step, double z) const override {
    const double reciprocal = 1 / step;
    return step * (reciprocal * z - T_->coordinate_resolvent(i, reciprocal, reciprocal * z));
  }

  // The domain is T's range, which takes T's resolvent at an endless step. A factorisation or an inner solver
  // has none, and the whole space serves the theorems as well: they ask for a convex set with the solutions.
  void project(Vector& z) const override {
    if (T_->facts().separable || !T_->facts().is_lipschitz()) Operator::project(z);
  }

  void prepare(double step) const override { T_->prepare(1 / step); }
  OperatorPtr fresh() const override { return inverse(T_->fresh()); }

 private:
  OperatorPtr T_;
  mutable Vector scratch_;
};

class Rescaled : public Operator {
 public:
  Rescaled(OperatorPtr T, double s)
      : Operator(T->size(), Oracle::resolvent, facts_of_multiple(T->facts(), 1 / (s * s))),
        T_(std::move(T)),
        s_(s) {}

  void resolvent(double step, Vector& z) const override {
    z = z / s_;
    T_->resolvent(step / (s_ * s_), z);
    z = s_ * z;
  }

  double coordinate_resolvent(Index i, double step, double z) const override {
    return s_ * T_->coordinate_resolvent(i, step / (s_ * s_), z / s_);
  }

  void prepare(double step) const override { T_->prepare(step / (s_ * s_)); }
  OperatorPtr fresh() const override { return rescaled(T_->fresh(), s_); }

 private:
  OperatorPtr T_;
  double s_;
};

}  // namespace

OperatorPtr product(std::vector<OperatorPtr> factors) {
  std::erase_if(factors, [&](const OperatorPtr& T) { return T->size() == 0; });
  if (factors.empty()) fail("a product needs an operator");
  if (factors.size() == 1) return factors[0];
  std::vector<Index> starts{0};
  Oracle oracles = factors[0]->oracles();
  Facts facts = factors[0]->facts();
  for (const OperatorPtr& factor : factors) {
    starts.push_back(starts.back() + factor->size());
    oracles = common(oracles, factor->oracles());
    facts = facts_of_product(facts, factor->facts());
  }
  return std::make_shared<Product>(std::move(factors), std::move(starts), oracles, facts);
}

OperatorPtr sum(OperatorPtr S, OperatorPtr T) {
  if (S->size() != T->size()) fail("a sum of operators of different sizes");
  if (S->facts().is_isotropic()) std::swap(S, T);
  return std::make_shared<Sum>(std::move(S), std::move(T));
}

OperatorPtr inverse(OperatorPtr T) { return std::make_shared<Inverse>(std::move(T)); }

OperatorPtr rescaled(OperatorPtr T, double s) { return std::make_shared<Rescaled>(std::move(T), s); }

}  // namespace splitbench
