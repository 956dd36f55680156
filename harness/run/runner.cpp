#include "harness/run/runner.hpp"

#include <fmt/format.h>

#include "core/run_clock.hpp"
#include "harness/run/catalogue.hpp"
#include "harness/run/driver.hpp"
#include "harness/run/reference.hpp"
#include "harness/run/spot_check.hpp"
#include "harness/run/unread.hpp"

namespace splitbench {
namespace {

// File names are relative, so the grid's own place is part of what identifies an instance.
std::string identity_of(const Run& run) {
  std::string identity = run.problem->name + '\n' + run.problem_parameters.str();
  for (const Value& value : run.problem_parameters.values()) identity += '\n' + value.where.file;
  return identity;
}

// Saving the generators costs more than most measures, so that stops if the first iterates draw nothing.
Recording shielded_recording(const Run& run) {
  Recording recording = run.recording;
  if (run.interpreter == nullptr) return recording;
  recording.shield = [&interpreter = *run.interpreter, trials = 4, draws = false](const auto& work) mutable {
    if (!draws && trials == 0) return work();
    trials = std::max(0, trials - 1);
    draws = interpreter.without_drawing(work) || draws;
  };
  return recording;
}

}  // namespace

struct Runner::Instance {
  std::string identity;
  Problem problem;
  std::string untrue;  // what the spot check has found
  std::optional<Reference> reference;

  void spot_check() {
    if (problem.false_statement.empty()) problem.false_statement = spot_check_terms(problem);
    untrue = problem.false_statement.empty() ? spot_check_solution(problem) : problem.false_statement;
  }

  const Reference& reference_for(const Run& run) {
    const auto find = [&] { reference = find_reference(problem, run.stop.reference_seconds); };
    if (reference) return *reference;
    // Later runs get it without drawing anything, so the first must too.
    run.interpreter != nullptr ? void(run.interpreter->without_drawing(find)) : find();
    return reference.value();
  }
};

Runner::Runner() { use_one_blas_thread(); }

Runner::~Runner() = default;

// A default that is not read misleads nobody, and `check` names it.
template <class Entry>
void Runner::require_read(const Entry& entry, const Parameters& parameters, const Parameters& watched) {
  for (const std::string& name : watched.unread()) {
    if (std::ranges::find(parameters.given(), name) == parameters.given().end()) continue;
    const std::string message = unread_message(std::string("the ") + Entry::kind + ' ' + entry.name, name);
    if (!never_read_.contains(message)) never_read_[message] = !never_read(entry, parameters, {name}).empty();
    if (never_read_[message]) throw Failure(message);
  }
}

Runner::Instance& Runner::instance_for(const Run& run) {
  std::string identity = identity_of(run);
  if (!instance_ || instance_->identity != identity) {
    instance_.reset();  // first, so that two large instances are never held at once
    const Parameters watched = run.problem_parameters.watched(run.problem->parameters);
    Problem problem = completed(run.problem->build(watched));
    if (run.interpreter != nullptr) run.interpreter->hold_instance();
    require_read(*run.problem, run.problem_parameters, watched);
    instance_ = std::make_unique<Instance>(Instance{std::move(identity), std::move(problem)});
    if (!is_built_in(run.problem->source)) instance_->spot_check();
  }
  if (run.interpreter != nullptr) run.interpreter->rewind(run);
  return *instance_;
}

bool Runner::is_fit_for(const Run& run) const {
  return run.interpreter == nullptr ||
         run.interpreter->is_fit(instance_ && instance_->identity == identity_of(run));
}

Record Runner::run(const Run& run, const Observer& observer) {
  const RunClock::Watch for_stops;
  Record record;
  try {
    Instance& instance = instance_for(run);
    record.unknowns = static_cast<std::int64_t>(instance.problem.size());
    Pairing pairing(instance.problem, *run.algorithm, run.algorithm_parameters, run.route);
    pairing.describe(record);
    const Observer watcher = [&](const TracePoint& point) {
      check_in();
      if (observer) observer(point);
    };
    record = drive(pairing, run.stop, shielded_recording(run), watcher,
                   [&]() -> const Reference& { return instance.reference_for(run); });
    record.unknowns = static_cast<std::int64_t>(instance.problem.size());
    if (!record.optimum_source.empty() && instance.problem.optimum && run.problem_parameters.has("optimum")) {
      record.optimum_source = "given in the grid";
    }
    if (record.status != Status::failed)
      require_read(*run.algorithm, run.algorithm_parameters, pairing.parameters());
    if (!instance.untrue.empty()) record.message += fmt::format("; {}{}", spot_check_finds, instance.untrue);
  } catch (...) {
    record_exception(record);
  }
  return record;
}

std::shared_ptr<const Restoration> restoration_of(const Run& run) {
  use_one_blas_thread();
  try {
    return completed(run.problem->build(run.problem_parameters)).restoration;
  } catch (const std::exception&) {
    return nullptr;  // its runs have failed with the cause
  }
}

Record Runner::pair(const Run& run) {
  Record record;
  try {
    Pairing(instance_for(run).problem, *run.algorithm, run.algorithm_parameters, run.route).describe(record);
  } catch (...) {
    record_exception(record);
    record.reason = record.message;
  }
  return record;
}

}  // namespace splitbench
