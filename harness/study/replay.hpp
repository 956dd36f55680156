// A test that interpreted entries give the same numbers again, which unseeded draws and hidden state prevent.
#pragma once

#include "harness/workers/pool.hpp"

namespace splitbench {

/// The name, among an invocation's facts, of what the test has found.
inline constexpr const char* not_repeatable = "not repeatable";

class Replay {
 public:
  explicit Replay(const Plan& plan) : plan_(plan) {}

  /// Of each entry it keeps the last run, as that has the most neighbours behind it.
  void note(std::size_t run, const Record& record);

  /// Makes the first steps of those runs again, in new workers. Names the runs that differ, if any.
  std::string differing_runs(const Resources& resources) const;

 private:
  struct Mark {
    std::size_t run;
    TracePoint point;
    double first_measure;
  };

  const Plan& plan_;
  std::map<const void*, Mark> marks_;  // by entry
};

}  // namespace splitbench
