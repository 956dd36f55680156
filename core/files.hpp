// Whole files, read within a limit and written all or nothing.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace splitbench {

/// Throws InputError for a file that is missing, a folder, unreadable or larger than `limit` bytes.
std::string read_bytes(const std::filesystem::path& file, std::size_t limit);

/// Creates the folders, writes a temporary file and renames it. Throws OutputError.
void write_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace splitbench
