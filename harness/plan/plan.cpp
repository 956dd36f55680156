#include "harness/plan/plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace splitbench {
namespace {

template <class Entry>
double count_members(const std::vector<Family<Entry>>& families) {
  double count = 0;
  for (const auto& family : families) count += count_combinations(family.axes);
  return count;
}

Grid within_run_limit(Grid grid) {
  const double problems = count_members(grid.problems);
  const double algorithms = count_members(grid.algorithms);
  const double stops = count_combinations(grid.stop);
  if (problems * algorithms * stops <= run_limit) return grid;
  grid.document.refuse(
      fmt::format("the grid has {:.12g} runs ({:.12g} problems x {:.12g} algorithms x {:.12g} stop rules); "
                  "the limit is {}",
                  problems * algorithms * stops, problems, algorithms, stops, run_limit));
}

// " (m = 50, seed = 3)", or nothing.
std::string varying_values(const std::vector<Axis>& axes,
                           const std::function<std::string(const Axis&)>& value) {
  std::vector<std::string> parts;
  for (const Axis& axis : axes) {
    if (axis.size() > 1) parts.push_back(axis.name() + " = " + value(axis));
  }
  return parts.empty() ? "" : fmt::format(" ({})", fmt::join(parts, ", "));
}

}  // namespace

Plan::Plan(Grid grid)
    : grid_(within_run_limit(std::move(grid))),
      problems_(grid_.problems),
      algorithms_(grid_.algorithms),
      stops_(static_cast<std::size_t>(count_combinations(grid_.stop))) {}

Parameters Plan::problem_parameters(std::size_t instance) const {
  const auto& family = problems_.family(instance);
  return {family.entry->parameters, problems_.values(instance), family.where};
}

Run Plan::run(std::size_t index) const {
  const auto& family = algorithm(index);
  Run result{problem(index).entry, problem_parameters(instance(index)), family.entry};
  std::vector<Value> given = algorithms_.values(method(index));
  if (const auto route = std::ranges::find(given, route_parameter().name, &Value::key);
      route != given.end()) {
    result.route = route_named(*route);
    given.erase(route);
  }
  result.algorithm_parameters = {family.entry->parameters, given, family.where};
  result.stop = make_stop(combination(grid_.stop, index % stops_));
  result.recording = grid_.recording.value_or(Recording{});
  result.interpreter = grid_.catalogue.interpreter_for(*result.problem, *result.algorithm);
  return result;
}

void Plan::check_instances(double memory) const {
  // Every size first: validating may read large files.
  for (std::size_t i = 0; i < instances(); ++i) {
    require_memory(*problems_.family(i).entry, problem_parameters(i), memory, problems_.family(i).where);
  }
  for (std::size_t i = 0; i < instances(); ++i) {
    check_in();
    if (const auto& validate = problems_.family(i).entry->validate) validate(problem_parameters(i));
  }
}

void require_memory(const ProblemEntry& problem, const Parameters& parameters, double memory,
                    const Location& where) {
  const double bytes = problem.bytes ? problem.bytes(parameters) : 0;
  if (bytes <= memory) return;
  throw InputError(where,
                   fmt::format("{} with {:.200} needs about {} of memory; the limit is {}", problem.name,
                               parameters.str(), format_bytes(bytes), format_bytes(memory)));
}

std::string format_bytes(double bytes) {
  double amount = bytes / 0x1p20;
  for (const char* unit : {"MiB", "GiB"}) {
    if (amount < 999) return fmt::format("{:.3g} {}", amount, unit);
    amount /= 1024;
  }
  return fmt::format("{:.3g} TiB", amount);
}

std::string describe_run(const Plan& plan, std::size_t index) {
  const Run run = plan.run(index);
  const auto of_algorithm = [&](const Axis& axis) {
    const Value* value = run.algorithm_parameters.find(axis.name());
    return value != nullptr ? value->str() : name_of(*run.route);
  };
  const auto of_problem = [&](const Axis& axis) { return run.problem_parameters.at(axis.name()).str(); };
  const auto of_stop = [&](const Axis& axis) {
    return axis.name() == "measure" ? run.stop.measure : fmt::format("{}", run.stop.tolerance);
  };
  return run.algorithm->name + varying_values(plan.algorithm(index).axes, of_algorithm) + " on " +
         run.problem->name + varying_values(plan.problem(index).axes, of_problem) +
         varying_values(plan.grid().stop, of_stop);
}

}  // namespace splitbench
