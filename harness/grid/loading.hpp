// The key `load` of a grid, which names files that declare algorithms and problems.
#pragma once

#include "harness/host/host.hpp"

namespace splitbench {

/// The full paths of the files that `names` lists. Throws InputError.
std::vector<std::filesystem::path> files_to_load(const Value& names);

/// With the host's own files, and then those of `names`, which may be null. Throws InputError.
Catalogue load_entries(const Host& host, const Value* names);

}  // namespace splitbench
