// The names of measures: the registry's, and those that algorithms and problems declare as their own.
#pragma once

#include "harness/run/catalogue.hpp"
#include "harness/run/run.hpp"

namespace splitbench {

/// Sorted.
std::vector<std::string> measure_names(const Catalogue& catalogue = {});

/// An interpreted problem need not list its measures. So if `known` lacks one of `asked`, this builds the
/// instance and adds what it has. If it cannot be built, all are taken to be known, and its runs say why.
void learn_measures(const ProblemEntry& problem, const Parameters& parameters,
                    const std::vector<Value>& asked, std::vector<std::string>& known);

/// The value's text. Throws InputError for an unknown name, and for a stop that does not tend to 0.
const std::string& measure_named(const Value& name, const std::vector<std::string>& known = measure_names());
const std::string& stop_measure_named(const Value& name,
                                      const std::vector<std::string>& known = measure_names());

/// Whether the registry computes it, and no method's own is used.
bool is_standard_measure(const std::string& measure);
/// False if it is known before the run that the measure does not apply to it.
bool may_apply(const std::string& measure, const Run& run);

/// Whether it tends to 0 at a solution, as one that is not in the registry is taken to.
bool vanishes(const std::string& measure);
/// Whether its greater values are the better ones.
bool is_maximised_measure(const std::string& measure);
/// "error (max norm)", "step size".
std::string title_of(const std::string& measure);

}  // namespace splitbench
