// gzip, expanded only once its size is known to be within a limit.
#pragma once

#include <string>
#include <string_view>

namespace splitbench::readers {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

/// All members, joined. Throws InputError, naming `file`, if they are damaged or exceed `limit` bytes.
std::string gunzip(std::string_view bytes, const std::string& file, std::size_t limit);

}  // namespace splitbench::readers
