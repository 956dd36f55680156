// What the parts of the module splitbench._core share.
//
// The harness works without the interpreter's lock, and takes it for each call back into Python.
#pragma once

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "core/caller.hpp"
#include "harness/run/catalogue.hpp"
#include "operators/model/problem.hpp"
#include "python/bindings/arrays.hpp"

namespace splitbench::python {

void bind_errors(nb::module_& module);
void bind_operators(nb::module_& module);
void bind_oracles(nb::module_& module);
void bind_entries(nb::module_& module);
void bind_commands(nb::module_& module);

/// A function of one of the package's private modules.
nb::object helper(const char* module, const char* name);

/// An object that may be copied and dropped without the lock.
using Held = std::shared_ptr<const nb::object>;
Held held(nb::handle object);

/// While it exists, other threads have the lock; and what the harness prints goes to sys.stdout and
/// sys.stderr, and Ctrl-C interrupts it.
class Unlocked {
 public:
  Unlocked();
  ~Unlocked();
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;

 private:
  std::unique_ptr<Caller> console_;
  std::optional<CalledBy> called_;
  nb::gil_scoped_release released_;
};

/// Throws the harness's own exception, with the user's file and line. `place` is the function or the
/// generator to name if the traceback has no line of the user's.
[[noreturn]] void rethrow_for_harness(nb::handle place);

/// Calls Python, with the lock. The result must be no Python object.
template <class Call>
auto guarded(nb::handle place, const Call& call) {
  const nb::gil_scoped_acquire lock;
  try {
    return call();
  } catch (...) {
    rethrow_for_harness(place);
  }
}

/// Throws a TypeError that names `what`.
double number_from(nb::handle given, const char* what);
/// Of a flag, a number or a text.
Value::Data scalar_from(nb::handle given);
/// Calls function(x) for its number. Someone else keeps the function alive.
std::function<double(const Vector&)> real_function(nb::handle function, const char* what);

/// The compiled entries, and those of one of the package's scopes.
Catalogue catalogue_from(nb::handle scope);
/// Of a scope that looks after its entries' state.
std::shared_ptr<Interpreter> interpreter_of(nb::handle scope);

}  // namespace splitbench::python
