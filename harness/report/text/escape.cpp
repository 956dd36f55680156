#include "harness/report/text/escape.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <array>
#include <charconv>
#include <cmath>

#include "core/text.hpp"

namespace splitbench::report {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

// Removes the first character from `text`.
char32_t take_character(std::string_view& text) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t length =
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &code);
  text.remove_prefix(length > 0 ? static_cast<std::size_t>(length) : 1);
  return length > 0 && code != 0xFFFE && code != 0xFFFF ? static_cast<char32_t>(code) : replacement_character;
}

bool is_plain_number(std::string_view text) {
  double number = 0;
  const char* end = text.data() + text.size();
  return std::from_chars(text.data(), end, number).ptr == end && std::isfinite(number);
}

}  // namespace

std::u32string characters(std::string_view text) {
  std::u32string result;
  while (!text.empty()) {
    const char32_t c = take_character(text);
    const bool control = c < 0x20 || (c >= 0x7F && c < 0xA0) || c == 0x2028 || c == 0x2029;
    result += control ? U' ' : c;
  }
  return result;
}

std::string to_utf8(std::u32string_view text) {
  std::string result;
  for (const char32_t c : text) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    result.append(bytes.begin(),
                  bytes.begin() + utf8proc_encode_char(static_cast<utf8proc_int32_t>(c), bytes.data()));
  }
  return result;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string escape_csv(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool formula = first != std::string_view::npos && text.find_first_of("=+-@") == first;
  const std::string guard = formula && !is_plain_number(text) ? "'" : "";
  // Some spreadsheets split at semicolons and tabs too.
  if (text.find_first_of(",;\t\"\n\r") == std::string_view::npos) return guard + std::string(text);
  return '"' + guard + replace_all(text, "\"", "\"\"") + '"';
}

std::string escape_markdown(std::string_view text) {
  const std::string line = to_utf8(characters(text));
  const auto in_word = [&](std::size_t i) { return i < line.size() && is_letter_or_digit(line[i]); };
  std::string result;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (c == '<' || c == '&') {
      result += c == '<' ? "&lt;" : "&amp;";
      continue;
    }
    const bool emphasis = c == '_' && !(in_word(i - 1) && in_word(i + 1));
    if (emphasis || std::string_view("\\`*[]|#~$").find(c) != std::string_view::npos) result += '\\';
    result += c;
  }
  return result;
}

std::string escape_html(std::string_view text) {
  std::string result;
  for (const char c : text) {
    switch (c) {
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"': result += "&quot;"; break;
      case '\'': result += "&#39;"; break;
      default: result += static_cast<unsigned char>(c) < 0x20 && c != '\n' && c != '\t' ? ' ' : c;
    }
  }
  return result;
}

std::string escape_url(std::string_view text) {
  std::string result;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain = is_letter_or_digit(c) || c == '-' || c == '_' || c == '.';
    result += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return result;
}

// Single quotes keep gnuplot from running backticks, as long as the text holds no line break and no
// apostrophe: doubling those fails when they lead or repeat.
std::string gnuplot_string(std::string_view text) {
  std::u32string safe;
  for (const char32_t c : characters(text)) {
    // The SVG terminal would pass "&#x" on as markup, and "\U+" starts a code point. U+2060 is invisible.
    if ((c == U'#' && safe.ends_with(U'&')) || (c == U'U' && safe.ends_with(U'\\')) ||
        (c == U'>' && safe.ends_with(U"]]"))) {
      safe += U'\u2060';
    }
    safe += c == U'\'' ? U'’' : c;
  }
  return "'" + to_utf8(safe) + "'";
}

}  // namespace splitbench::report
