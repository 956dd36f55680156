#include "harness/library/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "harness/grid/document.hpp"
#include "problems/start.hpp"

namespace splitbench {

Value typed_value(const std::string& key, const std::string& text) {
  const auto reads_as = [&](auto& number) {
    const char* end = text.data() + text.size();
    const auto [stopped, error] = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, number);
    return error == std::errc() && stopped == end;
  };
  if (std::int64_t whole = 0; reads_as(whole)) return {key, whole};
  if (double real = 0; reads_as(real)) return {key, real};
  if (text == "true" || text == "false") return {key, text == "true"};
  if (!text.starts_with('[') && !text.starts_with('{')) return {key, text};
  try {
    return parse_toml('"' + key + "\" = " + text, "").entries().front();
  } catch (const InputError& error) {
    throw InputError(key + ": " + error.what());
  }
}

std::vector<Assignments::Slot> Assignments::slots() const {
  std::vector<Slot> all;
  for (std::size_t i = 0; i < owners_.size(); ++i) {
    for (const Parameter& each : *owners_[i].declared)
      all.push_back({i, &each, owners_[i].kind + '.' + each.name});
  }
  return all;
}

bool Assignments::has(const std::string& name) const {
  return std::ranges::any_of(slots(), [&](const Slot& slot) { return slot.declared->name == name; });
}

Assignments::Slot Assignments::slot_named(const std::string& name) const {
  std::vector<Slot> matches;
  std::vector<std::string> valid;
  for (const Slot& slot : slots()) {
    if (name == slot.declared->name || name == slot.full_name) matches.push_back(slot);
    valid.push_back(name.find('.') == std::string::npos ? slot.declared->name : slot.full_name);
  }
  if (matches.empty()) throw InputError(unknown_name("parameter", name, valid));
  // A key that every problem takes yields to a method's own.
  if (matches.size() > 1 && is_start_key(*matches.front().declared)) matches.erase(matches.begin());
  if (matches.size() > 1) {
    throw InputError(fmt::format("both have a parameter {0}: write problem.{0} or algorithm.{0}", name));
  }
  return matches.front();
}

void Assignments::set(const Value& value) {
  const Slot slot = slot_named(value.key);
  const std::string& name = slot.declared->name;
  std::vector<Value>& given = owners_[slot.owner].given;
  if (std::ranges::count(given, name, &Value::key) > 0) throw InputError(slot.full_name + " is given twice");
  using Type = Parameter::Type;
  const Type type = slot.declared->type;
  if (type == Type::text || type == Type::choice || type == Type::file)
    return given.push_back({name, value.str()});
  given.push_back(value.is<std::string>() ? typed_value(name, value.text()) : Value{name, value.data});
}

}  // namespace splitbench
