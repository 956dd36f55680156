// `solve` as a function, for the command line and for Python: one run, in this process and with no store.
#pragma once

#include "harness/library/settings.hpp"
#include "harness/run/catalogue.hpp"
#include "harness/run/run.hpp"

namespace splitbench {

/// It must not outlive its catalogue.
class SingleRun {
 public:
  /// Throws InputError for an unknown name.
  SingleRun(const Catalogue& catalogue, const std::string& problem, const std::string& algorithm);

  /// Checks all that can be known before the run, and prints how its files were read. Throws InputError.
  Run checked() const;

 private:
  const Catalogue& catalogue_;
  const ProblemEntry& problem_;
  const AlgorithmEntry& algorithm_;

 public:
  Assignments settings;
  std::vector<Value> stop;  // keys of [stop]
  std::string route;
  std::vector<std::string> recorded;  // each may be several names, with commas
};

/// Shows its progress if it takes long. Throws only Interrupted.
Record solve(const Run& run);

}  // namespace splitbench
