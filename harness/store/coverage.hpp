// What a run records beside its stop measure, and with which code. It is no part of the run's key, since a
// run that has recorded more serves as well.
#pragma once

#include <map>

#include "harness/store/datum.hpp"

namespace splitbench {

struct Coverage {
  std::map<std::string, std::string> measures;  // each with the fingerprint of its source
  bool solution = false;
  std::int64_t every = 0;
  std::string references;  // the reference methods' fingerprint; of a stored run, only if it called on them

  Recording recording() const;
  /// How many things it records.
  std::size_t size() const { return measures.size() + (solution ? 1 : 0); }
  bool operator==(const Coverage&) const = default;
};

/// All but `references`, as lines of text: "every 10", "solution", "measure FINGERPRINT NAME".
Datum to_datum(const Coverage& coverage);
void from_datum(const Datum& datum, Coverage& coverage);

/// Whether a record's optimum_source, solution_source or message tells of a reference run, even a vain one.
inline bool names_reference(const std::string& text) { return text.find("reference run") != text.npos; }
bool called_on_reference(const Record& record);
bool was_reference_cut_short(const Record& record);

/// Whether two runs ended alike, whatever they recorded and however long they took.
bool same_outcome(const Record& one, const Record& other);

}  // namespace splitbench
