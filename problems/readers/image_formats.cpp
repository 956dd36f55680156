#include "problems/readers/image_formats.hpp"

#include <netpbm/pam.h>
#include <png.h>
#include <turbojpeg.h>

#include <cstring>

namespace splitbench::readers {
namespace {

struct PngReader {
  explicit PngReader(std::string_view bytes) : rest(bytes) {
    png_set_read_fn(png, &rest, [](png_structp reader, png_bytep out, std::size_t count) {
      auto& left = *static_cast<std::string_view*>(png_get_io_ptr(reader));
      if (count > left.size()) fail("the file ends too soon");
      std::memcpy(out, left.data(), count);
      left.remove_prefix(count);
    });
  }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;
  ~PngReader() { png_destroy_read_struct(&png, &info, nullptr); }

  std::string_view rest;
  png_structp png = png_create_read_struct(
      PNG_LIBPNG_VER_STRING, nullptr, [](png_structp, const char* cause) { fail(cause); },
      [](png_structp, const char*) {});
  png_infop info = png_create_info_struct(png);
};

}  // namespace

// The samples are taken as they stand, whatever gamma the file names.
Raster decode_png(const std::string& bytes, const WantsPixels& wants_pixels) {
  const PngReader reader(bytes);
  png_structp png = reader.png;
  // By default, a damaged chunk that is optional is dropped, even the one that makes pixels transparent.
  png_set_crc_action(png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
  png_read_info(png, reader.info);
  png_set_expand(png);
  const int passes = png_set_interlace_handling(png);
  png_read_update_info(png, reader.info);
  Raster raster{{png_get_image_height(png, reader.info), png_get_image_width(png, reader.info),
                 png_get_channels(png, reader.info)},
                png_get_bit_depth(png, reader.info) == 16 ? 65535.0 : 255.0};
  if (!wants_pixels(raster.size)) return raster;
  unsigned char* samples = raster.allocate();
  for (int pass = 0; pass < passes; ++pass) {
    for (Index i = 0; i < raster.size.rows; ++i)
      png_read_row(png, samples + i * png_get_rowbytes(png, reader.info), nullptr);
  }
  png_read_end(png, nullptr);
  return raster;
}

Raster decode_jpeg(const std::string& bytes, const WantsPixels& wants_pixels) {
  const std::unique_ptr<void, int (*)(tjhandle)> reader(tjInitDecompress(), tjDestroy);
  const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
  int width = 0, height = 0, sampling = 0, space = 0;
  if (tjDecompressHeader3(reader.get(), data, bytes.size(), &width, &height, &sampling, &space) != 0)
    fail(tjGetErrorStr2(reader.get()));
  if (width == 0 || height == 0) fail("it has no pixels");
  if (space == TJCS_CMYK || space == TJCS_YCCK) throw UnreadVariant("its colours are CMYK");
  const bool grey = space == TJCS_GRAY;
  Raster raster{{static_cast<Index>(height), static_cast<Index>(width), grey ? 1U : 3U}};
  if (!wants_pixels(raster.size)) return raster;
  // What is only a warning to the library, such as an early end, leaves pixels that it made up.
  if (tjDecompress2(reader.get(), data, bytes.size(), raster.allocate(), width, 0, height,
                    grey ? TJPF_GRAY : TJPF_RGB,
                    TJFLAG_ACCURATEDCT | TJFLAG_STOPONWARNING | TJFLAG_LIMITSCANS) != 0) {
    fail(tjGetErrorStr2(reader.get()));
  }
  return raster;
}

Raster decode_netpbm(const std::string& bytes, const WantsPixels& wants_pixels) {
  const auto close = [](FILE* file) {
    pm_setusererrormsgfn(nullptr);
    std::fclose(file);
  };
  const std::unique_ptr<FILE, decltype(close)> file(
      fmemopen(const_cast<char*>(bytes.data()), bytes.size(), "r"), close);
  pm_setusererrormsgfn([](const char* cause) { fail(cause); });  // or the library would end the program

  pam header{};
  pnm_readpaminit(file.get(), &header, sizeof header);
  Raster raster{{static_cast<Index>(header.height), static_cast<Index>(header.width), header.depth},
                static_cast<double>(header.maxval)};
  if (!wants_pixels(raster.size)) return raster;
  if (raster.size.values() / 8 > bytes.size()) fail("the file ends too soon");
  const std::unique_ptr<tuple, void (*)(void*)> row(pnm_allocpamrow(&header), std::free);
  raster.allocate();
  for (Index i = 0, next = 0; i < raster.size.rows; ++i) {
    pnm_readpamrow(&header, row.get());
    for (Index k = 0; k < raster.size.columns * header.depth; ++k)
      raster.set(next++, static_cast<unsigned>(row.get()[k / header.depth][k % header.depth]));
  }
  return raster;
}

}  // namespace splitbench::readers
