#include "harness/report/data/naming.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "harness/report/data/seeds.hpp"

namespace splitbench::report {
namespace {

// The algorithms' or the problems' half of a grid.
struct Side {
  Column label, name;
  Columns parameters;
  std::size_t Results::Origin::*table;
  Columns pooled;  // the seeds, which are not among the parameters
};

bool is_axis(const Frame& frame, Row row, Column column) {
  const std::vector<std::size_t>& axes = frame.results().origin(row).axes;
  return std::ranges::find(axes, column) != axes.end();
}

// The rows of each combination that the grid spells out: a table, a name and a value on each axis.
std::vector<Rows> split_into_variants(const Frame& frame, const Rows& rows, const Side& side) {
  std::map<std::pair<std::size_t, std::vector<Cell>>, Rows> found;
  for (const Row row : rows) {
    std::vector<Cell> key{frame.key(row, side.name)};
    for (const Column parameter : side.parameters) {
      if (is_axis(frame, row, parameter)) key.push_back(frame.key(row, parameter));
    }
    found[{frame.results().origin(row).*side.table, std::move(key)}].push_back(row);
  }
  std::vector<Rows> variants;
  variants.reserve(found.size());
  for (auto& variant : found) variants.push_back(std::move(variant.second));
  return variants;
}

// The variant's value in a column, or none if it changes from run to run.
Cell constant_of(const Frame& frame, const Rows& variant, Column column) {
  const Cell first = frame.key(variant.front(), column);
  return std::ranges::all_of(variant, [&](Row row) { return frame.key(row, column) == first; }) ? first
                                                                                                : Cell();
}

std::set<std::vector<Cell>> seeds_of(const Frame& frame, const Rows& variant, const Side& side) {
  std::set<std::vector<Cell>> all;
  for (const Row row : variant) {
    std::vector<Cell> seeds;
    for (const Column seed : side.pooled) seeds.push_back(frame.key(row, seed));
    all.insert(std::move(seeds));
  }
  return all;
}

void name_label(const Frame& frame, const Rows& rows, const Side& side, std::vector<std::string>& names) {
  const std::vector<Rows> variants = split_into_variants(frame, rows, side);
  const auto table = [&](const Rows& variant) { return frame.results().origin(variant.front()).*side.table; };
  const auto differs = [&](Column column) {
    const Cell first = constant_of(frame, variants.front(), column);
    return std::ranges::any_of(variants,
                               [&](const Rows& v) { return constant_of(frame, v, column) != first; });
  };
  Columns telling;
  std::ranges::copy_if(side.parameters, std::back_inserter(telling), differs);
  const Columns lead = differs(side.name) ? Columns{side.label, side.name} : Columns{side.label};
  const bool one_table = table(variants.front()) == table(variants.back());

  std::map<std::string, const Rows*> taken;
  for (const Rows& variant : variants) {
    Columns shown = lead;
    std::ranges::copy_if(telling, std::back_inserter(shown), [&](Column column) {
      return is_axis(frame, variant.front(), column) ||
             (!one_table && constant_of(frame, variant, column) != Cell());
    });
    std::string name = frame.describe(variant.front(), shown);
    // Tables that differ in their seeds alone are one, or tuning would choose between those.
    const auto [first, is_new] = taken.emplace(name, &variant);
    if (!is_new && seeds_of(frame, variant, side) == seeds_of(frame, *first->second, side))
      name += fmt::format(" (table {})", table(variant) + 1);
    for (const Row row : variant) names[row] = name;
  }
}

template <class Belongs>
std::vector<std::string> name_side(const Frame& frame, Side side, Seeds seeds, Belongs belongs) {
  const Columns pooled = seeds == Seeds::pooled ? seed_columns(frame) : Columns();
  for (Column column = 0; column < frame.results().columns().size(); ++column) {
    if (belongs(frame.name(column)))
      (std::ranges::count(pooled, column) > 0 ? side.pooled : side.parameters).push_back(column);
  }
  std::vector<std::string> names(frame.results().size());
  for (const Rows& rows : frame.group(frame.all_rows(), {side.label})) name_label(frame, rows, side, names);
  return names;
}

}  // namespace

std::vector<std::string> name_settings(const Frame& frame) {
  const Side side{frame.column("label"), frame.column("algorithm"), {}, &Results::Origin::algorithm_table};
  return name_side(frame, side, Seeds::pooled,
                   [](const std::string& name) { return name == "route" || name.starts_with("algorithm."); });
}

std::vector<std::string> name_problems(const Frame& frame, Seeds seeds) {
  const Side side{
      frame.column("problem_label"), frame.column("problem"), {}, &Results::Origin::problem_table};
  return name_side(frame, side, seeds, [](const std::string& name) {
    return name.starts_with("problem.") || name.starts_with("stop.");
  });
}

}  // namespace splitbench::report
