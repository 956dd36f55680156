// A problem: 0 ∈ F(x) + A(x) + Q*B(Qx − q), with any of F, A and B absent; or any list of terms.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "operators/model/picture.hpp"
#include "operators/model/terms.hpp"

namespace splitbench {

using PointFunction = std::function<double(const Vector& x, const Vector& u)>;

struct Problem {
  OperatorPtr F;   // single-valued: it can be evaluated
  OperatorPtr A;   // has a resolvent
  OperatorPtr B;   // has a resolvent
  LinearMapPtr Q;  // the identity, if B is given alone
  Vector q;        // zero, if empty
  Vector start;    // zero, if empty; the dual variable starts at zero

  /// More than one block: F and A are products with a factor of each of these sizes.
  std::vector<Index> blocks;

  std::optional<Vector> solution;
  std::optional<Vector> dual_solution;  // u ∈ B(Qx − q), with −Q*u ∈ F(x) + A(x)

  /// Without the indicator functions of the constraints; the driver measures their violation apart.
  std::function<double(const Vector&)> objective;
  std::optional<double> optimum;  // the objective at the solution, if empty

  /// Searches for a proof that there is no solution, and words it: "the program is infeasible". Nothing, if
  /// it finds none. The driver asks before it calls a run converged.
  std::function<std::string()> obstruction;

  /// A better scaled copy for the methods to run on. Its x and u, times these factors entry by entry,
  /// are this problem's, on which everything is measured.
  struct Equilibrated {
    std::shared_ptr<const Problem> problem;
    Vector primal_factors, dual_factors;
  };
  std::optional<Equilibrated> equilibrated;

  /// Its own measures, by the names that its entry lists.
  std::map<std::string, PointFunction> measures;

  /// In place of F, A, B, Q and q, which completed() then gathers from these, with the objective.
  std::vector<Summand> terms;
  bool gathered = false;

  std::shared_ptr<const Restoration> restoration;  // if x is an image

  /// What the harness's spot check has found to be untrue of it. No theorem covers its runs then.
  std::string false_statement;

  const Problem& for_methods() const { return equilibrated ? *equilibrated->problem : *this; }
  Index size() const { return start.n_elem; }
  Index dual_size() const { return q.n_elem; }
};

/// With the defaults filled in. Throws Failure if sizes disagree or an operator lacks its oracle.
Problem completed(Problem problem);

/// A term of a completed problem, however that was written.
struct ProblemTerm : Summand {
  Role role;
  std::string name;  // "F", "term 2"
};

std::vector<ProblemTerm> terms_of(const Problem& problem);

}  // namespace splitbench
