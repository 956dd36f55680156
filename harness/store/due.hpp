// Whether a stored run serves a grid, and if it does not, why.
#pragma once

#include "harness/store/store.hpp"

namespace splitbench {

struct Reason {
  enum class Kind {  // the graver first
    missing,   // there is nothing to report: no run, one on other data, or not all that the grid records
    outdated,  // other code made it
    stale,     // it read something that has changed since, which its key does not show
    retry      // another try may end otherwise
  };

  Kind kind;
  std::string words;  // "not stored", "the algorithm's source changed"
};

/// `key` and `wanted` are what a run would have if it were made now.
std::optional<Reason> why_due(const RunKey& key, const Coverage& wanted, const StoredRun& stored);

}  // namespace splitbench
