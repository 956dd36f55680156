// One run: what it is asked to do, and the record that it leaves.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/registry.hpp"
#include "problems/registry.hpp"

namespace splitbench {

class Interpreter;

enum class Status { converged, iteration_limit, time_limit, diverged, failed, crashed, unavailable };
enum class Theory { proven, unproven, unavailable };

/// The names that grids and tables use, in the order of the enumerations.
const std::vector<std::string>& status_names();
const std::vector<std::string>& theory_names();
std::string name_of(Status status);
std::string name_of(Theory theory);

struct Stop {
  std::string measure = "residual";
  double tolerance = 1e-6;
  bool relative = false;  // to the measure at the start
  std::int64_t max_iterations = 100000;
  double max_seconds = 600;  // on the method's clock
  /// For the search for a reference. It decides only whether there is one, so it is no part of a run's key.
  double reference_seconds = infinity;
};

/// What a run keeps beyond its stop measure. It changes no iterate, count or verdict.
struct Recording {
  std::vector<std::string> measures;
  bool solution = false;
  std::int64_t every = 0;  // keeps each iteration that is a multiple of this; 0 thins the trace as it grows
  /// If set, the measures are taken through it, so that they cannot use up the run's random numbers.
  std::function<void(const std::function<void()>&)> shield;
};

struct Run {
  const ProblemEntry* problem = nullptr;
  Parameters problem_parameters;
  const AlgorithmEntry* algorithm = nullptr;
  Parameters algorithm_parameters;
  std::optional<Route> route;  // the cheapest, if none is named
  Stop stop;
  Recording recording;
  Interpreter* interpreter = nullptr;  // looks after the state of an interpreted problem or algorithm
};

struct TracePoint {
  std::int64_t iteration = 0;
  std::int64_t oracle_calls = 0;  // forward + resolvent + linear + function values
  double seconds = 0;
  double measure = 0;   // the stop measure, never divided by its start
  double x = 0, y = 0;  // the estimate, for a problem in the plane
};

/// Every one of the first iterations, then the highest and lowest of ever longer stretches, and the last.
using Trace = std::vector<TracePoint>;

/// A recorded measure: a value for each point of the trace, NaN where there is none. It has no values at all
/// if the measure does not apply to the run.
struct MeasureTrace {
  std::string name;
  std::vector<double> values;
};

/// The last iterate, as the problem's own x and dual variable.
struct Solution {
  std::vector<double> x, u;
};

struct Record {
  Status status = Status::failed;
  std::string message;  // one sentence: why it ended
  std::string route;    // empty if there is none
  Theory theory = Theory::unavailable;
  std::string reason;          // the hypothesis that fails, or the missing oracle
  std::vector<Value> derived;  // the algorithm's derived defaults, and the values of its formulas
  std::int64_t unknowns = 0;
  std::int64_t iterations = 0;
  std::optional<double> measure, residual, error, error_inf, objective;
  std::string optimum_source;  // where objective-gap took its optimal value from
  std::int64_t forward_evaluations = 0, resolvent_evaluations = 0, linear_applications = 0;
  std::int64_t inner_iterations = 0;
  double seconds = 0, setup_seconds = 0;
  Trace trace;
  std::string solution_source;         // where error took its solution from
  std::vector<MeasureTrace> recorded;  // all that were asked for but the stop measure, which is in the trace
  std::optional<Solution> solution;
  std::int64_t function_values = 0;
  std::string bound_source;  // see measures/bound_source.hpp
};

}  // namespace splitbench
