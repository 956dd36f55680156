#include "harness/cluster/slurm.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>

#include "core/files.hpp"
#include "harness/cluster/scheduler.hpp"
#include "harness/host/host.hpp"
#include "harness/store/merge.hpp"
#include "harness/store/precedence.hpp"
#include "harness/study/progress.hpp"
#include "problems/readers/notes.hpp"

namespace splitbench {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

fs::path slurm_folder(const Study& study, const fs::path& out) {
  return fs::absolute(ResultsFolder(out, study.name()).path() / "slurm");
}

// Slurm expands % in the whole path of a log, unless that holds a backslash, which it then takes as an
// escape.
std::string log_option(const fs::path& folder, const std::string& pattern) {
  const char special = folder.string().find('\\') == std::string::npos ? '%' : '\\';
  std::string option = "--output=";
  for (const char c : folder.string()) option.append(c == special ? 2 : 1, c);
  return option + '/' + pattern;
}

// The jobs of one submission, each noted as soon as Slurm has it.
class Submission {
 public:
  // The file comes first: sbatch can fail, or be killed, after Slurm has taken the job.
  Submission(const Study& study, const fs::path& out) : study_(study), file_(jobs_file(study, out)) {
    write_file(file_, "");
    write_file(file_.parent_path() / "cluster", default_cluster() + '\n');
  }

  /// Returns the job's id.
  std::string add(const std::string& name, const std::string& commands, const Words& options) {
    const fs::path script = file_.parent_path() / name;
    write_file(script, "#!/bin/sh\n" + commands);
    Words words{"--nodes=1", "--ntasks=1", "--open-mode=append", "--job-name=splitbench-" + study_.name(),
                "--chdir=" + script.parent_path().string()};
    // A job can wait only for jobs of its own cluster.
    if (!cluster_.empty()) words.push_back("--clusters=" + cluster_);
    for (const Words* more : {&study_.plan.grid().cluster.options, &options})
      words.insert(words.end(), more->begin(), more->end());
    words.push_back(script.string());
    const std::optional<Job> job = sbatch(words);
    if (!job) {
      throw OutputError(fmt::format("sbatch did not accept {}{}", script.string(),
                                    lines_.empty() ? "" : "; submit again when the jobs above have ended"));
    }
    cluster_ = job->cluster;
    lines_ += job->str() + '\n';
    write_file(file_, lines_);
    return job->id;
  }

 private:
  const Study& study_;
  fs::path file_;
  std::string cluster_, lines_;
};

// "1-3,7".
std::string task_list(const std::vector<std::size_t>& tasks) {
  Words ranges;
  for (std::size_t first = 0, last = 0; first < tasks.size(); first = ++last) {
    while (last + 1 < tasks.size() && tasks[last + 1] == tasks[last] + 1) ++last;
    ranges.push_back(first == last ? std::to_string(tasks[first])
                                   : fmt::format("{}-{}", tasks[first], tasks[last]));
  }
  return fmt::format("{}", fmt::join(ranges, ","));
}

void submit_jobs(const Study& study, const fs::path& out, const std::vector<std::size_t>& due_shards,
                 std::size_t shards, const Host& host, const Words& task_options) {
  const std::size_t limit = array_limit();
  if (limit == 0) {
    throw InputError(
        "--slurm needs job arrays, and this cluster's MaxArraySize or max_array_tasks allows none; "
        "use --shard and merge");
  }
  // Slurm limits a task's number, so each array counts from an offset.
  std::map<std::size_t, std::vector<std::size_t>> arrays;
  for (const std::size_t shard : due_shards)
    arrays[(shard - 1) / limit * limit].push_back((shard - 1) % limit + 1);

  const fs::path folder = slurm_folder(study, out);
  const std::string program = shell_command(host.program());
  const std::string grid = fs::absolute(study.plan.grid().file);
  const std::string root = fs::absolute(out);
  Words run{"run", grid, "--out", root};
  run.insert(run.end(), task_options.begin(), task_options.end());
  Submission submission(study, out);
  // After any end of the arrays, so that the runs of a cancelled task are merged too.
  std::string dependency = "--dependency=afterany";
  for (const auto& [offset, tasks] : arrays) {
    const std::string array = submission.add(
        offset == 0 ? "shard.sh" : fmt::format("shard-{}.sh", offset),
        fmt::format("exec {} {} --shard \"$(({} + SLURM_ARRAY_TASK_ID))/{}\"\n", program, shell_command(run),
                    offset, shards),
        {"--array=" + task_list(tasks), fmt::format("--cpus-per-task={}", study.plan.grid().cluster.cpus),
         log_option(folder, offset == 0 ? "shard-%a.log" : fmt::format("shard-{}+%a.log", offset))});
    dependency += ':' + array;
    say(fmt::format("{}: job {} runs {} of {}", study.name(), array, tasks.size(),
                    readers::counted(shards, "shard")));
  }
  const std::string last =
      submission.add("merge.sh",
                     fmt::format("{0} {1}\nmerged=$?\n{0} {2} && exit $merged\n", program,
                                 shell_command({"merge", root, "--out", root, "--only", study.name()}),
                                 shell_command({"report", grid, "--out", root})),
                     {dependency, log_option(folder, "merge.log")});
  say(fmt::format("{}: job {} then merges and reports; the logs are in {}", study.name(), last,
                  folder.lexically_normal().string()));
}

// The tasks to come start with empty stores, so the number of shards may change between submissions.
bool absorb_shards(const ResultsFolder& folder, Store& store, bool fresh) {
  const std::vector<fs::path> files = folder.shard_stores();
  Words stamps(files.size());
  std::ranges::transform(files, stamps.begin(), stamp_of_database);
  const Merged merged = merge_stores(files, store);
  if (!fresh && !merged.conflicts.empty()) {
    for (const std::string& conflict : merged.conflicts) warn(conflict);
    warn("nothing is submitted; remove the stores in conflict, or use --fresh");
    return false;
  }
  store.flush();
  for (std::size_t i = 0; i < files.size(); ++i) {
    const StoreLock lock(files[i]);
    if (stamp_of_database(files[i]) != stamps[i]) continue;  // its newest runs wait for the next merge
    fs::remove(files[i]);
    remove_journals(files[i]);
  }
  return true;
}

// The ids of the last submission's jobs, by the name that reaches their cluster from here.
std::map<std::string, Words> submitted_jobs(const fs::path& file) {
  std::string home;
  std::getline(std::ifstream(file.parent_path() / "cluster"), home);
  if (!home.empty() && home == default_cluster()) home.clear();
  std::map<std::string, Words> jobs;
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    if (const auto job = Job::read(line)) jobs[job->cluster.empty() ? home : job->cluster].push_back(job->id);
  }
  if (jobs.empty()) jobs[home] = {};
  return jobs;
}

void require_ended_jobs(const Study& study, const fs::path& out) {
  const fs::path file = jobs_file(study, out);
  if (!file_exists(file)) return;
  const Location grid{study.plan.grid().file.string()};
  for (const auto& [cluster, ids] : submitted_jobs(file)) {
    const std::optional<Words> queue = squeue(cluster, "%F %Z");
    if (!queue) {
      throw InputError(grid,
                       "squeue failed, so this grid's earlier jobs may still be in the queue, and nothing is "
                       "submitted; try again, or if they have ended, remove " +
                           file.lexically_normal().string());
    }
    for (const std::string& line : *queue) {
      const std::string id = line.substr(0, line.find(' '));
      const fs::path working_folder = line.substr(std::min(id.size() + 1, line.size()));
      std::error_code absent;
      // A job whose id never reached us is known by its folder.
      const bool ours =
          std::ranges::count(ids, id) > 0 || fs::equivalent(working_folder, file.parent_path(), absent);
      if (!ours) continue;
      throw InputError(
          grid,
          fmt::format("job {0} of this grid is still in Slurm's queue; wait for it, or `scancel {1}{0}`", id,
                      cluster.empty() ? "" : "--clusters=" + cluster + ' '));
    }
  }
}

}  // namespace

fs::path jobs_file(const Study& study, const fs::path& out) { return slurm_folder(study, out) / "jobs"; }

void check_slurm(const Study& study, const fs::path& out) {
  if (!has_sbatch()) {
    throw InputError("--slurm needs sbatch, which is not on the PATH; without Slurm, use --shard and merge");
  }
  require_ended_jobs(study, out);
}

bool submit(const Study& study, const RunOptions& options, const Host& host) {
  const ResultsFolder folder(options.out, study.name());
  const DistinctRuns distinct(study);
  const std::size_t shards = std::min(study.plan.grid().cluster.shards, distinct.size());
  require_ended_jobs(study, options.out);  // another command may have submitted before this one had the lock
  std::optional<StoreLock> lock(folder.store());
  std::vector<std::size_t> tasks;
  std::size_t due = 0;
  {
    Store store(folder.store(), Store::Access::write);
    if (!absorb_shards(folder, store, options.fresh)) return false;
    store.together([&] {
      request_runs(study, distinct.of(), moment_after({&store}), options.fresh, store);
      for (Shard shard{1, shards}; shard.number <= shards; ++shard.number) {
        const std::size_t count = survey(study, distinct.of(shard), {&store}).due.size();
        count > 0 ? tasks.push_back(shard.number) : store.save(distinct.state(shard, true));
        due += count;
      }
    });
  }
  say(fmt::format("{}: {}, {} stored, {} to run", study.name(), readers::counted(distinct.size(), "run"),
                  distinct.size() - due, due));
  if (tasks.empty()) return write_reports(study, options.out);
  lock.reset();  // the tasks read the store from other machines
  const auto& [jobs, memory] = options.slurm.value();
  Words task_options{"--jobs", jobs.empty() ? std::to_string(study.plan.grid().cluster.cpus) : jobs};
  if (!memory.empty()) task_options.insert(task_options.end(), {"--memory", memory});
  submit_jobs(study, options.out, tasks, shards, host, task_options);
  return true;
}

}  // namespace splitbench
