#include "harness/run/run.hpp"

namespace splitbench {

const std::vector<std::string>& measure_names() {
  static const std::vector<std::string> names{"residual",  "residual-inf",  "error",
                                              "error-inf", "objective-gap", "step-inf"};
  return names;
}

const std::vector<std::string>& status_names() {
  static const std::vector<std::string> names{"converged", "iteration-limit", "time-limit", "diverged",
                                              "failed",    "crashed",         "unavailable"};
  return names;
}

const std::vector<std::string>& theory_names() {
  static const std::vector<std::string> names{"proven", "unproven", "unavailable"};
  return names;
}

std::string name_of(Measure measure) { return measure_names().at(static_cast<std::size_t>(measure)); }
std::string name_of(Status status) { return status_names().at(static_cast<std::size_t>(status)); }
std::string name_of(Theory theory) { return theory_names().at(static_cast<std::size_t>(theory)); }

}  // namespace splitbench
