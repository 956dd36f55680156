#include "harness/run/reference.hpp"

#include <fmt/format.h>

#include "core/caller.hpp"
#include "harness/run/driver.hpp"
#include "operators/model/residual.hpp"

namespace splitbench {
namespace {

std::optional<Record> try_reference(const Problem& problem, const AlgorithmEntry& algorithm, const Stop& stop,
                                    const Observer& observer) {
  try {
    Pairing pairing(problem, algorithm, Parameters(algorithm.parameters, {}));
    if (!pairing.method().failed_hypothesis().empty()) return std::nullopt;
    return drive(pairing, stop, {.solution = true}, observer);
  } catch (const Unavailable&) {
    return std::nullopt;
  }
}

}  // namespace

Reference find_reference(const Problem& problem, double /*most_seconds*/) {
  const SideTask task("a reference run");
  // A far start must not loosen the accuracy.
  const auto residual_at = [&](const Vector& x) {
    return norm_2(Residual(problem)(x, Vector(problem.dual_size())));
  };
  const bool is_defined_at_0 = !problem.F || !problem.F->facts().restricted;
  const double unit = std::max(1.0, std::fmin(residual_at(problem.start),
                                              is_defined_at_0 ? residual_at(Vector(problem.size())) : NAN));
  const Observer heartbeat = [](const TracePoint&) { check_in(); };
  Reference best;
  double least = infinity;
  // Budgets grow tenfold, so that a method that does not suit the problem costs little.
  for (std::int64_t budget = 3000; budget <= 300000 && least > 1e-11 * unit; budget *= 10) {
    for (const auto& [name, algorithm] : Algorithms::entries()) {
      if (!algorithm.reference || least <= 1e-11 * unit) continue;
      const std::optional<Record> record =
          try_reference(problem, algorithm,
                        {.tolerance = 1e-11 * unit, .max_iterations = budget, .max_seconds = 60}, heartbeat);
      if (!record || !(record->residual.value_or(infinity) < least)) continue;
      least = *record->residual;
      best = {Vector(record->solution.value().x),
              fmt::format("reference run of {}, residual {:.1e}", name, least),
              Vector(record->solution.value().u)};
    }
  }
  if (least <= 1e-8 * unit) return best;
  return {std::nullopt, fmt::format("no reference run found the answer (the least residual is {:.1e}): the "
                                    "problem may have no solution",
                                    least)};
}

}  // namespace splitbench
