// Windows bitmaps. libjpeg-turbo loads only the plain ones of 8, 24 and 32 bits, and only from a named file.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

#include "problems/readers/image_formats.hpp"

namespace splitbench::readers {
namespace {

class Bitmap {
 public:
  explicit Bitmap(std::string_view bytes) : bytes_(bytes), header_(number(14, 4)) {
    const bool oldest = header_ == 12;
    if (!oldest && (header_ < 40 || header_ > 124)) fail("its BMP header has an unknown length");
    const std::int64_t width = static_cast<std::int32_t>(number(18, oldest ? 2 : 4));
    const std::int64_t height = static_cast<std::int32_t>(oldest ? number(20, 2) : number(22, 4));
    if (width <= 0 || height == 0) fail("it has no pixels");
    top_down_ = height < 0;
    bits_ = number(oldest ? 24 : 28, 2);
    compression_ = oldest ? plain : number(30, 4);
    check_variant();
    start_ = number(10, 4);
    if (bits_ <= 8) find_palette(oldest);
    if (bits_ > 8) find_masks();
    if (start_ < 14 + header_) fail("its pixels start within its header");
    raster_.size = {static_cast<Index>(std::abs(height)), static_cast<Index>(width),
                    masks_[3] != 0 ? 4U : 3U};
  }

  Raster decode(const WantsPixels& wants_pixels) {
    if (wants_pixels(raster_.size)) {
      raster_.allocate();
      compression_ == runs_8 || compression_ == runs_4 ? read_runs() : read_rows();
    }
    return std::move(raster_);
  }

 private:
  enum : unsigned { plain, runs_8, runs_4, bit_fields, jpeg, png, alpha_bit_fields };

  std::uint32_t number(std::size_t place, std::size_t width) const {
    if (place + width > bytes_.size()) fail("the file ends too soon");
    std::uint32_t value = 0;
    while (width-- > 0) value = value << 8U | static_cast<unsigned char>(bytes_[place + width]);
    return value;
  }

  // Pixel j of those that are packed from `place` on.
  std::uint32_t packed(std::size_t place, Index j) const {
    if (bits_ >= 8) return number(place + j * bits_ / 8, bits_ / 8);
    return number(place + j * bits_ / 8, 1) >> (8 - bits_ - j * bits_ % 8) & ((1U << bits_) - 1);
  }

  void check_variant() const {
    if (compression_ == jpeg || compression_ == png) throw UnreadVariant("it is a JPEG or PNG within a BMP");
    const bool known = compression_ == plain ? bits_ == 24 || (std::has_single_bit(bits_) && bits_ <= 32)
                       : compression_ <= runs_4
                           ? bits_ == 8 / compression_
                           : compression_ <= alpha_bit_fields && (bits_ == 16 || bits_ == 24 || bits_ == 32);
    if (!known)
      throw UnreadVariant(
          fmt::format("it is a BMP of {} bits a pixel with compression {}", bits_, compression_));
  }

  void find_palette(bool oldest) {
    const std::size_t first = 14 + header_, width = oldest ? 3 : 4, stated = oldest ? 0 : number(46, 4);
    const std::size_t count = stated == 0 ? 1U << bits_ : std::min<std::size_t>(stated, 256);
    if (start_ == first) start_ += count * width;  // some writers leave the palette out of the offset
    for (std::size_t place = first; palette_.size() < count && place + width <= start_; place += width)
      palette_.push_back(number(place, 3));
  }

  // Without a mask for it, a fourth byte is padding and not the opacity.
  void find_masks() {
    if (bits_ == 16) masks_ = {0x7C00, 0x3E0, 0x1F, 0};
    if (compression_ == plain || (number(54, 4) | number(58, 4) | number(62, 4)) == 0) return;
    for (std::size_t c = 0; c < (header_ >= 56 || compression_ == alpha_bit_fields ? 4U : 3U); ++c) {
      if (start_ < 58 + 4 * c) fail("it lacks the masks of its bit fields");
      masks_[c] = number(54 + 4 * c, 4);
      if (c == 3 && bits_ < 32) masks_[c] &= (1U << bits_) - 1;
      if (std::popcount(masks_[c]) > 8) raster_.white = 65535;
    }
  }

  void put(Index line, Index j, std::uint32_t pixel) {
    const auto [rows, columns, channels] = raster_.size;
    if (line >= rows || j >= columns) return;  // runs may cover a row's padding
    if (bits_ <= 8 && pixel >= palette_.size()) fail("a pixel's colour is not in the palette");
    if (bits_ <= 8) pixel = palette_[pixel];
    const Index first = ((top_down_ ? line : rows - 1 - line) * columns + j) * channels;
    const auto white = static_cast<std::uint64_t>(raster_.white);
    for (Index c = 0; c < channels; ++c)
      raster_.set(first + c, static_cast<unsigned>((pixel & masks_[c]) * white / std::max(masks_[c], 1U)));
  }

  void read_rows() {
    const auto [rows, columns, channels] = raster_.size;
    const std::size_t stride = (columns * bits_ + 31) / 32 * 4;
    packed(start_ + (rows - 1) * stride, columns - 1);  // refuses a short file at once
    for (Index line = 0; line < rows; ++line) {
      for (Index j = 0; j < columns; ++j) put(line, j, packed(start_ + line * stride, j));
    }
  }

  // Pairs of a count and a colour. After a count of 0 comes the end of a line (0) or of the image (1), a jump
  // (2), or the number of pixels that follow as they are. Pixels that are passed over have the first colour.
  void read_runs() {
    const auto [rows, columns, channels] = raster_.size;
    for (Index k = 0; k < rows * columns; ++k) put(k / columns, k % columns, 0);
    for (std::size_t place = start_, line = 0, j = 0;
         line * columns + std::min<Index>(j, columns) < rows * columns;) {
      const std::size_t count = number(place, 1), code = number(place + 1, 1);
      place += 2;
      if (count > 0) {
        for (Index k = 0; k < count && j < columns; ++k) put(line, j++, packed(place - 1, k % (8 / bits_)));
      } else if (code == 0) {
        ++line;
        j = 0;
      } else if (code == 1) {
        return;
      } else if (code == 2) {
        j += number(place++, 1);
        line += number(place++, 1);
      } else {
        for (Index k = 0; k < code; ++k) put(line, j++, packed(place, k));
        place += (code * bits_ + 15) / 16 * 2;
      }
    }
  }

  std::string_view bytes_;
  std::size_t header_, start_ = 0;
  unsigned bits_ = 0, compression_ = plain;
  bool top_down_ = false;
  std::array<std::uint32_t, 4> masks_{0xFF0000, 0xFF00, 0xFF, 0};  // red, green, blue, opacity
  std::vector<std::uint32_t> palette_;
  Raster raster_;
};

}  // namespace

Raster decode_bmp(const std::string& bytes, const WantsPixels& wants_pixels) {
  return Bitmap(bytes).decode(wants_pixels);
}

}  // namespace splitbench::readers
