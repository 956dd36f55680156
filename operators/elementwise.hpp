// Armadillo builds the element-wise expressions; the loops that evaluate them are ours. So a plain
// `x = y − γ·d`, in anyone's method, is one pass in the processor's widest instructions.
//
// This specialises members that Armadillo does not document. With a version that is not listed here its
// own loops stay in place: the same bits, more slowly.
#pragma once

#include <armadillo>

#include "operators/vectorised.hpp"

#if ARMA_VERSION_MAJOR >= 10 && ARMA_VERSION_MAJOR <= 12

namespace splitbench::detail {

/// out = expression for Sign 0, and out ± expression for Sign ±1.
template <int Sign, class Out, class Expression>
void evaluate(Out& out, const Expression& expression) {
  if constexpr (Sign != 0) {
    if (out.n_rows != expression.get_n_rows() || out.n_cols != expression.get_n_cols()) {
      throw std::logic_error("addition or subtraction: the sizes differ");
    }
  }
  const auto store = [](auto& target, auto value) {
    target = Sign == 0 ? value : Sign > 0 ? target + value : target - value;
  };
  if constexpr (Expression::use_at) {
    for (arma::uword j = 0; j < expression.get_n_cols(); ++j) {
      for (arma::uword i = 0; i < expression.get_n_rows(); ++i) {
        store(out.memptr()[j * expression.get_n_rows() + i], expression.at(i, j));
      }
    }
  } else {
    vectorised([&expression, store, target = out.memptr(), size = expression.get_n_elem()] {
      auto* const first = target;
      const arma::uword n = size;
#pragma GCC ivdep  // `out` may be an operand, but entry i depends on no other entry
      for (arma::uword i = 0; i < n; ++i) store(first[i], expression[i]);
    });
  }
}

}  // namespace splitbench::detail

// clang-format off
#define SPLITBENCH_LOOPS(CORE, OPERATION, PARAMETERS, EXPRESSION)                                      \
  template <> template <typename outT, SPLITBENCH_LIST PARAMETERS>                                     \
  inline void CORE<OPERATION>::apply(outT& out, const SPLITBENCH_LIST EXPRESSION& x) {                 \
    splitbench::detail::evaluate<0>(out, x);                                                           \
  }                                                                                                    \
  template <> template <SPLITBENCH_LIST PARAMETERS>                                                    \
  inline void CORE<OPERATION>::apply_inplace_plus(Mat<typename T1::elem_type>& out,                    \
                                                  const SPLITBENCH_LIST EXPRESSION& x) {               \
    splitbench::detail::evaluate<1>(out, x);                                                           \
  }                                                                                                    \
  template <> template <SPLITBENCH_LIST PARAMETERS>                                                    \
  inline void CORE<OPERATION>::apply_inplace_minus(Mat<typename T1::elem_type>& out,                   \
                                                   const SPLITBENCH_LIST EXPRESSION& x) {              \
    splitbench::detail::evaluate<-1>(out, x);                                                          \
  }
#define SPLITBENCH_LIST(...) __VA_ARGS__
#define SPLITBENCH_BINARY(NAME) SPLITBENCH_LOOPS(eglue_core, NAME, (typename T1, typename T2), (eGlue<T1, T2, NAME>))
#define SPLITBENCH_UNARY(NAME) SPLITBENCH_LOOPS(eop_core, NAME, (typename T1), (eOp<T1, NAME>))
// clang-format on

namespace arma {
SPLITBENCH_BINARY(eglue_plus)
SPLITBENCH_BINARY(eglue_minus)
SPLITBENCH_BINARY(eglue_schur)
SPLITBENCH_BINARY(eglue_div)
SPLITBENCH_UNARY(eop_scalar_times)
SPLITBENCH_UNARY(eop_scalar_div_post)
}  // namespace arma

#undef SPLITBENCH_UNARY
#undef SPLITBENCH_BINARY
#undef SPLITBENCH_LIST
#undef SPLITBENCH_LOOPS

#endif
