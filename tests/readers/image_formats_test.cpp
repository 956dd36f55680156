// The variants of TIFF and BMP, and PNG's checksums.
#include <tiffio.h>
#include <zlib.h>

#include "problems/readers/image.hpp"
#include "tests/readers/fixtures.hpp"
#include "tests/support/scratch.hpp"

using namespace splitbench;
using namespace splitbench::readers;
using namespace splitbench::testing;

namespace {

// The channels side by side.
arma::mat pixels_in(const std::string& bytes) {
  const Scratch scratch;
  const Picture picture = read_image(scratch.write("image", bytes));
  return arma::reshape(picture.values, picture.size.rows, picture.size.columns * picture.size.channels);
}

bool shows(const std::string& bytes, const arma::mat& expected, double tolerance = 1e-15) {
  return arma::approx_equal(pixels_in(bytes), expected, "absdiff", tolerance);
}

std::string bytes_of(const std::vector<std::int64_t>& numbers, int width = 1) {
  std::string bytes;
  for (const std::int64_t number : numbers) {
    for (int k = 0; k < width; ++k) bytes += static_cast<char>(number >> (8 * k));
  }
  return bytes;
}

// `table` is the palette or the masks.
std::string bmp_of(int width, int height, int bits, int compression, const std::vector<std::int64_t>& table,
                   const std::string& pixels, int header = 40) {
  const auto colours = static_cast<std::int64_t>(table.size());
  return "BM" +
         bytes_of({0, 0, 54 + 4 * colours, header, width, height, 1 + (bits << 16), compression, 0, 0, 0,
                   bits <= 8 ? colours : 0, 0},
                  4) +
         bytes_of(table, 4) + pixels;
}

// 20 × 18 pixels, in strips of 8 rows or tiles of 16 × 16.
struct TestTiff {
  int model = PHOTOMETRIC_MINISBLACK, channels = 1, bits = 8, compression = COMPRESSION_NONE;
  bool tiled = false, planar = false;
  const char* mode = "wl";
  std::map<std::uint32_t, int> tags;
  std::uint16_t extra = EXTRASAMPLE_UNASSALPHA;

  int sample(int i, int j, int c) const {
    return (3 * i + 5 * j + 30 * c) * (bits == 16 ? 251 : 1) % (1 << bits);
  }

  arma::mat channel(int c) const {
    arma::mat values(20, 18);
    for (int k = 0; k < 360; ++k) values[k] = sample(k % 20, k / 20, c) / ((1 << bits) - 1.0);
    return values;
  }
  arma::mat colours() const { return arma::join_rows(channel(0), channel(1), channel(2)); }

  std::vector<unsigned char> block(int top, int left, int height, int width, int plane) const {
    const int step = planar ? 1 : channels, stride = (width * step * bits + 7) / 8;
    std::vector<unsigned char> data(static_cast<std::size_t>(height) * stride);
    for (int i = 0; i < height; ++i) {
      for (int k = 0; k < width * step; ++k) {
        const auto value = static_cast<std::uint16_t>(
            sample(std::min(top + i, 19), std::min(left + k / step, 17), plane + k % step));
        unsigned char* place = &data[i * stride + k * bits / 8];
        if (bits == 16) std::memcpy(place, &value, 2);
        if (bits <= 8) *place |= value << (8 - bits - k * bits % 8);
      }
    }
    return data;
  }

  std::string bytes() const {
    const Scratch scratch;
    TIFF* tiff = TIFFOpen((scratch.path() / "image").c_str(), mode);
    for (const auto& [tag, value] : std::map<std::uint32_t, int>{{TIFFTAG_IMAGEWIDTH, 18},
                                                                 {TIFFTAG_IMAGELENGTH, 20},
                                                                 {TIFFTAG_BITSPERSAMPLE, bits},
                                                                 {TIFFTAG_COMPRESSION, compression},
                                                                 {TIFFTAG_PHOTOMETRIC, model},
                                                                 {TIFFTAG_SAMPLESPERPIXEL, channels},
                                                                 {TIFFTAG_PLANARCONFIG, planar ? 2 : 1}}) {
      TIFFSetField(tiff, tag, value);
    }
    const int height = tiled ? 16 : 8, width = tiled ? 16 : 18;
    TIFFSetField(tiff, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, height);
    if (tiled) TIFFSetField(tiff, TIFFTAG_TILEWIDTH, width);
    if (channels % 2 == 0) TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &extra);
    const std::vector<std::uint16_t> up{0, 0x5500, 0xAAAA, 0xFF00}, down(up.rbegin(), up.rend());
    if (model == PHOTOMETRIC_PALETTE) TIFFSetField(tiff, TIFFTAG_COLORMAP, up.data(), down.data(), up.data());
    for (const auto& [tag, value] : tags) TIFFSetField(tiff, tag, value);
    for (int plane = 0, n = 0; plane < (planar ? channels : 1); ++plane) {
      for (int top = 0; top < 20; top += height) {
        for (int left = 0; left < 18; left += width) {
          auto data = block(top, left, tiled ? height : std::min(height, 20 - top), width, plane);
          (tiled ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(tiff, n++, data.data(),
                                                                 static_cast<tmsize_t>(data.size()));
        }
      }
    }
    TIFFClose(tiff);
    return scratch.read("image");
  }
};

// Of a little-endian file, whose entry for the tag then holds one integer of 32 bits.
std::string with_tag(std::string tiff, int tag, int value) {
  return tiff.replace(tiff.rfind(bytes_of({tag, TIFF_SHORT}, 2)), 12,
                      bytes_of({tag + (TIFF_LONG << 16), 1, value}, 4));
}

std::string png_chunk(const std::string& content) {
  const auto word = [](std::size_t number) {
    const std::string bytes = bytes_of({static_cast<std::int64_t>(number)}, 4);
    return std::string(bytes.rbegin(), bytes.rend());
  };
  return word(content.size() - 4) + content +
         word(crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size()));
}

}  // namespace

TEST_CASE("a TIFF has the same pixels in every layout", "[images]") {
  TestTiff tiff{.bits = GENERATE(1, 4, 8, 16),
                .compression = GENERATE(COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_ADOBE_DEFLATE,
                                        COMPRESSION_PACKBITS),
                .tiled = GENERATE(false, true),
                .mode = GENERATE("wl", "wb", "w8")};
  CAPTURE(tiff.bits, tiff.compression, tiff.tiled, tiff.mode);
  CHECK(shows(tiff.bytes(), tiff.channel(0)));
  tiff.model = PHOTOMETRIC_MINISWHITE;
  CHECK(shows(tiff.bytes(), 1 - tiff.channel(0)));
  if (tiff.bits == 1) return;
  tiff.model = PHOTOMETRIC_RGB;
  tiff.channels = 4;
  const arma::mat opacity = arma::repmat(tiff.channel(3), 1, 3);
  for (const bool planar : {false, true}) {
    tiff.planar = planar;
    CHECK(shows(tiff.bytes(), opacity % tiff.colours() + 1 - opacity));
  }
}

TEST_CASE("a TIFF's palette, extra channel, YCbCr and orientation are applied", "[images]") {
  const TestTiff palette{PHOTOMETRIC_PALETTE, 1, 2};
  CHECK(shows(palette.bytes(),
              arma::join_rows(palette.channel(0), 1 - palette.channel(0), palette.channel(0))));
  const TestTiff premultiplied{.channels = 2, .extra = EXTRASAMPLE_ASSOCALPHA};
  CHECK(shows(premultiplied.bytes(), premultiplied.channel(0) + 1 - premultiplied.channel(1), 1.0 / 255));
  const TestTiff padded{.channels = 2, .extra = EXTRASAMPLE_UNSPECIFIED};
  CHECK_THAT(told([&] { CHECK(shows(padded.bytes(), padded.channel(0))); }),
             Mentions("set aside: 1 extra channel"));
  const TestTiff jpeg{.model = PHOTOMETRIC_YCBCR,
                      .channels = 3,
                      .compression = COMPRESSION_JPEG,
                      .tiled = true,
                      .tags = {{TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB}}};
  CHECK(shows(jpeg.bytes(), jpeg.colours(), 0.05));
  const arma::mat grey = TestTiff().channel(0);
  const auto oriented = [](int orientation) {
    return TestTiff{.tags = {{TIFFTAG_ORIENTATION, orientation}}}.bytes();
  };
  CHECK(shows(oriented(ORIENTATION_BOTLEFT), arma::flipud(grey)));
  CHECK(shows(oriented(ORIENTATION_RIGHTTOP), arma::fliplr(grey.t())));
}

TEST_CASE("a BMP is read at every depth and in both directions", "[images]") {
  const std::vector<std::int64_t> greys{0, 0xFFFFFF, 0x333333};
  CHECK(shows(bmp_of(3, 2, 1, 0, greys, bytes_of({0xA0, 0x40}, 4)), {{0, 1, 0}, {1, 0, 1}}));
  CHECK(shows(bmp_of(3, -2, 4, 0, greys, bytes_of({0x2001, 0x0021}, 4)), {{0, 1, 0.2}, {0.2, 1, 0}}));
  CHECK(shows(bmp_of(1, 1, 8, 0, {0, 0xFF3300}, bytes_of({1}, 4)), {1, 0.2, 0}));
  CHECK(shows(bmp_of(1, 1, 16, 0, {}, bytes_of({0x7C01}, 4)), {1, 0, 8.0 / 255}));
  CHECK(shows(bmp_of(1, 1, 16, 3, {0xF800, 0x7E0, 0x1F}, bytes_of({0x07E1}, 4)), {0, 1, 8.0 / 255}));
  for (const int bits : {24, 32})
    CHECK(shows(bmp_of(1, 2, bits, 0, {}, bytes_of({0xFF3300, 0x0000FF}, 4)), {{0, 0, 1}, {1, 0.2, 0}}));
  CHECK(shows(bmp_of(1, 1, 32, 3, {0xFF, 0xFF00, 0xFF0000, 0xFF000000}, bytes_of({0x330000FF}, 4), 56),
              {1, 0.8, 0.8}));
  CHECK(shows("BM" + bytes_of({0, 0, 26, 12, 0x10001, 0x180001, 0xFF3300}, 4), {1, 0.2, 0}));
  // A run, the end of a line, three pixels as they are, a jump, a run, the end.
  const arma::mat runs{{0, 0, 0, 0.2}, {0.2, 1, 0.2, 0}, {1, 1, 0, 0}};
  CHECK(shows(bmp_of(4, 3, 8, 1, greys, bytes_of({2, 1, 0, 0, 0, 3, 2, 1, 2, 0, 0, 2, 0, 1, 1, 2, 0, 1})),
              runs));
  CHECK(
      shows(bmp_of(4, 3, 4, 2, greys, bytes_of({2, 0x11, 0, 0, 0, 3, 0x21, 0x20, 0, 2, 0, 1, 1, 0x20, 0, 1})),
            runs));
}

TEST_CASE("a variant that is not read is refused by name", "[images]") {
  const auto refused = [](const std::string& bytes, const std::string& name) {
    CHECK_THROWS_WITH(pixels_in(bytes),
                      Mentions("image: the image is of a kind that is not read") && Mentions(name));
  };
  refused(TestTiff{PHOTOMETRIC_SEPARATED, 5}.bytes(), "CMYK");
  refused(TestTiff{PHOTOMETRIC_CIELAB, 3}.bytes(), "Lab");
  refused(TestTiff{.channels = 3}.bytes(), "in grey with 3 channels");
  refused(TestTiff{.bits = 16, .tags = {{TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP}}}.bytes(),
          "floating-point");
  refused(TestTiff{.tags = {{TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_INT}}}.bytes(), "signed");
  refused(with_tag(TestTiff().bytes(), TIFFTAG_COMPRESSION, 34712), "compression 34712");
  refused(with_tag(TestTiff{.tiled = true}.bytes(), TIFFTAG_TILEWIDTH, 1 << 24), "tiles of 16 × 16777216");
  refused(bmp_of(1, 1, 0, 5, {}, ""), "PNG within a BMP");
  refused(bmp_of(1, 1, 64, 0, {}, ""), "64 bits");
}

TEST_CASE("a TIFF or BMP that is cut short, damaged or huge is refused", "[images]") {
  for (const std::string& bytes :
       {TestTiff{PHOTOMETRIC_PALETTE, 1, 2}.bytes(), bmp_of(1, 2, 32, 0, {}, "12345678"),
        bmp_of(2, 2, 8, 1, {0}, bytes_of({2, 0, 0, 0, 2, 0}))}) {
    for (std::size_t kept = 4; kept < bytes.size(); ++kept)
      CHECK_THROWS_WITH(pixels_in(bytes.substr(0, kept)), Mentions("the file ends too soon"));
  }
  std::string deflated = TestTiff{.compression = COMPRESSION_ADOBE_DEFLATE}.bytes();
  deflated[20] ^= 1;
  CHECK_THROWS_WITH(pixels_in(deflated), Mentions("damaged"));
  CHECK_THROWS_WITH(pixels_in(bmp_of(1, 1, 8, 0, {0}, bytes_of({1}, 4))), Mentions("not in the palette"));
  CHECK_THROWS_WITH(pixels_in(bmp_of(4, 2, 16, 3, {}, std::string(16, 'x'))), Mentions("lacks the masks"));
  CHECK_THROWS_WITH(pixels_in(bmp_of(5000, -5000, 24, 0, {}, "")), Mentions("has 5000 × 5000 pixels"));
  CHECK_THROWS_WITH(pixels_in(with_tag(TestTiff().bytes(), TIFFTAG_IMAGEWIDTH, 1'000'000)),
                    Mentions("has 20 × 1000000 pixels"));
}

TEST_CASE("a PNG whose transparency fails its checksum is refused", "[images]") {
  constexpr std::size_t after_header = 33;
  std::string png = png_bytes({{1, 2}, {0, 0.2}}).insert(after_header, png_chunk("tRNS" + bytes_of({0, 0})));
  CHECK(shows(png, {1, 0.2}));
  png[after_header + 9] ^= 1;
  CHECK_THROWS_WITH(pixels_in(png), Mentions("tRNS: CRC error"));
}
