// Text as people save it, and text as we print it.
#pragma once

#include <string>
#include <string_view>

namespace splitbench {

/// A file's bytes as UTF-8 with "\n" line ends. Takes a byte-order mark, UTF-16 with or without one,
/// and CRLF or CR. Throws InputError, naming `file`, for binary data and broken UTF-16.
std::string decode_text(std::string bytes, const std::string& file);

/// A user's text for a message: in double quotes, control characters escaped, cut if it is long.
std::string quote(std::string_view text);

/// The shortest decimal text that reads back as `value`.
std::string format_number(double value);

// The C library's own versions of these follow the locale, which a program that we run in may have set.

/// The number that the text starts with, or 0.
double leading_number(const std::string& text);
/// What an errno means.
std::string system_message(int error);

/// Of ASCII's letters and digits.
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr char to_upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }
constexpr bool is_letter_or_digit(char c) { return (c >= '0' && c <= '9') || to_lower(c) != to_upper(c); }

}  // namespace splitbench
