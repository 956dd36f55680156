// MAT-files of version 4: matrices one after another, each behind five integers and a name.
#pragma once

#include "problems/readers/arrays/mat_node.hpp"

namespace splitbench::readers {

/// There is no signature, so this asks whether the first five integers make sense.
bool is_mat_4(std::string_view bytes);

/// Throws Failure unless the sizes agree with the file's.
void visit_mat_4(std::string_view bytes, const VisitMatNode& visit);

}  // namespace splitbench::readers
