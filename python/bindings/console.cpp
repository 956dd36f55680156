// Python as the harness's caller: its streams, its signal handlers and its lock.
#include "python/bindings/bindings.hpp"

namespace splitbench::python {
namespace {

class Console final : public Caller {
 public:
  ~Console() override { flush(); }

  void write(Stream stream, std::string_view text) override {
    const nb::gil_scoped_acquire lock;
    has_written_ = true;
    quietly(
        [&] { helper("_console", "write")(stream == Stream::error, nb::bytes(text.data(), text.size())); });
  }

  bool has_terminal() const override {
    const nb::gil_scoped_acquire lock;
    bool answer = false;
    quietly([&] { answer = nb::cast<bool>(helper("_console", "has_terminal")()); });
    return answer;
  }

  bool handles_signals() const override { return true; }

  void hear() override {
    const nb::gil_scoped_acquire lock;
    { const nb::gil_scoped_release turn_of_others; }  // a small oracle keeps the lock, however long it takes
    flush();
    if (PyErr_CheckSignals() != 0) throw Interrupted{.cause = std::make_exception_ptr(nb::python_error())};
  }

 private:
  void flush() {
    if (std::exchange(has_written_, false)) quietly([] { helper("_console", "flush")(); });
  }

  // Destructors print too, so nothing is thrown: a Ctrl-C is passed on to the next hear().
  template <class Call>
  static void quietly(const Call& call) {
    try {
      call();
    } catch (const nb::python_error& error) {
      if (error.matches(PyExc_KeyboardInterrupt)) PyErr_SetInterrupt();
    }
  }

  bool has_written_ = false;
};

}  // namespace

// A call from within a run keeps that run's caller.
Unlocked::Unlocked() {
  if (caller().handles_signals()) return;
  console_ = std::make_unique<Console>();
  called_.emplace(*console_);
}

Unlocked::~Unlocked() = default;

Held held(nb::handle object) {
  return {new nb::object(nb::borrow(object)), [](const nb::object* dropped) {
            const nb::gil_scoped_acquire lock;
            delete dropped;
          }};
}

}  // namespace splitbench::python
