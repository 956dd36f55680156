#include "problems/readers/arrays/mat_4.hpp"

#include <array>

namespace splitbench::readers {
namespace {

struct Mat4Header {
  static constexpr std::size_t size = 20;
  enum Form : std::size_t { full, text, sparse };

  std::size_t machine, form, rows, columns, parts, name_length;
  Element element;
};

// The first integer's decimal digits are the machine, 0, the type of element and the form.
std::optional<Mat4Header> mat_4_header(std::string_view bytes) {
  if (bytes.size() < Mat4Header::size) return {};
  constexpr std::array<Element, 6> elements{{{'f', 8}, {'f', 4}, {'i', 4}, {'i', 2}, {'u', 2}, {'u', 1}}};
  for (const bool swapped : {false, true}) {
    const auto word = [&](std::size_t k) {
      return static_cast<std::size_t>(Numbers{{'u', 4, swapped}, bytes}[k]);
    };
    const std::size_t machine = word(0) / 1000, type = word(0) % 1000 / 10, form = word(0) % 10;
    if (machine > 4 || type >= elements.size() || form > 2 || word(3) > 1 || word(4) == 0 || word(4) > 0xFFFF)
      continue;
    const Element element{elements[type].kind, elements[type].width, swapped};
    return Mat4Header{machine, form, word(1), word(2), 1 + word(3), word(4), element};
  }
  return {};
}

// A table of row, column, value and perhaps imaginary part. Its last line has the sizes.
MatNode sparse_mat_4(const Numbers& table, std::size_t lines, std::size_t width) {
  if (lines == 0 || width < 3 || width > 4) throw Failure("is damaged: a sparse variable lacks its parts");
  const auto column = [&](std::size_t j) {
    return Numbers{table.element,
                   table.bytes.substr(j * lines * table.element.width, (lines - 1) * table.element.width)};
  };
  const MatNumbers numbers{.values = column(2), .rows = column(0), .columns = column(1), .first_index = 1};
  return {.kind = width == 4 ? MatNode::Kind::complex : MatNode::Kind::numbers,
          .sizes = {table.index(lines - 1, SIZE_MAX), table.index(2 * lines - 1, SIZE_MAX)},
          .sparse_entries = lines - 1,
          .read = [numbers](const TakeMatNumbers& take) { take(numbers); }};
}

}  // namespace

bool is_mat_4(std::string_view bytes) { return mat_4_header(bytes).has_value(); }

void visit_mat_4(std::string_view bytes, const VisitMatNode& visit) {
  while (!bytes.empty()) {
    const std::optional<Mat4Header> header = mat_4_header(bytes);
    if (!header) throw Failure("is truncated or damaged");
    const auto [machine, form, rows, columns, parts, name_length, element] = *header;
    if (machine > 1) throw Failure("holds the numbers of a VAX or a Cray; load it and use save -v7");
    const std::size_t start = Mat4Header::size + name_length, width = element.width * parts;
    if (start > bytes.size() || rows * columns > (bytes.size() - start) / width)
      throw Failure("is truncated");
    const std::string_view name = bytes.substr(Mat4Header::size, name_length);
    const Numbers values{element, bytes.substr(start, rows * columns * width)};
    bytes.remove_prefix(start + values.bytes.size());

    MatNode node{.sizes = {rows, columns}, .read = [values](const TakeMatNumbers& take) { take({values}); }};
    if (form == Mat4Header::sparse) node = sparse_mat_4(values, rows, columns);
    if (form == Mat4Header::text) node.kind = MatNode::Kind::text;
    if (parts == 2) node.kind = MatNode::Kind::complex;
    if (!visit(std::string(name.substr(0, name.find('\0'))), node)) return;
  }
}

}  // namespace splitbench::readers
