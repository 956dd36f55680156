#include "problems/readers/gzip.hpp"

#define ZLIB_CONST
#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "core/error.hpp"

namespace splitbench::readers {
namespace {

// Hands each expanded piece to `take`, and returns zlib's last status.
template <class Take>
int inflate_pieces(std::string_view bytes, bool verify, const Take& take) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  inflateValidate(&stream, verify ? 1 : 0);
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::vector<char> piece(std::size_t{1} << 18U);
  int status = Z_OK;
  while (status == Z_OK) {
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = static_cast<uInt>(piece.size());
    status = inflate(&stream, Z_NO_FLUSH);
    take(std::string_view(piece.data(), piece.size() - stream.avail_out));
    // Zeros after a member are padding; anything else has to be another member.
    const std::string_view rest = bytes.substr(bytes.size() - stream.avail_in);
    if (status == Z_STREAM_END && rest.find_first_not_of('\0') != std::string_view::npos) {
      status = inflateReset(&stream);
    }
  }
  return status;
}

}  // namespace

std::string gunzip(std::string_view bytes, const std::string& file, std::size_t limit) {
  // The size that gzip records is modulo 4 GiB and need not be true, so a first pass counts.
  std::size_t size = 0;
  inflate_pieces(bytes, false, [&](std::string_view piece) {
    size += piece.size();
    if (size > limit) {
      throw InputError({file}, fmt::format("the gzip data expands past the limit of {} bytes", limit));
    }
  });
  std::string text;
  text.reserve(size);
  const int status = inflate_pieces(bytes, true, [&](std::string_view piece) { text += piece; });
  if (status != Z_STREAM_END) {
    throw InputError({file, 1 + static_cast<std::size_t>(std::ranges::count(text, '\n'))},
                     status == Z_BUF_ERROR ? "the gzip data is truncated" : "the gzip data is damaged");
  }
  return text;
}

}  // namespace splitbench::readers
