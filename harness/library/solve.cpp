#include "harness/library/solve.hpp"

#include <fmt/format.h>

#include <sstream>

#include "core/text.hpp"
#include "harness/plan/formula_check.hpp"
#include "harness/run/measure_names.hpp"
#include "harness/run/runner.hpp"
#include "harness/study/progress.hpp"
#include "harness/workers/machine.hpp"
#include "problems/readers/notes.hpp"

namespace splitbench {
namespace {

const ProblemEntry& problem_named(const std::string& name, const Catalogue& catalogue) {
  if (catalogue.find<AlgorithmEntry>(name) != nullptr && catalogue.find<ProblemEntry>(name) == nullptr)
    throw InputError(quote(name) + " is an algorithm; the problem comes first");
  return catalogue.at<ProblemEntry>(name);
}

std::vector<Value> split_at_commas(const std::vector<std::string>& lists) {
  std::vector<Value> names;
  for (const std::string& list : lists) {
    std::istringstream parts(list);
    for (std::string part; std::getline(parts, part, ',');)
      names.push_back({"measure", std::string(readers::trim(part))});
  }
  return names;
}

// Adds a side task to the progress that the caller is shown.
class TaskDisplay final : public Caller {
 public:
  explicit TaskDisplay(Progress& progress) : progress_(progress) {}

  void write(Stream stream, std::string_view text) override { outer_.write(stream, text); }
  bool has_terminal() const override { return outer_.has_terminal(); }
  bool handles_signals() const override { return outer_.handles_signals(); }

  void hear() override {
    outer_.hear();
    if (!task_.empty())
      progress_.show(fmt::format("{} is under way, {}", task_, format_duration(progress_.seconds())));
  }

  void announce(const std::string& task) override {
    task_ = task;
    progress_.clear();
    if (!task.empty()) warn(task + " looks for the solution, off the method's clock");
    outer_.announce(task);
  }

 private:
  Caller& outer_ = caller();
  Progress& progress_;
  std::string task_;
};

}  // namespace

SingleRun::SingleRun(const Catalogue& catalogue, const std::string& problem, const std::string& algorithm)
    : catalogue_(catalogue),
      problem_(problem_named(problem, catalogue)),
      algorithm_(catalogue.at<AlgorithmEntry>(algorithm)),
      settings(problem_, algorithm_) {}

Run SingleRun::checked() const {
  Run run{&problem_,
          {problem_.parameters, settings.given(0)},
          &algorithm_,
          {algorithm_.parameters, settings.given(1)}};
  if (!route.empty()) run.route = route_named({"route", route});
  run.stop = make_stop(stop);
  run.interpreter = catalogue_.interpreter_for(problem_, algorithm_);

  const Value stop_measure{"measure", run.stop.measure};
  const std::vector<Value> measures = split_at_commas(recorded);
  std::vector<std::string> known = measure_names(catalogue_);
  learn_measures(problem_, run.problem_parameters, {stop_measure}, known);
  learn_measures(problem_, run.problem_parameters, measures, known);
  stop_measure_named(stop_measure, known);
  for (const Value& name : measures) {
    if (std::ranges::count(run.recording.measures, measure_named(name, known)) == 0)
      run.recording.measures.push_back(name.text());
  }

  require_memory(problem_, run.problem_parameters, usable_memory(), {});
  readers::Readings readings;
  if (problem_.validate) problem_.validate(run.problem_parameters);
  check_formulas(run);
  for (const std::string& line : readings.lines()) say(line);
  return run;
}

Record solve(const Run& run) {
  Progress progress;
  TaskDisplay display(progress);
  const CalledBy called(display);
  return Runner().run(run, [&](const TracePoint& point) {
    progress.show(fmt::format("iteration {}: {} {:.3e}, {}", point.iteration, run.stop.measure, point.measure,
                              format_duration(point.seconds)));
  });
}

}  // namespace splitbench
