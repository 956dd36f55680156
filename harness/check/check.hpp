// Conformance checks: is a method, or a problem, what it says it is?
#pragma once

#include <string>
#include <vector>

#include "algorithms/registry.hpp"
#include "problems/registry.hpp"

namespace splitbench {

struct Finding {
  enum class Grade { passed, remark, failed };

  Grade grade;
  std::string check;   // "convergence", "adjoint", ...
  std::string detail;  // what was seen, and on which instance
};

using Findings = std::vector<Finding>;

/// With default parameters but for `given`, on small seeded problems of each class that its hypotheses admit.
Findings check_algorithm(const AlgorithmEntry& algorithm, const std::vector<Value>& given = {});

/// On the instance with default parameters but for `given`.
Findings check_problem(const ProblemEntry& entry, const std::vector<Value>& given = {});

}  // namespace splitbench
