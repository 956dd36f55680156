// TIFF. libtiff expands the samples, and they are unpacked here, since its own conversion keeps only 8 bits.
#include <fmt/format.h>
#include <tiffio.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdio>
#include <cstring>

#include "problems/readers/image.hpp"
#include "problems/readers/image_formats.hpp"

namespace splitbench::readers {
namespace {

// libtiff on bytes in memory. It goes on after many faults, with tags or pixels that it made up.
class TiffFile {
 public:
  explicit TiffFile(std::string_view bytes) : bytes_(bytes) {
    const auto close = [](thandle_t) { return 0; };
    const auto size = [](thandle_t self) -> toff_t { return static_cast<TiffFile*>(self)->bytes_.size(); };
#if TIFFLIB_VERSION >= 20221213
    TIFFOpenOptions* options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, byte_limit);
    TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, this);
    TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, this);
    tiff_.reset(
        TIFFClientOpenExt("TIFF", "rm", this, read, read, seek, close, size, nullptr, nullptr, options));
    TIFFOpenOptionsFree(options);
#else  // Before 4.5, as in Ubuntu 22.04, the handlers are those of the whole process.
    TIFFSetErrorHandler(nullptr);
    TIFFSetWarningHandler(nullptr);
    TIFFSetErrorHandlerExt(if_ours<on_error>);
    TIFFSetWarningHandlerExt(if_ours<on_warning>);
    latest = this;
    tiff_.reset(TIFFClientOpen("TIFF", "rm", this, read, read, seek, close, size, nullptr, nullptr));
#endif
    if (tiff_) fault_.clear();  // of a tag that it can do without
    require(tiff_ != nullptr);
  }
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  TIFF* get() const { return tiff_.get(); }
  bool has_unnamed_channels() const { return unnamed_channels_; }

  template <class T = std::uint16_t>
  T tag(std::uint32_t name) const {
    T value{};
    TIFFGetFieldDefaulted(get(), name, &value);
    return value;
  }

  void require(bool sound) const {
    if (cut_short_) fail("the file ends too soon");
    if (!sound || !fault_.empty()) throw Failure(fault_.empty() ? "libtiff cannot read it" : fault_);
  }

 private:
  static tmsize_t read(thandle_t self, void* out, tmsize_t count) {
    TiffFile& file = *static_cast<TiffFile*>(self);
    const std::size_t wanted = static_cast<std::size_t>(count),
                      start = std::min<toff_t>(file.place_, file.bytes_.size());
    const std::size_t copied = file.bytes_.copy(static_cast<char*>(out), wanted, start);
    file.place_ += copied;
    if (copied < wanted) file.cut_short_ = true;
    return static_cast<tmsize_t>(copied);
  }

  static toff_t seek(thandle_t self, toff_t offset, int origin) {
    TiffFile& file = *static_cast<TiffFile*>(self);
    return file.place_ = offset + (origin == SEEK_CUR   ? file.place_
                                   : origin == SEEK_END ? file.bytes_.size()
                                                        : 0);
  }

  static int on_error(TIFF* /*tiff*/, void* self, const char* /*module*/, const char* form, va_list values) {
    std::array<char, 200> text{};
    std::vsnprintf(text.data(), text.size(), form, values);
    std::string& fault = static_cast<TiffFile*>(self)->fault_;
    if (fault.empty()) fault.assign(text.data(), std::strcspn(text.data(), "\n"));
    return 1;
  }

  // These decoders only warn of damaged data.
  static int on_warning(TIFF* tiff, void* self, const char* module, const char* form, va_list values) {
    const std::string_view source = module == nullptr ? "" : module;
    if (source == "JPEGLib" || source.starts_with("Fax") || source == "PackBitsDecode")
      on_error(tiff, self, module, form, values);
    if (std::strstr(form, "as ExtraSamples") != nullptr)
      static_cast<TiffFile*>(self)->unnamed_channels_ = true;
    return 1;
  }

  template <auto handle>
  static void if_ours(thandle_t self, const char* module, const char* form, va_list values) {
    if (self != nullptr && self == latest) handle(nullptr, self, module, form, values);
  }
  static inline thread_local const void* latest = nullptr;

  std::string_view bytes_;
  toff_t place_ = 0;
  std::string fault_;
  bool cut_short_ = false, unnamed_channels_ = false;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

class TiffImage {
 public:
  explicit TiffImage(std::string_view bytes) : file_(bytes) {
    check_variant();
    std::uint16_t extras = 0, *kinds = nullptr;
    TIFFGetFieldDefaulted(file_.get(), TIFFTAG_EXTRASAMPLES, &extras, &kinds);
    premultiplied_ = extras > 0 && kinds[0] == EXTRASAMPLE_ASSOCALPHA;
    alpha_ = samples_ > colours_ && extras > 0 &&
             (kinds[0] != EXTRASAMPLE_UNSPECIFIED || file_.has_unnamed_channels());
    if (samples_ > used()) raster_.notes.set_aside(counted(samples_ - used(), "extra channel"));
    if (TIFFLastDirectory(file_.get()) == 0) raster_.notes.set_aside("the images after the first");
    const bool indexed = model_ == PHOTOMETRIC_PALETTE;
    if (indexed) file_.require(TIFFGetField(file_.get(), TIFFTAG_COLORMAP, &red_, &green_, &blue_) != 0);
    raster_.size = {turned() ? columns_ : rows_, turned() ? rows_ : columns_, used() + (indexed ? 2 : 0)};
    raster_.white = indexed ? 255 : most();
  }

  Raster decode(const WantsPixels& wants_pixels) {
    if (!wants_pixels(raster_.size)) return std::move(raster_);
    const bool tiled = TIFFIsTiled(file_.get()) != 0;
    const Index height = tiled ? length(TIFFTAG_TILELENGTH) : std::min(length(TIFFTAG_ROWSPERSTRIP), rows_);
    const Index width = tiled ? length(TIFFTAG_TILEWIDTH) : columns_;
    file_.require(height > 0 && width > 0);
    const auto padded = [](Index size, Index step) {
      return static_cast<double>(size + (step - size % step) % step);
    };
    if (padded(rows_, height) * padded(columns_, width) > 4 * pixel_limit)
      throw UnreadVariant(fmt::format("its tiles of {} × {} pixels reach too far beyond it", height, width));
    raster_.allocate();
    if (model_ == PHOTOMETRIC_YCBCR && colours_ == 3) {
      read_converted();
    } else {
      read_blocks(tiled, height, width);
    }
    return std::move(raster_);
  }

 private:
  using Pixel = std::array<unsigned, 4>;

  Index length(std::uint32_t name) const { return file_.tag<std::uint32_t>(name); }
  Index used() const { return colours_ + (alpha_ ? 1 : 0); }
  unsigned most() const { return (1U << bits_) - 1; }
  bool turned() const { return orientation_ >= ORIENTATION_LEFTTOP; }

  void check_variant() const {
    const auto refuse = [](const std::string& what) { throw UnreadVariant("it is a TIFF " + what); };
    if (model_ == PHOTOMETRIC_SEPARATED) refuse("whose colours are CMYK");
    if (model_ >= PHOTOMETRIC_CIELAB && model_ <= PHOTOMETRIC_ITULAB) refuse("whose colours are Lab");
    if (model_ > PHOTOMETRIC_PALETTE && model_ != PHOTOMETRIC_YCBCR)
      refuse(fmt::format("with the photometric interpretation {}", model_));
    const unsigned format = file_.tag(TIFFTAG_SAMPLEFORMAT), compression = file_.tag(TIFFTAG_COMPRESSION);
    if (format == SAMPLEFORMAT_INT) refuse("of signed integers");
    if (format != SAMPLEFORMAT_UINT && format != SAMPLEFORMAT_VOID)
      refuse("of floating-point or complex numbers");
    if (bits_ == 0 || bits_ > 16) refuse(fmt::format("of {} bits a sample", bits_));
    if (samples_ < colours_ || samples_ > 2 * colours_)
      refuse(fmt::format("in {} with {}", colours_ == 1 ? "grey" : "colour", counted(samples_, "channel")));
    if (length(TIFFTAG_IMAGEDEPTH) > 1) refuse("of a volume");
    if (TIFFIsCODECConfigured(static_cast<std::uint16_t>(compression)) != 0) return;
    const TIFFCodec* codec = TIFFFindCODEC(static_cast<std::uint16_t>(compression));
    refuse("with the compression " + (codec != nullptr ? codec->name : std::to_string(compression)));
  }

  // Sample k of a row. libtiff has put those of 16 bits into this machine's order.
  unsigned sample(const unsigned char* row, Index k) const {
    if (bits_ == 8) return row[k];
    if (bits_ == 16) return std::bit_cast<std::uint16_t>(std::array{row[2 * k], row[2 * k + 1]});
    unsigned value = 0;
    for (Index bit = k * bits_; bit < (k + 1) * bits_; ++bit)
      value = 2 * value + (row[bit / 8] >> (7 - bit % 8) & 1U);
    return value;
  }

  // Strips or tiles, with a pixel's samples together or in planes.
  void read_blocks(bool tiled, Index height, Index width) {
    const bool planar = file_.tag(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    const Index planes = planar ? used() : 1, step = planar ? 1 : samples_,
                stride = (width * step * bits_ + 7) / 8;
    const auto block = std::make_unique_for_overwrite<unsigned char[]>(planes * height * stride);
    const Index across = (columns_ + width - 1) / width, count = (rows_ + height - 1) / height * across;
    for (Index n = 0; n < count; ++n) {
      const Index top = n / across * height, left = n % across * width, lines = std::min(height, rows_ - top);
      const auto size = static_cast<tmsize_t>((tiled ? height : lines) * stride);
      for (Index plane = 0; plane < planes; ++plane) {
        file_.require((tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(
                          file_.get(), static_cast<std::uint32_t>(plane * count + n),
                          &block[plane * height * stride], size) == size);
      }
      for (Index i = 0; i < lines; ++i) {
        for (Index j = 0; j < std::min(width, columns_ - left); ++j) {
          Pixel pixel{};
          for (Index c = 0; c < used(); ++c)
            pixel[c] = planar ? sample(&block[(c * height + i) * stride], j)
                              : sample(&block[i * stride], j * step + c);
          put(top + i, left + j, pixel);
        }
      }
    }
  }

  // YCbCr, which libtiff turns into RGB. It flips nothing if it is asked for the file's own orientation.
  void read_converted() {
    if (bits_ != 8 || samples_ != 3)
      throw UnreadVariant("it is a TIFF in YCbCr with other than three channels of 8 bits");
    const auto words = std::make_unique_for_overwrite<std::uint32_t[]>(rows_ * columns_);
    file_.require(TIFFReadRGBAImageOriented(file_.get(), static_cast<std::uint32_t>(columns_),
                                            static_cast<std::uint32_t>(rows_), words.get(), orientation_,
                                            1) != 0);
    for (Index k = 0; k < rows_ * columns_; ++k)
      put(k / columns_, k % columns_, {TIFFGetR(words[k]), TIFFGetG(words[k]), TIFFGetB(words[k])});
  }

  void put(Index i, Index j, Pixel pixel) {
    const unsigned opacity = pixel[colours_];
    if (red_ != nullptr)
      pixel = {red_[pixel[0]] / 256U, green_[pixel[0]] / 256U, blue_[pixel[0]] / 256U,
               opacity * 255 / most()};
    for (Index c = 0; c < colours_ && premultiplied_ && opacity > 0 && red_ == nullptr; ++c)
      pixel[c] = std::min(most(), pixel[c] * most() / opacity);
    if (model_ == PHOTOMETRIC_MINISWHITE) pixel[0] = most() - pixel[0];
    // The first pixel's corner is the top left, top right, bottom right or bottom left.
    const int corner = (orientation_ - 1) % 4;
    if (turned()) std::swap(i, j);
    if (corner == 1 || corner == 2) j = raster_.size.columns - 1 - j;
    if (corner >= 2) i = raster_.size.rows - 1 - i;
    for (Index c = 0; c < raster_.size.channels; ++c)
      raster_.set((i * raster_.size.columns + j) * raster_.size.channels + c, pixel[c]);
  }

  TiffFile file_;
  Index rows_ = length(TIFFTAG_IMAGELENGTH), columns_ = length(TIFFTAG_IMAGEWIDTH);
  unsigned model_ = file_.tag(TIFFTAG_PHOTOMETRIC), bits_ = file_.tag(TIFFTAG_BITSPERSAMPLE);
  int orientation_ = file_.tag(TIFFTAG_ORIENTATION);
  Index samples_ = file_.tag(TIFFTAG_SAMPLESPERPIXEL);
  Index colours_ = model_ == PHOTOMETRIC_RGB || (model_ == PHOTOMETRIC_YCBCR && samples_ > 1) ? 3 : 1;
  bool alpha_ = false, premultiplied_ = false;
  std::uint16_t *red_ = nullptr, *green_ = nullptr, *blue_ = nullptr;  // the palette
  Raster raster_;
};

}  // namespace

Raster decode_tiff(const std::string& bytes, const WantsPixels& wants_pixels) {
  return TiffImage(bytes).decode(wants_pixels);
}

}  // namespace splitbench::readers
