#include "problems/readers/image.hpp"

#include <fmt/format.h>
#include <png.h>

#include <algorithm>

#include "core/files.hpp"
#include "problems/readers/image_formats.hpp"
#include "problems/readers/notes.hpp"

namespace splitbench::readers {
namespace {

auto* decoder_for(std::string_view bytes, const std::string& file) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\x89PNG")) return decode_png;
  if (bytes.starts_with("\xFF\xD8")) return decode_jpeg;
  if (bytes.size() > 2 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '6') return decode_netpbm;
  if (bytes.starts_with("BM")) return decode_bmp;
  for (const std::string_view start : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (bytes.starts_with(start)) return decode_tiff;
  }
  if (bytes.starts_with("GIF8")) throw UnreadVariant("it is a GIF");
  if (bytes.starts_with("RIFF") && bytes.find("WEBP") == 8) throw UnreadVariant("it is a WebP");
  throw InputError({file}, "this is no PNG, JPEG, TIFF, BMP, PGM or PPM image");
}

Raster decoded(const std::filesystem::path& file, bool header_only) {
  const std::string bytes = read_bytes(file, byte_limit);
  try {
    return decoder_for(bytes, file.string())(bytes, [&](const PictureSize& size) {
      if (static_cast<double>(size.rows) * static_cast<double>(size.columns) <= pixel_limit)
        return !header_only;
      throw InputError({file.string()},
                       fmt::format("the image has {} × {} pixels, and the limit is {} (4096 × 4096)",
                                   size.rows, size.columns, pixel_limit));
    });
  } catch (const UnreadVariant& variant) {
    throw InputError({file.string()},
                     fmt::format("the image is of a kind that is not read: {}; save it as a grey or RGB PNG",
                                 variant.what()));
  } catch (const Failure& damage) {
    throw InputError({file.string()},
                     fmt::format("the image is damaged, or of an unusual kind: {}", damage.what()));
  }
}

bool has_alpha(const Raster& raster) { return raster.size.channels % 2 == 0; }

PictureSize size_without_alpha(const Raster& raster) {
  return {raster.size.rows, raster.size.columns, raster.size.channels - (has_alpha(raster) ? 1 : 0)};
}

}  // namespace

PictureSize image_size(const std::filesystem::path& file) { return size_without_alpha(decoded(file, true)); }

Picture read_image(const std::filesystem::path& file) {
  const Raster raster = decoded(file, false);
  Picture picture{size_without_alpha(raster)};
  const auto [rows, columns, channels] = picture.size;
  const Index pixels = rows * columns;
  picture.values.set_size(pixels * channels);
  Notes notes = raster.notes;
  for (Index k = 0; k < pixels; ++k) {
    const Index first = (k % rows * columns + k / rows) * raster.size.channels;
    const double opacity = has_alpha(raster) ? raster.sample(first + channels) : 1;
    if (opacity < 1) notes.decide("transparent pixels on white");
    for (Index c = 0; c < channels; ++c)
      picture.values[c * pixels + k] = opacity * raster.sample(first + c) + (1 - opacity);
  }
  if (std::equal(picture.values.begin() + pixels, picture.values.end(), picture.values.begin())) {
    picture.values.resize(pixels);
    picture.size.channels = 1;
  }
  Readings::report(
      {file.string()},
      fmt::format("{} × {} pixels, {}", rows, columns, picture.size.channels == 1 ? "grey" : "colour"),
      notes);
  return picture;
}

std::string png_bytes(const Picture& picture, Index zoom) {
  const auto [rows, columns, channels] = picture.size;
  std::vector<png_byte> samples;
  samples.reserve(zoom * zoom * picture.values.n_elem);
  for (Index i = 0; i < zoom * rows; ++i) {
    for (Index j = 0; j < zoom * columns; ++j) {
      for (Index c = 0; c < channels; ++c) {
        const double value = picture.values[(c * columns + j / zoom) * rows + i / zoom];
        samples.push_back(static_cast<png_byte>(value > 0 ? std::lround(255 * std::min(value, 1.0)) : 0));
      }
    }
  }
  png_image image{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(zoom * columns),
                  .height = static_cast<png_uint_32>(zoom * rows),
                  .format = channels == 1 ? png_uint_32{PNG_FORMAT_GRAY} : png_uint_32{PNG_FORMAT_RGB}};
  png_alloc_size_t size = 2 * samples.size() + 4 * zoom * rows + 1024;
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, samples.data(), 0, nullptr) == 0)
    throw OutputError(fmt::format("a PNG image cannot be made: {}", static_cast<const char*>(image.message)));
  bytes.resize(size);
  return bytes;
}

}  // namespace splitbench::readers
