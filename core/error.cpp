#include "core/error.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/text.hpp"

namespace splitbench {
namespace {

std::string located(const Location& where, const std::string& cause) {
  if (where.file.empty()) return cause;
  if (where.line == 0) return fmt::format("{}: {}", where.file, cause);
  return fmt::format("{}:{}: {}", where.file, where.line, cause);
}

// Insertions, deletions, substitutions and swaps of neighbours; case is free.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [](char x, char y) { return to_lower(x) == to_lower(y); };
  std::vector d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      d[i][j] =
          std::min({d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (same(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[a.size()][b.size()];
}

}  // namespace

InputError::InputError(const Location& where, const std::string& cause)
    : std::runtime_error(located(where, cause)) {}

void fail(const char* cause) { throw Failure(cause); }

bool are_nearly_same(const std::string& a, const std::string& b) {
  return edit_distance(a, b) <= std::min<std::size_t>(1, std::min(a.size(), b.size()) / 3);
}

std::string unknown_name(const std::string& kind, const std::string& name,
                         const std::vector<std::string>& valid) {
  std::string message = fmt::format("unknown {} {}", kind, quote(name));
  if (valid.empty()) return message;
  const std::string typed = name.substr(0, 100);
  const auto distance = [&](const std::string& candidate) {
    const bool abbreviated = typed.size() >= 3 && candidate.starts_with(typed);
    return abbreviated ? 1 : edit_distance(typed, candidate);
  };
  const std::string& nearest = *std::ranges::min_element(valid, {}, distance);
  const bool likely = distance(nearest) <= std::max<std::size_t>(2, typed.size() / 3);
  message += likely ? "; did you mean " + quote(nearest) + "?"
                    : "; none is close, and the nearest is " + quote(nearest);
  if (valid.size() > 1 && valid.size() <= 12) message += fmt::format(" (valid: {})", fmt::join(valid, ", "));
  return message;
}

}  // namespace splitbench
