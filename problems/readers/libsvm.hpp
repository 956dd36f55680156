// The LIBSVM and SVMlight format: a line for each sample, "target index:value index:value ...".
#pragma once

#include "problems/readers/samples.hpp"
#include "problems/readers/source.hpp"

namespace splitbench::readers {

/// Whether one of the first lines is a number followed by an index and a colon.
bool is_libsvm(const Source& source);

/// Indices count from 1, or from 0 if the file has an index 0, as scikit-learn's files do.
Samples read_libsvm(const Source& source);

}  // namespace splitbench::readers
