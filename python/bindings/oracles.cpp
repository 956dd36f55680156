// The operators and maps as a method holds them. Every result is a new array.
#include "algorithms/parts/schedule.hpp"
#include "python/bindings/loan.hpp"

namespace splitbench::python {
namespace {

using LentMonotone = Lent<Monotone>;
using LentLinear = Lent<Linear>;

// oracle(thing, in, out).
template <class T, class Oracle>
nb::object result_of(const Lent<T>& lent, nb::handle argument, Index size, Index result_size,
                     const Oracle& oracle) {
  const Array in(argument, size, "the argument"), out(result_size);
  Vector result = out.vector();
  lent.use([&](const T& thing) { oracle(thing, in.vector(), result); });
  return out.object();
}

template <class Oracle>
nb::object result_of(const LentMonotone& T, nb::handle argument, const Oracle& oracle) {
  return result_of(T, argument, T.thing.size(), T.thing.size(), oracle);
}

nb::object value_at(const LentMonotone& lent, nb::handle x) {
  return result_of(lent, x, [](const Monotone& T, const Vector& in, Vector& out) { T(in, out); });
}

nb::object resolvent_at(const LentMonotone& lent, double step, nb::handle z) {
  if (step <= 0) throw nb::value_error("the step of a resolvent must be positive");
  return result_of(lent, z,
                   [&](const Monotone& T, const Vector& in, Vector& out) { T.resolvent(step, in, out); });
}

nb::object projection_of(const LentMonotone& lent, nb::handle x) {
  return result_of(lent, x, [](const Monotone& T, const Vector& in, Vector& out) { T.project(out = in); });
}

nb::object element_at(const LentMonotone& lent, nb::handle x) {
  return result_of(lent, x, [](const Monotone& T, const Vector& in, Vector& out) {
    std::ranges::copy(T.element_or_zero(in), out.begin());
  });
}

double function_value_at(const LentMonotone& lent, nb::handle x) {
  const Array in(x, lent.thing.size(), "the argument");
  return lent.use([&](const Monotone& T) { return T.value(in.vector()); });
}

nb::object image_of(const LentLinear& lent, nb::handle x) {
  return result_of(lent, x, lent.thing.map()->columns(), lent.thing.rows(),
                   [](const Linear& L, const Vector& in, Vector& out) { L(in, out); });
}

nb::object preimage_of(const LentLinear& lent, nb::handle v) {
  return result_of(lent, v, lent.thing.rows(), lent.thing.map()->columns(),
                   [](const Linear& L, const Vector& in, Vector& out) { L.t(in, out); });
}

// A member function as a method of the loan.
template <auto member, class T, class... Arguments>
auto through(const Lent<T>& lent, Arguments... arguments) {
  return lent.use([&](const T& thing) { return std::invoke(member, thing, arguments...); });
}

void bind_bound_context(nb::module_& m) {
  using nb::literals::operator""_a;
  using At = BoundContext;
  using LentAt = Lent<At*>;
  const auto of_point = [](double (At::*function)(const Vector&)) {
    return [function](const LentAt& lent, nb::handle x) {
      const Array in(x, lent.use([](At* at) { return at->F.size(); }), "the argument");
      return lent.use([&](At* at) { return (at->*function)(in.vector()); });
    };
  };
  const auto copy_of = [](const Monotone At::*T) {
    return [T](const LentAt& lent) { return lent.with(lent.use([&](At* at) { return at->*T; })); };
  };
  nb::class_<LentAt>(m, "BoundContext", "The `at` of a bound: the solution, and what has happened so far.")
      .def_prop_ro("k", through<&At::k, At*>, "The steps so far.")
      .def_prop_ro("F", copy_of(&At::F))
      .def_prop_ro("A", copy_of(&At::A))
      .def_prop_ro("B", copy_of(&At::B))
      .def_prop_ro("R", through<&At::R, At*>, "‖x₀ − x*‖.")
      .def_prop_ro("solution", through<&At::solution, At*>, "x*, in the space of the method's x.")
      .def_prop_ro(
          "primal_dual",
          [](const LentAt& lent) {
            const Twin::Pair pair = through<&At::primal_dual>(lent);
            return nb::make_tuple(pair.x, pair.u);
          },
          "A solution and its dual variable, which is in B.")
      .def_prop_ro("growth", through<&At::growth, At*>,
                   "A τ such that distance(x) ≤ τ‖y‖ for all y in F(x) + B(x).")
      .def("error", of_point(&At::error), "x"_a, "‖x − x*‖.")
      .def("distance", of_point(&At::distance), "x"_a, "From the set of solutions, where `growth` is known.")
      .def("objective_gap", of_point(&At::objective_gap), "x"_a, "f(x) − f*.")
      .def("move", of_point(&At::move), "x"_a,
           "The distance from the vector that was given at the last iterate.")
      .def("contracted", through<&At::contracted, At*, double>, "factor"_a,
           "`bounded` at first, times the factor of each step since.")
      .def("initial", through<&At::initial, At*, double>, "value"_a, "The value that was given at k = 0.")
      .def("sum", through<&At::sum, At*, double>, "term"_a, "Of the terms that were given after each step.")
      .def("least", through<&At::least, At*, double>, "value"_a,
           "Of the values that were given after each step.");
}

}  // namespace

void bind_oracles(nb::module_& m) {
  using nb::literals::operator""_a;
  nb::class_<LentLinear>(m, "Linear", "A linear map whose products are counted.")
      .def("__call__", image_of, "x"_a.none(), "Lx.")
      .def("__matmul__", image_of, "x"_a.none())
      .def("t", preimage_of, "v"_a.none(), "L*v.")
      .def_prop_ro("norm", through<&Linear::norm, Linear>, "The spectral norm, erring upward.")
      .def_prop_ro("shape", [](const LentLinear& L) {
        return nb::make_tuple(L.thing.rows(), L.thing.map()->columns());
      });

  nb::class_<LentMonotone> monotone(m, "Monotone",
                                    "An operator whose oracle calls are counted, and what is known of it.");
  monotone.def("__call__", value_at, "x"_a.none(), "T(x).")
      .def("resolvent", resolvent_at, "step"_a, "z"_a.none(), "(I + step·T)⁻¹(z).")
      .def("project", projection_of, "x"_a.none(), "The nearest point of the closure of T's domain.")
      .def("value", function_value_at, "x"_a.none(),
           "f(x), where T is its gradient or subdifferential. A constraint adds nothing.")
      .def("element_or_zero", element_at, "x"_a.none(), "T(x) if T is single-valued, and else zero.")
      .def(
          "inverse", [](const LentMonotone& T) { return T.with(through<&Monotone::inverse>(T)); },
          "T⁻¹, for its resolvent.")
      .def(
          "matrix", [](const LentMonotone& T) { return T.with(through<&Monotone::matrix>(T)); },
          "The linear part of an affine T.")
      .def(
          "scale", [](const LentMonotone& T, double otherwise) { return T.thing.scale(otherwise); },
          "otherwise"_a = 1.0, "The Lipschitz constant of T's smooth part, or `otherwise` if that is 0.")
      .def_prop_ro("size", [](const LentMonotone& T) { return T.thing.size(); })
      .def_prop_ro("has_values", [](const LentMonotone& T) { return T.thing.has_values(); });
  for (const auto& [name, fact] : {std::pair{"lipschitz", &Facts::lipschitz},
                                   {"one_sided_lipschitz", &Facts::one_sided_lipschitz},
                                   {"strong_monotonicity", &Facts::strong_monotonicity},
                                   {"cocoercivity", &Facts::cocoercivity}}) {
    monotone.def_prop_ro(name, [member = fact](const LentMonotone& T) { return T.thing.*member; });
  }
  for (const auto& [name, fact] : {std::pair{"affine", &Facts::affine},
                                   {"skew", &Facts::skew},
                                   {"gradient", &Facts::gradient},
                                   {"separable", &Facts::separable},
                                   {"normal_cone", &Facts::normal_cone},
                                   {"full_domain", &Facts::full_domain}}) {
    monotone.def_prop_ro(name, [member = fact](const LentMonotone& T) { return T.thing.*member; });
  }

  nb::class_<Schedule>(m, "Schedule", "A parameter that may vary. next(schedule) is each step's value.")
      .def("__next__", &Schedule::next)
      .def("__iter__", [](nb::object self) { return self; })
      .def_prop_ro("current", &Schedule::current, "What next() gave last; before that, the first value.")
      .def_prop_ro("least", &Schedule::least, "A lower bound of the sequence, for a hypothesis.")
      .def_prop_ro("greatest", &Schedule::greatest, "An upper bound of the sequence, for a hypothesis.")
      .def_prop_ro("stays_within_bounds", &Schedule::stays_within_bounds, "It keeps away from 0 and ∞.")
      .def_prop_ro("relaxes_enough", &Schedule::relaxes_enough, "θ_k ≤ 2, and Σθ_k(2 − θ_k) = ∞.");
  bind_bound_context(m);
}

}  // namespace splitbench::python
