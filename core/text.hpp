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

}  // namespace splitbench
