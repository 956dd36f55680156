// What a measure is taken of: a problem, the method that runs on it, and what is known of the answer.
#pragma once

#include "algorithms/bound.hpp"
#include "algorithms/iteration.hpp"
#include "measures/verifier.hpp"

namespace splitbench {

/// The answer that a run to high accuracy has found.
struct Reference {
  std::optional<Vector> solution;
  std::string source;  // or, without a solution, why there is none
  Vector dual;
  double error = 0, dual_error = 0;  // how far each may be from the nearest exact one

  /// The optimal value can be known where no solution is.
  struct Optimum {
    double value, error;
    std::string source;
  };
  std::optional<Optimum> optimum;
};

/// Makes the reference run when it is first asked for. Empty if none may be made.
using FindReference = std::function<const Reference&()>;

class Subject {
 public:
  Subject(const Problem& measured, const Iteration& running, FindReference find_reference,
          std::function<std::unique_ptr<Twin>()> twin_maker)
      : problem(measured),
        method(running),
        verifier(measured),
        make_twin(std::move(twin_maker)),
        find_reference_(std::move(find_reference)) {}

  /// The problem's own, or else the reference run's. Throws Unavailable if there is neither.
  const Vector& solution();
  /// Likewise the optimal value.
  double optimum();

  /// The solution if it is at hand, or null.
  const Vector* known_solution() const { return problem.solution ? &*problem.solution : found_; }

  const Problem& problem;
  const Iteration& method;
  Verifier verifier;
  std::string solution_source, optimum_source;  // where each came from, once it is asked for
  Uncertainty uncertainty;                      // of each, likewise
  /// The same, but 0 for an answer with nine sure digits. Values that this could explain are not shown.
  Uncertainty coarseness;

  /// For the method's bounds. Throws Unavailable if no theorem covers the problem.
  std::function<std::unique_ptr<Twin>()> make_twin;
  std::string bound_source;
  /// What the gauges of one file share.
  std::map<std::string, std::any> shared;

 private:
  FindReference find_reference_;
  const Vector* found_ = nullptr;
};

}  // namespace splitbench
