// A grid file, read and checked: which problems, which algorithms, when to stop.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "harness/grid/axis.hpp"
#include "harness/host/host.hpp"
#include "harness/run/run.hpp"

namespace splitbench {

/// One name of a [[problem]] or [[algorithm]] table, with the table's keys that apply to it.
template <class Entry>
struct Family {
  const Entry* entry = nullptr;
  std::size_t table = 0;
  std::string label;
  std::vector<Axis> axes;  // every key, also those with one value, in the file's order
  Location where;
};

inline constexpr std::size_t shard_limit = 10000;

/// The [slurm] table.
struct Cluster {
  std::size_t shards = 16, cpus = 1;
  double memory = 0;                 // bytes for each task; 0 if the grid leaves it to Slurm
  std::vector<std::string> options;  // for sbatch
};

struct Grid {
  std::filesystem::path file;
  std::string name, text, title, description;
  Value document;
  std::vector<Family<ProblemEntry>> problems;
  std::vector<Family<AlgorithmEntry>> algorithms;
  std::vector<Axis> stop;
  std::optional<double> hang_seconds;  // how long a run may give no sign of life
  std::optional<Recording> recording;  // the [record] table
  Cluster cluster;
  Catalogue catalogue;
  std::vector<std::string> measures;  // all that it may name

  /// Null if all its problems and algorithms are compiled.
  Interpreter* interpreter() const;
};

/// The document alone. Throws InputError.
Grid open_grid(const std::filesystem::path& file);
/// The same for a grid that is in no file. `file` gives it its name and the folder of its paths, and `text`
/// is what reports show of it.
Grid open_grid(const std::filesystem::path& file, std::string text, Value values);

/// Of an opened grid, whose files of `load` it runs. Throws InputError. The keys table, figure and published
/// are left to the report.
Grid read_grid(Grid grid, const Host& host);
inline Grid read_grid(const std::filesystem::path& file) { return read_grid(open_grid(file), Host()); }

/// The stop rule with these keys of [stop] set. Throws InputError, but leaves the measure's name unchecked.
Stop make_stop(const std::vector<Value>& given);

/// The key `route`, which an [[algorithm]] takes beside its parameters.
const Parameter& route_parameter();
Route route_named(const Value& name);

/// Bytes, from "500M" or "8G". Throws InputError.
double read_memory(const Value& amount);

}  // namespace splitbench
