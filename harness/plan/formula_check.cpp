#include "harness/plan/formula_check.hpp"

#include "harness/run/arrays.hpp"
#include "harness/run/formulas.hpp"
#include "harness/run/pairing.hpp"

namespace splitbench {
namespace {

constexpr std::size_t most_instances = 100;
constexpr double largest_instance = 50e6;  // bytes
constexpr std::int64_t most_values = 10'000'000, most_pairings = 2000;

bool has_formula(const Run& run, bool (Formula::*is_such)() const) {
  return std::ranges::any_of(run.algorithm->parameters, [&](const Parameter& declared) {
    const Value* given = run.algorithm_parameters.find(declared.name);
    return given != nullptr && declared.is_formula(*given) && (Formula(*given).*is_such)();
  });
}

// A method may refuse an array, or a sequence beside another of its keys.
bool is_read_at_start(const Run& run) {
  return !given_arrays(*run.algorithm, run.algorithm_parameters).empty() ||
         has_formula(run, &Formula::is_sequence);
}

class FormulaCheck {
 public:
  void without_problem(const Run& run) {
    for (const Parameter& declared : run.algorithm->parameters) {
      const Value* given = run.algorithm_parameters.find(declared.name);
      if (given == nullptr || !declared.is_formula(*given)) continue;
      const Sequence formula(declared, *given, {});
      if (!formula.formula().depends_on_problem()) try_values(formula, run.stop);
    }
  }

  static bool needs_problem(const Run& run) {
    return is_read_at_start(run) || has_formula(run, &Formula::depends_on_problem);
  }

  // Whatever else goes wrong is the result of a run, and no fault of the grid.
  void on_problem(const std::vector<Run>& runs) {
    std::optional<Problem> problem;
    for (const Run& run : runs) {
      if (pairings_left_-- <= 0) return;
      check_in();
      std::vector<Sequence> formulas;
      try {
        use_one_blas_thread();
        if (!problem) problem = completed(run.problem->build(run.problem_parameters));
        Work work;
        const Inclusion inclusion = rewrite(problem->for_methods(), run.algorithm->needs, run.route, work);
        formulas = formulas_on(*problem, inclusion, *run.algorithm, run.algorithm_parameters);
      } catch (const std::exception&) {
        if (!problem) return;
      }
      for (const Sequence& formula : formulas) try_values(formula, run.stop);
      if (is_read_at_start(run)) try_to_start(*problem, run);
    }
  }

 private:
  static void try_to_start(const Problem& problem, const Run& run) {
    try {
      const Pairing pairing(problem, *run.algorithm, run.algorithm_parameters, run.route);
    } catch (const InputError&) {
      throw;
    } catch (const std::exception&) {
      return;
    }
  }

  void try_values(const Sequence& formula, const Stop& stop) {
    formula(0);
    if (!formula.formula().is_sequence()) return;
    const std::int64_t count = std::min(stop.max_iterations, values_left_ / 10);
    for (std::int64_t k = 1; k < count; ++k) formula(static_cast<double>(k));
    values_left_ -= count;
  }

  std::int64_t values_left_ = most_values, pairings_left_ = most_pairings;
};

}  // namespace

void check_formulas(const Plan& plan) {
  FormulaCheck check;
  std::vector<std::size_t> methods;
  for (std::size_t i = 0; i < plan.runs_per_instance(); ++i) {
    const Run run = plan.run(i);
    check.without_problem(run);
    if (FormulaCheck::needs_problem(run) && methods.size() < most_pairings) methods.push_back(i);
  }
  for (std::size_t i = 0; i < std::min(plan.instances(), most_instances) && !methods.empty(); ++i) {
    std::vector<Run> runs;
    runs.reserve(methods.size());
    for (const std::size_t method : methods) runs.push_back(plan.run(i * plan.runs_per_instance() + method));
    const auto& bytes = runs[0].problem->bytes;
    if (is_interpreted(*runs[0].problem)) continue;  // of unknown size, and it might crash this process
    if (!bytes || bytes(runs[0].problem_parameters) <= largest_instance) check.on_problem(runs);
  }
}

void check_formulas(const Run& run) {
  FormulaCheck check;
  check.without_problem(run);
  if (FormulaCheck::needs_problem(run)) check.on_problem({run});
}

}  // namespace splitbench
