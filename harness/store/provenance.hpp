// Who measured: the program, its libraries and the machine.
#pragma once

#include <string>
#include <vector>

namespace splitbench {

/// (what, value).
using Provenance = std::vector<std::pair<std::string, std::string>>;

/// version, commit, dirty, compiler, flags, libraries, BLAS kernel and processor.
Provenance current_provenance();

}  // namespace splitbench
