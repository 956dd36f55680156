#include "operators/model/residual.hpp"

#include "operators/monotone/affine.hpp"

namespace splitbench {
namespace {

OperatorPtr fresh_or_zero(const OperatorPtr& T, Index size) { return T ? T->fresh() : zero(size); }

// out = p − J_T(p − g). Where g is lost in rounding beside a huge p, it is put back: otherwise the
// iterates of an unbounded problem would pass for a solution. So is a NaN, which a projection may drop.
void displacement(const Operator& T, const Vector& p, const Vector& g, Vector& out) {
  out = p - g;
  T.resolvent(1, out);
  vectorised(
      [n = out.n_elem, points = p.memptr(), drifts = g.memptr(), result = out.memptr()](auto /*width*/) {
        for (Index i = 0; i < n; ++i) {
          const double point = points[i], drift = drifts[i], moved = point - result[i];
          result[i] = (((point - drift == point) & (moved == 0)) | std::isnan(drift)) != 0 ? drift : moved;
        }
      });
}

}  // namespace

Residual::Residual(const Problem& problem)
    : F_(fresh_or_zero(problem.F, problem.size())),
      A_(fresh_or_zero(problem.A, problem.size())),
      B_(fresh_or_zero(problem.B, problem.dual_size())),
      Q_(problem.Q),
      q_(problem.q),
      drift_(problem.size()),
      coupling_(problem.size()),
      image_(problem.dual_size()),
      value_(problem.size() + problem.dual_size()),
      primal_(segment(value_, 0, problem.size())),
      dual_(segment(value_, problem.size(), problem.dual_size())) {}

const Vector& Residual::operator()(const Vector& x, const Vector& u) {
  F_->evaluate(x, drift_);
  if (Q_) {
    Q_->apply_adjoint(u, coupling_);
    Q_->apply(x, image_);
    // By Moreau's identity the dual part is J_B(u + Qx − q) − (Qx − q).
    drift_ = drift_ + coupling_;
    image_ = image_ - q_;
    dual_ = u + image_;
    B_->resolvent(1, dual_);
    dual_ = dual_ - image_ + 0 * u;  // NaN where u is
  }
  displacement(*A_, x, drift_, primal_);
  return value_;
}

const Vector& Residual::at_long_step(const Vector& x, const Vector& u) {
  // A power of 256, so that it scales exactly and a factorisation serves many iterations. It stays short
  // enough for a matrix to be factorised.
  const auto step_for = [](const Operator& T, const Vector& point) {
    const Facts& facts = T.facts();
    const double longest = facts.separable || facts.smooth_scale == 0 ? 0x1p500 : 0x1p20 / facts.smooth_scale;
    return std::exp2(8 * std::floor(std::log2(std::max(1.0, std::min(norm_inf(point), longest))) / 8));
  };
  if (Q_) {
    const double s = step_for(*B_, image_);
    B_->resolvent(s, dual_ = image_ + s * u);
    dual_ = (dual_ - image_) / s;
  }
  const double t = step_for(*A_, x);
  A_->resolvent(t, primal_ = x - t * drift_);
  primal_ = (x - primal_) / t;
  return value_;
}

Residual::Rounding Residual::rounding(const Vector& x, const Vector& u) const {
  constexpr double unit = std::numeric_limits<double>::epsilon();
  const auto mixing = [](const Operator& T) { return T.facts().separable ? 0 : T.facts().smooth_scale; };
  const double of_x = norm_inf(x), of_u = norm_inf(u), of_image = norm_inf(image_);
  const double coupled = Q_ && !Q_->is_identity() ? Q_->norm() : 0;
  return {unit * std::max(of_x, of_image), unit * std::max({of_u, norm_inf(drift_), norm_inf(coupling_)}),
          unit * std::max(
                     {(mixing(*F_) + mixing(*A_) + coupled) * of_x, coupled * of_u, mixing(*B_) * of_image})};
}

double Residual::violation(const Vector& x) {
  A_->project(primal_ = x);
  primal_ -= x;
  if (Q_) {
    Q_->apply(x, image_);
    image_ -= q_;
    B_->project(dual_ = image_);
    dual_ -= image_;
  }
  return norm_inf(value_);
}

}  // namespace splitbench
