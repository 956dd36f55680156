#include "harness/library/grids.hpp"

#include <deque>

#include "harness/cluster/slurm.hpp"
#include "harness/study/tabulate.hpp"
#include "harness/workers/machine.hpp"

namespace splitbench {
namespace {

// The stores that the command reads.
std::vector<std::filesystem::path> stores_of(const Study& study, const RunOptions& options) {
  const ResultsFolder folder(options.out, study.name());
  std::vector<std::filesystem::path> stores;
  if (options.slurm) stores = folder.shard_stores();
  stores.push_back(options.store(study));
  if (options.shard) stores.push_back(folder.store());
  return stores;
}

}  // namespace

bool run_grids(std::vector<Grid> grids, const Host& host, const RunOptions& options,
               const std::function<void(const Results&)>& take) {
  const std::vector<Study> studies = load_studies(std::move(grids), host, [&](const Grid& grid) {
    const bool on_nodes = options.slurm && grid.cluster.memory > 0 && options.slurm->memory.empty();
    return on_nodes ? usable_share * grid.cluster.memory : options.resources.memory;
  });
  for (const Study& study : studies) {
    if (options.slurm && !options.dry) check_slurm(study, options.out);
    for (const std::filesystem::path& store : stores_of(study, options)) {
      // A shard only reads the merged store.
      const bool writes = !options.dry && (options.slurm || store == options.store(study));
      if (writes) StoreLock::require_free(store);
      verify_store(store);
    }
  }
  if (options.dry) {
    for (const Study& study : studies) preview(study, options, stores_of(study, options));
    return true;
  }
  std::deque<StoreLock> locks;
  for (const Study& study : studies)
    locks.emplace_back(options.slurm ? jobs_file(study, options.out) : options.store(study));
  bool sound = true;
  for (const Study& study : studies) {
    sound &= options.slurm ? submit(study, options, host) : execute(study, options);
    if (take) {
      Store store(options.store(study), Store::Access::read);
      store.together([&] { take(stored_results(study.plan, study.keys, store)); });
    }
    locks.pop_front();
  }
  if (!options.shard) write_index(options.out);
  return sound;
}

bool report_grids(std::vector<Grid> grids, const Host& host, const std::filesystem::path& out) {
  const std::vector<Study> studies =
      load_studies(std::move(grids), host, [](const Grid&) { return std::nullopt; });
  for (const Study& study : studies) {
    const std::filesystem::path store = ResultsFolder(out, study.name()).store();
    StoreLock::require_free(store);
    verify_store(store);
    require_stored_runs(study, out);
  }
  bool sound = true;
  for (const Study& study : studies) {
    const StoreLock lock(ResultsFolder(out, study.name()).store());
    sound &= write_reports(study, out);
  }
  write_index(out);
  return sound;
}

}  // namespace splitbench
