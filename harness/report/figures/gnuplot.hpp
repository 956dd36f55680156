// Runs gnuplot on a script.
#pragma once

#include <map>
#include <string>

#include "harness/report/figures/script.hpp"

namespace splitbench::report {

struct Images {
  std::map<std::string, std::string> files;  // by name: all of them, or none
  std::string problem;                       // why there are none
};

/// Draws in a temporary folder, so that a failure leaves no half-written image behind.
Images run_gnuplot(const Script& script);

}  // namespace splitbench::report
