// Carries out runs in this process, one at a time.
#pragma once

#include <functional>
#include <memory>

#include "harness/run/run.hpp"

namespace splitbench {

/// Told of iteration 0, and then between steps about ten times a second.
using Observer = std::function<void(const TracePoint&)>;

/// Keeps the last problem instance, so that consecutive runs on it build it once.
class Runner {
 public:
  Runner();
  ~Runner();

  /// Throws only Interrupted: whatever goes wrong is the record's status.
  Record run(const Run& run, const Observer& observer = {});
  /// False if what earlier runs have left behind in an interpreter could change this one.
  bool is_fit_for(const Run& run) const;

  /// The route, the theory and the derived defaults alone; no step is taken.
  Record pair(const Run& run);

 private:
  struct Instance;
  Instance& instance_for(const Run& run);
  /// Throws Failure for a given parameter that was not read, and that no variant reads.
  template <class Entry>
  void require_read(const Entry& entry, const Parameters& parameters, const Parameters& watched);

  std::unique_ptr<Instance> instance_;
  std::map<std::string, bool> never_read_;  // the verdicts so far
};

struct Restoration;

/// The images of a run's problem, for which it builds the instance. Null if it has none, or cannot be built.
std::shared_ptr<const Restoration> restoration_of(const Run& run);

}  // namespace splitbench
