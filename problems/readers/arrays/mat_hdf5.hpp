// MAT-files of version 7.3, which are HDF5 with MATLAB's classes as attributes.
#pragma once

#include "problems/readers/arrays/mat_node.hpp"

namespace splitbench::readers {

/// Only for a child process: a damaged file can crash HDF5, and nothing is closed. Throws Failure.
void visit_mat_hdf5(const std::string& path, const VisitMatNode& visit);

}  // namespace splitbench::readers
