#include <fmt/format.h>

#include <set>

#include "algorithms/temporaries.hpp"
#include "core/text.hpp"
#include "harness/check/bound_check.hpp"
#include "harness/check/instances.hpp"
#include "harness/run/catalogue.hpp"
#include "harness/run/driver.hpp"
#include "harness/run/measure_names.hpp"
#include "harness/run/unread.hpp"
#include "operators/kernels/memory.hpp"

namespace splitbench {
namespace {

class AlgorithmCheck {
 public:
  using Grade = Finding::Grade;

  AlgorithmCheck(const AlgorithmEntry& algorithm, const std::vector<Value>& given)
      : algorithm_(algorithm), given_(given), parameters_(algorithm.parameters, given) {}

  Findings run() {
    use_one_blas_thread();
    Findings findings;
    const auto add = [&](const char* name, Result (AlgorithmCheck::*check)()) {
      try {
        const Result result = (this->*check)();
        findings.push_back({result.grade, name, result.detail});
      } catch (const std::exception& error) {
        findings.push_back({Grade::failed, name, fmt::format("{}, on {}", error.what(), instance_)});
      }
    };
    add("oracles", &AlgorithmCheck::oracles);
    if (findings.back().grade == Grade::failed) return findings;
    add("parameters", &AlgorithmCheck::parameters);
    add("theorem", &AlgorithmCheck::theorem);
    for (const std::string& name : algorithm_.measures) {
      if (!is_standard_measure(name)) continue;
      findings.push_back(
          {Grade::remark, "measures", "the standard " + name + " is taken in place of its own; rename that"});
    }
    if (is_compiled()) add("held results", &AlgorithmCheck::held_results);
    add("fixed point", &AlgorithmCheck::fixed_point);
    add("convergence", &AlgorithmCheck::convergence);
    std::ranges::copy(check_bounds(algorithm_, given_), std::back_inserter(findings));
    add("determinism", &AlgorithmCheck::determinism);
    add("scale", &AlgorithmCheck::scale);
    if (is_compiled()) add("allocation", &AlgorithmCheck::allocation);
    return findings;
  }

 private:
  struct Result {
    Grade grade;
    std::string detail;
  };

  // An undeclared oracle throws. This pass also finds the classes on which the hypotheses hold.
  Result oracles() {
    for (const Recipe& recipe : problem_classes()) {
      const Problem problem = build(recipe);
      try {
        Pairing pairing(problem, algorithm_, parameters_);
        for (int i = 0; i < 20; ++i) {
          pairing.method().step();
          pairing.watch_hypotheses();
        }
        if (pairing.failed_hypothesis().empty()) claimed_.push_back(recipe);
        for (const Value& value : pairing.parameters().settled()) settled_.insert(value.key);
      } catch (const Unavailable&) {
        continue;  // a class that it does not claim
      }
    }
    if (claimed_.empty())
      return {Grade::failed, "its hypotheses hold on none of the test problems, so nothing can be checked"};
    return {Grade::passed, "it keeps to " + describe_oracles(algorithm_.needs)};
  }

  Result parameters() {
    const std::string fault = unread_fault(algorithm_, parameters_);
    if (!fault.empty()) return {Grade::failed, fault};
    for (const Parameter& declared : algorithm_.parameters) settled_.erase(declared.name);
    if (settled_.empty()) return {Grade::passed, "it reads what it declares"};
    return {Grade::remark, fmt::format("it reads {}, which it does not declare, so no grid can set it",
                                       quote(*settled_.begin()))};
  }

  Result theorem() {
    if (algorithm_.has_theorem()) return {Grade::passed, "it states when it converges"};
    return {Grade::remark, fmt::format("none is stated, so its runs are unproven; give {}",
                                       is_compiled() ? ".hypotheses, or .unconditional = true"
                                                     : "hypotheses, or unconditional=True")};
  }

  Result held_results() {
    for (const Recipe& recipe : claimed_) {
      const Problem problem = build(recipe);
      const Vector reusing = point_after(problem, 200);
      if (!have_same_bits(reusing, point_after(problem, 200))) break;  // the test of determinism names that
      if (have_same_bits(reusing, point_after(problem, 200, true))) continue;
      return {Grade::failed,
              "it holds on to a result of F(x) or L(x) after its room is reused; copy it into a Vector. Seen "
              "on " +
                  instance_};
    }
    return {Grade::passed, "no result of an operator is overwritten while in use"};
  }

  Result fixed_point() {
    std::string moved_by_multipliers;
    for (Recipe recipe : claimed_) {
      if (!recipe.coupled && drift_from_solution(recipe) > 1e-9) moved_by_multipliers = instance_;
      recipe.relaxed = true;
      if (const double drift = drift_from_solution(recipe); !(drift <= 1e-9)) {
        return {Grade::failed,
                fmt::format("started at a solution, it moves away by {:.2g}, on {}", drift, instance_)};
      }
    }
    if (moved_by_multipliers.empty()) return {Grade::passed, "started at a solution, it stays"};
    return {Grade::remark,
            fmt::format("it stays at a solution only if F is zero there, as is usual for a method "
                        "whose own multipliers start at zero; it moves on {}",
                        moved_by_multipliers)};
  }

  Result convergence() {
    for (Recipe recipe : claimed_) {
      for (recipe.seed = 1; recipe.seed <= 3; ++recipe.seed) {
        const Record record = solve(recipe, "residual", budget);
        if (record.status != Status::converged) {
          return {Grade::failed,
                  fmt::format("{} ({}), on {}", record.message, name_of(record.status), instance_)};
        }
      }
    }
    return {Grade::passed,
            fmt::format("it cuts the residual by {:g} on 3 seeds of each of the {} classes that its "
                        "hypotheses admit, out of {}",
                        reduction(), claimed_.size(), problem_classes().size())};
  }

  Result determinism() {
    for (const Recipe& recipe : claimed_) {
      const Problem problem = build(recipe);
      if (!have_same_bits(point_after(problem, 5), point_after(problem, 5))) {
        return {Grade::failed,
                "two runs differ, so it keeps state between runs or draws unseeded numbers, on " + instance_};
      }
    }
    return {Grade::passed, "two runs give the same bits"};
  }

  // With a coupling, the dual variable's units are the problem's choice, and no default can know them.
  Result scale() {
    int compared = 0;
    for (Recipe recipe : claimed_) {
      const Record plain = solve(recipe, "error", budget);
      if (recipe.coupled || plain.status != Status::converged) continue;
      for (const double factor : {1e-3, 1e3}) {
        recipe.scale = factor;
        const Record scaled = solve(recipe, "error", 10 * plain.iterations + 100);
        if (scaled.status != Status::converged) {
          return {Grade::failed,
                  fmt::format("it needs {} iterations at scale 1, but {}, on {}; derive the defaults "
                              "from the operators' facts",
                              plain.iterations, scaled.message, instance_)};
        }
        ++compared;
      }
    }
    if (compared == 0) return {Grade::remark, "there is no converged run to compare with"};
    return {Grade::passed, "its defaults work with the operators times 0.001 and times 1000"};
  }

  Result allocation() {
    for (Recipe recipe : claimed_) {
      recipe.size = 24;  // Armadillo keeps up to 16 numbers without allocating
      const Problem problem = build(recipe);
      const Pairing pairing(problem, algorithm_, parameters_);
      take_steps(pairing, 10);
      // The least of several steps, as a new step size may need room for a new factorisation.
      std::int64_t least = std::numeric_limits<std::int64_t>::max();
      for (int i = 0; i < 3; ++i) {
        const std::int64_t before = allocations_so_far();
        take_steps(pairing, 3);
        least = std::min(least, allocations_so_far() - before);
      }
      if (least > 0) {
        return {Grade::remark, fmt::format("three steps allocate {} times, which slows them, on {}; make the "
                                           "temporary vectors members",
                                           least, instance_)};
      }
    }
    return {Grade::passed, "a step allocates nothing"};
  }

  Vector point_after(const Problem& problem, int steps, bool keep_all = false) const {
    struct Mode {
      explicit Mode(bool keep) { Temporaries::keep_all = keep; }
      ~Mode() { Temporaries::keep_all = false; }
    } const mode(keep_all);
    const Pairing pairing(problem, algorithm_, parameters_);
    take_steps(pairing, steps);
    return pairing.point().x;
  }

  static bool have_same_bits(const Vector& a, const Vector& b) {
    return std::ranges::equal(a, b,
                              [](double s, double t) { return s == t || (std::isnan(s) && std::isnan(t)); });
  }

  double drift_from_solution(const Recipe& recipe) {
    Problem problem = build(recipe);
    problem.start = problem.solution.value();
    const Pairing pairing(problem, algorithm_, parameters_);
    take_steps(pairing, 3);
    return norm_inf(pairing.point().x - problem.start);
  }

  Record solve(const Recipe& recipe, const std::string& measure, std::int64_t iterations) {
    const Problem problem = build(recipe);
    Pairing pairing(problem, algorithm_, parameters_);
    return drive(
        pairing,
        {.measure = measure, .tolerance = reduction(), .relative = true, .max_iterations = iterations});
  }

  Problem build(const Recipe& recipe) {
    instance_ = recipe.str();
    return recipe.build();
  }

  static void take_steps(const Pairing& pairing, int count) {
    for (int i = 0; i < count; ++i) pairing.method().step();
  }

  bool is_compiled() const { return !is_interpreted(algorithm_); }
  double reduction() const { return algorithm_.sublinear ? 0.05 : 1e-6; }

  static constexpr std::int64_t budget = 100000;

  const AlgorithmEntry& algorithm_;
  const std::vector<Value>& given_;
  Parameters parameters_;
  std::vector<Recipe> claimed_;
  std::set<std::string> settled_;
  std::string instance_;  // the one in use, for messages
};

}  // namespace

Findings check_algorithm(const AlgorithmEntry& algorithm, const std::vector<Value>& given) {
  return AlgorithmCheck(algorithm, given).run();
}

}  // namespace splitbench
