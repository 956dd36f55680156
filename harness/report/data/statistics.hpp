// Statistics of plain numbers.
#pragma once

#include <cstddef>
#include <vector>

namespace splitbench::report {

struct Interval {
  double low = 0, high = 0;
  bool holds(double value) const { return low <= value && value <= high; }
};

/// Interpolates between order statistics, as R and NumPy do by default. Values may be infinite.
double quantile(std::vector<double> values, double share);
double mean(const std::vector<double>& values);
/// exp(mean(log(value + shift))) − shift.
double shifted_geometric_mean(const std::vector<double>& values, double shift);

/// The t for which Student's distribution has 95% of its mass in [−t, t].
double student_t_95(std::size_t degrees_of_freedom);
/// Where one more value falls with probability 95%, given two or more. On the log scale, unless the values
/// hold a zero or both signs.
Interval prediction_interval(const std::vector<double>& values);

}  // namespace splitbench::report
