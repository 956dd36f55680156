#include "problems/readers/image_formats.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace splitbench;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz::feed_bytes(data, size, [](const std::string& bytes) {
    try {
      const readers::Raster raster =
          readers::decode_bmp(bytes, [](const PictureSize& claimed) { return claimed.pixels() <= 4096; });
      for (Index k = 0; raster.bytes && k < raster.size.values(); ++k) fuzz::require(raster.sample(k) <= 1);
    } catch (const Failure& fault) {
      throw InputError({"input"}, fault.what());
    }
  });
}
