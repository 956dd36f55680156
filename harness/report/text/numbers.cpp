#include "harness/report/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.hpp"

namespace splitbench::report {
namespace {

std::string with_short_exponent(const std::string& text) {
  const std::size_t e = text.find('e');
  if (e == std::string::npos) return text;
  return text.substr(0, e + 1) + std::to_string(std::stoi(text.substr(e + 1)));
}

}  // namespace

std::string significant(double value, int digits) {
  if (value == 0) return "0";
  if (!std::isfinite(value)) return format_number(value);
  const std::string scientific = fmt::format("{:.{}e}", value, digits - 1);
  const int exponent = std::stoi(scientific.substr(scientific.find('e') + 1));
  if (exponent < -2 || exponent > 6) return with_short_exponent(scientific);
  return fmt::format("{:.{}f}", value, std::max(0, digits - 1 - exponent));
}

std::string shortest(double value) { return with_short_exponent(format_number(value)); }

}  // namespace splitbench::report
