#include "problems/readers/arrays/mat_elements.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <memory>

#include "problems/readers/expansion.hpp"

namespace splitbench::readers {
namespace {

void inflate_element(std::string_view bytes, const TakePiece& take) {
  z_stream stream{};
  if (inflateInit(&stream) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::vector<char> piece(1U << 16U);
  for (int status = Z_OK; status != Z_STREAM_END;) {
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = static_cast<uInt>(piece.size());
    status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      throw Failure("is damaged: a compressed variable fails its check");
    take({piece.data(), piece.size() - stream.avail_out});
  }
}

class MatElements {
 public:
  explicit MatElements(bool swapped) : swapped_(swapped) {}

  void visit_file(std::string_view rest, std::size_t limit, const VisitMatNode& visit) {
    for (std::size_t expanded = 0; !rest.empty();) {
      misfit_ = "is truncated";
      require(rest.size() >= 8);
      const bool compressed = word(rest, 0) == compressed_type;
      std::string plain, name;
      if (compressed) {
        const std::string_view packed = take(rest).data;
        plain = gathered([&](const TakePiece& take_piece) { inflate_element(packed, take_piece); }, limit);
        expanded += plain.size();
        if (expanded > limit) throw Failure(fmt::format("expands past the limit of {} bytes", limit));
      }
      if (compressed || word(rest, 1) <= rest.size() - 8)
        misfit_ = "is damaged: a variable claims more data than it has, or less";
      std::string_view inside = plain;
      const MatNode node = take_array(compressed ? inside : rest, 0, &name);
      // MATLAB keeps the insides of objects in a variable without a name.
      if (!name.empty() && !visit(name, node)) return;
    }
  }

 private:
  struct Tagged {
    std::size_t type;
    std::string_view data;
  };

  enum : std::size_t {
    int8_type = 1,
    int32_type = 5,
    uint32_type,
    matrix_type = 14,
    compressed_type,
    utf8_type
  };
  enum : std::size_t {
    cell_class = 1,
    struct_class,
    object_class,
    char_class,
    sparse_class,
    opaque_class = 17
  };
  static constexpr std::size_t last_numeric_class = 15, logical_flag = 0x200, complex_flag = 0x800;

  void require(bool sound) const {
    if (!sound) throw Failure(misfit_);
  }

  std::size_t word(std::string_view bytes, std::size_t k) const {
    require(bytes.size() / 4 > k);
    return static_cast<std::size_t>(Numbers{{'u', 4, swapped_}, bytes}[k]);
  }

  // A tag has the type and the size in a word each, or both in one if the data fit into the other.
  Tagged take(std::string_view& rest) const {
    require(rest.size() >= 8);
    const std::size_t first = word(rest, 0);
    const bool small = first > 0xFFFF;
    const std::size_t start = small ? 4 : 8, size = small ? first >> 16U : word(rest, 1);
    require(size <= (small ? 4 : rest.size() - start));
    const Tagged element{first & 0xFFFFU, rest.substr(start, size)};
    const std::size_t end = start + size;
    rest.remove_prefix(std::min(rest.size(), element.type == compressed_type ? end : (end + 7) / 8 * 8));
    return element;
  }

  Numbers take_numbers(std::string_view& rest) const {
    constexpr std::string_view kinds = " iuiuiuf f  iu";  // by type
    constexpr std::array<std::size_t, kinds.size()> widths{0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
    const auto [type, data] = take(rest);
    if (data.empty()) return {};
    require(type < widths.size() && widths[type] > 0);
    return {{kinds[type], widths[type], swapped_}, data};
  }

  // Flags, sizes and name come first. An object of a newer class has no sizes.
  MatNode take_array(std::string_view& rest, int depth, std::string* name = nullptr) {
    if (depth > 64) throw Failure("has cells or structures that are nested over 64 deep");
    if (word(rest, 0) != matrix_type) throw Failure("is damaged: something other than a variable is in it");
    const std::size_t claimed = word(rest, 1), excess_before = excess_;
    rest.remove_prefix(8);
    if (claimed == 0) return {.sizes = {0, 0}};
    const std::size_t available = rest.size();
    const auto used = [&] { return available - rest.size() + excess_ - excess_before; };

    const std::size_t flags = word(take(rest).data, 0), kind = flags & 0xFFU;
    const Tagged sizes = kind == opaque_class ? Tagged{int32_type} : take(rest), label = take(rest);
    if ((sizes.type != int32_type && sizes.type != uint32_type) ||
        (label.type != int8_type && label.type != utf8_type))
      throw Failure("is damaged: a variable has no sizes or no name");
    if (name != nullptr) *name = label.data.substr(0, label.data.find('\0'));
    MatNode node{kind == char_class ? MatNode::Kind::text : MatNode::Kind::object};
    for (std::size_t k = 0; k < sizes.data.size() / 4; ++k) node.sizes.push_back(word(sizes.data, k));

    if (kind >= cell_class && kind <= object_class) {
      take_parts(rest, kind, depth, node);
      require((used() + 7) / 8 == (claimed + 7) / 8);
      return node;
    }
    // Octave claims four bytes too many for several rows of text that fit into a tag, and for all around
    // them.
    if (kind == char_class && claimed == used() + 12 && word(rest, 0) > 0xFFFF) excess_ += 4;
    require(used() <= claimed && claimed - used() <= rest.size());
    const std::string_view body = rest.substr(0, claimed - used());
    rest.remove_prefix(std::min(rest.size(), (body.size() + 7) / 8 * 8));
    if (kind >= sparse_class && kind <= last_numeric_class) add_numbers(body, flags, node);
    return node;
  }

  void take_parts(std::string_view& rest, std::size_t kind, int depth, MatNode& node) {
    node.kind = kind == cell_class ? MatNode::Kind::cells : MatNode::Kind::structures;
    if (kind == object_class) take(rest);  // the name of its class
    if (kind != cell_class) {
      const std::size_t length = word(take(rest).data, 0);
      for (std::string_view names = take(rest).data; !names.empty(); names.remove_prefix(length)) {
        require(length > 0 && length <= names.size());
        node.fields.emplace_back(names.substr(0, std::min(length, names.find('\0'))));
      }
    }
    const std::size_t width = kind == cell_class ? 1 : node.fields.size();
    std::vector<std::string_view> starts;
    while (static_cast<double>(starts.size()) < node.count() * static_cast<double>(width)) {
      starts.push_back(rest);
      take_array(rest, depth + 1);
    }
    node.part = [this, starts = std::move(starts), width, depth](std::size_t entry, std::size_t field) {
      std::string_view start = starts[entry * width + field];
      return take_array(start, depth + 1);
    };
  }

  void add_numbers(std::string_view rest, std::size_t flags, MatNode& node) const {
    const bool logical = (flags & logical_flag) != 0;
    MatNumbers numbers{take_numbers(rest)};
    // Octave saves a sparse logical array under the class of a full one.
    if ((flags & 0xFFU) == sparse_class || (logical && !rest.empty())) {
      numbers.rows = numbers.values;
      numbers.starts = take_numbers(rest);
      numbers.values = take_numbers(rest);
      const std::size_t count = numbers.starts.index(numbers.starts.size() - 1, numbers.rows.size() + 1);
      // MATLAB tags its truth values as doubles, though each is a byte.
      if (logical && numbers.values.size() < count) numbers.values.element = {'b', 1};
      numbers.rows.bytes = numbers.rows.bytes.substr(0, count * numbers.rows.element.width);
      node.sparse_entries = count;
    } else {
      require(node.count() * static_cast<double>(numbers.values.element.width) ==
              static_cast<double>(numbers.values.bytes.size()));
    }
    if (logical && numbers.values.element.width == 1) numbers.values.element.kind = 'b';
    while (!rest.empty()) take(rest);
    node.kind = (flags & complex_flag) != 0 ? MatNode::Kind::complex : MatNode::Kind::numbers;
    node.read = [numbers](const TakeMatNumbers& take_all) { take_all(numbers); };
  }

  bool swapped_;
  const char* misfit_ = "";  // what it means if an element does not fit
  std::size_t excess_ = 0;   // the bytes that were claimed in error so far
};

}  // namespace

int mat_version(std::string_view bytes) {
  using namespace std::string_view_literals;
  const std::string_view end = bytes.size() < mat_header_size ? "" : bytes.substr(mat_header_size - 4, 4);
  if (end == "\0\1IM"sv || end == "\1\0MI"sv) return 5;
  return end == "\0\2IM"sv || end == "\2\0MI"sv ? 7 : 0;
}

void visit_mat_5(std::string_view bytes, std::size_t limit, const VisitMatNode& visit) {
  const bool little = bytes[mat_header_size - 1] == 'M';
  MatElements(little != (std::endian::native == std::endian::little))
      .visit_file(bytes.substr(mat_header_size), limit, visit);
}

}  // namespace splitbench::readers
