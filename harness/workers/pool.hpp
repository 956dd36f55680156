// Shares a plan's runs among worker processes, and watches over them.
#pragma once

#include <functional>
#include <map>

#include "core/caller.hpp"
#include "harness/plan/plan.hpp"

namespace splitbench {

struct Resources {
  std::size_t jobs = 1;
  double memory = infinity;  // bytes, for all workers together
};

/// The plan's run of that number, with what it is to record.
using RunSource = std::function<Run(std::size_t run)>;
/// By the runs' numbers.
using RunRecords = std::map<std::size_t, Record>;
using RecordSink = std::function<void(RunRecords records)>;

/// Passes each run's record to `finished`, in no fixed order, together with those that are ready at the same
/// time. Calls `tick` ten times a second.
void run_in_workers(const Plan& plan, const std::vector<std::size_t>& runs, const Resources& resources,
                    const RunSource& make_run, const RecordSink& finished, const std::function<void()>& tick);

}  // namespace splitbench
