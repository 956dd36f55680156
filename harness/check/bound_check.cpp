#include "harness/check/bound_check.hpp"

#include <fmt/format.h>

#include "harness/check/instances.hpp"
#include "harness/run/driver.hpp"
#include "measures/bound_source.hpp"
#include "operators/monotone/affine.hpp"
#include "operators/monotone/proximal.hpp"

namespace splitbench {
namespace {

using Settings = std::vector<Value>;

struct Specimen {
  std::string name;
  Problem problem;
};

// Every method converges fast on the well conditioned classes, and keeps any bound that falls slowly. These
// are the worst cases of the known theorems, with L = 1 and a second scale w.
void add_hard_instances(double w, std::vector<Specimen>& all) {
  const auto add = [&](const char* name, const arma::mat& M, const Vector& q, const Vector& start,
                       OperatorPtr A = nullptr) {
    all.push_back(
        {fmt::format("{}, with w = {:g}", name, w),
         completed(
             {.F = affine(matrix(M), q), .A = std::move(A), .start = start, .solution = Vector(q.n_elem)})});
  };
  const arma::mat turn{{0, 1}, {-1, 0}};
  add("rotations at the rates 1 and w", arma::kron(arma::mat{{1, 0}, {0, w}}, turn), Vector(4), {0, 0, 1, 0});
  add("a rotation plus w·I", turn + w * arma::eye(2, 2), Vector(2), {1, 0});
  add("the matrix diag(1, w)", {{1, 0}, {0, w}}, Vector(2), {0, 1});
  add("½x² + w·y on y ≥ 0", {{1, 0}, {0, 0}}, {0, w}, {0, 1}, nonnegative(2));
}

std::vector<Specimen> specimens() {
  std::vector<Specimen> all;
  for (const Recipe& recipe : problem_classes()) all.push_back({recipe.str(), recipe.build()});
  for (const double w : {0.9, 0.3, 0.1, 0.03, 0.005}) add_hard_instances(w, all);
  return all;
}

// Each flag and choice changed alone, and then each real default made smaller.
std::vector<Settings> alternatives(const AlgorithmEntry& algorithm, const Settings& given,
                                   const Record& record) {
  std::vector<Settings> all;
  const auto add = [&](const std::string& name, const Value::Data& data) {
    if (std::ranges::count(given, name, &Value::key) == 0) all.emplace_back(given).push_back({name, data});
  };
  for (const Parameter& declared : algorithm.parameters) {
    for (const std::string& choice : declared.choices) add(declared.name, choice);
    if (declared.type != Parameter::Type::flag) continue;
    for (const bool flag : {false, true}) add(declared.name, flag);
  }
  for (const Parameter& declared : algorithm.parameters) {
    const auto derived = std::ranges::find(record.derived, declared.name, &Value::key);
    const Value* value = derived != record.derived.end() ? &*derived : std::get_if<Value>(&declared.fallback);
    if (declared.type != Parameter::Type::real || value == nullptr || !value->is_number()) continue;
    for (const double share : {0.5, 0.1}) {
      if (declared.domain.contains(share * value->real())) add(declared.name, share * value->real());
    }
  }
  return all;
}

Record watched_run(const AlgorithmEntry& algorithm, const Settings& settings, const Problem& problem) {
  try {
    Pairing pairing(problem, algorithm, Parameters(algorithm.parameters, settings));
    Stop stop{.tolerance = 1e-9, .relative = true, .max_iterations = 0};
    const Recording recording{.measures = {"bounded", "bound"}, .every = 1};
    if (Record start = drive(pairing, stop, recording); !bound_source::applies(start.bound_source))
      return start;
    stop.max_iterations = 300;
    return drive(pairing, stop, recording);
  } catch (const Unavailable&) {
    return {};
  }
}

// After a step, as at the start many a bound holds by definition.
bool was_compared(const Record& record) {
  const std::vector<double>&bounded = record.recorded[0].values, &bound = record.recorded[1].values;
  for (std::size_t k = 1; k < std::min(bounded.size(), bound.size()); ++k) {
    if (std::isfinite(bounded[k]) && std::isfinite(bound[k])) return true;
  }
  return false;
}

Finding check_bound(const AlgorithmEntry& algorithm, const AlgorithmEntry::StatedBound& bound, Settings given,
                    const std::vector<Specimen>& problems) {
  const std::string name = "bound " + bound.name;
  if (algorithm.bounds.size() > 1) {
    std::erase_if(given, [](const Value& value) { return value.key == "bound"; });
    given.push_back({"bound", bound.name});
  }
  int admitted = 0, kept = 0;
  for (const auto& [instance, problem] : problems) {
    Record record = watched_run(algorithm, given, problem);
    std::string change;
    for (const Settings& other : alternatives(algorithm, given, record)) {
      if (bound_source::applies(record.bound_source) ||
          record.bound_source.starts_with(bound_source::failure))
        break;
      record = watched_run(algorithm, other, problem);
      change = fmt::format(" and {} = {}", other.back().key, other.back().str());
    }
    const std::string_view source = record.bound_source;
    if (source.starts_with(bound_source::failure))
      return {Finding::Grade::failed, name,
              fmt::format("{}, on {}", source.substr(bound_source::failure.size()), instance)};
    if (!bound_source::breach(source).empty()) {
      return {Finding::Grade::failed, name,
              fmt::format("it breaks {} at {}, on {}{}", bound.statement, bound_source::breach(source),
                          instance, change)};
    }
    admitted += bound_source::applies(source) ? 1 : 0;
    kept += bound_source::applies(source) && was_compared(record) ? 1 : 0;
  }
  if (admitted == 0)
    return {Finding::Grade::remark, name,
            "its conditions admit none of the test problems, so it is untested"};
  if (kept == 0) {
    return {
        Finding::Grade::failed, name,
        fmt::format("its two sides are never numbers together, on the {} problems that its conditions admit",
                    admitted)};
  }
  return {
      Finding::Grade::passed, name,
      fmt::format("it holds on the {} problems that its conditions admit, out of {}", kept, problems.size())};
}

}  // namespace

Findings check_bounds(const AlgorithmEntry& algorithm, const std::vector<Value>& given) {
  Findings findings;
  if (algorithm.bounds.empty()) return findings;
  const std::vector<Specimen> problems = specimens();
  for (const AlgorithmEntry::StatedBound& bound : algorithm.bounds)
    findings.push_back(check_bound(algorithm, bound, given, problems));
  return findings;
}

}  // namespace splitbench
