// Images in PNG, JPEG, TIFF, BMP and the Netpbm formats (PGM, PPM), which are known by their first bytes.
#pragma once

#include <filesystem>
#include <string>

#include "operators/model/picture.hpp"

namespace splitbench::readers {

inline constexpr std::size_t pixel_limit = std::size_t{4096} * 4096;

/// From the header alone; a colour file whose pixels are all grey has three channels here. Throws InputError.
PictureSize image_size(const std::filesystem::path& file);

/// With one channel if every pixel is grey, and else three. What is transparent shows white. Throws
/// InputError.
Picture read_image(const std::filesystem::path& file);

/// With 8 bits a channel; values beyond 0 and 1 are cut off. Each pixel becomes `zoom` × `zoom`.
std::string png_bytes(const Picture& picture, Index zoom = 1);

}  // namespace splitbench::readers
