#include <fmt/format.h>

#include "harness/check/check.hpp"
#include "harness/check/operator_check.hpp"
#include "operators/residual.hpp"

namespace splitbench {
namespace {

Finding graded(const char* check, const std::string& fault, const std::string& otherwise) {
  return {fault.empty() ? Finding::Grade::passed : Finding::Grade::failed, check,
          fault.empty() ? otherwise : fault};
}

std::string first_fault(const Problem& problem, std::string (*test)(const Operator&)) {
  for (const auto& [name, T] : {std::pair{"F ", problem.F}, {"A ", problem.A}, {"B ", problem.B}}) {
    try {
      if (const std::string fault = T ? test(*T) : ""; !fault.empty()) return name + fault;
    } catch (const std::exception& error) {
      return fmt::format("{}cannot be tested: {}", name, error.what());
    }
  }
  return {};
}

Finding check_solution(const Problem& problem) {
  if (!problem.solution)
    return {Finding::Grade::remark, "solution", "none is stated, so `error` cannot be measured"};
  Residual residual(problem);
  const Vector& x = *problem.solution;
  const double unit = 1 + norm_inf(x) + norm_inf(residual(problem.start, Vector(problem.dual_size())));
  if (const double violation = residual.violation(x); !(violation <= 1e-8 * unit)) {
    return graded("solution", fmt::format("the stated solution breaks a constraint by {:.3g}", violation),
                  "");
  }
  if (problem.B && !problem.dual_solution) {
    return {Finding::Grade::remark, "solution",
            "it is feasible; state `dual_solution` to have its optimality checked"};
  }
  const double size = norm_inf(residual(x, problem.dual_solution.value_or(Vector())));
  const std::string seen = fmt::format("the stated solution has a residual of {:.2g}", size);
  return graded("solution", size <= 1e-8 * unit ? "" : seen, seen);
}

std::string repeatability_fault(const Problem& first, const Problem& second) {
  Random random(6);
  const Vector x = first.start + normal_vector(random, first.size()),
               u = normal_vector(random, first.dual_size());
  const bool same = norm_inf(first.start - second.start) == 0 &&
                    norm_inf(Residual(first)(x, u) - Residual(second)(x, u)) == 0;
  return same ? "" : "two instances from the same parameters differ; draw from Random(seed) alone";
}

}  // namespace

Findings check_problem(const ProblemEntry& entry, const std::vector<Value>& given) {
  use_one_blas_thread();
  const Parameters parameters(entry.parameters, given);
  if (entry.validate) entry.validate(parameters);
  Findings findings;
  try {
    const Problem problem = completed(entry.build(parameters));
    findings.push_back(graded("monotonicity", first_fault(problem, monotonicity_fault),
                              "every sampled pair of points is monotone"));
    findings.push_back(graded("constants", first_fault(problem, constants_fault),
                              "no sampled pair breaks a stated constant"));
    const std::string in_q = problem.Q ? adjoint_fault(*problem.Q) : "";
    findings.push_back(graded("adjoints", in_q.empty() ? first_fault(problem, adjoint_fault) : "Q " + in_q,
                              "they match their maps"));
    findings.push_back(graded("resolvents", first_fault(problem, resolvent_fault),
                              "they are firmly nonexpansive and solve their inclusions"));
    findings.push_back(check_solution(problem));
    findings.push_back(graded("determinism", repeatability_fault(problem, completed(entry.build(parameters))),
                              "two instances are the same"));
  } catch (const std::exception& error) {
    findings.push_back(graded("instance", error.what(), ""));
  }
  const std::string instance =
      parameters.values().empty() ? "" : ", on the instance with " + parameters.str();
  for (Finding& finding : findings) {
    if (finding.grade == Finding::Grade::failed) finding.detail += instance;
  }
  return findings;
}

}  // namespace splitbench
