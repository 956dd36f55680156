#include "core/parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/text.hpp"

namespace splitbench {
namespace {

using Type = Parameter::Type;

template <class Stored, class T>
Parameter declare(std::string name, Type type, const Default<T>& fallback, std::string meaning,
                  Domain domain = finite, std::vector<std::string> choices = {}) {
  Default<Value> stored = Required{};
  if (const T* constant = std::get_if<T>(&fallback)) stored = Value{name, Stored(*constant)};
  if (const Derived* derived = std::get_if<Derived>(&fallback)) stored = *derived;
  return {std::move(name), type, std::move(stored), std::move(meaning), domain, std::move(choices)};
}

}  // namespace

bool Domain::contains(double value) const {
  return (value > low || (holds_low && value == low)) && (value < high || (holds_high && value == high));
}

std::string Domain::str() const {
  if (high == infinity) return low == -infinity ? "" : fmt::format("{} {}", holds_low ? ">=" : ">", low);
  return fmt::format("in {}{}, {}{}", holds_low ? '[' : '(', low, high, holds_high ? ']' : ')');
}

Value Parameter::check(const Value& given) const {
  Value value = given;
  switch (type) {
    case Type::real: value.data = given.real(); break;
    case Type::integer: value.data = given.integer(); break;
    case Type::flag: value.data = given.flag(); break;
    case Type::choice: value.data = given.one_of(choices); break;
    case Type::text:
    case Type::file: value.data = given.text(); break;
    case Type::structured: break;
  }
  if ((type == Type::real || type == Type::integer) && !domain.contains(value.real())) {
    given.refuse(fmt::format("{} = {} is outside its domain: it must be a finite {}", name, given.str(),
                             describe_domain()));
  }
  return value;
}

std::string Parameter::describe_domain() const {
  const std::string range = domain.str().empty() ? "" : " " + domain.str();
  switch (type) {
    case Type::real: return "number" + range;
    case Type::integer: return "integer" + range;
    case Type::flag: return "true or false";
    case Type::choice: return fmt::format("{}", fmt::join(choices, ", "));
    case Type::text: return "text";
    case Type::file: return "file or glob";
    case Type::structured: break;
  }
  return "a value or file, by its meaning";
}

std::string Parameter::describe_default() const {
  if (const Value* constant = std::get_if<Value>(&fallback)) return constant->str();
  if (const Derived* derived = std::get_if<Derived>(&fallback)) return derived->rule;
  return "required";
}

namespace parameter {

Parameter real(std::string name, Domain domain, const Default<double>& fallback, std::string meaning) {
  return declare<double>(std::move(name), Type::real, fallback, std::move(meaning), domain);
}

Parameter integer(std::string name, Domain domain, const Default<int>& fallback, std::string meaning) {
  return declare<std::int64_t>(std::move(name), Type::integer, fallback, std::move(meaning), domain);
}

Parameter flag(std::string name, bool fallback, std::string meaning) {
  return declare<bool>(std::move(name), Type::flag, Default<bool>(fallback), std::move(meaning));
}

Parameter choice(std::string name, std::vector<std::string> choices, const Default<std::string>& fallback,
                 std::string meaning) {
  return declare<std::string>(std::move(name), Type::choice, fallback, std::move(meaning), finite,
                              std::move(choices));
}

Parameter text(std::string name, const Default<std::string>& fallback, std::string meaning) {
  return declare<std::string>(std::move(name), Type::text, fallback, std::move(meaning));
}

Parameter file(std::string name, std::string meaning) {
  return {std::move(name), Type::file, Required{}, std::move(meaning)};
}

Parameter structured(std::string name, const Derived& when_absent, std::string meaning) {
  return {std::move(name), Type::structured, when_absent, std::move(meaning)};
}

Parameter seed() { return integer("seed", at_least(0), 1, "seed of the random data"); }

}  // namespace parameter

Parameters::Parameters(const std::vector<Parameter>& declared, const std::vector<Value>& given,
                       const Location& owner) {
  for (const Value& value : given) {
    if (std::ranges::find(declared, value.key, &Parameter::name) != declared.end()) continue;
    std::vector<std::string> names(declared.size());
    std::ranges::transform(declared, names.begin(), &Parameter::name);
    value.refuse(unknown_name("parameter", value.key, names));
  }
  for (const Parameter& each : declared) {
    if (const auto value = std::ranges::find(given, each.name, &Value::key); value != given.end()) {
      values_.push_back(each.check(*value));
    } else if (const Value* constant = std::get_if<Value>(&each.fallback)) {
      values_.push_back({each.name, constant->data, owner});
    } else if (std::holds_alternative<Required>(each.fallback)) {
      throw InputError(owner, fmt::format("the key {} is missing: {}", quote(each.name), each.meaning));
    }
  }
}

const Value* Parameters::find(std::string_view name) const {
  const auto value = std::ranges::find(values_, name, &Value::key);
  return value == values_.end() ? nullptr : &*value;
}

const Value& Parameters::at(std::string_view name) const {
  const Value* value = find(name);
  if (value == nullptr) {
    throw Failure(fmt::format("the parameter {} is read, but has no declared default", quote(name)));
  }
  return *value;
}

const Value& Parameters::settle(std::string_view name, Value::Data derived) {
  if (!has(name)) values_.push_back({std::string(name), std::move(derived)});
  return at(name);
}

std::string Parameters::str() const {
  std::vector<std::string> parts(values_.size());
  std::ranges::transform(values_, parts.begin(), [](const Value& v) { return v.key + " = " + v.str(); });
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace splitbench
