#include "harness/report/data/seeds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "harness/report/text/pattern.hpp"

namespace splitbench::report {
namespace {

// "algorithm.noiseSeed2" has noise_seed2.
std::string parameter_words(const std::string& column) {
  static const std::regex hump = plain_pattern("([a-z])([A-Z])");
  std::string words = std::regex_replace(column.substr(column.find('.') + 1), hump, "$1_$2");
  std::ranges::transform(words, words.begin(), to_lower);
  return words;
}

// The values keep out a flag `fixed_seed`, a choice `rng` and a real `seed_fraction`.
bool is_seed(const Frame& frame, Column column) {
  static const std::regex seed_name =
      plain_pattern(R"(seed([^a-z]|$)|^seeds$|(^|[^a-z])(p?rng|random_?(state|key))([^a-z]|$))");
  const std::string& name = frame.name(column);
  if (!name.starts_with("problem.") && !name.starts_with("algorithm.")) return false;
  const std::string words = parameter_words(name);
  if (words == "seed" || words == "start_seed") return true;
  if (!std::regex_search(words, seed_name)) return false;
  bool has_numbers = false;
  for (const Row row : frame.all_rows()) {
    const std::optional<double> value = frame.number(row, column);
    if (value && *value != std::floor(*value) && !words.ends_with("seed")) return false;
    has_numbers = has_numbers || value;
  }
  return has_numbers;
}

}  // namespace

Columns seed_columns(const Frame& frame) {
  Columns seeds;
  for (Column column = 0; column < frame.results().columns().size(); ++column) {
    if (is_seed(frame, column)) seeds.push_back(column);
  }
  return seeds;
}

std::vector<std::string> notes_on_seeds(const Frame& frame, const Rows& rows) {
  std::vector<std::string> notes;
  for (const Column seed : seed_columns(frame)) {
    const bool is_plain = ('_' + parameter_words(frame.name(seed))).ends_with("_seed");
    if (is_plain || frame.group(rows, {seed}).size() < 2) continue;
    notes.push_back(fmt::format("By its name, {} is taken for a seed: it is pooled and never tuned.",
                                frame.short_name(seed)));
  }
  return notes;
}

}  // namespace splitbench::report
