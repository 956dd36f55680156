#include "operators/routes/way_back.hpp"

#include <algorithm>
#include <unordered_map>

#include "operators/monotone/affine.hpp"

namespace splitbench {

// Keeps (z − J(z))/step, which is in T(J(z)). So no method has to report the duals of the terms it resolves.
class Tap : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void resolvent(double step, Vector& z) const override {
    if (!listening) return wrapped->resolvent(step, z);
    element = z;
    wrapped->resolvent(step, z);
    element = (element - z) / step;
  }

  double coordinate_resolvent(Index i, double step, double z) const override {
    const double point = wrapped->coordinate_resolvent(i, step, z);
    element[i] = (z - point) / step;
    return point;
  }

  bool listening = true;
  mutable Vector element = Vector(size());
};

void WayBack::read_from_dual(const std::vector<DualSpan>& spans) { read(spans, Source::dual); }

void WayBack::read_from_estimate(const std::vector<DualSpan>& spans) { read(spans, Source::estimate); }

void WayBack::read(const std::vector<DualSpan>& spans, Source source) {
  std::unordered_map<Index, std::size_t> places;
  for (std::size_t i = 0; i < parts_.size(); ++i) places.emplace(parts_[i].span.in_problem, i);
  for (const DualSpan& span : spans) {
    const auto [place, is_new] = places.emplace(span.in_problem, parts_.size());
    Part& part = is_new ? parts_.emplace_back() : parts_[place->second];
    if (part.tap) part.tap->listening = false;
    part = {span, source};
  }
}

OperatorPtr WayBack::recover(const DualSpan& span, const OperatorPtr& T, const Problem& problem) {
  if (!problem.A) {
    parts_.push_back({span, Source::balance, problem.F ? problem.F->fresh() : zero(n_)});
  } else if (T->can(Oracle::evaluate)) {
    parts_.push_back({span, Source::value, T->fresh()});
  } else {
    return parts_.emplace_back(Part{span, Source::tap, nullptr, std::make_shared<Tap>(T)}).tap;
  }
  return T;
}

void WayBack::fill(const Part& part, const Vector& x, const Vector& estimate, const Vector* dual) const {
  const DualSpan& span = part.span;
  Vector u = segment(u_, span.in_problem, span.size);
  if (part.source == Source::dual && (dual == nullptr || dual->n_elem < span.in_term + span.size))
    fail("the method's estimate has the wrong size");
  switch (part.source) {
    case Source::dual: std::copy_n(dual->memptr() + span.in_term, span.size, u.memptr()); break;
    case Source::estimate: std::copy_n(estimate.memptr() + n_ + span.in_term, span.size, u.memptr()); break;
    case Source::tap: u = part.tap->element; break;
    case Source::value:
    case Source::balance: part.T->evaluate(x, u);
  }
  if (part.source == Source::balance) u = -1 * u;
}

WayBack::Point WayBack::operator()(const Vector& estimate, const Vector* dual) const {
  const Vector* x = &estimate;
  if (estimate.n_elem != n_) {
    x = &(x_ = estimate.head(n_));
    for (Index copy = 1; copy < copies_; ++copy) x_ += segment(estimate, copy * n_, n_);
    if (copies_ > 1) x_ = x_ / static_cast<double>(copies_);
  }
  if (parts_.size() == 1 && parts_[0].source == Source::dual && dual != nullptr && dual->n_elem == u_.n_elem)
    return {*x, *dual};
  for (const Part& part : parts_) fill(part, *x, estimate, dual);
  return {*x, u_};
}

Vector WayBack::first_dual(const Vector& start) const {
  u_.zeros();
  for (const Part& part : parts_) {
    if (part.T) fill(part, start, start, nullptr);
  }
  return u_;
}

}  // namespace splitbench
