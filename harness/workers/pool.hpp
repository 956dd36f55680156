// Shares a plan's runs among worker processes, and watches over them.
#pragma once

#include <functional>
#include <map>

#include "core/caller.hpp"
#include "harness/plan/plan.hpp"
#include "harness/workers/channel.hpp"

namespace splitbench {

struct Resources {
  std::size_t jobs = 1;
  double memory = infinity;  // bytes, for all workers together
};

/// By the runs' numbers.
using RunRecords = std::map<std::size_t, Record>;

/// All but the first two may be left out.
struct Orders {
  /// The plan's run of that number, with what it is to record.
  std::function<Run(std::size_t run)> make_run;
  /// Gets each run's record, in no fixed order, together with those that are ready at the same time.
  std::function<void(RunRecords records)> finished;
  /// Called ten times a second, with a SideTask that is under way, if any.
  std::function<void(const std::string& task)> tick;
  /// Told of a run's messages before its record: what it prints, its side tasks and its news.
  std::function<void(std::size_t run, const Message& message)> hear;
  bool apart = false;  // see Worker
};

/// Throws Interrupted. The workers are gone by the time that is caught.
void run_in_workers(const Plan& plan, const std::vector<std::size_t>& runs, const Resources& resources,
                    const Orders& orders);

}  // namespace splitbench
