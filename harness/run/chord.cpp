#include "harness/run/chord.hpp"

#include <fmt/format.h>

namespace splitbench {

Chord chord_between(const Vector& x, const Vector& Tx, const Vector& y, const Vector& Ty, double slack,
                    double rounding) {
  const auto [xx, xt, tt] = inner_products(x - y, Tx - Ty);
  const double points = norm_2(x) + norm_2(y), values = norm_2(Tx) + norm_2(Ty);
  return {xx, xt, tt,
          slack * std::sqrt(xx * tt) + rounding * (points * std::sqrt(tt) + values * std::sqrt(xx))};
}

std::string refuted_constant(const Facts& f, const Chord& c) {
  const auto fault = [](const char* name, double stated, double seen) {
    return fmt::format("states the {} {:.6g}, but a pair of points gives {:.6g}", name, stated, seen);
  };
  if (c.xx == 0) return {};
  if (std::sqrt(c.tt * c.xx) > f.lipschitz * c.xx + c.noise) {
    return fault("Lipschitz constant", f.lipschitz, std::sqrt(c.tt / c.xx));
  }
  if (f.skew && std::abs(c.xt) > c.noise) return "states that it is skew, but ⟨Δx, ΔT⟩ is not 0";
  if (c.xt > f.one_sided_lipschitz * c.xx + c.noise) {
    return fault("one-sided Lipschitz constant", f.one_sided_lipschitz, c.xt / c.xx);
  }
  if (f.strong_monotonicity > 0 && c.xt < f.strong_monotonicity * c.xx - c.noise) {
    return fault("strong monotonicity", f.strong_monotonicity, c.xt / c.xx);
  }
  if (f.cocoercivity > 0 && f.lipschitz > 0 && c.xt < f.cocoercivity * c.tt - 2 * c.noise) {
    return fault("cocoercivity", f.cocoercivity, c.xt / c.tt);
  }
  return {};
}

std::string refuted_monotonicity(const Chord& c) {
  return c.xt < -c.noise ? fmt::format("has a pair of points with ⟨Δx, ΔT⟩ = {:.3g}·‖Δx‖²", c.xt / c.xx) : "";
}

}  // namespace splitbench
