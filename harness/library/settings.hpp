// Values by name, as `solve` and `check` take them, shared out between a problem and an algorithm.
#pragma once

#include "core/parameters.hpp"

namespace splitbench {

/// A word as a value of a grid: a number, flag, list or table if it reads as one, and otherwise text.
Value typed_value(const std::string& key, const std::string& text);

class Assignments {
 public:
  /// A problem comes before an algorithm.
  template <class... Entries>
  explicit Assignments(const Entries&... entries) : owners_{{Entries::kind, &entries.parameters}...} {}

  /// Throws InputError for a name that is unknown or ambiguous. It may be "problem.NAME" or "algorithm.NAME".
  void require(const std::string& name) { slot_named(name); }
  bool has(const std::string& name) const;
  /// Text for a parameter that takes none is read as a typed word. Throws as require() does, and for a
  /// repeat.
  void set(const Value& value);

  /// For the entry at that place among the constructor's.
  const std::vector<Value>& given(std::size_t owner) const { return owners_.at(owner).given; }

 private:
  struct Owner {
    std::string kind;
    const std::vector<Parameter>* declared;
    std::vector<Value> given;
  };
  struct Slot {
    std::size_t owner;
    const Parameter* declared;
    std::string full_name;
  };

  std::vector<Slot> slots() const;
  Slot slot_named(const std::string& name) const;

  std::vector<Owner> owners_;
};

}  // namespace splitbench
