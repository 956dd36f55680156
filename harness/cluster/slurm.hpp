// Hands a grid to Slurm: a job array of shards, and a job after it that merges and reports.
#pragma once

#include "harness/study/execute.hpp"

namespace splitbench {

/// Lists the jobs of the last submission. Its StoreLock is the right to submit.
std::filesystem::path jobs_file(const Study& study, const std::filesystem::path& out);

/// Throws InputError if there is no sbatch, or jobs of an earlier submission may still be queued.
void check_slurm(const Study& study, const std::filesystem::path& out);

/// Submits the shards that have runs due; with none, writes the reports at once.
/// The caller holds the lock of jobs_file(), and not the store's.
/// Returns what execute() does. Throws OutputError if sbatch refuses.
bool submit(const Study& study, const RunOptions& options, const Host& host);

}  // namespace splitbench
