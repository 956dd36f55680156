// The algorithms and problems that one grid or one call can name.
#pragma once

#include <memory>

#include "algorithms/registry.hpp"
#include "harness/run/interpreter.hpp"
#include "problems/registry.hpp"

namespace splitbench {

template <class Entry>
bool is_interpreted(const Entry& entry) {
  return entry.language != "C++";
}

/// Those that are compiled into the program, and those that an interpreter adds to this catalogue alone.
/// Copies share their entries.
class Catalogue {
 public:
  template <class Entry>
  using Shelf = std::map<std::string, std::shared_ptr<const Entry>>;

  Catalogue() {
    add_compiled<AlgorithmEntry>();
    add_compiled<ProblemEntry>();
  }

  /// It takes the place of any other of its name.
  template <class Entry>
  void add(Entry entry) {
    const std::string name = entry.name;
    std::get<Shelf<Entry>>(shelves_)[name] = std::make_shared<const Entry>(std::move(entry));
  }

  template <class Entry>
  const Shelf<Entry>& all() const {
    return std::get<Shelf<Entry>>(shelves_);
  }

  template <class Entry>
  std::vector<std::string> names() const {
    std::vector<std::string> result;
    for (const auto& each : all<Entry>()) result.push_back(each.first);
    return result;
  }

  template <class Entry>
  const Entry* find(const std::string& name) const {
    return all<Entry>().contains(name) ? all<Entry>().at(name).get() : nullptr;
  }

  /// Throws InputError with the nearest name.
  template <class Entry>
  const Entry& at(const std::string& name, const Location& where = {}) const {
    if (const auto* entry = find<Entry>(name)) return *entry;
    throw InputError(where, unknown_name(Entry::kind, name, names<Entry>()));
  }

  template <class Entry>
  bool replaces_built_in(const std::string& name) const {
    const Entry* compiled = Registry<Entry>::find(name);
    return Registry<Entry>::replaces_built_in(name) ||
           (compiled != nullptr && compiled != find<Entry>(name) && is_built_in(compiled->source));
  }

  /// For a run of these two: null if both are compiled.
  Interpreter* interpreter_for(const ProblemEntry& problem, const AlgorithmEntry& algorithm) const {
    return is_interpreted(problem) || is_interpreted(algorithm) ? interpreter.get() : nullptr;
  }

  /// Of the added entries. Without one, their state is left to the caller.
  std::shared_ptr<Interpreter> interpreter;

 private:
  template <class Entry>
  void add_compiled() {
    for (const auto& [name, entry] : Registry<Entry>::entries())
      std::get<Shelf<Entry>>(shelves_)[name] = {std::shared_ptr<void>(), &entry};  // the registry owns it
  }

  std::tuple<Shelf<AlgorithmEntry>, Shelf<ProblemEntry>> shelves_;
};

}  // namespace splitbench
