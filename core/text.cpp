#include "core/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <clocale>
#include <cstdlib>
#include <cstring>

#include "core/error.hpp"

namespace splitbench {
namespace {

using namespace std::string_view_literals;

// The wide encoding that the first bytes show, if any. Without a mark, a text that starts with an
// ASCII character has a zero in one of its first two bytes.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 2 || (bytes[0] == 0) == (bytes[1] == 0)) return nullptr;
  return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

Location line_at(std::string_view text, std::size_t offset, const std::string& file) {
  return {file, 1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, offset), '\n'))};
}

std::string to_utf8(std::string& bytes, const char* encoding, const std::string& file) {
  std::string text(bytes.size() / 2 * 3 + 4, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left > 0) {
    throw InputError(line_at(text, text.size(), file),
                     fmt::format("the {} text is cut off or broken here", encoding));
  }
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] != '\r') {
      text[kept++] = text[i];
    } else if (text[i + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

// Puts this thread into the C locale for a while.
class PlainLocale {
 public:
  PlainLocale() {
    static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
    before_ = uselocale(plain);
  }
  ~PlainLocale() { uselocale(before_); }
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;

 private:
  locale_t before_;
};

}  // namespace

std::string decode_text(std::string bytes, const std::string& file) {
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(bytes, encoding, file);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  unify_line_ends(bytes);
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    throw InputError(line_at(bytes, zero, file), "this is not a text file: it holds a zero byte");
  }
  return bytes;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string result = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool inside_character = (byte & 0xC0U) == 0x80U && result.size() < longest + 4;
    if (result.size() > longest && !inside_character) return result + "...\"";
    result += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return result + '"';
}

std::string format_number(double value) { return fmt::format("{}", value); }

double leading_number(const std::string& text) {
  const PlainLocale plain;
  return std::strtod(text.c_str(), nullptr);
}

std::string system_message(int error) {
  const PlainLocale plain;
  return std::strerror(error);
}

}  // namespace splitbench
