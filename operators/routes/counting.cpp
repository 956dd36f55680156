#include "operators/routes/counting.hpp"

#include "core/run_clock.hpp"

namespace splitbench {
namespace {

class CountedOperator : public Operator {
 public:
  CountedOperator(OperatorPtr T, Work& work)
      : Operator(T->size(), T->oracles(), T->facts()), T_(std::move(T)), work_(work) {}

  void evaluate(const Vector& x, Vector& out) const override {
    ++work_.forward_evaluations;
    T_->evaluate(x, out);
  }

  void resolvent(double step, Vector& z) const override {
    count_resolvent(step);
    T_->resolvent(step, z);
  }

  void inexact_resolvent(double step, Vector& z, const ErrorCriterion& criterion) const override {
    count_resolvent(step);
    T_->inexact_resolvent(step, z, criterion);
  }

  // As many calls as there are coordinates are one resolvent, which the first of them pays for.
  double coordinate_resolvent(Index i, double step, double z) const override {
    if (coordinate_calls_++ % size() == 0) ++work_.resolvent_evaluations;
    return T_->coordinate_resolvent(i, step, z);
  }

  void diagonal_resolvent(const Vector& steps, Vector& z) const override {
    ++work_.resolvent_evaluations;
    T_->diagonal_resolvent(steps, z);
  }

  void inverse_resolvent(double step, Vector& z, Vector& room) const override {
    count_resolvent(1 / step);
    T_->inverse_resolvent(step, z, room);
  }

  void project(Vector& z) const override {
    if (facts().full_domain) return;
    ++work_.resolvent_evaluations;
    T_->project(z);
  }

  double function_value(const Vector& x) const override {
    ++work_.function_values;
    return T_->function_value(x);
  }

  AffineParts affine_parts() const override {
    AffineParts parts = T_->affine_parts();
    parts.matrix = counted(parts.matrix, work_);
    return parts;
  }

 private:
  void count_resolvent(double step) const {
    ++work_.resolvent_evaluations;
    if (prepared_) return;
    prepared_ = true;
    const Stopwatch setup(work_.setup_seconds);
    T_->prepare(step);
  }

  OperatorPtr T_;
  Work& work_;
  mutable bool prepared_ = false;
  mutable Index coordinate_calls_ = 0;
};

class CountedMap : public LinearMap {
 public:
  CountedMap(LinearMapPtr M, Work& work)
      : LinearMap(M->rows(), M->columns()), M_(std::move(M)), work_(work) {}

  void apply(const Vector& x, Vector& out) const override {
    ++work_.linear_applications;
    M_->apply(x, out);
  }

  void apply_adjoint(const Vector& y, Vector& out) const override {
    ++work_.linear_applications;
    M_->apply_adjoint(y, out);
  }

  arma::sp_mat entries() const override { return M_->entries(); }
  bool can_assemble() const override { return M_->can_assemble(); }

 private:
  double compute_norm() const override { return M_->norm(); }

  LinearMapPtr M_;
  Work& work_;
};

}  // namespace

OperatorPtr counted(OperatorPtr T, Work& work) {
  return std::make_shared<CountedOperator>(std::move(T), work);
}

// The identity costs nothing.
LinearMapPtr counted(LinearMapPtr M, Work& work) {
  if (M->is_identity()) return M;
  return std::make_shared<CountedMap>(std::move(M), work);
}

}  // namespace splitbench
