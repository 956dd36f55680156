#include "harness/grid/axis.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>

#include "core/text.hpp"

namespace splitbench {
namespace {

namespace fs = std::filesystem;

std::string without_wildcards(const std::string& text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("*?[\\").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

// The files that a pattern matches, spelled as the grid would spell them, in an order free of the locale.
std::vector<std::string> matching_files(const Value& pattern) {
  const bool absolute = fs::path(pattern.text()).is_absolute();
  const std::string folder = absolute ? "" : (fs::path(pattern.where.file).parent_path() / "").string();
  std::vector<std::string> names;
  glob_t found{};
  glob((without_wildcards(folder) + pattern.text()).c_str(), GLOB_NOSORT | GLOB_MARK, nullptr, &found);
  for (std::size_t i = 0; i < found.gl_pathc; ++i) {
    const std::string path = found.gl_pathv[i];
    if (!path.ends_with('/')) names.push_back(path.substr(folder.size()));
  }
  globfree(&found);
  std::ranges::sort(names);
  return names;
}

void append_files(const Value& pattern, std::vector<Value>& files) {
  std::error_code error;
  if (fs::exists(pattern.path(), error) && !fs::is_directory(pattern.path(), error)) {
    files.push_back(pattern);
    return;
  }
  if (pattern.text().find_first_of("*?[") == std::string::npos) {
    pattern.refuse(
        fmt::format("{} = {}: {} {}", pattern.key, quote(pattern.text()), pattern.path().string(),
                    fs::exists(pattern.path(), error) ? "is a folder, not a file" : "does not exist"));
  }
  const std::vector<std::string> names = matching_files(pattern);
  if (names.empty()) pattern.refuse(fmt::format("no file matches {}", pattern.path().string()));
  for (const std::string& name : names) files.push_back({pattern.key, name, pattern.where});
}

}  // namespace

Axis::Axis(const Parameter& declared, const Value& given) {
  using Type = Parameter::Type;
  if (declared.type == Type::integer && given.is<Value::Table>()) {
    read_range(declared, given);
    return;
  }
  for (const Value& value : declared.type == Type::structured ? std::vector{given} : given.one_or_many()) {
    if (declared.type == Type::file) {
      append_files(value, values_);
    } else {
      values_.push_back(declared.check(value));
    }
    if (values_.size() > run_limit) given.refuse(fmt::format("{} has over {} values", given.key, run_limit));
  }
  size_ = values_.size();
}

void Axis::read_range(const Parameter& declared, const Value& range) {
  range.allow_keys({"from", "to", "step"});
  const auto end = [&](const char* key) {
    return declared.check({range.key, range.at(key).data, range.where});
  };
  values_ = {end("from")};
  const std::int64_t from = values_.front().integer();
  const std::int64_t to = end("to").integer();
  const Value* step = range.find("step");
  stride_ = step == nullptr ? 1 : parameter::integer("step", at_least(1), 1, "").check(*step).integer();
  if (to < from) range.refuse(fmt::format("{} is an empty range: {} is less than {}", range.key, to, from));
  const std::size_t strides =
      (static_cast<std::size_t>(to) - static_cast<std::size_t>(from)) / static_cast<std::size_t>(stride_);
  if (strides >= run_limit) {
    range.refuse(fmt::format("{} has too many values; the limit of a grid is {} runs", range.key, run_limit));
  }
  size_ = strides + 1;
}

Value Axis::at(std::size_t index) const {
  if (stride_ == 0) return values_[index];
  Value value = values_.front();
  value.data = static_cast<std::int64_t>(static_cast<std::size_t>(value.integer()) +
                                         index * static_cast<std::size_t>(stride_));
  return value;
}

double count_combinations(const std::vector<Axis>& axes) {
  double count = 1;
  for (const Axis& axis : axes) count *= static_cast<double>(axis.size());
  return count;
}

std::vector<Value> combination(const std::vector<Axis>& axes, std::size_t index) {
  std::vector<Value> values(axes.size());
  for (std::size_t i = axes.size(); i-- > 0; index /= axes[i].size()) {
    values[i] = axes[i].at(index % axes[i].size());
  }
  return values;
}

}  // namespace splitbench
