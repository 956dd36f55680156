#include "harness/store/merge.hpp"

#include <fmt/format.h>

#include "harness/store/precedence.hpp"

namespace splitbench {
namespace {

std::string outcome_of(const Record& record) {
  const std::string measure = record.measure ? fmt::format(" at {}", *record.measure) : "";
  return fmt::format("{} after {} iterations{}", name_of(record.status), record.iterations, measure);
}

// Another reference run gives a stop another optimum, and a failure may have had an outside cause.
bool contradicts(const StoredRun& run, const StoredRun& held) {
  if (run.key != held.key || ended_by_machine(run.record) || ended_by_machine(held.record)) return false;
  const Coverage &ours = run.coverage, &theirs = held.coverage;
  if (!ours.references.empty() && !theirs.references.empty() && ours.references != theirs.references)
    return false;
  const bool failed = run.record.status == Status::failed || held.record.status == Status::failed;
  return !failed && !same_outcome(run.record, held.record);
}

// Judged by the newest shard: earlier ones may belong to another split of the grid.
std::vector<std::string> missing_shards(const std::vector<ShardState>& shards) {
  const ShardState& newest = *std::ranges::max_element(shards, {}, &ShardState::updated);
  std::vector<std::string> states(static_cast<std::size_t>(newest.count), "is missing");
  for (const ShardState& shard : shards) {
    if (shard.count != newest.count) continue;
    states.at(static_cast<std::size_t>(shard.number - 1)) = shard.plan != newest.plan
                                                                ? "was run on another version of the grid"
                                                                : (shard.complete ? "" : "is unfinished");
  }
  std::vector<std::string> messages;
  for (std::size_t i = 0; i < states.size(); ++i) {
    if (!states[i].empty()) messages.push_back(fmt::format("shard {}/{} {}", i + 1, newest.count, states[i]));
  }
  return messages;
}

// Returns the runs that the source's last command counted on, unaware of an earlier --fresh elsewhere.
std::vector<RunKey> merge_runs(Store& source, const std::filesystem::path& file, Store& target,
                               Merged& merged) {
  std::vector<RunKey> left_out;
  source.for_each_run([&](const StoredRun& run) {
    const Request request = target.request(run.key.settings);
    if (is_forgotten(run, request)) {
      if (run.key.inputs() == request.inputs && source.request(run.key.settings).asked > request.forgotten)
        left_out.push_back(run.key);
      return;
    }
    const std::optional<StoredRun> held = target.find(run.key.settings);
    const bool taken = !held || supersedes(run, *held, request);
    if (taken) {
      target.save(run);
      ++merged.added;
    }
    if (held && contradicts(run, *held)) {
      merged.conflicts.push_back(fmt::format(
          "conflicting results for {} {:.200} on {} {:.200}: {} has {}, but the result {} has {}",
          run.algorithm, run.algorithm_parameters, run.problem, run.problem_parameters, file.string(),
          outcome_of(run.record), taken ? "that it replaces" : "kept", outcome_of(held->record)));
    }
  });
  return left_out;
}

bool lacks_any(Store& store, const std::vector<RunKey>& keys) {
  return std::ranges::any_of(keys, [&](const RunKey& key) {
    const std::optional<StoredRun> held = store.find(key.settings);
    return !held || held->key != key;
  });
}

// The target keeps nothing of a source that changes meanwhile.
void copy_from(const std::filesystem::path& file, Store& target, const std::function<void(Store&)>& copy) {
  Store source(file, Store::Access::read);
  target.together([&] { source.together([&] { copy(source); }); });
}

}  // namespace

Merged merge_stores(const std::vector<std::filesystem::path>& sources, Store& target) {
  // All requests come first, so that the order of the sources does not decide between their runs.
  for (const std::filesystem::path& file : sources) {
    copy_from(file, target, [&](Store& source) {
      source.for_each_request([&](const Request& request) { target.save(request); });
    });
  }
  Merged merged;
  bool sharded = false;
  std::map<std::filesystem::path, std::vector<RunKey>> left_out;
  for (const std::filesystem::path& file : sources) {
    copy_from(file, target, [&](Store& source) {
      for (const Invocation& invocation : source.invocations()) target.save(invocation);
      left_out[file] = merge_runs(source, file, target, merged);
      for (const ShardState& shard : source.shards()) {
        target.save(shard);
        sharded = true;
      }
    });
  }
  if (sharded) merged.missing = missing_shards(target.shards());
  for (const auto& [file, keys] : left_out) {
    if (!lacks_any(target, keys)) continue;
    merged.missing.push_back(file.lexically_normal().string() +
                             " has runs that a --fresh elsewhere has forgotten; repeat them with --fresh");
  }
  return merged;
}

}  // namespace splitbench
