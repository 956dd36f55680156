#include "harness/report/figures/ticks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.hpp"

namespace splitbench::report {
namespace {

// 1, 2 or 5 times a power of ten.
double round_step(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * power >= least * (1 - 1e-9)) return factor * power;
  }
  return 10 * power;
}

Tick tick_at(double place) {
  return {.place = leading_number(fmt::format("{:.12g}", place + 0.0)), .is_number = true};
}

Ticks linear_ticks(Interval ends, std::size_t most) {
  const double step = round_step((ends.high - ends.low) / static_cast<double>(most));
  const double first = std::ceil(ends.low / step - 1e-9);
  Ticks ticks;
  for (std::size_t i = 0; i <= most; ++i) {
    const double place = (first + static_cast<double>(i)) * step;
    if (place <= ends.high + 1e-9 * step) ticks.push_back(tick_at(place));
  }
  return ticks.size() > 1 || most > 20 ? ticks : linear_ticks(ends, most + 1);
}

Ticks log_ticks(Interval ends, std::size_t most) {
  const Interval powers{std::log10(ends.low) - 1e-9, std::log10(ends.high) + 1e-9};
  const double decades = powers.high - powers.low;
  if (decades < 1) return linear_ticks(ends, most);
  const int step = static_cast<int>(std::ceil(decades / static_cast<double>(most)));
  const bool finer = (ends.low > 0.5 && 3 * decades <= static_cast<double>(most)) || decades < 1.5 ||
                     std::ceil(powers.low) == std::floor(powers.high);
  Ticks ticks;
  for (auto power = static_cast<int>(std::floor(powers.low)); power <= powers.high; ++power) {
    for (const double factor : {1.0, 2.0, 5.0}) {
      const double place = factor * std::pow(10.0, power);
      if (powers.holds(std::log10(place)) && power % step == 0 && (finer || factor == 1))
        ticks.push_back(tick_at(place));
    }
  }
  return ticks;
}

int exponent_of(double value) { return static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-13)); }

int decimals_of(double value) {
  int decimals = 0;
  for (; decimals < 15 && std::abs(value - std::round(value)) > 1e-13 * std::abs(value); value *= 10)
    ++decimals;
  return decimals;
}

// The least and the greatest size of the numbers.
Interval sizes_of(const Ticks& ticks) {
  Interval sizes{HUGE_VAL, 0};
  for (const Tick& tick : ticks) {
    if (tick.is_number)
      sizes = {std::min(sizes.low, std::abs(tick.place)), std::max(sizes.high, std::abs(tick.place))};
  }
  return sizes;
}

bool has_only_powers(const Ticks* ticks) {
  return std::ranges::all_of(*ticks, [](const Tick& tick) {
    return !tick.is_number || std::abs(tick.place / std::pow(10.0, exponent_of(tick.place)) - 1) < 1e-13;
  });
}

// Numbers of like size share their exponent and their count of decimals.
void write_numbers(Ticks& ticks, bool log, bool with_powers) {
  const Interval sizes = sizes_of(ticks);
  const bool alike = !log || sizes.high < 10 * sizes.low;
  const bool bare = log && with_powers && has_only_powers(&ticks);
  const auto factor = [](const Tick& tick) { return tick.place / std::pow(10.0, tick.exponent.value_or(0)); };
  int decimals = 0;
  for (Tick& tick : ticks) {
    if (!tick.is_number) continue;
    tick.exponent.reset();
    if (with_powers && tick.place != 0) tick.exponent = exponent_of(alike && !bare ? sizes.high : tick.place);
    decimals = std::max(decimals, decimals_of(factor(tick)));
  }
  for (Tick& tick : ticks) {
    if (!tick.is_number) continue;
    const int own = alike && (tick.place != 0 || !with_powers) ? decimals : decimals_of(factor(tick));
    tick.text = bare ? "" : fmt::format("{:.{}f}{}", factor(tick), own, tick.exponent ? "×" : "");
  }
}

}  // namespace

Ticks place_ticks(Interval ends, bool log, std::size_t most) {
  return log ? log_ticks(ends, most) : linear_ticks(ends, most);
}

void write_ticks(const std::vector<Ticks*>& axes, bool log, bool prefers_decimals) {
  const auto is_long = [&](const Ticks* ticks) {
    const Interval sizes = sizes_of(*ticks);
    return sizes.high >= 1e6 || (log ? sizes.low : sizes.high) < 1e-3;
  };
  const bool with_powers = std::ranges::any_of(axes, is_long) ||
                           (log && !prefers_decimals && std::ranges::all_of(axes, has_only_powers));
  for (Ticks* ticks : axes) write_numbers(*ticks, log, with_powers);
}

}  // namespace splitbench::report
