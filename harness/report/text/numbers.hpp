// Numbers as a table prints them.
#pragma once

#include <string>

namespace splitbench::report {

/// A measured value to `digits` significant digits, trailing zeros kept: 3.20, 0.0125, 8.92e-7, 12345.
std::string significant(double value, int digits);

/// A setting, in full: 0.1, 50, 1e-6.
std::string shortest(double value);

}  // namespace splitbench::report
