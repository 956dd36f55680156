// Sets a plan against its stores: which runs are due, and why.
#pragma once

#include "harness/store/due.hpp"
#include "harness/store/file_system.hpp"
#include "harness/store/folder.hpp"
#include "harness/store/lock.hpp"
#include "harness/study/study.hpp"

namespace splitbench {

/// Such an end gives exit status 1; a method that merely does not converge is a result.
inline bool is_fault(Status status) { return status == Status::failed || status == Status::crashed; }

/// The plan's runs, each only once however often the grid asks for it.
class DistinctRuns {
 public:
  explicit DistinctRuns(const Study& study);

  /// In the grid's order. Shards are dealt in the order of the runs' digests, so they are equal in size,
  /// mix cheap runs with dear ones, and do not change when the grid is reordered.
  std::vector<std::size_t> of(const Shard& shard = {}) const;
  std::size_t size() const { return by_digest_.size(); }
  ShardState state(const Shard& shard, bool complete) const;

 private:
  std::vector<std::size_t> by_digest_;
  std::string digest_;
};

struct Survey {
  struct Due {
    std::size_t run;
    Reason reason;
  };

  std::vector<Due> due;
  std::map<std::size_t, Coverage> held;    // what a due run has recorded, if a repeat should keep that
  std::map<Status, std::size_t> statuses;  // of the runs that have a record
  std::vector<std::string> faults;         // the first few that failed or crashed, with the cause
  std::size_t disagreements = 0;           // runs that are proven, and diverged
  std::string first_disagreement;
  std::size_t untrue = 0;  // runs on an instance that fails its spot check
  std::string first_untrue;
  /// Of the commands that made the interpreted runs: see Interpreter::Changes and Replay.
  std::set<std::string> other_versions, not_repeatable;

  std::size_t count_faults() const;
};

/// A run is due unless a merge of the stores would hold it with its present key and all that the grid
/// records, nothing that it read has changed, and it has no fault that may be the outside world's.
Survey survey(const Study& study, const std::vector<std::size_t>& runs, const std::vector<Store*>& stores);

/// Calls `work` with those of the files that exist, and again if a writer has spoilt what it
/// read. One that cannot be read while another command uses it is left out, with a warning.
void read_stores(const std::vector<std::filesystem::path>& files,
                 const std::function<void(const std::vector<Store*>&)>& work);

/// Throws InputError for a store that is corrupt or of another format. One that is missing passes, and so
/// does one that read_stores() would leave out.
void verify_store(const std::filesystem::path& file);

}  // namespace splitbench
