#include "operators/monotone/proximal.hpp"

namespace splitbench {
namespace {

// Written so that NaN passes through: a diverged iterate must not come back as a bound.
double clamped(double z, double lower, double upper) {
  const double raised = z < lower ? lower : z;
  return raised > upper ? upper : raised;
}

// A separable subdifferential, from the resolvent of one coordinate: (i, step, z) ↦ result.
template <class Resolvent>
class Coordinatewise : public Operator {
 public:
  Coordinatewise(Index size, bool full_domain, Resolvent rule)
      : Operator(size, Oracle::resolvent, {.gradient = true, .separable = true, .full_domain = full_domain}),
        rule_(std::move(rule)) {}

  void resolvent(double step, Vector& z) const override {
    vectorised([&](auto /*width*/) { apply_rule(rule_, step, z.memptr(), z.n_elem); });
  }

  double coordinate_resolvent(Index i, double step, double z) const override { return rule_(i, step, z); }

 private:
  // Left to the compiler's vectoriser, which handles the comparisons.
  static void apply_rule(const Resolvent& rule, double step, double* __restrict z, Index size) {
    for (Index i = 0; i < size; ++i) z[i] = rule(i, step, z[i]);
  }

  Resolvent rule_;
};

template <class Resolvent>
OperatorPtr coordinatewise(Index size, bool full_domain, Resolvent rule) {
  return std::make_shared<Coordinatewise<Resolvent>>(size, full_domain, std::move(rule));
}

class Ball : public Operator {
 public:
  Ball(Index size, double radius) : Operator(size, Oracle::resolvent, {.gradient = true}), radius_(radius) {}

  void resolvent(double /*step*/, Vector& z) const override {
    const double length = norm_2(z);
    if (length > radius_) z = radius_ / length * z;
  }

 private:
  double radius_;
};

class Simplex : public Operator {
 public:
  Simplex(Index size, double total) : Operator(size, Oracle::resolvent, {.gradient = true}), total_(total) {}

  // Michelot (1986): raise a threshold until the entries above it stay the same. Measuring from the
  // largest entry keeps that entry above the threshold, however large it is.
  void resolvent(double /*step*/, Vector& z) const override {
    z -= z.max();
    double threshold = -total_;
    for (Index before = size() + 1;;) {
      double sum = 0;
      Index count = 0;
      for (const double value : z) {
        sum += value > threshold ? value : 0;
        count += value > threshold ? 1 : 0;
      }
      if (count >= before || count == 0) break;
      threshold = (sum - total_) / static_cast<double>(count);
      before = count;
    }
    for (double& value : z) value = clamped(value - threshold, 0, infinity);
  }

 private:
  double total_;
};

}  // namespace

OperatorPtr box(Vector lower, Vector upper) {
  if (lower.n_elem != upper.n_elem) fail("a box needs as many lower bounds as upper bounds");
  const Index size = lower.n_elem;
  const bool unbounded = arma::all(lower == -infinity) && arma::all(upper == infinity);
  return coordinatewise(size, unbounded,
                        [low = std::move(lower), high = std::move(upper)](Index i, double, double z) {
                          return clamped(z, low[i], high[i]);
                        });
}

OperatorPtr box(Index size, double lower, double upper) {
  return coordinatewise(size, lower == -infinity && upper == infinity,
                        [=](Index, double, double z) { return clamped(z, lower, upper); });
}

OperatorPtr ball(Index size, double radius) { return std::make_shared<Ball>(size, radius); }

OperatorPtr simplex(Index size, double total) { return std::make_shared<Simplex>(size, total); }

OperatorPtr l1(Index size, double weight) {
  return coordinatewise(size, true, [=](Index, double step, double z) {
    return z - clamped(z, -step * weight, step * weight);
  });
}

OperatorPtr log_barrier(Index size) {
  // The positive root of y² − zy − step = 0, in the form that does not cancel.
  return coordinatewise(size, false, [](Index, double step, double z) {
    const double root = std::sqrt(z * z + 4 * step);
    return z >= 0 ? (z + root) / 2 : 2 * step / (root - z);
  });
}

}  // namespace splitbench
