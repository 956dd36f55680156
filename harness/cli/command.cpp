#include "harness/cli/command.hpp"

#include <charconv>

#include "harness/grid/document.hpp"

namespace splitbench {

Value typed_value(const std::string& key, const std::string& text) {
  const auto reads_as = [&](auto& number) {
    const char* end = text.data() + text.size();
    const auto [stopped, error] = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, number);
    return error == std::errc() && stopped == end;
  };
  if (std::int64_t whole = 0; reads_as(whole)) return {key, whole};
  if (double real = 0; reads_as(real)) return {key, real};
  if (text == "true" || text == "false") return {key, text == "true"};
  if (!text.starts_with('[') && !text.starts_with('{')) return {key, text};
  try {
    return parse_toml('"' + key + "\" = " + text, "").entries().front();
  } catch (const InputError& error) {
    throw InputError(key + ": " + error.what());
  }
}

Value Arguments::value(const std::string& name) const { return typed_value(name, text(name)); }

std::size_t Arguments::count(const std::string& name, Domain domain, std::size_t fallback) const {
  if (!has(name)) return fallback;
  return static_cast<std::size_t>(
      parameter::integer(name, domain, Required{}, "").check(value(name)).integer());
}

}  // namespace splitbench
