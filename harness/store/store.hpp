// The finished runs of one grid, in one SQLite file. docs/large-grids.md describes its tables.
#pragma once

#include "harness/store/database.hpp"
#include "harness/store/keys.hpp"
#include "harness/store/provenance.hpp"

namespace splitbench {

inline constexpr std::int64_t store_format = 1;

struct StoredRun {
  RunKey key;
  std::string problem, problem_parameters, algorithm, algorithm_parameters;  // the parameters in JSON
  std::string requested_route, stop_measure;
  double tolerance = 0, max_seconds = 0;
  std::int64_t relative = 0, max_iterations = 0;
  std::string session;
  double finished = 0;  // seconds since 1970
  Record record;
};

StoredRun make_stored_run(const Run& run, RunKey key, Record record, std::string session);

/// One command that made runs.
struct Session {
  std::string id, host;
  double started = 0;
  std::int64_t jobs = 1;
  std::string shard;  // "2/3", or empty
  Provenance provenance;
};

Session start_session(std::size_t jobs, std::string shard);

/// How far a shard has come. `plan` is a digest of the settings of the whole grid's runs.
struct ShardState {
  std::int64_t number = 0, count = 0;
  std::string plan;
  bool complete = false;
  double updated = 0;  // set when it is stored
};

class Store {
 public:
  enum class Access { read, write };

  /// For writing, creates the file if there is none; the caller holds its StoreLock.
  /// Throws InputError for a file that is no store or of a newer format.
  Store(const std::filesystem::path& file, Access access);
  ~Store();
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;

  /// Reads everything, and throws InputError if the file or any run in it is damaged.
  void verify();

  /// Without its trace.
  std::optional<StoredRun> find(const std::string& settings);
  Trace trace(const std::string& settings);
  void for_each_run(const std::function<void(const StoredRun&)>& visit);
  /// Replaces the run with the same settings. It survives a kill as soon as this returns.
  void save(const StoredRun& run);
  void forget(const std::string& settings);

  std::vector<Session> sessions();
  void save(const Session& session);
  std::vector<ShardState> shards();
  /// Keeps the newer of two states of one shard.
  void save(const ShardState& shard);

  /// Waits until all that was saved is on the disk.
  void flush() { database_.execute("PRAGMA wal_checkpoint(FULL)"); }

  /// Many reads or writes as one, which is faster.
  void together(const std::function<void()>& work) { database_.transaction(work); }

 private:
  StoredRun read_run(const Database::Row& row);

  Database database_;
  Access access_;
};

}  // namespace splitbench
