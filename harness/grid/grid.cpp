#include "harness/grid/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "core/caller.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "harness/grid/document.hpp"
#include "harness/grid/loading.hpp"
#include "harness/grid/zip.hpp"
#include "harness/run/measure_names.hpp"

namespace splitbench {
namespace {

constexpr std::size_t grid_size_limit = 1U << 20U;
constexpr Domain duration{0, infinity, false, true};

template <class Enum>
Enum enumerator(const Value& name, const std::vector<std::string>& names) {
  return static_cast<Enum>(std::ranges::find(names, name.one_of(names)) - names.begin());
}

const std::vector<Parameter>& stop_parameters() {
  static const Stop usual;
  static const std::vector<Parameter> all{
      parameter::text("measure", usual.measure, ""),
      parameter::real("tolerance", at_least(0), usual.tolerance, ""),
      parameter::flag("relative", usual.relative, ""),
      parameter::integer("max_iterations", at_least(0), static_cast<int>(usual.max_iterations), ""),
      parameter::real("max_seconds", duration, usual.max_seconds, ""),
      parameter::real("hang_seconds", duration, Derived{}, ""),
      parameter::real("reference_seconds", duration, Derived{}, "")};
  return all;
}

const Parameter* declaration(const std::vector<Parameter>& declared, const std::string& name) {
  const auto found = std::ranges::find(declared, name, &Parameter::name);
  return found == declared.end() ? nullptr : &*found;
}

void add_names(const std::vector<Parameter>& declared, std::vector<std::string>& names) {
  for (const Parameter& each : declared) {
    if (std::ranges::find(names, each.name) == names.end()) names.push_back(each.name);
  }
}

template <class Entry>
std::vector<const Entry*> named_entries(const Catalogue& catalogue, const Value& names) {
  std::vector<const Entry*> entries;
  for (const Value& name : names.one_or_many()) {
    if (name.text() != "*") {
      entries.push_back(&catalogue.at<Entry>(name.text(), name.where));
      continue;
    }
    for (const auto& each : catalogue.all<Entry>()) {
      if constexpr (std::is_same_v<Entry, ProblemEntry>) {
        if (each.second->needs_data) continue;
      }
      entries.push_back(each.second.get());
    }
  }
  return entries;
}

// `common` are the keys that every name takes beside its own parameters.
template <class Entry>
void read_families(const Grid& grid, const Value& table, std::size_t index,
                   const std::vector<Parameter>& common, std::vector<Family<Entry>>& families) {
  const std::vector<const Entry*> entries = named_entries<Entry>(grid.catalogue, table.at("name"));
  std::vector<std::string> keys;
  for (const Entry* entry : entries) add_names(entry->parameters, keys);
  add_names(common, keys);
  const std::vector<std::string> parameters = keys;
  const bool may_zip = std::ranges::count(parameters, "zip") == 0;  // or it is a parameter's name
  keys.insert(keys.end(), {"name", "label"});
  if (may_zip) keys.emplace_back("zip");
  table.allow_keys(keys);
  Zip zip = may_zip && table.find("zip") != nullptr ? Zip(table, parameters) : Zip();

  const Value* label = table.find("label");
  if (label != nullptr && label->text().empty()) label->refuse("label is empty");
  for (const Entry* entry : entries) {
    Family<Entry> family{entry, index, label != nullptr ? label->text() : entry->name, {}, table.where};
    for (const Value& given : table.entries()) {
      const Parameter* declared = declaration(common, given.key);
      if (declared == nullptr) declared = declaration(entry->parameters, given.key);
      if (declared == nullptr) continue;
      try {
        family.axes.emplace_back(*declared, given);
      } catch (const InputError& error) {
        if (entries.size() == 1) throw;
        throw InputError(fmt::format("{} (for {})", error.what(), entry->name));
      }
    }
    zip.tie(family.axes);
    families.push_back(std::move(family));
  }
}

template <class Entry>
std::vector<Family<Entry>> read_tables(const Grid& grid, const std::vector<Parameter>& common) {
  const Value& document = grid.document;
  const Value* tables = document.find(Entry::kind);
  if (tables == nullptr) document.refuse(fmt::format("the grid has no [[{}]] table", Entry::kind));
  std::vector<Family<Entry>> families;
  std::size_t index = 0;
  for (const Value& table : tables->one_or_many()) read_families(grid, table, index++, common, families);
  return families;
}

std::vector<std::string> measures_in(const Grid& grid) {
  std::vector<Value> asked;
  for (const auto& [table, key] : {std::pair{"stop", "measure"}, {"record", "measures"}}) {
    const Value* section = grid.document.find(table);
    const Value* names = section != nullptr ? section->find(key) : nullptr;
    if (names == nullptr) continue;
    std::ranges::copy(names->is<Value::List>() ? names->items() : std::vector{*names},
                      std::back_inserter(asked));
  }
  std::vector<std::string> known = measure_names(grid.catalogue);
  for (const auto& [entry, table, label, axes, where] : grid.problems) {
    if (!is_interpreted(*entry)) continue;
    // The names may depend on a size.
    const auto last = static_cast<std::size_t>(std::min<double>(count_combinations(axes), run_limit)) - 1;
    for (const std::size_t i : std::set<std::size_t>{0, last})
      learn_measures(*entry, {entry->parameters, combination(axes, i), where}, asked, known);
  }
  return known;
}

void read_stop(const Value& table, Grid& grid) {
  std::vector<std::string> keys;
  add_names(stop_parameters(), keys);
  table.allow_keys(keys);
  for (const Value& given : table.entries()) {
    const Parameter& declared = *declaration(stop_parameters(), given.key);
    const bool may_vary = given.key == "measure" || given.key == "tolerance";
    if (given.key == "measure")
      for (const Value& name : given.one_or_many()) stop_measure_named(name, grid.measures);
    grid.stop.emplace_back(declared, may_vary ? given : declared.check(given));
  }
  if (const Value* hang = table.find("hang_seconds")) grid.hang_seconds = hang->real();
}

Recording read_recording(const Value& table, const std::vector<std::string>& known) {
  table.allow_keys({"measures", "solution", "every"});
  Recording recording;
  if (const Value* measures = table.find("measures")) {
    for (const Value& name : measures->is<Value::List>() ? measures->items() : std::vector{*measures}) {
      if (std::ranges::count(recording.measures, measure_named(name, known)) == 0)
        recording.measures.push_back(name.text());
    }
  }
  if (const Value* solution = table.find("solution")) recording.solution = solution->flag();
  if (const Value* every = table.find("every")) {
    recording.every = parameter::integer("every", at_least(1), 1, "").check(*every).integer();
  }
  return recording;
}

Cluster read_cluster(const Value& table) {
  table.allow_keys({"shards", "cpus", "partition", "time", "memory", "account", "qos", "constraint"});
  const auto count = [](const Value& given, double most) {
    return static_cast<std::size_t>(
        parameter::integer(given.key, within(1, most), 1, "").check(given).integer());
  };
  Cluster cluster;
  for (const Value& given : table.entries()) {
    if (given.key == "shards") {
      cluster.shards = count(given, shard_limit);
    } else if (given.key == "cpus") {
      cluster.cpus = count(given, 1000);
    } else if (given.key == "memory") {
      cluster.memory = read_memory(given);
      cluster.options.push_back(fmt::format("--mem={:.0f}M", std::ceil(cluster.memory / 0x1p20)));
    } else {
      const std::string text = given.key == "time" && given.is<std::int64_t>() ? given.str() : given.text();
      if (text.empty() || std::ranges::any_of(text, [](unsigned char c) { return c < ' '; })) {
        given.refuse(given.key + " must be one line of text");
      }
      if (given.key == "time" && (text.find_first_not_of("0123456789:-") != text.npos || text[0] == '-')) {
        given.refuse(R"(time must be minutes, "hours:minutes:seconds" or "days-hours", not )" + quote(text));
      }
      if (given.key == "time" && std::ranges::count(text, ':') == 1 && text.find('-') == text.npos) {
        warn(InputError(given.where,
                        fmt::format(R"(warning: Slurm reads time = "{0}" as minutes and seconds; )"
                                    R"(for hours and minutes, write "{0}:00")",
                                    text))
                 .what());
      }
      cluster.options.push_back(fmt::format("--{}={}", given.key, text));
    }
  }
  return cluster;
}

}  // namespace

Grid open_grid(const std::filesystem::path& file) {
  std::string text = decode_text(read_bytes(file, grid_size_limit), file.string());
  Value document = parse_toml(text, file.string());
  return open_grid(file, std::move(text), std::move(document));
}

Grid open_grid(const std::filesystem::path& file, std::string text, Value values) {
  Grid grid{
      .file = file, .name = file.stem().string(), .text = std::move(text), .document = std::move(values)};
  const Value& document = grid.document;
  if (grid.name.starts_with('.'))
    document.refuse("a grid's name must not start with a dot: it names folders");
  if (document.entries().empty())
    document.refuse("the grid is empty; it needs a [[problem]] and an [[algorithm]]");
  document.allow_keys({"title", "description", "problem", "algorithm", "stop", "record", "slurm", "table",
                       "figure", "style", "published", "load"});
  return grid;
}

Grid read_grid(Grid grid, const Host& host) {
  const Value& document = grid.document;
  grid.catalogue = load_entries(host, document.find("load"));
  const auto or_else = [&](const char* key, Value::Data absent) {
    const Value* given = document.find(key);
    return given != nullptr ? *given : Value{key, std::move(absent)};
  };
  grid.title = or_else("title", grid.name).text();
  grid.description = or_else("description", std::string()).text();
  grid.problems = read_tables<ProblemEntry>(grid, {});
  grid.algorithms = read_tables<AlgorithmEntry>(grid, {route_parameter()});
  grid.measures = measures_in(grid);
  read_stop(or_else("stop", Value::Table{}), grid);
  if (const Value* record = document.find("record")) grid.recording = read_recording(*record, grid.measures);
  grid.cluster = read_cluster(or_else("slurm", Value::Table{}));
  return grid;
}

Interpreter* Grid::interpreter() const {
  const auto needs_it = [](const auto& family) { return is_interpreted(*family.entry); };
  const bool needed = std::ranges::any_of(problems, needs_it) || std::ranges::any_of(algorithms, needs_it);
  return needed ? catalogue.interpreter.get() : nullptr;
}

Stop make_stop(const std::vector<Value>& given) {
  const Parameters values(stop_parameters(), given);
  const double seconds = values.real("max_seconds");
  return {values.text("measure"),
          values.real("tolerance"),
          values.flag("relative"),
          values.integer("max_iterations"),
          seconds,
          values.has("reference_seconds") ? values.real("reference_seconds") : 10 * (seconds + 1)};
}

const Parameter& route_parameter() {
  static const Parameter route = parameter::choice("route", route_names(), Derived{"the cheapest"}, "");
  return route;
}

Route route_named(const Value& name) { return enumerator<Route>(name, route_names()); }

double read_memory(const Value& amount) {
  const std::string text = amount.str();
  double number = 0;
  std::string unit = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
  std::erase(unit, ' ');
  std::ranges::transform(unit, unit.begin(), to_upper);
  double scale = 1;
  for (const std::string prefix : {"K", "M", "G", "T"}) {
    scale *= 1024;
    const bool named = unit == prefix || unit == prefix + "B" || unit == prefix + "IB";
    if (named && positive.contains(number * scale)) return number * scale;
  }
  amount.refuse(
      fmt::format(R"({} must be an amount such as "500M" or "8G", not {})", amount.key, quote(text)));
}

}  // namespace splitbench
