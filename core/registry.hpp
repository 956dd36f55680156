// Where each algorithm and problem enters itself, from its own file, before main() starts.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "core/error.hpp"

namespace splitbench {

/// `Entry` has a `name` and the `source` file that declares it.
template <class Entry>
class Registry {
 public:
  using Entries = std::multimap<std::string, Entry>;

  static void add(Entry entry) { storage().emplace(entry.name, std::move(entry)); }

  /// By name, so that no output depends on the order of linking.
  static const Entries& entries() { return storage(); }

  static std::vector<std::string> names() {
    std::vector<std::string> result;
    for (const auto& entry : storage()) result.push_back(entry.first);
    return result;
  }

  static const Entry* find(const std::string& name) {
    const auto entry = storage().find(name);
    return entry == storage().end() ? nullptr : &entry->second;
  }

  /// Throws InputError with the nearest name.
  static const Entry& at(const std::string& name, const Location& where = {}) {
    const Entry* entry = find(name);
    if (entry == nullptr) throw InputError(where, unknown_name(Entry::kind, name, names()));
    return *entry;
  }

  /// Throws InputError if two files declare one name. Registration itself runs too early to throw.
  static void require_unique_names() {
    const auto first = std::ranges::adjacent_find(storage(), {}, &Entries::value_type::first);
    if (first == storage().end()) return;
    throw InputError(std::string("the ") + Entry::kind + " \"" + first->first + "\" is declared twice: in " +
                     first->second.source + " and in " + std::next(first)->second.source);
  }

 private:
  static Entries& storage() {
    static Entries all;
    return all;
  }
};

}  // namespace splitbench
