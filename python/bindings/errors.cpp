// Exceptions on their way between Python and the harness.
#include <fmt/format.h>

#include "python/bindings/bindings.hpp"

namespace splitbench::python {
namespace {

nb::handle unavailable_type;

std::string place_of(nb::handle exception, nb::handle place) {
  return nb::cast<std::string>(helper("_places", "place_of")(exception, place));
}

// Python may hold just the type and the text, until someone looks.
nb::object exception_of(nb::python_error& error) {
  error.restore();
  PyObject *type = nullptr, *value = nullptr, *traceback = nullptr;
  PyErr_Fetch(&type, &value, &traceback);
  PyErr_NormalizeException(&type, &value, &traceback);
  if (traceback != nullptr) PyException_SetTraceback(value, traceback);
  Py_XDECREF(type);
  Py_XDECREF(traceback);
  return nb::steal(value);
}

void raise_again(const Interrupted& interrupted) try {
  if (interrupted.cause) std::rethrow_exception(interrupted.cause);
  PyErr_SetNone(PyExc_KeyboardInterrupt);
} catch (nb::python_error& error) {
  error.restore();
}

}  // namespace

nb::object helper(const char* module, const char* name) {
  return nb::module_::import_(fmt::format("splitbench.{}", module).c_str()).attr(name);
}

void rethrow_for_harness(nb::handle place) {
  try {
    throw;
  } catch (nb::python_error& error) {
    if (error.matches(PyExc_KeyboardInterrupt)) throw Interrupted{.cause = std::current_exception()};
    const nb::object exception = exception_of(error);
    helper("_places", "note")(exception);
    if (nb::isinstance(exception, PyExc_MemoryError)) throw std::bad_alloc();
    const auto cause = nb::cast<std::string>(helper("_places", "cause_of")(exception));
    if (nb::isinstance(exception, unavailable_type)) throw Unavailable(cause);
    throw Failure(place_of(exception, place) + cause);
  } catch (const nb::builtin_exception& error) {
    throw Failure(place_of(nb::none(), place) + error.what());
  } catch (const nb::cast_error&) {
    throw Failure(place_of(nb::none(), place) + "a value has the wrong type");
  }
}

Value::Data scalar_from(nb::handle given) {
  if (nb::isinstance<nb::bool_>(given)) return nb::cast<bool>(given);
  if (nb::isinstance<nb::int_>(given)) return nb::cast<std::int64_t>(given);
  if (nb::isinstance<nb::str>(given)) return nb::cast<std::string>(given);
  return nb::cast<double>(given);
}

double number_from(nb::handle given, const char* what) {
  if (double number = 0; nb::try_cast(given, number)) return number;
  throw nb::type_error(
      fmt::format("{} must be a number, not {}", what, nb::inst_name(given).c_str()).c_str());
}

std::function<double(const Vector&)> real_function(nb::handle function, const char* what) {
  return [function, what](const Vector& x) {
    return guarded(function, [&] { return number_from(function(x), what); });
  };
}

void bind_errors(nb::module_& module) {
  nb::register_exception_translator([](const std::exception_ptr& thrown, void* /*payload*/) {
    try {
      std::rethrow_exception(thrown);
    } catch (const Interrupted& interrupted) {
      raise_again(interrupted);
    }
  });
  const auto documented = [](nb::handle type, const char* text) {
    type.attr("__doc__") = text;
    type.attr("__module__") = "splitbench";
    return type;
  };
  documented(nb::exception<InputError>(module, "InputError", PyExc_ValueError),
             "Bad input, with its file, line and cause.");
  documented(nb::exception<OutputError>(module, "OutputError", PyExc_OSError),
             "An output could not be written.");
  documented(nb::exception<Failure>(module, "Failure", PyExc_RuntimeError),
             "A run cannot go on; it ends as `failed`.");
  unavailable_type = documented(nb::exception<Unavailable>(module, "Unavailable", PyExc_RuntimeError),
                                "A problem lacks what a method needs; the run ends as `unavailable`.");
}

}  // namespace splitbench::python
