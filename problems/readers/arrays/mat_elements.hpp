// MAT-files of versions 5 to 7, which are made of tagged elements.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>

#include "problems/readers/arrays/mat_node.hpp"

namespace splitbench::readers {

inline constexpr std::size_t mat_header_size = 128;

/// 5 for versions 5 to 7, 7 for version 7.3, and 0 for anything else.
int mat_version(std::string_view bytes);

/// Throws Failure unless all sizes and checksums agree, and the file expands to `limit` bytes at most.
void visit_mat_5(std::string_view bytes, std::size_t limit, const VisitMatNode& visit);

/// The checks alone. The result, which users' programs know as the variables to avoid, is empty.
inline std::set<std::string> check_mat_elements(std::string_view bytes, std::size_t limit) {
  visit_mat_5(bytes, limit, [](const std::string&, const MatNode&) { return true; });
  return {};
}

}  // namespace splitbench::readers
