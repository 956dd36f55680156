// One decoder for each format. They throw Failure for what is damaged, in the words of its library.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "core/error.hpp"
#include "operators/model/picture.hpp"
#include "problems/readers/notes.hpp"

namespace splitbench::readers {

/// A sound image that no decoder takes: "its colours are CMYK".
class UnreadVariant : public Failure {
 public:
  using Failure::Failure;
};

/// Row by row, with a pixel's channels together. A second or fourth channel is the opacity.
struct Raster {
  /// Untouched, so that a header's claim costs nothing until pixels arrive.
  unsigned char* allocate() {
    bytes = std::make_unique_for_overwrite<unsigned char[]>(size.values() * width());
    return bytes.get();
  }
  Index width() const { return white > 255 ? 2 : 1; }
  double sample(Index k) const {
    return (white > 255 ? 256 * bytes[2 * k] + bytes[2 * k + 1] : bytes[k]) / white;
  }
  void set(Index k, unsigned value) {
    if (white > 255) bytes[2 * k] = static_cast<unsigned char>(value >> 8U);
    bytes[white > 255 ? 2 * k + 1 : k] = static_cast<unsigned char>(value);
  }

  PictureSize size;
  double white = 255;
  std::unique_ptr<unsigned char[]> bytes;
  Notes notes;
};

/// Is given the size in the header, and says whether the pixels are wanted.
using WantsPixels = std::function<bool(const PictureSize&)>;

Raster decode_png(const std::string& bytes, const WantsPixels& wants_pixels);
Raster decode_jpeg(const std::string& bytes, const WantsPixels& wants_pixels);
Raster decode_netpbm(const std::string& bytes, const WantsPixels& wants_pixels);
Raster decode_tiff(const std::string& bytes, const WantsPixels& wants_pixels);
Raster decode_bmp(const std::string& bytes, const WantsPixels& wants_pixels);

}  // namespace splitbench::readers
