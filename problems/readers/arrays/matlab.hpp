// MAT-files of versions 4 to 7.3, as MATLAB, Octave and SciPy write them.
#pragma once

#include <memory>

#include "problems/readers/arrays/array_file.hpp"

namespace splitbench::readers {

/// Null if `bytes` are no MAT-file. `on_disk` says that the file `name` holds just these bytes.
std::unique_ptr<ArrayFile> open_matlab(std::string_view bytes, const std::string& name, std::size_t limit,
                                       bool on_disk);

}  // namespace splitbench::readers
