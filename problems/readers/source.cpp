#include "problems/readers/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/caller.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "problems/readers/compression.hpp"
#include "problems/readers/foreign.hpp"
#include "problems/readers/notes.hpp"
#include "problems/readers/numerals.hpp"

namespace splitbench::readers {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t'; }

}  // namespace

void Source::refuse(std::size_t line, const std::string& cause) const {
  throw InputError({name, line}, cause);
}

Source decode(std::string bytes, const std::string& name, std::size_t limit) {
  if (is_compressed(bytes)) bytes = expand(bytes, name, limit);
  refuse_binary_formats(bytes, name);
  Source source{name, decode_text(std::move(bytes), name)};
  if (source.text.ends_with('\x1A')) source.text.pop_back();  // the end-of-file mark of DOS
  if (source.text.find_first_not_of(" \t\n") == std::string::npos) source.refuse(1, "the file is empty");
  refuse_octave_workspace(source);
  return source;
}

Source load(const std::filesystem::path& file) {
  return within_memory(file.string(), [&] { return decode(read_bytes(file, byte_limit), file.string()); });
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view no_break = "\xC2\xA0";
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : no_break.size());
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : no_break.size());
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

bool Lines::next() {
  while (!rest_.empty()) {
    text_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), text_.size() + 1));
    if (++number_ % 1024 == 0) check_in();
    const std::string_view content = trim(text_);
    if (content.empty()) continue;
    if (content.front() == comment_) {
      if (notes_ != nullptr) notes_->set_aside("comment", number_);
      continue;
    }
    words_.clear();
    for (auto word = content.begin(); word != content.end();) {
      if (words_.size() > dimension_limit)
        refuse(fmt::format("the line has over {} fields", dimension_limit));
      const auto end = std::find_if(word, content.end(), [](char c) { return is_blank(c); });
      words_.emplace_back(word, end);
      word = std::find_if(end, content.end(), [](char c) { return !is_blank(c); });
    }
    return true;
  }
  return false;
}

void Lines::skip_line() {
  const char comment = std::exchange(comment_, '\0');
  next();
  comment_ = comment;
}

double Lines::extended_real(std::string_view word) const {
  const std::optional<double> value = parse_number(word);
  if (!value || std::isnan(*value)) refuse(fmt::format("{} is not a number", quote(word)));
  return *value;
}

double Lines::real(std::string_view word) const {
  const double value = extended_real(word);
  if (std::isinf(value)) refuse(fmt::format("{} is not a finite number", quote(word)));
  return value;
}

std::size_t Lines::whole(std::string_view word, std::size_t low, std::size_t high,
                         std::string_view what) const {
  // Read as a real number, since MATLAB and NumPy write indices as 1.0000000e+00.
  const std::optional<double> value = parse_number(word);
  if (!value || *value != std::floor(*value)) {
    refuse(fmt::format("the {} {} is not a whole number", what, quote(word)));
  }
  if (*value < static_cast<double>(low) || *value > static_cast<double>(high)) {
    refuse(fmt::format("the {} {} is out of range: it must be from {} to {}", what, quote(word), low, high));
  }
  return static_cast<std::size_t>(*value);
}

}  // namespace splitbench::readers
