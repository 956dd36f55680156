#include "harness/store/merge.hpp"

#include <fmt/format.h>

namespace splitbench {
namespace {

// Such an end says more of the machine than of the method, so another result does not contradict it.
bool ended_by_machine(const Record& record) {
  return record.status == Status::crashed || record.status == Status::time_limit;
}

std::string without_timings(Record record) {
  record.seconds = record.setup_seconds = 0;
  record.trace.clear();
  return encode_record(record);
}

std::string outcome_of(const Record& record) {
  const std::string measure = record.measure ? fmt::format(" at {}", *record.measure) : "";
  return fmt::format("{} after {} iterations{}", name_of(record.status), record.iterations, measure);
}

bool supersedes(const StoredRun& run, const StoredRun& held) {
  if (run.key != held.key) return run.finished > held.finished;
  if (held.record.status != Status::crashed)
    return ended_by_machine(held.record) && !ended_by_machine(run.record);
  return run.record.status != Status::crashed || run.finished > held.finished;
}

bool contradicts(const StoredRun& run, const StoredRun& held) {
  return run.key == held.key && !ended_by_machine(run.record) && !ended_by_machine(held.record) &&
         without_timings(run.record) != without_timings(held.record);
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

void merge_runs(Store& source, const std::filesystem::path& file, Store& target, Merged& merged) {
  source.for_each_run([&](const StoredRun& run) {
    const std::optional<StoredRun> held = target.find(run.key.settings);
    if (!held || supersedes(run, *held)) {
      target.save(run);
      ++merged.added;
    } else if (contradicts(run, *held)) {
      merged.conflicts.push_back(fmt::format(
          "conflicting results for {} {:.200} on {} {:.200}: {} has {}, but the result kept has {}",
          run.algorithm, run.algorithm_parameters, run.problem, run.problem_parameters, file.string(),
          outcome_of(run.record), outcome_of(held->record)));
    }
  });
}

}  // namespace

Merged merge_stores(const std::vector<std::filesystem::path>& sources, Store& target) {
  Merged merged;
  bool sharded = false;
  for (const std::filesystem::path& file : sources) {
    Store source(file, Store::Access::read);
    target.together([&] {
      for (const Invocation& invocation : source.invocations()) target.save(invocation);
      merge_runs(source, file, target, merged);
      for (const ShardState& shard : source.shards()) {
        target.save(shard);
        sharded = true;
      }
    });
  }
  if (sharded) merged.missing = missing_shards(target.shards());
  return merged;
}

}  // namespace splitbench
