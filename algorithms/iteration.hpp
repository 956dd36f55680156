// A running method, as the driver sees it.
#pragma once

#include <functional>
#include <string>

#include "operators/kernels/vector.hpp"

namespace splitbench {

class BoundContext;

/// A proven bound, for the method at hand.
struct RunningBound {
  std::string name, statement;
  /// The first condition that does not hold, or nothing.
  std::function<std::string()> failed_condition;
  std::function<double(BoundContext&)> bounded, bound;
};

class Iteration {
 public:
  virtual ~Iteration() = default;

  virtual void step() = 0;
  virtual const Vector& estimate() const = 0;
  /// Null for a method on a form without a dual variable.
  virtual const Vector* dual() const = 0;
  /// The last step's forward-backward point x(α), or null for a method that has none.
  virtual const Vector* trial() const = 0;
  /// Likewise the dual variable's, in the units of dual().
  virtual const Vector* dual_trial() const { return nullptr; }
  /// The sequence whose distance to a solution the method's theorem bounds.
  virtual Vector governing() const = 0;
  /// The first hypothesis of the theorem that does not hold, or nothing.
  virtual std::string failed_hypothesis() const = 0;
  /// The same in the middle of a run, when one that cannot be tested yet has not failed.
  virtual std::string broken_hypothesis() const { return failed_hypothesis(); }
  /// Gives the present value of the method's own measure of that name. Empty if it has none.
  virtual std::function<double()> measure(const std::string& /*name*/) const { return {}; }
  /// Those that the run may record, in the order in which they are tried.
  virtual std::vector<RunningBound> bounds() const { return {}; }
};

}  // namespace splitbench
