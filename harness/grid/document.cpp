#include "harness/grid/document.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

namespace splitbench {
namespace {

constexpr std::size_t nesting_limit = 32;
constexpr std::size_t key_parts_limit = 16;

// The index of the last character of the string that opens at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  const char mark = text[start];
  const bool multiline = text.substr(start, 3) == std::string(3, mark);
  const std::string closing(multiline ? 3 : 1, mark);
  for (std::size_t i = start + closing.size(); i < text.size(); ++i) {
    if (mark == '"' && text[i] == '\\') {
      ++i;
    } else if (!multiline && (text[i] == mark || text[i] == '\n')) {
      return i;
    } else if (text.substr(i, 3) == closing) {
      return std::min(text.find_first_not_of(mark, i), text.size()) - 1;
    }
  }
  return text.size();
}

// The library recurses once per level and per part of a key, so it must not see too many of either.
void check_depth(std::string_view text, const std::string& file) {
  std::size_t depth = 0;
  std::size_t parts = 1;
  for (std::size_t i = 0; i < text.size(); ++i) {
    switch (text[i]) {
      case '"':
      case '\'': i = end_of_string(text, i); break;
      case '#': i = std::min(text.find('\n', i), text.size()) - 1; break;
      case '.': ++parts; break;
      case '[':
      case '{': ++depth; break;
      case ']':
      case '}': depth -= depth > 0 ? 1 : 0; break;
      case '=':
      case ',':
      case '\n': parts = 1; break;
      default: break;
    }
    if (depth <= nesting_limit && parts <= key_parts_limit) continue;
    const auto line = 1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, i), '\n'));
    throw InputError({file, line},
                     depth > nesting_limit
                         ? fmt::format("lists and tables nest too deeply; the limit is {}", nesting_limit)
                         : fmt::format("a key has too many dotted parts; the limit is {}", key_parts_limit));
  }
}

Value convert(const std::string& key, const toml::node& node, const std::string& file);

// The library keeps a table's keys sorted; their positions give the file's order back.
Value::Table convert_table(const toml::table& table, const std::string& file) {
  std::vector<std::pair<const toml::key*, const toml::node*>> entries;
  for (const auto& entry : table) entries.emplace_back(&entry.first, &entry.second);
  std::stable_sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
    return a.first->source().begin < b.first->source().begin;
  });
  Value::Table result;
  for (const auto& [key, node] : entries) {
    result.entries.push_back(convert(std::string(key->str()), *node, file));
  }
  return result;
}

Value convert(const std::string& key, const toml::node& node, const std::string& file) {
  Value value{key, false, {file, node.source().begin.line}};
  if (const auto* flag = node.as_boolean()) {
    value.data = flag->get();
  } else if (const auto* integer = node.as_integer()) {
    value.data = integer->get();
  } else if (const auto* real = node.as_floating_point()) {
    value.data = real->get();
  } else if (const auto* text = node.as_string()) {
    if (text->get().find('\0') != std::string::npos) value.refuse(key + " holds a zero character");
    value.data = text->get();
  } else if (const auto* table = node.as_table()) {
    value.data = convert_table(*table, file);
  } else if (const auto* array = node.as_array()) {
    Value::List list;
    for (const toml::node& item : *array) list.items.push_back(convert(key, item, file));
    value.data = std::move(list);
  } else {
    value.refuse(key + " is a date or a time; put it in quotes to make it text");
  }
  return value;
}

// What usually lies behind a syntax error on this line.
std::string advice(std::string_view text, std::size_t line_number, std::string_view error) {
  for (std::size_t line = 1; line < line_number; ++line) text.remove_prefix(text.find('\n') + 1);
  const std::string_view line = text.substr(0, text.find('\n'));
  const auto holds = [](std::string_view whole, const char* part) { return whole.find(part) != whole.npos; };
  if (holds(error, "utf-8")) return "; save the file as UTF-8";
  if (holds(error, "escape sequence"))
    return "; write a backslash as \\\\, or put the text in 'single quotes'";
  if (holds(line, "“") || holds(line, "”") || holds(line, "‘"))
    return "; use straight quotes, not curly ones";
  if (line.starts_with("```")) return "; remove the Markdown fences";
  if (holds(line, "−")) return "; use - for a minus sign";
  if (holds(line, "\u00A0")) return "; the line holds a non-breaking space";
  if (holds(error, "value type") || holds(error, "boolean") || holds(error, "expected 'nan'") ||
      holds(error, "expected 'inf'")) {
    return "; text needs quotes, and a number a digit before its point";
  }
  return "";
}

}  // namespace

Value parse_toml(const std::string& text, const std::string& file) {
  check_depth(text, file);
  try {
    return {"the grid", convert_table(toml::parse(text), file), {file}};
  } catch (const toml::parse_error& error) {
    const std::size_t line = error.source().begin.line;
    throw InputError({file, line},
                     std::string(error.description()) + advice(text, line, error.description()));
  }
}

}  // namespace splitbench
