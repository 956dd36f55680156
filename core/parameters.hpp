// How algorithms and problems declare their parameters, and the checked values that they receive.
#pragma once

#include <any>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/formula.hpp"
#include "core/value.hpp"

namespace splitbench {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// The values for which a formula makes sense. What a theorem asks beyond that is a hypothesis.
struct Domain {
  double low = -infinity, high = infinity;
  bool holds_low = false, holds_high = false;

  bool contains(double value) const;
  std::string str() const;
};

constexpr Domain between(double low, double high) { return {low, high, false, false}; }
constexpr Domain within(double low, double high) { return {low, high, true, true}; }
constexpr Domain above(double low) { return between(low, infinity); }
constexpr Domain at_least(double low) { return {low, infinity, true, false}; }
inline constexpr Domain finite{};
inline constexpr Domain positive = above(0);
inline constexpr Domain fraction = between(0, 1);

/// A default that is no constant, in words: "0.9 / L", "no limit". The code that reads it supplies it.
struct Derived {
  std::string rule;
};
/// No default: the user gives the value.
struct Required {};

template <class T>
using Default = std::variant<T, Derived, Required>;

struct Parameter {
  enum class Type {
    real,
    integer,
    flag,
    choice,
    text,
    file,       // a path from the grid's folder; a glob is an axis
    structured  // a list, table or file name that the problem reads itself; never an axis
  };

  std::string name;
  Type type;
  Default<Value> fallback;
  std::string meaning;
  Domain domain = finite;
  std::vector<std::string> choices;
  /// Of a real: whether a formula may stand for it, as for any of an algorithm's, and whether one in k.
  bool takes_formula = false, may_vary = false;
  /// Of an algorithm's structured parameter: what the harness reads it as; see algorithms/parts/arrays.hpp.
  enum class Reading { none, vector, matrix, set } reading = Reading::none;
  /// Of a real that may stand for a seed or a size: a whole number stays an integer, with all its digits.
  bool keeps_integers = false;

  /// The value in this parameter's type. Throws InputError for a wrong type or a value outside the domain.
  Value check(const Value& given) const;
  bool is_formula(const Value& given) const { return takes_formula && given.is<std::string>(); }
  std::string describe_domain() const;
  std::string describe_default() const;
};

namespace parameter {

Parameter real(std::string name, Domain domain, const Default<double>& fallback, std::string meaning);
/// A real that may also be a formula in k. It is read as a Schedule.
Parameter sequence(std::string name, Domain domain, const Default<double>& fallback, std::string meaning);
Parameter integer(std::string name, Domain domain, const Default<int>& fallback, std::string meaning);
Parameter flag(std::string name, bool fallback, std::string meaning);
Parameter choice(std::string name, std::vector<std::string> choices, const Default<std::string>& fallback,
                 std::string meaning);
Parameter text(std::string name, const Default<std::string>& fallback, std::string meaning);
Parameter file(std::string name, std::string meaning);
Parameter structured(std::string name, const Derived& when_absent, std::string meaning);
Parameter seed();

}  // namespace parameter

/// A parameter's formula on one problem, as a function of k.
class Sequence {
 public:
  Sequence(const Parameter& declared, const Value& given, const Quantities& quantities)
      : given_(given), formula_(given), domain_(declared.domain), quantities_(quantities) {}

  const std::string& name() const { return given_.key; }
  const Formula& formula() const { return formula_; }
  /// Throws InputError, at the formula's line, for a value outside the domain.
  double operator()(double k) const;
  double unchecked(double k) const;

 private:
  Value given_;
  Formula formula_;
  Domain domain_;
  mutable Quantities quantities_;
};

/// Values by name. A derived default is absent until someone settles it.
class Parameters {
 public:
  Parameters() = default;
  /// Checks `given` against `declared` and fills in the constant defaults, in the declared order.
  /// Throws InputError; a missing required value is reported at `owner`.
  Parameters(const std::vector<Parameter>& declared, const std::vector<Value>& given,
             const Location& owner = {});

  const Value* find(std::string_view name) const;
  bool has(std::string_view name) const { return find(name) != nullptr; }
  const Value& at(std::string_view name) const;
  /// Throws Failure for a sequence, which has no one value.
  double real(std::string_view name) const;
  std::int64_t integer(std::string_view name) const { return at(name).integer(); }
  std::size_t count(std::string_view name) const { return static_cast<std::size_t>(integer(name)); }
  bool flag(std::string_view name) const { return at(name).flag(); }
  const std::string& text(std::string_view name) const { return at(name).text(); }

  /// The value of `name`, which becomes `derived` if it has none. Throws Failure for a name that is not
  /// declared but nearly that of a parameter.
  const Value& settle(std::string_view name, Value::Data derived);
  double real(std::string_view name, double derived);

  /// Puts a formula's value, or a sequence's first, in its place.
  void evaluate(const Sequence& formula);
  /// The formula in k that was given for `name`, or null.
  const Sequence* sequence(std::string_view name) const;

  /// Keeps what a structured value was read as, for attached() to give. That is null if it was not given.
  void attach(const std::string& name, std::any reading) { attached_.emplace_back(name, std::move(reading)); }
  template <class T>
  const T* attached(std::string_view name) const {
    return std::any_cast<T>(find_attached(name));
  }

  const std::vector<Value>& values() const;
  /// "m = 50, c = 100".
  std::string str() const;

  /// The formulas that were evaluated, and the defaults that were settled, since construction.
  std::vector<Value> settled() const;
  /// The names that the user gave a value.
  const std::vector<std::string>& given() const { return given_; }

  /// A copy that notes which of the `declared` names are asked for, of it or of its own copies.
  Parameters watched(const std::vector<Parameter>& declared) const;
  /// Of a watched copy: the declared names that nobody has asked for.
  std::vector<std::string> unread() const;

 private:
  struct Watch {
    std::vector<std::string> declared, unread;
  };

  const std::any* find_attached(std::string_view name) const;

  std::vector<Value> values_;
  std::size_t unsettled_ = 0;  // how many values there were at construction
  std::vector<std::string> given_;
  std::vector<Sequence> formulas_;
  std::vector<std::pair<std::string, std::any>> attached_;
  std::shared_ptr<Watch> watch_;
};

}  // namespace splitbench
