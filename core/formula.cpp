#include "core/formula.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "core/text.hpp"

namespace splitbench {
namespace {

const std::vector<std::pair<std::string, double Quantities::*>> quantity_names{
    {"L", &Quantities::L},
    {"norm_Q", &Quantities::norm_Q},
    {"strong_monotonicity", &Quantities::strong_monotonicity},
    {"cocoercivity", &Quantities::cocoercivity},
    {"unknowns", &Quantities::unknowns},
    {"k", &Quantities::k}};

// Our own list, since the library's differs between its versions and has one that draws random numbers.
const std::map<std::string, double (*)(double)> unary_functions{
    {"abs", std::fabs}, {"ceil", std::ceil},   {"cos", std::cos},   {"exp", std::exp}, {"floor", std::floor},
    {"log", std::log},  {"log10", std::log10}, {"log2", std::log2}, {"sin", std::sin}, {"sqrt", std::sqrt}};

template <bool greatest>
double extreme_of(const double* values, int count) {
  if (std::any_of(values, values + count, [](double value) { return std::isnan(value); })) return NAN;
  return greatest ? *std::max_element(values, values + count) : *std::min_element(values, values + count);
}

std::vector<std::string> formula_names() {
  std::vector<std::string> names{"pi", "min", "max", "pow"};
  for (const auto& quantity : quantity_names) names.push_back(quantity.first);
  for (const auto& function : unary_functions) names.push_back(function.first);
  return names;
}

// The library would read 2 <= k < 4 as (2 <= k) < 4, which is always true.
void refuse_chained_comparisons(std::string_view text) {
  std::vector<bool> has_compared{false};  // for each open parenthesis
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto is_one_of = [&](std::string_view marks) { return marks.find(text[i]) != marks.npos; };
    if (text[i] == '(') has_compared.push_back(false);
    if (text[i] == ')' && has_compared.size() > 1) has_compared.pop_back();
    if (is_one_of("?:,&|")) has_compared.back() = false;
    if (!is_one_of("<>=!")) continue;
    if (has_compared.back()) throw InputError("comparisons cannot be chained; write a < b && b < c");
    has_compared.back() = true;
    if (text.substr(i + 1).starts_with('=')) ++i;
  }
}

// With Python's power as the library spells it. Refuses the library's assignments and texts.
std::string spelled_for_parser(std::string text) {
  if (text.size() > Formula::longest)
    throw InputError(fmt::format("it is longer than {} bytes", Formula::longest));
  for (std::size_t at = 0; (at = text.find("**", at)) != std::string::npos;) text.erase(at, 1)[at] = '^';
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view c(&text[i], 1), marks = "+-*/^(),.<>?:&|_ \t";
    if (std::string_view("<>=!").find(c) != c.npos && i + 1 < text.size() && text[i + 1] == '=') {
      ++i;
    } else if (!is_letter_or_digit(text[i]) && marks.find(c) == c.npos) {
      throw InputError(fmt::format("character {} belongs in no formula", i + 1));
    }
  }
  refuse_chained_comparisons(text);
  return text;
}

}  // namespace

struct Formula::Parsed {
  explicit Parsed(const std::string& text) {
    parser.EnableOptimizer(false);  // it would regroup the arithmetic
    parser.ClearFun();
    parser.ClearConst();
    parser.DefineConst("pi", std::numbers::pi);
    for (const auto& [name, function] : unary_functions) parser.DefineFun(name, function);
    parser.DefineFun("pow", static_cast<double (*)(double, double)>(std::pow));
    parser.DefineFun("min", extreme_of<false>);
    parser.DefineFun("max", extreme_of<true>);
    for (const auto& [name, member] : quantity_names) parser.DefineVar(name, &(values.*member));
    parser.SetExpr(spelled_for_parser(text));
    parser.Eval();
    if (parser.GetNumResults() != 1)
      throw InputError("it has a comma outside a function; the decimal mark is a point");
    for (const auto& variable : parser.GetUsedVar()) used.push_back(variable.first);
    parser.Eval();  // compiles it again, so that no step has to
  }

  mu::Parser parser;
  Quantities values;
  std::vector<std::string> used;
};

Formula::Formula(const Value& given) {
  // A large grid asks for the same few formulas once for each run.
  thread_local std::map<std::string, std::shared_ptr<Parsed>> known;
  std::shared_ptr<Parsed>& parsed = known[given.text()];
  const auto refuse = [&](const std::string& cause) {
    given.refuse(
        fmt::format("{} = {} is not a number or a formula: {}", given.key, quote(given.text()), cause));
  };
  try {
    if (!parsed) parsed = std::make_shared<Parsed>(given.text());
  } catch (const InputError& error) {
    refuse(error.what());
  } catch (const mu::ParserError& error) {
    std::string token = error.GetToken();
    token.erase(std::ranges::find_if(token, [](char c) { return !is_letter_or_digit(c) && c != '_'; }),
                token.end());
    const std::vector<std::string> names = formula_names();
    const bool unknown = error.GetCode() == mu::ecUNASSIGNABLE_TOKEN && !token.empty() &&
                         std::ranges::count(names, token) == 0;
    refuse(unknown ? unknown_name("name", token, names) : error.GetMsg());
  }
  parsed_ = parsed;
}

bool Formula::uses(std::string_view name) const { return std::ranges::count(parsed_->used, name) > 0; }

bool Formula::depends_on_problem() const { return parsed_->used.size() > (is_sequence() ? 1 : 0); }

double Formula::operator()(const Quantities& quantities) const {
  parsed_->values = quantities;
  return parsed_->parser.Eval();
}

std::string Formula::describe(const Quantities& quantities) const {
  std::vector<std::string> parts;
  for (const auto& [name, member] : quantity_names) {
    if (uses(name)) parts.push_back(fmt::format("{} = {:g}", name, quantities.*member));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace splitbench
