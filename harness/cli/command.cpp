#include "harness/cli/command.hpp"

#include <fmt/format.h>

#include "core/text.hpp"

namespace splitbench {

Value Arguments::value(const std::string& name) const { return typed_value(name, text(name)); }

std::size_t Arguments::count(const std::string& name, Domain domain, std::size_t fallback) const {
  if (!has(name)) return fallback;
  return static_cast<std::size_t>(
      parameter::integer(name, domain, Required{}, "").check(value(name)).integer());
}

std::vector<Grid> Arguments::grids() const {
  std::vector<Grid> all;
  for (const std::string& file : texts("GRID")) all.push_back(open_grid(file));
  return all;
}

void read_settings(const Command& command, const Arguments& arguments, Assignments& settings) {
  for (const std::string& word : arguments.texts("SETTING")) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos) throw InputError(quote(word) + " must be name=value, without spaces");
    const std::string name = word.substr(0, equals);
    std::string option = "--" + name;
    std::ranges::replace(option, '_', '-');
    if (!settings.has(name) && std::ranges::count(command.options, option, &Option::name) > 0)
      throw InputError(fmt::format("{} is an option, not a parameter: write {}", name, option));
    settings.set({name, word.substr(equals + 1)});
  }
}

}  // namespace splitbench
