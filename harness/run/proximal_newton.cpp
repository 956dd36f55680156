#include "harness/run/proximal_newton.hpp"

namespace splitbench {
namespace {

// A point of an operator's graph. It is given by z = point + steps·element, in which the graph has no
// vertical part, so Newton's method can follow it.
struct OnGraph {
  Vector point, element, lengths, steps, z;

  // With steps at which the element weighs as much as the point, neither is lost in the other's rounding.
  void balance(const Operator& T, const Vector& sizes, double longest_step) {
    lengths = sizes;
    steps = steps_for(T, lengths, arma::abs(element) + lengths / longest_step);
    move_to(T, point + steps % element);
  }

  void move_to(const Operator& T, const Vector& next) {
    z = next;
    point = resolved_at_steps(T, steps, z);
    element = (z - point) / steps;
  }
};

// A power of two, so that the differences of a piecewise linear resolvent are exact.
double difference_for(double length) { return std::ldexp(1, std::ilogb(length) - 26); }

class ProximalNewton {
 public:
  ProximalNewton(const Problem& problem, const BackwardError& judge, const std::function<void()>& tick)
      : judge_(judge), tick_(tick), n_(problem.size()), m_(problem.dual_size()), Q_(m_, n_) {
    if (problem.Q) Q_ = dense(*problem.Q);
    if (problem.Q && problem.Q->norm() > 0) coupling_ = problem.Q->norm() * problem.Q->norm();
    if (judge.F->facts().affine) M_ = dense(*judge.F->affine_parts().matrix);
  }

  void run(Trail& trail, int most_steps) {
    steps_left_ = most_steps;
    const Candidate first = trail.best();
    primal_ = {first.x, -judge_.value(first.x) - judge_.pull(first.u)};
    dual_ = {judge_.image(first.x), first.u};
    double unit = first.step;
    for (double length = 1; steps_left_ > 0 && length < longest && length > 1 / longest;) {
      const bool is_settled = trail.best().backward_error <= rounding_level;
      if (trail.best().backward_error <= finest_level) return;
      // Along a line of solutions, a step longer than the way has shown need for would only follow rounding.
      if (is_settled && length * norm_inf(trail.best().x) >= 256 * trail.arrival().point_factor && length > 1)
        return;
      const OnGraph x = primal_, y = dual_;
      const int before = steps_left_;
      if (!solve(length * unit, length / (unit * coupling_))) {
        if (is_settled) return;
        std::tie(primal_, dual_) = std::tie(x, y);
        length /= 4;
        continue;
      }
      if (trail.add(primal_.point, dual_.element) && m_ > 0)
        unit = std::clamp(trail.best().step, unit / 4, 4 * unit);
      length *= before - steps_left_ <= most_per_solve / 2 ? 8 : 2;
    }
  }

 private:
  static constexpr int most_per_solve = 8;
  static constexpr double longest = 1e40;

  arma::mat dense(const LinearMap& map) const {
    return by_columns(map.rows(), map.columns(), [&](Index j) {
      Vector column(map.rows());
      map.apply(unit_vector(map.columns(), j), column);
      return column;
    });
  }

  arma::mat by_columns(Index rows, Index columns, const std::function<Vector(Index)>& column) const {
    arma::mat all(rows, columns);
    for (Index j = 0; j < columns; ++j) {
      tick_();
      all.col(j) = column(j);
    }
    return all;
  }

  // The equations of BackwardError, with (x − x₀)/c and (u − u₀)/d added. False if Newton's method fails.
  bool solve(double c, double d) {
    const Vector x0 = primal_.point, u0 = dual_.element;
    try {
      for (int count = 0;; ++count) {
        const Vector &x = primal_.point, &u = dual_.element;
        double extent = std::max(norm_inf(x), norm_inf(x0));
        if (extent == 0) extent = extent_of(c * primal_.element);
        primal_.balance(*judge_.A, Vector(n_).fill(extent), c);
        dual_.balance(*judge_.B, judge_.dual_sizes(x) + norm_inf(u) / d, c * coupling_);

        const Vector added = arma::join_cols((x - x0) / c, (u - u0) / d);
        const Vector residual = added + arma::join_cols(judge_.value(x) + primal_.element + judge_.pull(u),
                                                        dual_.point - judge_.image(x));
        const Vector sizes =
            arma::join_cols(judge_.primal_sizes(x, u) + extent / primal_.steps, dual_.lengths);
        const double error = norm_inf(residual / sizes);
        if (count > 0 && error <= std::max(norm_inf(added / sizes), rounding_level) / 10) return true;
        if (count == most_per_solve) return false;

        --steps_left_;
        Vector change;
        arma::mat J = jacobian(c, d);
        J.each_col() /= sizes;
        if (!std::isfinite(error) || !J.is_finite() ||
            !arma::solve(change, J, Vector(residual / sizes),
                         arma::solve_opts::fast + arma::solve_opts::no_approx) ||
            !change.is_finite())
          return false;
        primal_.move_to(*judge_.A, primal_.z - change.head(n_));
        dual_.move_to(*judge_.B, dual_.z - change.tail(m_));
      }
    } catch (const Failure&) {
      return false;  // a step has left a domain, or is too long for a factorisation
    }
  }

  // The derivatives of the point and of the element by z.
  std::pair<arma::sp_mat, arma::sp_mat> slopes(const Operator& T, const OnGraph& at) const {
    const Index size = T.size();
    Vector h = at.lengths;
    h.transform(difference_for);
    const auto change = [&](const Vector& offset) -> Vector {
      return resolved_at_steps(T, at.steps, at.z + offset) - at.point;
    };
    const arma::sp_mat P = T.facts().separable ? diagonal(change(h) / h)
                                               : arma::sp_mat(by_columns(size, size, [&](Index j) -> Vector {
                                                   return change(h[j] * unit_vector(size, j)) / h[j];
                                                 }));
    return {P, diagonal(1 / at.steps) * (diagonal(Vector(size).fill(1)) - P)};
  }

  arma::mat jacobian(double c, double d) {
    tick_();
    const Vector& x = primal_.point;
    if (!judge_.F->facts().affine) {
      const Vector at_x = judge_.value(x);
      const double h = difference_for(primal_.lengths[0]);
      M_ = by_columns(
          n_, n_, [&](Index j) -> Vector { return (judge_.value(x + h * unit_vector(n_, j)) - at_x) / h; });
    }
    const auto [dx, da] = slopes(*judge_.A, primal_);
    arma::mat top = M_ * dx + arma::mat(dx) / c + arma::mat(da);
    if (m_ == 0) return top;
    const auto [dy, du] = slopes(*judge_.B, dual_);
    return arma::join_cols(arma::join_rows(top, arma::mat(Q_.t()) * du),
                           arma::join_rows(-(Q_ * dx), arma::mat(dy) + arma::mat(du) / d));
  }

  const BackwardError& judge_;
  const std::function<void()>& tick_;
  Index n_, m_;
  arma::mat Q_, M_;  // M is the derivative of F
  double coupling_ = 1;
  OnGraph primal_, dual_;  // x and a; y and u
  int steps_left_ = 0;
};

}  // namespace

void refine_by_proximal_steps(const Problem& problem, const BackwardError& judge, Trail& trail,
                              int most_steps, const std::function<void()>& tick) {
  ProximalNewton(problem, judge, tick).run(trail, most_steps);
}

}  // namespace splitbench
