#include "harness/report/text/wording.hpp"

#include "core/text.hpp"
#include "harness/report/text/escape.hpp"

namespace splitbench::report {
namespace {

using Phrasebook = std::map<std::string, std::string>;

// The longest phrase that stands at `start` as whole words.
const Phrasebook::value_type* phrase_at(const std::string& text, std::size_t start,
                                        const Phrasebook& phrases) {
  const auto in_word = [&](std::size_t i) {
    return i < text.size() && (is_letter_or_digit(text[i]) || text[i] == '_');
  };
  if (in_word(start - 1)) return nullptr;
  const Phrasebook::value_type* longest = nullptr;
  for (const auto& phrase : phrases) {
    const std::size_t size = phrase.first.size();
    if (size > 0 && text.compare(start, size, phrase.first) == 0 && !in_word(start + size)) longest = &phrase;
  }
  return longest;
}

}  // namespace

std::string Wording::name_for(const std::string& name, const std::string& fallback) const {
  return names.contains(name) ? names.at(name) : fallback;
}

std::string Wording::rename_in(const std::string& description) const {
  std::string result;
  for (std::size_t i = 0; i < description.size();) {
    const auto* name = phrase_at(description, i, names);
    if (name != nullptr && description.compare(i + name->first.size(), 3, " = ") == 0) {
      result += name->second;
      i += name->first.size();
    } else {
      result += description[i++];
    }
  }
  return result;
}

std::string Wording::to_latex(const std::string& text) const {
  std::string result;
  std::string plain;
  for (std::size_t i = 0; i < text.size();) {
    if (const auto* phrase = phrase_at(text, i, latex)) {
      result += escape_latex(plain) + '{' + to_utf8(characters(phrase->second)) + '}';
      plain.clear();
      i += phrase->first.size();
    } else {
      plain += text[i++];
    }
  }
  return result + escape_latex(plain);
}

}  // namespace splitbench::report
