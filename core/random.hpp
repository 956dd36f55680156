// Random numbers that are the same on every machine: the standard fixes the engine, not its distributions.
#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace splitbench {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// In the open interval (0, 1).
  double uniform() { return (static_cast<double>(engine_() >> 12U) + 0.5) * 0x1p-52; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// In 0, ..., n − 1.
  std::size_t index(std::size_t n) { return static_cast<std::size_t>(uniform() * static_cast<double>(n)); }
  double sign() { return uniform() < 0.5 ? -1 : 1; }

  /// Standard normal, by Marsaglia's polar method.
  double normal() {
    for (;;) {
      const double a = uniform(-1, 1);
      const double b = uniform(-1, 1);
      const double s = a * a + b * b;
      if (s < 1) return a * std::sqrt(-2 * std::log(s) / s);
    }
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace splitbench
