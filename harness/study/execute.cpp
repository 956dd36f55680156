#include "harness/study/execute.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/run/driver.hpp"
#include "harness/store/precedence.hpp"
#include "harness/study/ownership.hpp"
#include "harness/study/progress.hpp"
#include "harness/study/recording_check.hpp"
#include "harness/study/replay.hpp"
#include "harness/study/tabulate.hpp"
#include "problems/readers/notes.hpp"

namespace splitbench {
namespace {

// Runs that crashed come last, so that a method that hangs does not hold up the others a second time.
std::vector<std::size_t> in_running_order(std::vector<Survey::Due> due) {
  std::stable_partition(due.begin(), due.end(),
                        [](const auto& each) { return each.reason.kind != Reason::Kind::retry; });
  std::vector<std::size_t> runs(due.size());
  std::ranges::transform(due, runs.begin(), &Survey::Due::run);
  return runs;
}

// No more workers than runs, nor than copies of the largest instance fit in memory.
Resources fitted(Resources resources, const Plan& plan, const std::vector<std::size_t>& runs) {
  double largest = 1;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (i > 0 && plan.instance(runs[i]) == plan.instance(runs[i - 1])) continue;
    const Run run = plan.run(runs[i]);
    if (run.problem->bytes) largest = std::max(largest, run.problem->bytes(run.problem_parameters));
  }
  const auto wanted = static_cast<double>(std::min(resources.jobs, runs.size()));
  resources.jobs = static_cast<std::size_t>(std::clamp(resources.memory / largest, 1.0, wanted));
  return resources;
}

void run_and_store(const Study& study, const std::vector<std::size_t>& runs,
                   const std::map<std::size_t, Coverage>& held, const RunOptions& options, double asked,
                   Store& store) {
  const Resources resources = fitted(options.resources, study.plan, runs);
  Invocation invocation = start_invocation(resources.jobs, options.shard ? options.shard->str() : "");
  store.save(invocation);
  std::size_t done = 0;
  std::size_t failed = 0;
  Progress progress;
  RecordingMeter meter(study.plan);
  Replay replay(study.plan);
  const auto coverage_of = [&](std::size_t index) {
    return held.contains(index) ? study.keys.coverage(index, held.at(index)) : study.keys.coverage(index);
  };
  const auto make_run = [&](std::size_t index) {
    Run run = study.plan.run(index);
    run.recording = coverage_of(index).recording();
    return run;
  };
  const auto as_stored = [&](std::size_t index, Record record) {
    const Run run = study.plan.run(index);
    study.keys.require_unchanged_data(run);
    StoredRun stored =
        make_stored_run(run, study.keys.of(index), coverage_of(index), std::move(record), invocation.id);
    stored.finished = std::max(stored.finished, asked);  // this machine's clock may be behind
    return stored;
  };
  const auto keep = [&](RunRecords&& records) {
    std::vector<StoredRun> finished;
    for (auto& [index, record] : records) {
      replay.note(index, record);
      finished.push_back(as_stored(index, std::move(record)));
    }
    // On a network file system it is the commit that takes time, so runs that end together share one.
    store.together([&] {
      for (const StoredRun& run : finished) store.save(run);
    });
    done += finished.size();
    for (const StoredRun& run : finished) {
      failed += is_fault(run.record.status) ? 1 : 0;
      if (done < runs.size()) meter.add(run.record);
    }
  };
  const auto show = [&](const std::string& task) {
    std::string line = fmt::format("{}: {} of {} done, {} failed", study.name(), done, runs.size(), failed);
    if (done > 0) {
      const double left =
          progress.seconds() * static_cast<double>(runs.size() - done) / static_cast<double>(done);
      line += fmt::format(", about {} left", format_duration(left));
    }
    progress.show(task.empty() ? line : fmt::format("{}; {} is under way", line, task));
  };
  const auto add_facts = [&](Provenance facts) {
    invocation.provenance = std::move(facts);
    store.save(invocation);
  };
  bool has_announced = false;
  const auto hear = [&](std::size_t index, const Message& message) {
    using Kind = Message::Kind;
    if (message.kind == Kind::news) return add_facts(study.plan.grid().interpreter()->facts_in(message.body));
    progress.clear();
    if (message.kind != Kind::task) {
      caller().write(message.kind == Kind::out ? Caller::Stream::out : Caller::Stream::error, message.body);
    } else if (!std::exchange(has_announced, true)) {
      warn(fmt::format(
          "{}: {} looks for the solution of {}, off the methods' clocks; other instances may need one too",
          study.name(), message.body, study.plan.problem(index).label));
    }
  };
  run_in_workers(study.plan, runs, resources, {make_run, keep, show, hear});
  if (const std::string differing = replay.differing_runs(resources); !differing.empty())
    add_facts({{not_repeatable, differing}});
}

Survey survey_files(const Study& study, const std::vector<std::size_t>& runs,
                    const std::vector<std::filesystem::path>& files) {
  Survey found;
  read_stores(files, [&](const std::vector<Store*>& stores) { found = survey(study, runs, stores); });
  return found;
}

void warn_of_origins(const Study& study, const Survey& found) {
  if (!found.other_versions.empty()) {
    warn(fmt::format("{}: warning: stored runs were made with other versions: {}; --fresh repeats them",
                     study.name(), fmt::join(found.other_versions, ", ")));
  }
  if (!found.not_repeatable.empty()) {
    warn(fmt::format(
        "{}: warning: rows are not repeatable, and depend on more than their settings: a new process "
        "got other numbers for {}. Seed every random generator, and keep no state between runs",
        study.name(), fmt::join(found.not_repeatable, ", ")));
  }
}

bool print_outcome(const Study& study, const Survey& outcome) {
  std::vector<std::string> counts;
  for (const auto& [status, count] : outcome.statuses)
    counts.push_back(fmt::format("{} {}", count, name_of(status)));
  if (!counts.empty()) say(fmt::format("{}: {}", study.name(), fmt::join(counts, ", ")));
  for (const std::string& fault : outcome.faults) warn(study.name() + ": " + fault);
  if (const std::size_t more = outcome.count_faults() - outcome.faults.size(); more > 0) {
    warn(fmt::format("{}: {} more failed or crashed", study.name(), more));
  }
  if (outcome.disagreements > 0) {
    warn(fmt::format("{}: warning: {} diverged though proven, such as {}; {}", study.name(),
                     readers::counted(outcome.disagreements, "run"), outcome.first_disagreement,
                     disagreement));
  }
  if (outcome.untrue > 0) {
    warn(fmt::format("{}: warning: in {}, the problem is not as it is stated, such as {}", study.name(),
                     readers::counted(outcome.untrue, "run"), outcome.first_untrue));
  }
  warn_of_origins(study, outcome);
  return outcome.faults.empty();
}

}  // namespace

bool run_due(const Study& study, const RunOptions& options) {
  const DistinctRuns distinct(study);
  const std::vector<std::size_t> runs = distinct.of(options.shard.value_or(Shard{}));
  Store store(options.store(study), Store::Access::write);
  // A shard need not repeat what an earlier merge has brought in. It keeps that store open only briefly.
  const auto with_stores = [&](const auto& work) {
    std::vector<std::filesystem::path> merged;
    if (options.shard) merged.push_back(ResultsFolder(options.out, study.name()).store());
    read_stores(merged, [&](std::vector<Store*> stores) {
      stores.insert(stores.begin(), &store);
      work(stores);
    });
  };
  double asked = 0;
  Survey found;
  with_stores([&](const std::vector<Store*>& stores) {
    asked = moment_after(stores);
    if (!options.fresh) found = survey(study, runs, stores);
  });
  std::vector<std::size_t> stale;  // their copies in other stores have the same keys, and must not come back
  for (const Survey::Due& each : found.due) {
    if (each.reason.kind == Reason::Kind::stale) stale.push_back(each.run);
  }
  const std::vector<std::size_t> due = options.fresh ? runs : in_running_order(std::move(found.due));
  store.together([&] {
    request_runs(study, runs, asked, options.fresh, store);
    request_runs(study, stale, asked, true, store);
    if (options.shard) store.save(distinct.state(*options.shard, due.empty()));
  });
  say(fmt::format("{}{}: {}, {} stored, {} to run", study.name(),
                  options.shard ? ", shard " + options.shard->str() : "",
                  readers::counted(runs.size(), "run"), runs.size() - due.size(), due.size()));
  if (!due.empty()) run_and_store(study, due, found.held, options, asked, store);
  if (!options.shard) return true;
  store.save(distinct.state(*options.shard, true));
  with_stores([&](const std::vector<Store*>& stores) { found = survey(study, runs, stores); });
  return print_outcome(study, found);
}

std::filesystem::path RunOptions::store(const Study& study) const {
  const ResultsFolder folder(out, study.name());
  return shard ? folder.store(*shard) : folder.store();
}

void request_runs(const Study& study, const std::vector<std::size_t>& runs, double moment, bool fresh,
                  Store& store) {
  store.together([&] {
    for (const std::size_t run : runs) {
      const RunKey key = study.keys.of(run);
      store.save(Request{key.settings, key.inputs(), moment, fresh ? moment : 0, study.keys.coverage(run)});
    }
  });
}

void preview(const Study& study, const RunOptions& options,
             const std::vector<std::filesystem::path>& stores) {
  const std::vector<std::size_t> runs = DistinctRuns(study).of(options.shard.value_or(Shard{}));
  const Survey found = options.fresh ? survey(study, runs, {}) : survey_files(study, runs, stores);
  for (const Survey::Due& due : found.due) {
    say(fmt::format("{}: {}", describe_run(study.plan, due.run),
                    options.fresh ? "--fresh" : due.reason.words));
  }
  say(fmt::format("{}: {}, {} stored, {} would run", study.name(), readers::counted(runs.size(), "run"),
                  runs.size() - found.due.size(), found.due.size()));
  warn_of_origins(study, found);
}

bool execute(const Study& study, const RunOptions& options) {
  const bool sound = run_due(study, options);
  return options.shard ? sound : write_reports(study, options.out);
}

void require_stored_runs(const Study& study, const std::filesystem::path& out) {
  const ResultsFolder folder(out, study.name());
  const std::vector<std::size_t> runs = DistinctRuns(study).of();
  std::vector<Survey::Due> missing;
  std::size_t outdated = 0;
  for (const Survey::Due& due : survey_files(study, runs, {folder.store()}).due) {
    if (due.reason.kind == Reason::Kind::missing) missing.push_back(due);
    if (due.reason.kind == Reason::Kind::outdated || due.reason.kind == Reason::Kind::stale) ++outdated;
  }
  if (!missing.empty()) {
    throw InputError(
        {study.plan.grid().file.string()},
        fmt::format("{} lacks {} of {}, such as {} ({}); use `splitbench {}` first", folder.store().string(),
                    missing.size(), readers::counted(runs.size(), "run"),
                    describe_run(study.plan, missing[0].run), missing[0].reason.words,
                    folder.shard_stores().empty() ? "run" : "run` or `splitbench merge"));
  }
  if (outdated > 0) {
    warn(fmt::format(
        "{}: warning: other source or another compiler made {} of {}; `splitbench run` would repeat them",
        study.name(), outdated, readers::counted(runs.size(), "run")));
  }
}

bool write_reports(const Study& study, const std::filesystem::path& out) {
  const ResultsFolder folder(out, study.name());
  Store store(folder.store(), Store::Access::read);
  if (std::error_code absent; store.lost_timings())
    std::filesystem::remove(folder.path() / "time.json", absent);
  const bool sound = print_outcome(study, survey(study, DistinctRuns(study).of(), {&store}));
  take_over_reports(study.plan.grid(), folder.path());
  Report::Outcome outcome;
  store.together([&] { outcome = study.report.write(stored_results(study.plan, study.keys, store), out); });
  for (const std::string& message : outcome.messages)
    (outcome.complete ? say : warn)(study.name() + ": " + message);
  return sound && outcome.complete;
}

}  // namespace splitbench
