#include "problems/readers/arrays/mat_variables.hpp"

#include <algorithm>
#include <cstring>
#include <fstream>

#include "core/files.hpp"
#include "problems/readers/arrays/child.hpp"
#include "problems/readers/arrays/mat_4.hpp"
#include "problems/readers/arrays/mat_elements.hpp"
#include "problems/readers/arrays/mat_hdf5.hpp"

namespace splitbench::readers {
namespace {

constexpr const char* mat_damaged = "is truncated or damaged";
constexpr std::size_t mat_memory = 4 * byte_limit;

template <class T>
std::string_view bytes_at(const T* start, std::size_t count) {
  return {reinterpret_cast<const char*>(start), count * sizeof(T)};
}

template <class T>
std::vector<T> items_in(const std::string& bytes) {
  std::vector<T> items(bytes.size() / sizeof(T));
  if (!items.empty()) std::memcpy(items.data(), bytes.data(), items.size() * sizeof(T));
  return items;
}

void visit_mat(const std::string& path, std::size_t limit, const VisitMatNode& visit) {
  std::string header(mat_header_size, '\0');
  std::ifstream(path, std::ios::binary).read(header.data(), mat_header_size);
  if (is_mat_4(header)) return visit_mat_4(read_bytes(path, byte_limit), visit);
  if (mat_version(header) == 5) return visit_mat_5(read_bytes(path, byte_limit), limit, visit);
  visit_mat_hdf5(path, visit);
}

// What `describe` sends of the array of that name; nothing if there is none.
std::vector<std::string> pieces_of(const std::string& path, const std::string& name,
                                   const std::function<void(const MatNode&, const TakePiece&)>& describe) {
  const auto work = [&](const TakePiece& send) {
    visit_mat(path, byte_limit, [&](const std::string& outermost, const MatNode& node) {
      if (!name.starts_with(outermost)) return true;
      const std::optional<MatNode> found = part_at(node, name.substr(outermost.size()));
      if (found) describe(*found, send);
      return !found;
    });
  };
  return from_child(work, mat_memory, mat_damaged);
}

void send_variable(const Variable& variable, const TakePiece& send) {
  const std::size_t count = variable.sparse_entries.value_or(0);
  send(variable.name);
  send(bytes_at(variable.sizes.data(), variable.sizes.size()));
  send(variable.obstacle);
  send(bytes_at(&count, variable.sparse_entries ? 1 : 0));
}

std::vector<Variable> received_variables(const std::vector<std::string>& pieces) {
  std::vector<Variable> variables;
  for (std::size_t k = 0; k + 3 < pieces.size(); k += 4) {
    variables.push_back({pieces[k], items_in<std::size_t>(pieces[k + 1]), pieces[k + 2]});
    for (const std::size_t count : items_in<std::size_t>(pieces[k + 3]))
      variables.back().sparse_entries = count;
  }
  return variables;
}

// The members of a MatArray.
void send_numbers(const MatNumbers& numbers, const TakePiece& send) {
  send(bytes_at(&numbers.values.element, 1));
  send(numbers.values.bytes);
  for (const Numbers& stored : {numbers.rows, numbers.starts, numbers.columns}) {
    std::vector<std::uint32_t> indices(stored.size());
    for (std::size_t k = 0; k < indices.size(); ++k)
      indices[k] = static_cast<std::uint32_t>(stored.index(k, UINT32_MAX) - numbers.first_index);
    send(bytes_at(indices.data(), indices.size()));
  }
}

}  // namespace

std::vector<Variable> mat_variables(const std::string& path, std::size_t limit) {
  const auto work = [&](const TakePiece& send) {
    std::vector<Variable> list;
    visit_mat(path, limit, [&](const std::string& name, const MatNode& node) {
      list_with_parts(node, name, list);
      return true;
    });
    for (const Variable& variable : list) send_variable(variable, send);
  };
  std::vector<Variable> variables = received_variables(from_child(work, mat_memory, mat_damaged));
  // A refusal shows only the first few, and the entries of one cell must not crowd out the other variables.
  std::stable_partition(variables.begin(), variables.end(), [](const Variable& each) {
    return each.name.find_first_of("{(") == std::string::npos;
  });
  return variables;
}

std::optional<Variable> mat_variable(const std::string& path, const std::string& name) {
  const std::vector<Variable> found =
      received_variables(pieces_of(path, name, [&](const MatNode& node, const TakePiece& send) {
        send_variable(node.variable(name), send);
      }));
  if (found.empty()) return {};
  return found.front();
}

MatArray mat_array(const std::string& path, const std::string& name) {
  std::vector<std::string> pieces = pieces_of(path, name, [](const MatNode& node, const TakePiece& send) {
    if (node.kind == MatNode::Kind::numbers && node.read)
      node.read([&](const MatNumbers& numbers) { send_numbers(numbers, send); });
  });
  if (pieces.size() != 5) throw Failure(mat_damaged);
  return {items_in<Element>(pieces[0]).at(0), std::move(pieces[1]), std::move(pieces[2]),
          std::move(pieces[3]), std::move(pieces[4])};
}

}  // namespace splitbench::readers
