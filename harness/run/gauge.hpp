// The measures, taken on the original problem and the same for every method.
#pragma once

#include "harness/run/run.hpp"
#include "operators/residual.hpp"

namespace splitbench {

class Gauge {
 public:
  /// Throws Unavailable if the problem lacks what the measure needs.
  Gauge(const Problem& problem, Measure measure, std::optional<double> optimum);

  /// The stop measure; not step-inf, which is the method's own.
  double operator()(const Vector& x, const Vector& u);

  /// Fills in every measure that the problem allows.
  void summarise(const Vector& x, const Vector& u, Record& record);

 private:
  const Problem& problem_;
  Measure measure_;
  double optimum_;
  Residual residual_;
};

}  // namespace splitbench
