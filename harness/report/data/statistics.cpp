#include "harness/report/data/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace splitbench::report {
namespace {

// P(|T| ≤ t) at t = √ν tan θ: Abramowitz and Stegun, 26.7.3 and 26.7.4.
double student_mass(double theta, std::size_t nu) {
  const double cosine = std::cos(theta);
  const bool odd = nu % 2 == 1;
  double sum = 0;
  double term = odd ? cosine : 1;
  for (std::size_t power = nu % 2; power + 2 <= nu; power += 2) {
    sum += term;
    term *= cosine * cosine * static_cast<double>(power + 1) / static_cast<double>(power + 2);
  }
  return odd ? (theta + std::sin(theta) * sum) * 2 / std::numbers::pi : std::sin(theta) * sum;
}

Interval normal_prediction_interval(const std::vector<double>& values) {
  const auto n = static_cast<double>(values.size());
  const double centre = mean(values);
  double squares = 0;
  for (const double value : values) squares += (value - centre) * (value - centre);
  const double radius = student_t_95(values.size() - 1) * std::sqrt(squares / (n - 1) * (1 + 1 / n));
  return {centre - radius, centre + radius};
}

}  // namespace

double quantile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  const double place = share * static_cast<double>(values.size() - 1);
  const double below = values[static_cast<std::size_t>(std::floor(place))];
  const double over = values[static_cast<std::size_t>(std::ceil(place))];
  return below == over ? below : below + (place - std::floor(place)) * (over - below);
}

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double shifted_geometric_mean(const std::vector<double>& values, double shift) {
  double sum = 0;
  for (const double value : values) sum += std::log(value + shift);
  return std::exp(sum / static_cast<double>(values.size())) - shift;
}

double student_t_95(std::size_t degrees_of_freedom) {
  Interval angle{0, std::numbers::pi / 2};
  for (int halving = 0; halving < 52; ++halving) {
    const double middle = (angle.low + angle.high) / 2;
    (student_mass(middle, degrees_of_freedom) < 0.95 ? angle.low : angle.high) = middle;
  }
  return std::sqrt(static_cast<double>(degrees_of_freedom)) * std::tan(angle.low);
}

Interval prediction_interval(const std::vector<double>& values) {
  const auto [least, most] = std::ranges::minmax(values);
  if (least == most) return {least, most};
  if (least <= 0 && most >= 0) return normal_prediction_interval(values);
  std::vector<double> logs;
  logs.reserve(values.size());
  for (const double value : values) logs.push_back(std::log(std::abs(value)));
  const Interval size = normal_prediction_interval(logs);
  if (least > 0) return {std::exp(size.low), std::exp(size.high)};
  return {-std::exp(size.high), -std::exp(size.low)};
}

}  // namespace splitbench::report
