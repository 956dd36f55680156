#include "core/parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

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

void refuse_misspelt(const std::string& name, const std::vector<std::string>& declared) {
  if (std::ranges::find(declared, name) != declared.end()) return;
  for (const std::string& other : declared) {
    if (!are_nearly_same(name, other)) continue;
    throw Failure(
        fmt::format("the parameter {} is read, but it is {} that is declared", quote(name), quote(other)));
  }
}

}  // namespace

bool Domain::contains(double value) const {
  return (value > low || (holds_low && value == low)) && (value < high || (holds_high && value == high));
}

std::string Domain::str() const {
  if (high == infinity) return low == -infinity ? "" : fmt::format("{} {}", holds_low ? ">=" : ">", low);
  return fmt::format("in {}{}, {}{}", holds_low ? '[' : '(', low, high, holds_high ? ']' : ')');
}

double Sequence::unchecked(double k) const {
  quantities_.k = k;
  return formula_(quantities_);
}

double Sequence::operator()(double k) const {
  const double value = unchecked(k);
  if (domain_.contains(value)) return value;
  const std::string where = formula_.describe(quantities_), range = domain_.str();
  given_.refuse(fmt::format("{} = {} is {}{}, outside its domain: it must be a finite number{}", name(),
                            quote(given_.text()), std::isnan(value) ? "not a number" : format_number(value),
                            where.empty() ? "" : " at " + where, range.empty() ? "" : " " + range));
}

Value Parameter::check(const Value& given) const {
  if (is_formula(given)) {
    const Sequence values(*this, given, {});
    if (values.formula().is_sequence() && !may_vary) {
      given.refuse(fmt::format("{} = {} uses k, but this parameter cannot vary from step to step", name,
                               quote(given.text())));
    }
    if (!values.formula().depends_on_problem()) values(0);
    return given;
  }
  Value value = given;
  switch (type) {
    case Type::real:
      if (!keeps_integers || std::abs(given.real()) < 0x1p53) value.data = given.real();
      break;
    case Type::integer: value.data = given.integer(); break;
    case Type::flag: value.data = given.flag(); break;
    case Type::choice: value.data = given.one_of(choices); break;
    case Type::text: value.data = given.text(); break;
    case Type::file: value.full_path = (std::filesystem::current_path() / given.path()).string(); break;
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
    case Type::real: return (may_vary ? "number or sequence" : "number") + range;
    case Type::integer: return "integer" + range;
    case Type::flag: return "true or false";
    case Type::choice: return fmt::format("{}", fmt::join(choices, ", "));
    case Type::text: return "text";
    case Type::file: return "file or glob";
    case Type::structured: break;
  }
  switch (reading) {
    case Reading::vector: return "list or file of numbers" + range;
    case Reading::matrix: return "list of rows, or file";
    case Reading::set: return "a set, as in `custom`";
    default: return "a value or file, by its meaning";
  }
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

Parameter sequence(std::string name, Domain domain, const Default<double>& fallback, std::string meaning) {
  Parameter declared = real(std::move(name), domain, fallback, std::move(meaning));
  declared.takes_formula = declared.may_vary = true;
  return declared;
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
      given_.push_back(each.name);
    } else if (const Value* constant = std::get_if<Value>(&each.fallback)) {
      values_.push_back({each.name, constant->data, owner});
    } else if (std::holds_alternative<Required>(each.fallback)) {
      throw InputError(owner, fmt::format("the key {} is missing: {}", quote(each.name), each.meaning));
    }
  }
  unsettled_ = values_.size();
}

const Value* Parameters::find(std::string_view name) const {
  if (watch_) std::erase(watch_->unread, name);
  const auto value = std::ranges::find(values_, name, &Value::key);
  return value == values_.end() ? nullptr : &*value;
}

const Value& Parameters::at(std::string_view name) const {
  const Value* value = find(name);
  if (value != nullptr) return *value;
  if (watch_) refuse_misspelt(std::string(name), watch_->declared);
  throw Failure(fmt::format("the parameter {} is read, but has no declared default", quote(name)));
}

const Value& Parameters::settle(std::string_view name, Value::Data derived) {
  if (const Value* value = find(name)) return *value;
  if (watch_) refuse_misspelt(std::string(name), watch_->declared);
  return values_.emplace_back(Value{std::string(name), std::move(derived)});
}

double Parameters::real(std::string_view name) const {
  if (sequence(name) == nullptr) return at(name).real();
  throw Failure(fmt::format(
      "the parameter {} is a sequence, but is read as one number; read it as a Schedule", quote(name)));
}

double Parameters::real(std::string_view name, double derived) {
  settle(name, derived);
  return real(name);
}

void Parameters::evaluate(const Sequence& formula) {
  std::ranges::find(values_, formula.name(), &Value::key)->data = formula(0);
  formulas_.push_back(formula);
}

const Sequence* Parameters::sequence(std::string_view name) const {
  const auto formula = std::ranges::find(formulas_, name, &Sequence::name);
  return formula != formulas_.end() && formula->formula().is_sequence() && has(name) ? &*formula : nullptr;
}

const std::any* Parameters::find_attached(std::string_view name) const {
  const auto found = std::ranges::find(attached_, name, [](const auto& each) { return each.first; });
  return has(name) && found != attached_.end() ? &found->second : nullptr;
}

// Whoever takes all the values may use any.
const std::vector<Value>& Parameters::values() const {
  if (watch_) watch_->unread.clear();
  return values_;
}

std::string Parameters::str() const {
  std::vector<std::string> parts(values_.size());
  std::ranges::transform(values(), parts.begin(), [](const Value& v) { return v.key + " = " + v.str(); });
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::vector<Value> Parameters::settled() const {
  std::vector<Value> result(values_.begin() + static_cast<std::ptrdiff_t>(unsettled_), values_.end());
  for (const Sequence& formula : formulas_) result.push_back({formula.name(), formula(0)});
  return result;
}

Parameters Parameters::watched(const std::vector<Parameter>& declared) const {
  std::vector<std::string> names(declared.size());
  std::ranges::transform(declared, names.begin(), &Parameter::name);
  Parameters copy = *this;
  copy.watch_ = std::make_shared<Watch>(Watch{names, names});
  // A method may hold on to a value while it settles others.
  copy.values_.reserve(values_.size() + declared.size());
  return copy;
}

std::vector<std::string> Parameters::unread() const {
  return watch_ ? watch_->unread : std::vector<std::string>();
}

}  // namespace splitbench
