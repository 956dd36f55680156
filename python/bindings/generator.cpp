#include "python/bindings/generator.hpp"

#include <fmt/format.h>

#include "algorithms/registry.hpp"
#include "python/bindings/loan.hpp"

namespace splitbench::python {
namespace {

// What a method is called with: what the base class of its form has as members.
struct Operands {
  nb::tuple arguments;
  std::optional<Vector> dual;
};

struct Lender {
  template <class... Members>
  nb::tuple operator()(const Members&... members) const {
    return nb::make_tuple(object_for(members)...);
  }

  nb::object object_for(const Vector& values) const { return nb::cast(values); }
  nb::object object_for(const Monotone& T) const { return nb::cast(Lent<Monotone>{T, loan}); }
  nb::object object_for(const Linear& L) const { return nb::cast(Lent<Linear>{L, loan}); }
  nb::object object_for(const std::vector<Monotone>& terms) const {
    nb::list all;
    for (const Monotone& T : terms) all.append(object_for(T));
    return all;
  }

  std::shared_ptr<Loan> loan;
};

Operands operands_for(Form form, const Setup& setup, const Lender& lend) {
  if (form == Form::single) {
    const SingleMethod m(setup);
    return {lend(m.T, m.x)};
  }
  if (form == Form::sum) {
    const SumMethod m(setup);
    return {lend(m.F, m.B, m.x)};
  }
  if (form == Form::triple) {
    const TripleMethod m(setup);
    return {lend(m.F, m.A, m.B, m.x, m.u), m.u};
  }
  if (form == Form::composite) {
    const CompositeMethod m(setup);
    return {lend(m.A, m.B, m.L, m.r, m.x, m.v), m.v};
  }
  if (form == Form::system) {
    const SystemMethod m(setup);
    return {lend(m.F, m.A, m.B, m.Q, m.q, m.x, m.u), m.u};
  }
  if (form == Form::split) {
    const SplitMethod m(setup);
    return {lend(m.F, m.C, m.A, m.x)};
  }
  const ManyMethod m(setup);
  return {includes(setup.declared, Oracle::evaluate) ? lend(m.F, m.A, m.x) : lend(m.A, m.x)};
}

// A yielded array cannot change while its generator waits, so it is copied only when read, off the clock.
class Yielded {
 public:
  explicit Yielded(Vector start) : values_(std::move(start)) {}

  void take(nb::handle given, const char* what) {
    waiting_ = Array(given, values_.n_elem, what);
    is_copied_ = false;
  }

  /// Needs no lock.
  const Vector& get() const {
    if (!std::exchange(is_copied_, true)) std::ranges::copy(waiting_.vector(), values_.begin());
    return values_;
  }

 private:
  Array waiting_;
  mutable Vector values_;
  mutable bool is_copied_ = true;
};

class Generator final : public Iteration {
 public:
  Generator(nb::handle scope, nb::handle declared, Form form, const Setup& setup, const nb::dict& settings)
      : loan_(std::make_shared<Loan>(
            std::max(setup.inclusion.start.n_elem, setup.inclusion.dual_start.n_elem))),
        chosen_bound_(
            AlgorithmEntry::chosen_bound(setup.parameters, nb::len(nb::object(declared.attr("bounds"))))),
        has_hypotheses_(nb::len(nb::object(declared.attr("hypotheses"))) > 0),
        x_(setup.inclusion.start) {
    const Operands operands = operands_for(form, setup, {loan_});
    running_ = scope.attr("start")(declared, operands.arguments, settings);
    generator_ = running_.attr("generator");
    if (operands.dual) u_.emplace(*operands.dual);
    if (!declared.attr("trial").is_none()) trial_.emplace(setup.inclusion.start);
  }

  ~Generator() override { dying_.emplace(); }

  void step() override {
    guarded(generator_, [&] {
      if (!std::exchange(has_started_, true)) running_.attr("has_started") = true;
      const nb::object yielded = nb::steal(PyIter_Next(generator_.ptr()));
      if (!yielded.is_valid() && PyErr_Occurred() != nullptr) throw nb::python_error();
      if (!yielded.is_valid())
        throw nb::value_error(
            "the method has ended; it must yield for as long as it is asked, as in `while True:`");
      if (!u_) return x_.take(yielded, "the x that is yielded");
      if (!nb::isinstance<nb::tuple>(yielded) || nb::len(yielded) != 2)
        throw nb::type_error("a method of this form yields x and its dual variable, as in `yield x, u`");
      x_.take(yielded[0], "the x that is yielded");
      u_->take(yielded[1], "the dual variable that is yielded");
    });
  }

  const Vector& estimate() const override { return x_.get(); }
  const Vector* dual() const override { return u_ ? &u_->get() : nullptr; }
  Vector governing() const override { return u_ ? Vector(arma::join_cols(x_.get(), u_->get())) : x_.get(); }

  const Vector* trial() const override {
    if (!trial_) return nullptr;
    guarded(generator_, [&] {
      if (const nb::object point = running_.attr("trial")(); !point.is_none())
        trial_->take(point, "the trial point");
    });
    return &trial_->get();
  }

  std::string failed_hypothesis() const override { return hypothesis(true); }
  std::string broken_hypothesis() const override { return hypothesis(false); }

  std::function<double()> measure(const std::string& name) const override {
    const Held read = guarded(generator_, [&] { return held(running_.attr("measure")(name)); });
    if (read->is_none()) return {};
    return [this, read, what = "the measure " + name] {
      return guarded(generator_, [&] { return number_from((*read)(), what.c_str()); });
    };
  }

  std::vector<RunningBound> bounds() const override {
    return guarded(generator_, [&] {
      std::vector<RunningBound> all;
      for (const nb::handle bound : running_.attr("bounds")(chosen_bound_))
        all.push_back(running_bound(bound));
      return all;
    });
  }

 private:
  std::string hypothesis(bool at_end) const {
    if (!has_hypotheses_) return {};
    return guarded(generator_,
                   [&] { return nb::cast<std::string>(running_.attr("failed_hypothesis")(at_end)); });
  }

  // The declaration keeps `bound` alive.
  RunningBound running_bound(nb::handle bound) const {
    const auto side = [&](const char* name) {
      return [this, bound, name](BoundContext& at) {
        const auto loan = std::make_shared<Loan>(at.F.size());
        return guarded(generator_, [&] {
          return number_from(running_.attr("side")(bound.attr(name), Lent<BoundContext*>{&at, loan}), name);
        });
      };
    };
    const auto failed_condition = [this, bound] {
      return guarded(generator_,
                     [&] { return nb::cast<std::string>(running_.attr("failed_condition")(bound)); });
    };
    return {nb::cast<std::string>(bound.attr("name")), nb::cast<std::string>(bound.attr("statement")),
            failed_condition, side("bounded"), side("bound")};
  }

  // In this order, so that the Python objects end under the lock, and a `finally` in the method has its loan.
  std::optional<nb::gil_scoped_acquire> dying_;
  std::shared_ptr<Loan> loan_;
  std::string chosen_bound_;
  bool has_hypotheses_, has_started_ = false;
  nb::object running_, generator_;
  Yielded x_;
  std::optional<Yielded> u_;
  mutable std::optional<Yielded> trial_;
};

}  // namespace

std::unique_ptr<Iteration> start_generator(nb::handle scope, nb::handle declared, Form form,
                                           const Setup& setup, const nb::dict& settings) {
  return std::make_unique<Generator>(scope, declared, form, setup, settings);
}

}  // namespace splitbench::python
