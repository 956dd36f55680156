// Through NumPy's own interface, which makes an array in a fifth of the time that a generic one takes.
#include "python/bindings/arrays.hpp"

#include <fmt/format.h>
#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#include <numpy/arrayobject.h>

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wold-style-cast"  // in NumPy's macros

namespace splitbench::python {
namespace {

PyArrayObject* as_numpy(nb::handle array) { return reinterpret_cast<PyArrayObject*>(array.ptr()); }

nb::object owned(PyObject* made) {
  if (made == nullptr) throw nb::python_error();
  return nb::steal(made);
}

bool is_plain(nb::handle given) {
  return PyArray_CheckExact(given.ptr()) && PyArray_TYPE(as_numpy(given)) == NPY_DOUBLE &&
         PyArray_ISCARRAY_RO(as_numpy(given));
}

// NumPy itself would take None for NaN, and text for the numbers that it spells.
nb::object converted(nb::handle given, const char* what) {
  if (PyArray_Check(given.ptr()) && !PyArray_CheckExact(given.ptr()) &&
      nb::cast<bool>(nb::module_::import_("numpy.ma").attr("is_masked")(given)))
    throw nb::value_error(fmt::format("{} has masked entries; fill them in", what).c_str());
  PyObject* natural = PyArray_FROM_OF(given.ptr(), NPY_ARRAY_ENSUREARRAY);
  if (natural == nullptr) PyErr_Clear();
  const nb::object array = nb::steal(natural);
  if (natural != nullptr && (PyArray_ISINTEGER(as_numpy(array)) || PyArray_ISFLOAT(as_numpy(array)) ||
                             PyArray_ISBOOL(as_numpy(array))))
    return owned(PyArray_FROM_OTF(natural, NPY_DOUBLE, NPY_ARRAY_IN_ARRAY | NPY_ARRAY_FORCECAST));
  const nb::str found = PyArray_Check(given.ptr()) ? nb::str("an array of {}").format(given.attr("dtype"))
                                                   : nb::inst_name(given);
  throw nb::type_error(
      fmt::format("{} must be a vector of real numbers, not {}", what, found.c_str()).c_str());
}

}  // namespace

void import_numpy() {
  if (PyArray_ImportNumPyAPI() < 0) throw nb::python_error();
}

Array::Array(nb::handle given, Index size, const char* what)
    : object_(is_plain(given) ? nb::borrow(given) : converted(given, what)) {
  PyArrayObject* array = as_numpy(object_);
  size_ = PyArray_NDIM(array) == 1 ? static_cast<Index>(PyArray_DIM(array, 0)) : 0;
  values_ = static_cast<double*>(PyArray_DATA(array));
  if (PyArray_NDIM(array) == 1 && (size == any_size || size == size_)) return;
  throw nb::value_error(fmt::format("{} must have the shape ({},), not {}", what,
                                    size == any_size ? "n" : std::to_string(size),
                                    nb::repr(object_.attr("shape")).c_str())
                            .c_str());
}

Array::Array(Index size) : size_(size) {
  const auto length = static_cast<npy_intp>(size);
  object_ = owned(PyArray_SimpleNew(1, &length, NPY_DOUBLE));
  values_ = static_cast<double*>(PyArray_DATA(as_numpy(object_)));
}

Array::Array(const Vector& values) : Array(values.n_elem) { std::ranges::copy(values, values_); }

}  // namespace splitbench::python

#pragma GCC diagnostic pop
