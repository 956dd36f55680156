#include "harness/study/survey.hpp"

#include <fmt/format.h>

#include <deque>

#include "harness/run/spot_check.hpp"
#include "harness/store/digest.hpp"
#include "harness/store/precedence.hpp"
#include "harness/study/replay.hpp"

namespace splitbench {
namespace {

constexpr std::size_t faults_named = 10;

class Surveyor {
 public:
  Surveyor(const Study& study, const std::vector<Store*>& stores) : study_(study), stores_(stores) {
    if (interpreter_ == nullptr) return;
    for (Store* store : stores) {
      for (Invocation& invocation : store->invocations())
        facts_[invocation.id] = std::move(invocation.provenance);
    }
  }

  void add(std::size_t index) {
    const RunKey key = study_.keys.of(index);
    const Coverage& wanted = study_.keys.coverage(index);
    const std::optional<StoredRun> best = prevailing_run(key.settings, wanted, stores_);
    if (!best) return result.due.push_back({index, {Reason::Kind::missing, "not stored"}});
    std::optional<Reason> reason = why_due(key, wanted, *best);
    std::optional<Reason> outside = outside_cause(index, *best);
    if (outside && (!reason || outside->kind < reason->kind)) reason = std::move(outside);
    if (reason) {
      result.due.push_back({index, std::move(*reason)});
      if (best->key == key && !is_fault(best->record.status) && best->coverage.size() > 0)
        result.held[index] = best->coverage;
    }
    count(index, best->record);
  }

  Survey result;

 private:
  // A user's code may depend on more than its key shows.
  std::optional<Reason> outside_cause(std::size_t index, const StoredRun& stored) {
    const ProblemEntry& problem = *study_.plan.problem(index).entry;
    const AlgorithmEntry& algorithm = *study_.plan.algorithm(index).entry;
    if (is_interpreted(problem) || is_interpreted(algorithm)) {
      if (const std::string& input = changed_input(stored.invocation); !input.empty())
        return Reason{Reason::Kind::stale, input};
    }
    if (stored.record.status == Status::failed &&
        !(is_built_in(problem.source) && is_built_in(algorithm.source)))
      return Reason{Reason::Kind::retry, "it failed last time"};
    return std::nullopt;
  }

  const std::string& changed_input(const std::string& invocation) {
    const auto [known, is_new] = changed_inputs_.try_emplace(invocation);
    if (!is_new) return known->second;
    const Interpreter::Changes changes = interpreter_->changes_since(facts_[invocation]);
    result.other_versions.insert(changes.versions.begin(), changes.versions.end());
    for (const auto& [name, value] : facts_[invocation]) {
      if (name == not_repeatable) result.not_repeatable.insert(value);
    }
    return known->second = changes.input;
  }

  void count(std::size_t index, const Record& record) {
    ++result.statuses[record.status];
    const auto described = [&] { return describe_run(study_.plan, index); };
    if (record.status == Status::diverged && record.theory == Theory::proven && result.disagreements++ == 0)
      result.first_disagreement = described();
    if (const std::size_t found = record.message.find(spot_check_finds);
        found != std::string::npos && result.untrue++ == 0)
      result.first_untrue = described() + ": " + record.message.substr(found);
    if (is_fault(record.status) && result.faults.size() < faults_named)
      result.faults.push_back(fmt::format("{} {}: {}", described(), name_of(record.status), record.message));
  }

  const Study& study_;
  const std::vector<Store*>& stores_;
  Interpreter* interpreter_ = study_.plan.grid().interpreter();
  std::map<std::string, Provenance> facts_;            // by invocation
  std::map<std::string, std::string> changed_inputs_;  // likewise
};

}  // namespace

DistinctRuns::DistinctRuns(const Study& study) {
  std::vector<std::pair<std::string, std::size_t>> runs;
  runs.reserve(study.plan.size());
  for (std::size_t i = 0; i < study.plan.size(); ++i) runs.emplace_back(study.keys.of(i).settings, i);
  std::ranges::sort(runs);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (i > 0 && runs[i].first == runs[i - 1].first) continue;
    by_digest_.push_back(runs[i].second);
    digest_ = digest({digest_, runs[i].first});
  }
}

std::vector<std::size_t> DistinctRuns::of(const Shard& shard) const {
  std::vector<std::size_t> runs;
  for (std::size_t i = shard.number - 1; i < size(); i += shard.count) runs.push_back(by_digest_[i]);
  std::ranges::sort(runs);
  return runs;
}

ShardState DistinctRuns::state(const Shard& shard, bool complete) const {
  return {static_cast<std::int64_t>(shard.number), static_cast<std::int64_t>(shard.count), digest_, complete};
}

std::size_t Survey::count_faults() const {
  std::size_t count = 0;
  for (const auto& [status, runs] : statuses) count += is_fault(status) ? runs : 0;
  return count;
}

Survey survey(const Study& study, const std::vector<std::size_t>& runs, const std::vector<Store*>& stores) {
  Survey result;
  const auto work = [&] {
    Surveyor surveyor(study, stores);
    for (const std::size_t index : runs) {
      check_in();
      surveyor.add(index);
    }
    result = std::move(surveyor.result);
  };
  stores.empty() ? work() : stores.front()->together(work);
  return result;
}

void read_stores(const std::vector<std::filesystem::path>& files,
                 const std::function<void(const std::vector<Store*>&)>& work) {
  for (int tries = 1;; ++tries) {
    std::deque<Store> stores;
    std::vector<Store*> opened;
    for (const std::filesystem::path& file : files) {
      try {
        if (file_exists(file)) opened.push_back(&stores.emplace_back(file, Store::Access::read));
      } catch (const StoreInUse& error) {
        warn(fmt::format("warning: the runs of a store are not counted: {}", error.what()));
      }
    }
    try {
      work(opened);
      for (const Store& store : stores) store.require_unchanged();
      return;
    } catch (const StoreInUse&) {
      if (tries == 5) throw;
    }
  }
}

void verify_store(const std::filesystem::path& file) try {
  if (!file_exists(file)) return;
  Store store(file, Store::Access::read);
  store.together([&] { store.verify(); });
} catch (const StoreInUse&) {
  return;  // the command that uses it has verified it
}

}  // namespace splitbench
