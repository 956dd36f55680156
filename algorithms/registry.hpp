// What the harness knows of an algorithm. Authors of methods include algorithms/algorithm.hpp instead.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/parameters.hpp"
#include "core/registry.hpp"
#include "operators/model/form.hpp"

namespace splitbench {

struct Inclusion;
class Iteration;

struct AlgorithmEntry {
  static constexpr const char* kind = "algorithm";

  std::string name, summary, citation;
  Needs needs;
  std::vector<Parameter> parameters;
  std::vector<std::string> hypotheses;
  /// Fit to compute an unknown optimal value to high accuracy.
  bool reference = false;
  /// Slow by design, even on a strongly monotone problem, so `check` asks less of it.
  bool sublinear = false;
  /// The method at iteration 0. It settles its derived defaults in the parameters.
  std::function<std::unique_ptr<Iteration>(const Inclusion&, Parameters&)> start;
  std::string source;
  /// Its theorem needs nothing beyond monotone operators and a solution.
  bool unconditional = false;
  /// The names of its own measures.
  std::vector<std::string> measures;

  struct StatedBound {
    std::string name, statement;
    std::vector<std::string> conditions;  // none for the hypotheses
  };
  std::vector<StatedBound> bounds;
  std::string language = "C++";

  /// With several, the parameter `bound` chooses among them.
  void declare_bounds(std::vector<StatedBound> stated);
  /// What that parameter names, or nothing.
  static std::string chosen_bound(const Parameters& given, std::size_t declared) {
    return declared > 1 && given.has("bound") ? given.text("bound") : "";
  }

  bool has_theorem() const { return unconditional || !hypotheses.empty(); }
};

using Algorithms = Registry<AlgorithmEntry>;
extern template void Algorithms::add(AlgorithmEntry);

}  // namespace splitbench
