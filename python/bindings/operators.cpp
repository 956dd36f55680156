// The library's operators and maps, and those that are made of Python functions.
//
// Those functions are only borrowed, as Python could not collect a cycle that passes through C++. The
// package's Operator and LinearMap own them.
#include "operators/linear/matrix_free.hpp"
#include "operators/monotone/logistic.hpp"
#include "problems/problem.hpp"
#include "python/bindings/bindings.hpp"

namespace splitbench::python {
namespace {

// out = function(arguments...).
template <class... Arguments>
void call_into(Vector& out, const char* what, nb::handle function, const Arguments&... arguments) {
  guarded(function, [&] {
    const Array result(function(arguments...), out.n_elem, what);
    std::ranges::copy(result.vector(), out.begin());
  });
}

class FunctionOperator : public Operator {
 public:
  FunctionOperator(Index size, nb::handle evaluate, nb::handle resolvent, const Facts& facts)
      : Operator(size, oracle_if(evaluate, Oracle::evaluate) | oracle_if(resolvent, Oracle::resolvent),
                 facts),
        evaluate_(evaluate),
        resolvent_(resolvent) {}

  void evaluate(const Vector& x, Vector& out) const override {
    call_into(out, "the operator's value", evaluate_, x);
  }
  void resolvent(double step, Vector& z) const override {
    call_into(z, "the resolvent's result", resolvent_, step, z);
  }

 private:
  static Oracle oracle_if(nb::handle given, Oracle oracle) { return given.is_none() ? Oracle::none : oracle; }

  nb::handle evaluate_, resolvent_;
};

class FunctionMap : public MatrixFree {
 public:
  FunctionMap(Index rows, Index columns, nb::handle forward, nb::handle adjoint)
      : MatrixFree(rows, columns, 2304), forward_(forward), adjoint_(adjoint) {}

  void apply(const Vector& x, Vector& out) const override { call_into(out, "the map's result", forward_, x); }
  void apply_adjoint(const Vector& y, Vector& out) const override {
    call_into(out, "the adjoint's result", adjoint_, y);
  }

 private:
  nb::handle forward_, adjoint_;
};

// Indices come as doubles, like all else, which hold them exactly.
LinearMapPtr sparse_matrix(Index rows, Index columns, const Vector& row_of, const Vector& starts,
                           const Vector& values) {
  return matrix(arma::sp_mat(arma::conv_to<arma::uvec>::from(row_of), arma::conv_to<arma::uvec>::from(starts),
                             values, rows, columns));
}

void bind_maps(nb::module_& m) {
  nb::class_<LinearMapPtr>(m, "MapHandle")
      .def_prop_ro("shape", [](const LinearMapPtr& M) { return nb::make_tuple(M->rows(), M->columns()); })
      .def_prop_ro("can_assemble", [](const LinearMapPtr& M) { return M->can_assemble(); })
      .def_prop_ro("norm",
                   [](const LinearMapPtr& M) {
                     const Unlocked unlocked;
                     return M->norm();
                   })
      .def("__matmul__", [](const LinearMapPtr& M, nb::handle x) {
        const Array in(x, M->columns(), "x"), out(M->rows());
        Vector result = out.vector();
        M->apply(in.vector(), result);
        return out.object();
      });
  nb::class_<PictureSize>(m, "PictureSize").def(nb::init<Index, Index, Index>());
  m.def("dense_matrix", [](Index rows, const Vector& by_columns) {
    const Unlocked unlocked;
    return matrix(arma::mat(by_columns.memptr(), rows, by_columns.n_elem / rows));
  });
  m.def("sparse_matrix", sparse_matrix, nb::call_guard<Unlocked>());
  m.def("function_map",
        [](Index rows, Index columns, nb::handle forward, nb::handle adjoint) -> LinearMapPtr {
          return std::make_shared<FunctionMap>(rows, columns, forward, adjoint);
        });
  m.def("identity", identity);
  m.def("differences", differences);
  m.def("image_gradient", image_gradient);
  m.def("mask", mask);
  m.def("radon_transform", radon_transform, nb::call_guard<Unlocked>());
  m.def("convolution", [](Index rows, const Vector& by_columns, const PictureSize& size) {
    return convolution(arma::mat(by_columns.memptr(), rows, by_columns.n_elem / rows), size);
  });
}

Facts facts_from(const nb::dict& stated) {
  Facts facts;
  const auto read = [&](const char* name, auto& fact) {
    if (stated.contains(name)) fact = nb::cast<std::remove_reference_t<decltype(fact)>>(stated[name]);
  };
  read("monotone", facts.monotone);
  read("lipschitz", facts.lipschitz);
  read("one_sided_lipschitz", facts.one_sided_lipschitz);
  read("strong_monotonicity", facts.strong_monotonicity);
  read("cocoercivity", facts.cocoercivity);
  read("scale", facts.smooth_scale);
  read("skew", facts.skew);
  read("gradient", facts.gradient);
  read("normal_cone", facts.normal_cone);
  read("full_domain", facts.full_domain);
  return facts;
}

OperatorPtr function_operator(Index size, nb::handle evaluate, nb::handle resolvent, nb::handle value,
                              const nb::dict& stated) {
  Facts facts = facts_from(stated);
  facts.full_domain = facts.full_domain || !evaluate.is_none();
  const OperatorPtr T = std::make_shared<FunctionOperator>(size, evaluate, resolvent, facts);
  return value.is_none() ? T : with_values(T, real_function(value, "the function's value"));
}

}  // namespace

void bind_operators(nb::module_& m) {
  bind_maps(m);
  nb::class_<OperatorPtr>(m, "OperatorHandle").def_prop_ro("size", [](const OperatorPtr& T) {
    return T->size();
  });
  m.def("function_operator", function_operator, nb::arg(), nb::arg().none(), nb::arg().none(),
        nb::arg().none(), nb::arg());
  m.def("restricted_to", [](const OperatorPtr& T, std::string words, nb::handle contains) {
    return restricted_to(T, std::move(words), [contains](const Vector& x) {
      return guarded(contains, [&] { return bool(nb::bool_(contains(x))); });
    });
  });
  m.def("affine", [](LinearMapPtr M, Vector offset, const nb::dict& stated) {
    if (nb::len(stated) > 0) return affine(std::move(M), std::move(offset), facts_from(stated));
    const Unlocked unlocked;
    return affine(std::move(M), std::move(offset));
  });
  m.def("box", [](Vector lower, Vector upper) { return box(std::move(lower), std::move(upper)); });
  m.def("uniform_box", [](Index size, double lower, double upper) { return box(size, lower, upper); });
  m.def("isotropic", isotropic);
  m.def("zero", zero);
  m.def("least_squares", least_squares, nb::call_guard<Unlocked>());
  m.def("logistic_gradient", logistic_gradient, nb::call_guard<Unlocked>());
  m.def("ball", ball);
  m.def("l1_ball", l1_ball);
  m.def("simplex", simplex);
  m.def("half_space", half_space);
  m.def("hyperplane", hyperplane);
  m.def("second_order_cones", second_order_cones);
  m.def("psd_cone", psd_cone);
  m.def("l1", l1);
  m.def("group_l2", group_l2);
  m.def("huber", huber);
  m.def("hinge", hinge);
  m.def("entropy", entropy);
  m.def("log_barrier", log_barrier);
  m.def("nuclear_norm", nuclear_norm);
  m.def("log_det", log_det);
  m.def("product", product);
  m.def(
      "sum",
      [](const std::vector<OperatorPtr>& terms) {
        OperatorPtr all;
        for (const OperatorPtr& T : terms) all = all ? sum(all, T) : T;
        return all;
      },
      nb::call_guard<Unlocked>());
  m.def("inverse", inverse);
  m.def("shifted", shifted);
}

}  // namespace splitbench::python
