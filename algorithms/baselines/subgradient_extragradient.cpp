// The extragradient method with its second projection onto a half-space that holds the set.
#include "algorithms/algorithm.hpp"

namespace splitbench {
namespace {

struct SubgradientExtragradient : SumMethod {
  using SumMethod::SumMethod;
  double alpha = parameters.real("alpha", 0.7 / scale);
  Vector y = x, normal = x;
  double largest = 0;  // of the points that were projected

  void step() {
    normal = x - alpha * F(x);
    largest = std::max(largest, norm_2(normal));
    B.resolvent(alpha, normal, y);
    normal -= y;
    x -= alpha * F(y);
    const auto [length, excess, unused] = inner_products(normal, x - y);
    if (excess > 0) x -= std::min(ratio(excess, length), trust(length)) * normal;  // onto ⟨normal, w − y⟩ ≤ 0
  }

  // The largest multiple of the normal that x may move by. Within the accuracy of a resolvent a normal may be
  // mere error, whose half-space cuts off solutions. No limit of 1 or more harms the theorem: 1 is Tseng's
  // step, and the proof's inequality only gains from there to the projection.
  double trust(double squared_length) const {
    constexpr double accuracy = 1e-12;  // relative, as of an inner solver
    return std::max(1.0, ratio(std::sqrt(squared_length), accuracy * largest));
  }

  const Vector& trial() const { return y; }
};

const Algorithm<SubgradientExtragradient> subgradient_extragradient({
    .name = "subgradient-extragradient",
    .summary = "The extragradient method with one projection onto the set, and one onto a half-space",
    .citation = "Y. Censor, A. Gibali, S. Reich, J. Optim. Theory Appl. 148 (2011) 318–335",
    .oracles = Oracle::evaluate,
    .parameters = {parameter::real("alpha", positive, Derived{"0.7 / L"}, "the step")},
    .hypotheses = {{"alpha·L < 1", [](auto& m) { return safely_less(m.alpha * m.F.lipschitz, 1); }},
                   {"B is a normal cone", [](auto& m) { return m.B.normal_cone; }}},
    .measures = {{"step-size", [](auto& m) { return m.alpha; }}},
});

}  // namespace
}  // namespace splitbench
