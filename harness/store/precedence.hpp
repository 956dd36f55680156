// Which of several stores' results for one run counts. `merge` keeps that one, and `run` judges that one,
// so that they never disagree on what is missing.
#pragma once

#include "harness/store/store.hpp"

namespace splitbench {

/// Such an end says more of the machine than of the method, so another result does not contradict it.
bool ended_by_machine(const Record& record);

/// Whether a later --fresh, in whichever store, has asked for another result.
bool is_forgotten(const StoredRun& run, const Request& request);

/// Of runs with other data or code, the one that was last made or asked for wins. Of equal ones the one that
/// is held stays, unless it failed or the machine ended it, or the other has what was last asked for, or has
/// recorded more.
bool supersedes(const StoredRun& run, const StoredRun& held, const Request& request);

/// The run with these settings that a merge of the stores would keep, once a command has asked for `wanted`.
/// It comes without its trace.
std::optional<StoredRun> prevailing_run(const std::string& settings, const Coverage& wanted,
                                        const std::vector<Store*>& stores);

/// The time, or if the stores know of a later one, a moment after that: machines' clocks differ.
double moment_after(const std::vector<Store*>& stores);

}  // namespace splitbench
