// Regular expressions whose letters and digits are ASCII's, whatever the locale.
#pragma once

#include <locale>
#include <regex>

namespace splitbench::report {

inline std::regex plain_pattern(const char* text) {
  std::regex pattern;
  pattern.imbue(std::locale::classic());
  pattern.assign(text);
  return pattern;
}

}  // namespace splitbench::report
