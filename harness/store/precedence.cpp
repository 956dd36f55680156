#include "harness/store/precedence.hpp"

#include <algorithm>

#include "harness/store/due.hpp"

namespace splitbench {
namespace {

double last_wanted(const StoredRun& run, const Request& request) {
  return run.key.inputs() == request.inputs ? std::max(run.finished, request.asked) : run.finished;
}

// Among runs with one key; the greater is the better. Of crashes, the last says the most.
auto merit_of(const StoredRun& run, const Request& request) {
  const bool crashed = run.record.status == Status::crashed;
  return std::tuple(!crashed, crashed ? run.finished : 0, !why_due(run.key, request.coverage, run),
                    run.record.status != Status::failed, !ended_by_machine(run.record), run.coverage.size());
}

}  // namespace

bool ended_by_machine(const Record& record) {
  return record.status == Status::crashed || record.status == Status::time_limit ||
         was_reference_cut_short(record);
}

bool is_forgotten(const StoredRun& run, const Request& request) { return run.finished < request.forgotten; }

bool supersedes(const StoredRun& run, const StoredRun& held, const Request& request) {
  if (run.key != held.key) return last_wanted(run, request) > last_wanted(held, request);
  return merit_of(run, request) > merit_of(held, request);
}

std::optional<StoredRun> prevailing_run(const std::string& settings, const Coverage& wanted,
                                        const std::vector<Store*>& stores) {
  if (stores.size() == 1) return stores.front()->find(settings);
  Request request{settings};
  for (Store* store : stores) request.join(store->request(settings));
  request.coverage = wanted;
  std::optional<StoredRun> best;
  for (Store* store : stores) {
    std::optional<StoredRun> run = store->find(settings);
    if (!run || is_forgotten(*run, request)) continue;
    if (!best || supersedes(*run, *best, request)) best = std::move(run);
  }
  return best;
}

double moment_after(const std::vector<Store*>& stores) {
  double moment = seconds_since_1970();
  for (Store* store : stores) moment = std::max(moment, store->last_moment() + 1e-3);
  return moment;
}

}  // namespace splitbench
