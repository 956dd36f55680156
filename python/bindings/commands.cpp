// The harness's library and its command line, with Python as their host.
#include "algorithms/algorithm.hpp"
#include "harness/cli/command.hpp"
#include "harness/library/grids.hpp"
#include "harness/library/solve.hpp"
#include "harness/run/spot_check.hpp"
#include "harness/store/datum.hpp"
#include "harness/store/digest.hpp"
#include "harness/workers/machine.hpp"
#include "harness/workers/serving.hpp"
#include "python/bindings/bindings.hpp"

namespace splitbench::python {
namespace {

class PythonHost final : public Host {
 public:
  /// `loader` takes the files' names, and returns a scope or says what is wrong.
  explicit PythonHost(nb::handle loader) : loader_(loader) {}

  Catalogue load(const std::vector<std::filesystem::path>& files) const override {
    return guarded(nb::none(), [&] {
      const nb::object scope = loader_(std::vector<std::string>(files.begin(), files.end()));
      if (nb::isinstance<nb::str>(scope)) throw InputError(nb::cast<std::string>(scope));
      return catalogue_from(scope);
    });
  }

  std::vector<std::string> program() const override {
    return guarded(nb::none(), []() -> std::vector<std::string> {
      return {nb::cast<std::string>(nb::module_::import_("sys").attr("executable")), "-m", "splitbench"};
    });
  }

 private:
  nb::handle loader_;
};

// Of the types that TOML has; the package has seen to that.
Value value_from(const std::string& key, nb::handle given, const Location& where) {
  Value value{key, false, where};
  if (nb::isinstance<nb::dict>(given)) {
    auto& table = value.data.emplace<Value::Table>();
    for (const auto& [name, item] : nb::borrow<nb::dict>(given))
      table.entries.push_back(value_from(nb::cast<std::string>(name), item, where));
  } else if (nb::isinstance<nb::list>(given)) {
    auto& list = value.data.emplace<Value::List>();
    for (const nb::handle item : given) list.items.push_back(value_from(key, item, where));
  } else {
    value.data = scalar_from(given);
  }
  return value;
}

template <class Variant>
nb::object object_for(const Variant& datum) {
  return std::visit(
      []<class T>(const T& value) {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return nb::none();
        } else if constexpr (std::is_arithmetic_v<T>) {
          return nb::cast(value);
        } else {  // a file's name, or a message that was cut, may not be UTF-8
          return nb::steal(
              PyUnicode_DecodeUTF8(value.data(), static_cast<Py_ssize_t>(value.size()), "replace"));
        }
      },
      datum);
}

nb::dict trace_columns(const Record& record, const std::string& stop) {
  nb::dict columns;
  const auto add = [&](const std::string& name, auto member) {
    Vector values(record.trace.size());
    for (Index i = 0; i < values.n_elem; ++i) values[i] = static_cast<double>(record.trace[i].*member);
    columns[name.c_str()] = values;
  };
  add("iteration", &TracePoint::iteration);
  add("oracle_calls", &TracePoint::oracle_calls);
  add("seconds", &TracePoint::seconds);
  add(stop, &TracePoint::measure);
  for (const MeasureTrace& measure : record.recorded)
    columns[measure.name.c_str()] =
        measure.values.empty() ? Vector(record.trace.size(), arma::fill::value(NAN)) : Vector(measure.values);
  return columns;
}

nb::dict fields_of(const Record& record, const std::string& stop) {
  nb::dict result, derived;
  for_each_scalar(record,
                  [&](const char* name, const auto& value) { result[name] = object_for(to_datum(value)); });
  for (const Value& value : record.derived) derived[value.key.c_str()] = object_for(to_datum(value));
  result["function_values"] = record.function_values;
  result["solution_source"] = record.solution_source;
  result["bound_source"] = record.bound_source;
  result["derived"] = derived;
  result["trace"] = trace_columns(record, stop);
  result["x"] = record.solution ? nb::cast(Vector(record.solution->x)) : nb::none();
  result["u"] = record.solution ? nb::cast(Vector(record.solution->u)) : nb::none();
  return result;
}

// `plain(name, value)` converts a setting. An unknown name is the better complaint, so that comes first.
nb::dict solve_once(nb::handle scope, const std::string& problem, const std::string& algorithm,
                    const nb::dict& settings, nb::handle plain, nb::handle stop, std::string route,
                    std::vector<std::string> recorded) {
  const Catalogue catalogue = catalogue_from(scope);
  SingleRun single(catalogue, problem, algorithm);
  for (const auto& [key, value] : settings) {
    const auto name = nb::cast<std::string>(key);
    single.settings.require(name);
    single.settings.set(value_from(name, plain(key, value), {}));
  }
  const Value stop_keys = value_from("stop", stop, {});
  for (const Value& key : stop_keys.entries())
    single.stop.push_back(key.is<std::string>() ? typed_value(key.key, key.text()) : key);
  single.route = std::move(route);
  single.recorded = std::move(recorded);
  const auto [record, measure] = [&] {
    const Unlocked unlocked;
    Run run = single.checked();
    run.recording.solution = true;
    return std::pair(solve(run), run.stop.measure);
  }();
  return fields_of(record, measure);
}

// The grid in `file`; or, with that name, a document and its text.
std::vector<Grid> grid_from(const std::string& file, nb::handle document, const std::string& text) {
  if (document.is_none()) return {open_grid(file)};
  return {open_grid(file, text, value_from("the grid", document, {file}))};
}

nb::dict run_grid(nb::handle loader, const std::string& file, nb::handle document, const std::string& text,
                  const std::string& out, nb::handle jobs, bool fresh) {
  RunOptions options{out, {usable_cores(), usable_memory()}, fresh};
  if (!jobs.is_none()) {
    const Parameter declared = parameter::integer("jobs", within(1, 1000), Required{}, "");
    options.resources.jobs = static_cast<std::size_t>(declared.check(value_from("jobs", jobs, {})).integer());
  }
  std::vector<Grid> grids = grid_from(file, document, text);
  nb::dict table;
  const auto take = [&](const Results& results) {
    const nb::gil_scoped_acquire lock;
    for (std::size_t column = 0; column < results.columns().size(); ++column) {
      nb::list cells;
      for (std::size_t row = 0; row < results.size(); ++row)
        cells.append(object_for(results.at(row, column)));
      table[results.columns()[column].c_str()] = cells;
    }
  };
  {
    const Unlocked unlocked;
    run_grids(std::move(grids), PythonHost(loader), options, take);
  }
  return table;
}

void report_grid(nb::handle loader, const std::string& file, nb::handle document, const std::string& text,
                 const std::string& out) {
  std::vector<Grid> grids = grid_from(file, document, text);
  const Unlocked unlocked;
  report_grids(std::move(grids), PythonHost(loader), out);
}

int command_line(nb::handle loader, std::vector<std::string> words) {
  PythonHost host(loader);
  host.words = std::move(words);
  const nb::gil_scoped_release released;
  return run_command_line(host);
}

// `unpack` makes a scope of the payload.
void serve_parent(pid_t parent, int socket, int pulse, int last_words, nb::handle unpack) {
  const nb::gil_scoped_release released;
  serve({parent, socket, pulse, last_words}, [&](const std::string& payload) {
    return guarded(nb::none(),
                   [&] { return catalogue_from(unpack(nb::bytes(payload.data(), payload.size()))); });
  });
}

std::string digest_of_buffer(nb::handle object) {
  Py_buffer view;
  if (PyObject_GetBuffer(object.ptr(), &view, PyBUF_SIMPLE) != 0) throw nb::python_error();
  std::string result = digest({{static_cast<const char*>(view.buf), static_cast<std::size_t>(view.len)}});
  PyBuffer_Release(&view);
  return result;
}

}  // namespace

void bind_commands(nb::module_& m) {
  const nb::arg any;
  m.def("command_line", command_line);
  m.def("solve", solve_once);
  m.def("run", run_grid, any, any, nb::arg().none(), any, any, nb::arg().none(), any);
  m.def("report", report_grid, any, any, nb::arg().none(), any, any);
  m.def("serve", serve_parent);
  m.def("digest", digest_of_buffer);
  m.def(
      "digest_file", [](const std::string& file) { return digest_file(file); }, nb::call_guard<Unlocked>());
  m.def("safely_less", safely_less, nb::arg("a"), nb::arg("b"),
        "a < b with a margin for rounding, for a hypothesis on positive numbers.");
  m.attr("spot_check_finds") = std::string(spot_check_finds);
}

}  // namespace splitbench::python
