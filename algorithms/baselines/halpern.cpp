// Halpern's anchored iteration, on the Peaceman–Rachford operator, which is nonexpansive for any F and B.
#include "algorithms/douglas_rachford/douglas_rachford.hpp"

namespace splitbench {
namespace {

struct Halpern : DouglasRachfordOperator {
  using DouglasRachfordOperator::DouglasRachfordOperator;
  Vector anchor = z;
  double k = 0;

  void step() {
    advance(2);
    z += (anchor - z) / (k++ + 2);
    first.resolvent(mu, z, x);
  }
};

const Algorithm<Halpern> halpern({
    .name = "halpern",
    .summary = "Halpern's iteration with weights 1/(k + 2), on the Peaceman–Rachford operator",
    .citation =
        "B. Halpern, Bull. Amer. Math. Soc. 73 (1967) 957–961; F. Lieder, Optim. Lett. 15 (2021) 405–418",
    .oracles = Oracle::resolvent,
    .parameters = {TwoResolvents::step_parameter()},
    .sublinear = true,
});

}  // namespace
}  // namespace splitbench
