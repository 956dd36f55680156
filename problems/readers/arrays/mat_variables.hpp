// The variables of a MAT-file, which is read in a child process. Faults are thrown as Failure: "is damaged".
#pragma once

#include "problems/readers/arrays/array_file.hpp"
#include "problems/readers/arrays/numbers.hpp"

namespace splitbench::readers {

/// Fields and the entries of cells are variables too: "Problem.A", "C{2,3}". Those of large cells are left
/// out.
std::vector<Variable> mat_variables(const std::string& path, std::size_t limit = byte_limit);

/// By any name that MATLAB has for it, whether it is listed or not.
std::optional<Variable> mat_variable(const std::string& path, const std::string& name);

struct MatArray {
  Element element;
  std::string values;
  std::string rows, starts;  // of a sparse one, as 32 bits without a sign
  std::string columns;       // in place of the starts, in version 4
};

MatArray mat_array(const std::string& path, const std::string& name);

}  // namespace splitbench::readers
