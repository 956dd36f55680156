// What the harness knows of a problem. Authors of problems include problems/problem.hpp instead.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "core/parameters.hpp"
#include "core/registry.hpp"

namespace splitbench {

struct Problem;

struct ProblemEntry {
  static constexpr const char* kind = "problem";

  std::string name, summary, citation;
  std::vector<Parameter> parameters;
  /// About how many bytes a run on this instance takes, so that a grid is refused before it allocates.
  std::function<double(const Parameters&)> bytes;
  /// Throws InputError for parameters that disagree and for bad files. Called before anything runs.
  std::function<void(const Parameters&)> validate;
  /// The files that structured parameters name. Their contents are part of a run's key.
  std::function<std::vector<std::filesystem::path>(const Parameters&)> files;
  std::function<Problem(const Parameters&)> build;
  /// Made of the user's own data: it has no default instance, so "*" and `pairs` leave it out.
  bool needs_data = false;
  /// Whether a greater objective is the better one in reports. If empty, it is not.
  std::function<bool(const Parameters&)> maximises;
  /// The names in its Problem::measures, so that a grid is checked before any problem is built.
  std::vector<std::string> measures;
  std::string source;
  std::string language = "C++";
};

using Problems = Registry<ProblemEntry>;

}  // namespace splitbench
