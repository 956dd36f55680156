// What a run lends to Python. A traceback or a global may keep it for longer than the run's counts exist.
#pragma once

#include <mutex>

#include "algorithms/bound.hpp"
#include "python/bindings/bindings.hpp"

namespace splitbench::python {

struct Loan {
  explicit Loan(Index size) : is_large(size > 500) {}

  /// Large calls let go of the interpreter's lock. A small one takes less time than getting it back can.
  bool is_large;
  std::recursive_mutex in_use;  // keeps a method's own threads apart in its place
};

template <class T>
struct Lent {
  T thing;
  std::weak_ptr<Loan> loan;

  /// Returns work(thing), which must not touch Python. Throws Failure once the loan has ended.
  template <class Work>
  auto use(const Work& work) const {
    const std::shared_ptr<Loan> lasting = loan.lock();
    if (!lasting) fail("this belongs to a run that has ended, and cannot be called any more");
    if (!lasting->is_large) return work(thing);
    const nb::gil_scoped_release released;
    const std::lock_guard one_thread(lasting->in_use);
    return work(thing);
  }

  template <class Part>
  Lent<Part> with(Part part) const {
    return {std::move(part), loan};
  }
};

}  // namespace splitbench::python
