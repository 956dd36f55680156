#include "harness/grid/loading.hpp"

#include "core/text.hpp"

namespace splitbench {

std::vector<std::filesystem::path> files_to_load(const Value& names) {
  std::vector<std::filesystem::path> files;
  for (const Value& name : names.is<Value::List>() ? names.items() : std::vector{names}) {
    std::error_code error;
    if (name.path().extension() != ".py")
      name.refuse("load takes Python files, which end in .py, not " + quote(name.text()));
    if (!std::filesystem::is_regular_file(name.path(), error))
      name.refuse("there is no file " + name.path().string() + " to load");
    files.push_back(std::filesystem::canonical(name.path()));
  }
  return files;
}

Catalogue load_entries(const Host& host, const Value* names) {
  std::vector<std::filesystem::path> files = host.loaded_for_all;
  if (names != nullptr) std::ranges::copy(files_to_load(*names), std::back_inserter(files));
  return host.load(files);
}

}  // namespace splitbench
