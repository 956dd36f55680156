// Fingerprints of the code that a run depends on.
#pragma once

#include <string>

namespace splitbench {

/// "commit", "dirty", "version", "compiler" or "flags". Empty if the build left no such fact.
std::string build_fact(const std::string& name);

/// The fingerprint of the code that every run uses.
std::string shared_fingerprint();

/// The fingerprint of the code between the harness and an interpreted entry.
std::string bindings_fingerprint();

/// The fingerprint of an algorithm's or problem's `source`. For a file that the build did not fingerprint
/// it is that of the executable and its own libraries, which changes too often but never too seldom.
std::string source_fingerprint(const std::string& file);

}  // namespace splitbench
