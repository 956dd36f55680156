// The package's declarations, as entries of a catalogue.
#include "algorithms/parts/schedule.hpp"
#include "algorithms/registry.hpp"
#include "harness/run/measure_names.hpp"
#include "harness/run/spot_check.hpp"
#include "problems/start.hpp"
#include "python/bindings/generator.hpp"

namespace splitbench::python {
namespace {

template <class T>
T field(nb::handle object, const char* name) {
  return nb::cast<T>(object.attr(name));
}

template <class T>
void read_if_given(nb::handle object, const char* name, T& target) {
  if (!object.attr(name).is_none()) target = field<T>(object, name);
}

std::vector<std::string> keys_of(nb::handle mapping) {
  std::vector<std::string> keys;
  for (const nb::handle key : mapping) keys.push_back(nb::cast<std::string>(key));
  return keys;
}

Parameter parameter_from(nb::handle given, bool of_algorithm, const Location& where) {
  using Type = Parameter::Type;
  static const std::map<std::string, Type> types{
      {"real", Type::real},     {"sequence", Type::real}, {"integer", Type::integer}, {"flag", Type::flag},
      {"choice", Type::choice}, {"text", Type::text},     {"file", Type::file}};
  const auto kind = field<std::string>(given, "kind");
  Parameter declared{field<std::string>(given, "name"),
                     types.at(kind),
                     Required{},
                     field<std::string>(given, "meaning"),
                     {field<double>(given, "low"), field<double>(given, "high"),
                      field<bool>(given, "holds_low"), field<bool>(given, "holds_high")},
                     field<std::vector<std::string>>(given, "choices"),
                     of_algorithm && types.at(kind) == Type::real,
                     kind == "sequence"};
  declared.keeps_integers = field<bool>(given, "prefers_int");
  if (field<bool>(given, "required")) return declared;
  const nb::object fallback = given.attr("default");
  declared.fallback = Derived{"None"};
  if (!fallback.is_none()) declared.fallback = declared.check({declared.name, scalar_from(fallback), where});
  return declared;
}

template <class Entry>
Entry entry_from(nb::handle declared) {
  Entry entry;
  entry.name = field<std::string>(declared, "name");
  entry.summary = field<std::string>(declared, "summary");
  entry.citation = field<std::string>(declared, "citation");
  entry.source = field<std::string>(declared, "source");
  entry.language = "Python";
  entry.measures = keys_of(declared.attr("measures"));
  const Location where{field<std::string>(declared, "file"), field<std::size_t>(declared, "line")};
  for (const nb::handle each : declared.attr("parameters"))
    entry.parameters.push_back(parameter_from(each, std::is_same_v<Entry, AlgorithmEntry>, where));
  return entry;
}

// One that the function never names stays unread, so that the harness says so.
nb::dict settings_for(nb::handle declared, Parameters parameters) {
  nb::dict settings;
  for (const nb::handle each : declared.attr("parameters")) {
    const auto name = field<std::string>(each, "name");
    const Value* value = field<bool>(each, "is_used") ? parameters.find(name) : nullptr;
    settings[name.c_str()] = value == nullptr ? nb::none()
                             : field<std::string>(each, "kind") == "sequence"
                                 ? nb::cast(Schedule(parameters, name))
                             : value->is<bool>()         ? nb::cast(value->flag())
                             : value->is<std::int64_t>() ? nb::cast(value->integer())
                             : value->is<double>()       ? nb::cast(value->real())
                                                         : nb::cast(value->text());
  }
  return settings;
}

// The scope keeps its declarations alive.
AlgorithmEntry algorithm_from(nb::handle declared, const Held& scope) {
  auto entry = entry_from<AlgorithmEntry>(declared);
  entry.needs = {field<Form>(declared, "form"), Oracle::none};
  for (const nb::handle oracle : declared.attr("oracles"))
    entry.needs.first = entry.needs.first | nb::cast<Oracle>(oracle);
  entry.hypotheses = keys_of(declared.attr("hypotheses"));
  std::vector<AlgorithmEntry::StatedBound> bounds;
  for (const nb::handle bound : declared.attr("bounds")) {
    bounds.push_back({field<std::string>(bound, "name"), field<std::string>(bound, "statement"),
                      keys_of(bound.attr("conditions"))});
  }
  entry.declare_bounds(std::move(bounds));
  entry.sublinear = field<bool>(declared, "sublinear");
  entry.unconditional = field<bool>(declared, "unconditional");
  entry.start = [declared, scope, needs = entry.needs](const Inclusion& inclusion, Parameters& parameters) {
    return guarded(declared, [&] {
      return start_generator(*scope, declared, needs.form, {inclusion, parameters, needs.first},
                             settings_for(declared, parameters));
    });
  };
  return entry;
}

// An operator or a map only borrows its Python functions, so it keeps the object that owns them.
template <class T>
void read_made(nb::handle object, const char* name, std::shared_ptr<const T>& target) {
  const nb::object made = object.attr(name);
  if (made.is_none()) return;
  using Both = std::pair<Held, std::shared_ptr<const T>>;
  const auto both = std::make_shared<Both>(held(made), field<std::shared_ptr<const T>>(made, "handle"));
  target = {both, both->second.get()};
}

Summand term_from(nb::handle given) {
  Summand term;
  read_made(given, "operator", term.T);
  read_made(given, "map", term.map);
  read_if_given(given, "shift", term.shift);
  return term;
}

// Of a splitbench.Problem whose parts the package has converted.
Problem problem_from(nb::handle given) {
  Problem problem;
  read_made(given, "F", problem.F);
  read_made(given, "A", problem.A);
  read_made(given, "B", problem.B);
  read_made(given, "Q", problem.Q);
  read_if_given(given, "q", problem.q);
  read_if_given(given, "start", problem.start);
  read_if_given(given, "blocks", problem.blocks);
  read_if_given(given, "solution", problem.solution);
  read_if_given(given, "dual_solution", problem.dual_solution);
  read_if_given(given, "optimum", problem.optimum);
  for (const nb::handle term : given.attr("terms")) problem.terms.push_back(term_from(term));
  if (const nb::object objective = given.attr("objective"); !objective.is_none())
    problem.objective = [owner = held(objective), value = real_function(objective, "the objective")](
                            const Vector& x) { return value(x); };
  for (const auto& [name, measure] : field<nb::dict>(given, "measures")) {
    problem.measures[nb::cast<std::string>(name)] = [function = held(measure)](const Vector& x,
                                                                               const Vector& u) {
      return guarded(*function, [&] { return number_from((*function)(x, u), "the measure"); });
    };
  }
  if (!given.attr("image").is_none()) {
    const auto size = field<PictureSize>(given, "picture_size");
    problem.restoration = std::make_shared<Restoration>(
        Restoration{{size, field<Vector>(given, "image")}, {size, field<Vector>(given, "damaged")}});
  }
  // One may lie within an operator, where the runner's own spot check does not look.
  for (const nb::handle map : given.attr("function_maps")) {
    if (const std::string fault = spot_check_adjoint(*field<LinearMapPtr>(map, "handle")); !fault.empty())
      problem.false_statement = "a LinearOperator " + fault;
  }
  if (problem.terms.empty() && !problem.objective) {
    std::vector<Summand> terms;
    for (const ProblemTerm& term : terms_of(problem)) terms.push_back(term);
    problem.objective = objective_of(terms);
  }
  return problem;
}

ProblemEntry problem_entry_from(nb::handle declared, const Held& scope) {
  auto entry = entry_from<ProblemEntry>(declared);
  entry.needs_data = field<bool>(declared, "needs_data");
  if (field<bool>(declared, "maximises")) entry.maximises = [](const Parameters&) { return true; };
  entry.build = [declared, scope](const Parameters& parameters) {
    return guarded(declared, [&] {
      Problem problem = problem_from(scope->attr("build")(declared, settings_for(declared, parameters)));
      try {
        const nb::gil_scoped_release released;
        return completed(std::move(problem));
      } catch (const Failure& misfit) {
        throw nb::value_error(misfit.what());
      }
    });
  };
  return with_start_keys(std::move(entry));
}

bool is_algorithm(nb::handle declared) {
  return field<std::string>(declared, "kind") == AlgorithmEntry::kind;
}

}  // namespace

Catalogue catalogue_from(nb::handle scope) {
  Catalogue catalogue;
  const Held lasting = held(scope);
  for (const nb::handle declared : scope.attr("entries").attr("values")()) {
    is_algorithm(declared) ? catalogue.add(algorithm_from(declared, lasting))
                           : catalogue.add(problem_entry_from(declared, lasting));
  }
  if (field<bool>(scope, "keeps_state")) catalogue.interpreter = interpreter_of(scope);
  return catalogue;
}

void bind_entries(nb::module_& m) {
  nb::enum_<Form>(m, "Form")
      .value("single", Form::single)
      .value("sum", Form::sum)
      .value("triple", Form::triple)
      .value("composite", Form::composite)
      .value("system", Form::system)
      .value("split", Form::split)
      .value("many", Form::many);
  nb::enum_<Oracle>(m, "Oracle")
      .value("evaluate", Oracle::evaluate)
      .value("resolvent", Oracle::resolvent)
      .value("matrix", Oracle::matrix)
      .value("values", Oracle::value);
  m.def("check_declaration", [](nb::handle declared) {
    is_algorithm(declared) ? void(entry_from<AlgorithmEntry>(declared))
                           : void(entry_from<ProblemEntry>(declared));
  });
  m.def("is_standard_measure", is_standard_measure);
}

}  // namespace splitbench::python
