#include "operators/routes/inner_solver.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/caller.hpp"

namespace splitbench {
namespace {

// Tseng's method on 0 ∈ cG(y) + [cA(y) + y − z]. Each iteration yields a point p and an e with
// p + c(G + A)(p) ∋ z + e. So p is the exact resolvent of z + e, and within ‖e‖ of the one that is sought.
class InnerSolver : public Operator {
 public:
  InnerSolver(OperatorPtr G, OperatorPtr A, Work& work)
      : Operator(
            G->size(),
            Oracle::resolvent | common(common(G->oracles(), A->oracles()), Oracle::evaluate | Oracle::value),
            facts_of(*G, *A)),
        G_(std::move(G)),
        A_(std::move(A)),
        work_(work),
        y_(size()),
        Gy_(size()),
        p_(size()),
        Gp_(size()),
        e_(size()),
        last_move_(size()) {}

  void evaluate(const Vector& x, Vector& out) const override {
    G_->evaluate(x, out);
    A_->evaluate(x, e_);
    out += e_;
  }

  void resolvent(double step, Vector& z) const override { solve(step, z, nullptr); }

  void inexact_resolvent(double step, Vector& z, const ErrorCriterion& criterion) const override {
    solve(step, z, &criterion);
  }

  void project(Vector& z) const override { A_->project(z); }
  double function_value(const Vector& x) const override {
    return G_->function_value(x) + A_->function_value(x);
  }

 private:
  static constexpr int most_iterations = 200000;

  static Facts facts_of(const Operator& G, const Operator& A) {
    Facts facts = facts_of_sum(G.facts(), A.facts());
    facts.separable = false;  // there is no resolvent for a single coordinate
    return facts;
  }

  void solve(double c, Vector& z, const ErrorCriterion* criterion) const {
    const double L = G_->facts().lipschitz;
    double tau = L < infinity ? std::min(0.8 / (c * L), 1e6) : 1;
    const double z_size = norm_2(z);
    double error = infinity;
    y_ = z + last_move_;
    for (int i = 0; i < most_iterations && std::isfinite(z_size); ++i) {
      if (z.n_elem > 1000 || i % 64 == 63) check_in();  // a small iteration would feel the clock
      ++work_.inner_iterations;
      G_->evaluate(y_, Gy_);
      p_ = (y_ - tau * c * Gy_ + tau * z) / (1 + tau);
      A_->resolvent(tau * c / (1 + tau), p_);
      G_->evaluate(p_, Gp_);
      e_ = (y_ - p_) / tau - c * (Gy_ - Gp_);

      error = norm_2(e_);
      const double rounding = 0x1p-48 * ((1 + 1 / tau) * norm_2(p_) + c * norm_2(Gp_));
      const double wanted = criterion != nullptr ? criterion->bound(p_) : 1e-12 * z_size;
      if (error <= std::max(wanted, rounding) && std::isfinite(error)) {
        last_move_ = p_ - z;
        z = p_;
        return;
      }
      if (L == infinity && tau * c * norm_2(Gy_ - Gp_) > 0.9 * norm_2(y_ - p_)) {
        tau /= 2;
      } else if (std::isfinite(error)) {
        y_ -= tau * e_;
      } else {
        break;
      }
    }
    if (!facts().monotone && !std::isfinite(error)) z.fill(NAN);  // there may be no resolvent to find
    if (z.is_finite() && std::isfinite(z_size))
      give_up(c, error);  // else the outer method has diverged, which z shows
  }

  [[noreturn, gnu::noinline]] static void give_up(double c, double error) {
    throw Failure(
        fmt::format("the inner solver could not reach its accuracy at step {:g} in {} iterations: "
                    "its error is {:.2g}",
                    c, most_iterations, error));
  }

  OperatorPtr G_, A_;
  Work& work_;
  mutable Vector y_, Gy_, p_, Gp_, e_, last_move_;
};

}  // namespace

OperatorPtr with_inner_solver(OperatorPtr G, OperatorPtr A, Work& work) {
  return std::make_shared<InnerSolver>(std::move(G), std::move(A), work);
}

}  // namespace splitbench
