// What a method's proven bound is written against: the solution, and what has happened up to this iterate.
#pragma once

#include <list>
#include <map>

#include "algorithms/oracles.hpp"
#include "operators/routes/routes.hpp"

namespace splitbench {

/// How far the answer of a reference run may be from an exact one. A stated answer has 0.
struct Uncertainty {
  double point = 0, objective = 0;

  /// Below this, not even the first digit of a figure with that error is known.
  static double least_figure(double error) { return 10 * error; }
  static bool explains(double error, double figure) { return std::abs(figure) < least_figure(error); }
};

/// The inclusion that a method runs on, made a second time. Nothing that is done with it reaches the run.
class Twin {
 public:
  struct Pair {
    Vector x, u;
  };

  virtual ~Twin() = default;

  // Both throw Unavailable if no solution is found.
  virtual const Vector& solution() = 0;
  /// With u in B(x) or B(Qx − q), as the form has it.
  virtual const Pair& primal_dual() = 0;
  /// Names the reference run, if one was made.
  virtual std::string source() const = 0;
  /// Of solution(), and of primal_dual(), once each has been asked for.
  virtual Uncertainty uncertainty() const { return {}; }
  virtual double pair_uncertainty() const { return 0; }

  Work work;
  Inclusion inclusion;
};

/// The `at` of a bound's two functions, which are called once for each iterate. Everything is in the space
/// of the method's own x, and off the counts and the clock. What is not known throws Unavailable, and the
/// bound then does not apply. A distance or gap that a reference run's error could explain is NaN.
class BoundContext {
 public:
  explicit BoundContext(Twin& twin);

  /// The steps so far.
  double k = 0;
  /// The form's operators, and zero for those that it lacks. T is F.
  const Monotone F, A, B;

  /// A condition that needs this context.
  static void require(bool holds, const char* condition) {
    if (!holds) throw Unavailable(condition);
  }

  const Vector& solution() { return twin_.solution(); }
  const Twin::Pair& primal_dual() { return twin_.primal_dual(); }
  double error(const Vector& x);
  /// ‖x₀ − x*‖.
  double R() { return error(twin_.inclusion.start); }
  /// The distance of (x, u) from primal_dual(), for a method that has multiplied Q by `factor`.
  double error(const Vector& x, const Vector& u, double factor = 1);

  // In these, T is the sum of all the form's terms.

  /// f(x) − f(x*), for the sum of their functions.
  double objective_gap(const Vector& x);
  /// ‖T(x)‖, if B is constant and the other terms can be evaluated.
  double norm_of_value(const Vector& x);
  /// A τ such that distance(x) ≤ τ‖y‖ for all y in T(x): thesis (2.4), with ε = ∞. It is known if T is
  /// strongly monotone, or affine with up to 400 unknowns.
  double growth();
  /// From the set of solutions, where growth() is known.
  double distance(const Vector& x);
  /// A τ such that distance(x) ≤ τ‖x − (I + αB)⁻¹(I − αF)(x)‖: thesis, Corollary 3.2.1. For the forms
  /// single and sum.
  double error_bound(double alpha);

  // These remember earlier iterates. Each side has its own memory, and so has each function and each further
  // call of it. One that has missed an iterate that it needs gives NaN.

  /// `bounded` at first, and from then on rule(the last bound).
  template <class Rule>
  double recurrence(const Rule& rule) {
    Slot& slot = recall(Kind::recurrence);
    note_first_bounded();
    if (k == first_k_) return slot.value = bounded;
    const double before = k == first_k_ + 1 ? first_bounded_ : slot.value;
    return slot.value = std::isnan(before) ? before : static_cast<double>(rule(before));
  }
  /// `bounded` at first, times the factor of each step since.
  double contracted(double factor) {
    return recurrence([=](double before) { return factor * before; });
  }
  /// The value that was given at k = 0.
  double initial(double value);
  /// Of the values that were given after each step; NaN at k = 0.
  double sum(double term);
  double least(double value);
  /// The distance from the vector that was given at the last iterate.
  double move(const Vector& x);

  using Side = std::function<double(BoundContext&)>;
  /// For the measure: takes both sides at this iterate. Sets `bounded`, and returns the bound.
  double take(double iteration, const Side& left, const Side& right);
  /// Its first part: the next call is the first at this iterate.
  void begin(double iteration);
  /// The value of the first function, for the second.
  double bounded = NAN;
  /// Whether a value has been withheld, as the solution's error could explain it.
  bool has_withheld() const { return withheld_; }

 private:
  enum class Kind { recurrence, initial, sum, least, move };
  struct Slot {
    double k = NAN;  // of its last call
    double value = NAN;
    Vector point;
  };
  /// Of one function on one side.
  struct Memory {
    std::list<Slot> slots;  // in the order of the calls
    std::size_t calls = 0, calls_before = 0;
  };

  /// The slot of this call. It is empty if it has missed an iterate.
  Slot& recall(Kind kind);
  void note_first_bounded();
  double take_side(int side, const Side& function);
  double unless_explained(double figure, double error);
  /// Those without a map.
  std::vector<Monotone> terms() const;
  bool has_mapped_term() const;
  double objective(const Vector& x) const;

  Twin& twin_;
  std::map<std::pair<int, Kind>, Memory> memory_;
  int side_ = 0;
  double first_k_ = NAN, first_bounded_ = NAN;  // where `bounded` first was a number
  bool withheld_ = false;
  std::optional<double> growth_, optimum_;
  arma::mat flat_;  // an orthonormal basis of the directions within the set of solutions
};

}  // namespace splitbench
