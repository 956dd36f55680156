// TOML text as a tree of Values. Nothing else in the program sees the TOML library.
#pragma once

#include <string>

#include "core/value.hpp"

namespace splitbench {

/// A table whose entries are in the file's order and know their lines. Throws InputError.
Value parse_toml(const std::string& text, const std::string& file);

}  // namespace splitbench
