// Everything that a run's result depends on. Labels, order, tables and figures are not among it.
#pragma once

#include <array>
#include <map>

#include "harness/plan/plan.hpp"
#include "harness/store/coverage.hpp"

namespace splitbench {

/// Digests. `settings` says which run this is; the others say whether a stored result still holds.
struct RunKey {
  std::string settings;  // names, resolved parameters, route and stop rule
  std::string data;      // the contents of the problem's files
  std::string problem_source, algorithm_source, shared_source;
  std::string measure_source;  // the stop measure's; empty for a run from a store of format 1

  /// One digest of all but the settings.
  std::string inputs() const;
  bool operator==(const RunKey&) const = default;
};

/// The values as a JSON object.
std::string to_json(const Parameters& parameters);

/// Of a plan's runs, by their numbers. A command needs each many times, so they are made once.
class Keys {
 public:
  /// Reads each data file once. Throws InputError for one that cannot be read.
  explicit Keys(const Plan& plan);

  RunKey of(std::size_t run) const;
  /// What the run is to record: not its stop measure, nor one that cannot apply to it.
  const Coverage& coverage(std::size_t run) const { return kinds_[runs_[run].kind].coverage; }
  /// The same, and what else of `held` is current and can be recorded again beside it.
  Coverage coverage(std::size_t run, const Coverage& held) const;

  /// Throws OutputError if a file of this run was written to since it was read, for then the run's
  /// result may not belong to its key.
  void require_unchanged_data(const Run& run) const;

 private:
  struct DataFile {
    std::string contents, stamp;
  };

  // All but the settings is common to the runs with one problem, data, algorithm and stop measure.
  struct Kind {
    RunKey key;
    Coverage coverage;
  };
  struct Entry {
    std::array<char, 32> settings;
    std::size_t kind;
  };

  const std::string& fingerprint(const std::string& file);
  template <class Declared>
  const std::string& fingerprint(const Declared& entry, const Run& run);
  std::string algorithm_fingerprint(const Run& run);
  std::string digest_data(const Run& run);
  Kind kind_of(const Run& run, std::string data);

  std::map<std::filesystem::path, DataFile> data_;
  std::map<std::string, std::string> sources_;   // by file, or by kind and name
  std::map<std::string, std::string> measures_;  // by name
  std::string shared_, references_;
  std::vector<Kind> kinds_;
  std::vector<Entry> runs_;
};

}  // namespace splitbench
