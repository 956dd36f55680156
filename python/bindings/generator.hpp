// A Python generator as a running method.
#pragma once

#include "algorithms/forms.hpp"
#include "algorithms/iteration.hpp"
#include "python/bindings/bindings.hpp"

namespace splitbench::python {

/// `declared` is the package's Algorithm, and `settings` are its keyword arguments. The caller has the lock.
std::unique_ptr<Iteration> start_generator(nb::handle scope, nb::handle declared, Form form,
                                           const Setup& setup, const nb::dict& settings);

}  // namespace splitbench::python
