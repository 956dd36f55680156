// One of the package's scopes as the harness's Interpreter.
#include <nanobind/stl/pair.h>
#include <unistd.h>

#include "harness/run/run.hpp"
#include "python/bindings/bindings.hpp"

namespace splitbench::python {
namespace {

class PythonInterpreter final : public Interpreter {
 public:
  explicit PythonInterpreter(nb::handle scope) : scope_(held(scope)) {}

  std::string fingerprint(const std::string& kind, const std::string& name) override {
    return ask<std::string>("fingerprint", kind, name);
  }

  void hold_instance() override { ask<void>("hold_instance"); }
  void rewind(const Run& run) override { ask<void>("rewind", run.problem->name, run.algorithm->name); }
  bool is_fit(bool on_held_instance) override { return ask<bool>("is_fit", on_held_instance); }

  bool without_drawing(const std::function<void()>& work) override {
    const Held before = guarded(nb::none(), [&] { return held(scope_->attr("present_states")()); });
    work();
    return ask<bool>("take_back", *before);
  }

  std::string news() override { return ask<std::string>("news"); }
  Facts facts_in(const std::string& news) override { return ask<Facts>("facts_in", news); }
  Changes changes_since(const Facts& facts) override {
    auto [input, versions] = ask<std::pair<std::string, std::vector<std::string>>>("changes_since", facts);
    return {std::move(input), std::move(versions)};
  }

  const std::optional<Launch>& launch(bool anew) override {
    if (launches_.contains(anew)) return launches_.at(anew);
    return launches_[anew] = guarded(nb::none(), [&]() -> std::optional<Launch> {
             const nb::object found = helper("_workers", "launch")(*scope_, anew);
             if (found.is_none()) return std::nullopt;
             const auto payload = nb::cast<nb::bytes>(found[1]);
             return Launch{nb::cast<std::vector<std::string>>(found[0]), {payload.c_str(), payload.size()}};
           });
  }

  pid_t fork() override {
    int cause = 0;
    const pid_t child = guarded(nb::none(), [&] {
      helper("_console", "flush")();
      PyOS_BeforeFork();
      const pid_t forked = ::fork();
      cause = errno;
      forked == 0 ? PyOS_AfterFork_Child() : PyOS_AfterFork_Parent();
      return forked;
    });
    errno = cause;
    return child;
  }

  void become_worker(int last_words, Caller& parent) override {
    guarded(nb::none(), [&] {
      const auto write = [&parent](bool is_error, const nb::bytes& text) {
        parent.write(is_error ? Caller::Stream::error : Caller::Stream::out, {text.c_str(), text.size()});
      };
      helper("_workers", "become_worker")(*scope_, last_words, nb::cpp_function(write));
    });
  }

  std::string place_in(const std::string& last_words) override {
    return guarded(nb::none(), [&] {
      return nb::cast<std::string>(
          helper("_places", "place_in")(nb::bytes(last_words.data(), last_words.size())));
    });
  }

 private:
  template <class Answer, class... Arguments>
  Answer ask(const char* name, const Arguments&... arguments) {
    return guarded(nb::none(), [&] {
      const nb::object answer = scope_->attr(name)(arguments...);
      if constexpr (!std::is_void_v<Answer>) return nb::cast<Answer>(answer);
    });
  }

  Held scope_;
  std::map<bool, std::optional<Launch>> launches_;
};

}  // namespace

std::shared_ptr<Interpreter> interpreter_of(nb::handle scope) {
  return std::make_shared<PythonInterpreter>(scope);
}

}  // namespace splitbench::python
