// What `run` and `report` do with one study. The caller has checked its stores and holds their lock.
#pragma once

#include "harness/study/survey.hpp"
#include "harness/workers/pool.hpp"

namespace splitbench {

struct RunOptions {
  std::filesystem::path out;
  Resources resources;
  bool fresh = false;
  std::optional<Shard> shard;
  bool dry = false;

  /// What each task's command line gets after --jobs and --memory; nothing for the grid's own.
  struct Slurm {
    std::string jobs, memory;
  };
  std::optional<Slurm> slurm;

  /// The store that this command writes to.
  std::filesystem::path store(const Study& study) const;
};

/// Prints each run that is due, with the reason. Writes nothing.
void preview(const Study& study, const RunOptions& options, const std::vector<std::filesystem::path>& stores);

/// Carries out and stores the runs that are due. False if this is a shard, and a run failed or crashed.
bool run_due(const Study& study, const RunOptions& options);

/// Carries out and stores the runs that are due, and unless this is a shard, writes the reports.
/// False if a run failed or crashed, or a report is incomplete.
bool execute(const Study& study, const RunOptions& options);

/// Throws InputError unless every run is stored, with all that the grid records. A run made by other code
/// passes, with a warning.
void require_stored_runs(const Study& study, const std::filesystem::path& out);

/// Prints how the runs ended and writes the reports. Returns what execute() does.
bool write_reports(const Study& study, const std::filesystem::path& out);

/// Notes that these runs were asked for at that moment. If `fresh`, that forgets their earlier results, here
/// and in every store that is merged with this one.
void request_runs(const Study& study, const std::vector<std::size_t>& runs, double moment, bool fresh,
                  Store& store);

}  // namespace splitbench
