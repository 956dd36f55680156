#include "problems/readers/arrays/mat_node.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

namespace splitbench::readers {
namespace {

// "2" in a row or a column, and else "2,3".
std::string subscripts_of(std::size_t entry, const MatNode& node) {
  if (std::ranges::count_if(node.sizes, [](std::size_t size) { return size > 1; }) < 2)
    return std::to_string(entry + 1);
  std::vector<std::size_t> subscripts;
  for (const std::size_t size : node.sizes) {
    subscripts.push_back(entry % size + 1);
    entry /= size;
  }
  return fmt::format("{}", fmt::join(subscripts, ","));
}

// Takes "{2,3}" from the start of `path`. As in MATLAB, the last subscript runs through all sizes that are
// left.
std::optional<std::size_t> take_entry(std::string_view& path, std::string_view brackets,
                                      const MatNode& node) {
  const std::size_t end = path.find(brackets[1]);
  if (!path.starts_with(brackets[0]) || end == std::string_view::npos) return {};
  std::string_view rest = path.substr(1, end - 1);
  path.remove_prefix(end + 1);
  double entry = 0, stride = 1;
  for (std::size_t k = 0;; ++k) {
    const std::size_t comma = rest.find(',');
    const std::string_view word = trim(rest.substr(0, comma));
    std::size_t subscript = 0;
    if (std::from_chars(word.begin(), word.end(), subscript).ptr != word.end() || subscript == 0) return {};
    entry += stride * static_cast<double>(subscript - 1);
    if (comma == std::string_view::npos) break;
    const std::size_t size = k < node.sizes.size() ? node.sizes[k] : 1;
    if (subscript > size) return {};
    stride *= static_cast<double>(size);
    rest.remove_prefix(comma + 1);
  }
  if (entry < std::min(node.count(), 0x1p53)) return static_cast<std::size_t>(entry);
  return {};
}

std::string obstacle_in_class(const MatNode& node, const std::string& name) {
  switch (node.kind) {
    case MatNode::Kind::numbers: return "";
    case MatNode::Kind::complex: return "is complex";
    case MatNode::Kind::text: return "holds text, not numbers";
    case MatNode::Kind::object:
      return "is an object, such as a table, a string or a function handle; save its numbers as a matrix";
    case MatNode::Kind::link: return "is a link to data elsewhere, which is never followed";
    default: break;
  }
  if (node.count() == 0) return "is empty";
  if (node.kind == MatNode::Kind::cells) {
    return fmt::format("is a cell array of size {}; name one of its entries, as in \"{}{{1}}\"",
                       fmt::join(node.sizes, " × "), name);
  }
  if (node.fields.empty()) return "is a structure without fields";
  if (node.count() == 1)
    return fmt::format("is a structure; name one of its fields, as in \"{}.{}\"", name, node.fields[0]);
  return fmt::format("is an array of structures of size {}; name a field of one, as in \"{}(1).{}\"",
                     fmt::join(node.sizes, " × "), name, node.fields[0]);
}

}  // namespace

double MatNode::count() const {
  double product = 1;
  for (const std::size_t size : sizes) product = std::min(product * static_cast<double>(size), 1e100);
  return product;
}

Variable MatNode::variable(const std::string& name) const {
  return {name, sizes, obstacle_in_class(*this, name), sparse_entries};
}

void list_with_parts(const MatNode& node, const std::string& name, std::vector<Variable>& list, int depth) {
  list.push_back(node.variable(name));
  const bool cells = node.kind == MatNode::Kind::cells, single = !cells && node.count() == 1;
  const double longest = single ? 100'000 : 1000;
  if (!node.part || depth > 64 || static_cast<double>(list.size()) + node.count() > longest) return;
  for (std::size_t entry = 0; static_cast<double>(entry) < node.count(); ++entry) {
    const std::string subscripts = subscripts_of(entry, node);
    if (cells)
      list_with_parts(node.part(entry, 0), fmt::format("{}{{{}}}", name, subscripts), list, depth + 1);
    const std::string owner = single ? name : fmt::format("{}({})", name, subscripts);
    for (std::size_t k = 0; k < node.fields.size(); ++k)
      list_with_parts(node.part(entry, k), owner + '.' + node.fields[k], list, depth + 1);
  }
}

std::optional<MatNode> part_at(const MatNode& node, std::string_view path) {
  if (path.empty()) return node;
  if (!node.part) return {};
  const bool cells = node.kind == MatNode::Kind::cells;
  const bool single = !cells && node.count() == 1 && path.starts_with('.');
  const std::optional<std::size_t> entry = single ? 0 : take_entry(path, cells ? "{}" : "()", node);
  if (!entry) return {};
  if (cells) return part_at(node.part(*entry, 0), path);
  for (std::size_t k = 0; k < node.fields.size(); ++k) {
    const std::string start = '.' + node.fields[k];
    if (!path.starts_with(start)) continue;
    if (auto found = part_at(node.part(*entry, k), path.substr(start.size()))) return found;
  }
  return {};
}

}  // namespace splitbench::readers
