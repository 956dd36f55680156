// Short names for long contents: 128 bits of XXH3, as 32 hexadecimal digits.
#pragma once

#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>

namespace splitbench {

/// Where one part ends and the next begins is part of the digest.
std::string digest(std::initializer_list<std::string_view> parts);

/// Throws InputError for a file that cannot be read.
std::string digest_file(const std::filesystem::path& file);

}  // namespace splitbench
