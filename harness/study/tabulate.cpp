#include "harness/study/tabulate.hpp"

#include <fmt/ranges.h>

#include <cmath>
#include <set>
#include <unordered_map>

#include "harness/run/runner.hpp"
#include "measures/registry.hpp"
#include "problems/start.hpp"

namespace splitbench {
namespace {

template <class T>
void append_once(std::vector<T>& items, const T& item) {
  if (std::ranges::find(items, item) == items.end()) items.push_back(item);
}

template <class Entry>
std::string column_of(const std::string& parameter) {
  return std::string(Entry::kind) + '.' + parameter;
}

template <class Entry>
void add_parameter_columns(const std::vector<Family<Entry>>& families, std::vector<std::string>& columns) {
  for (const auto& family : families) {
    for (const Parameter& declared : family.entry->parameters) {
      if (is_start_key(declared) && std::ranges::count(family.axes, declared.name, &Axis::name) == 0)
        continue;
      append_once(columns, column_of<Entry>(declared.name));
    }
  }
}

void add_evaluated_columns(const Grid& grid, std::vector<std::string>& columns) {
  for (const auto& family : grid.algorithms) {
    for (const Parameter& declared : family.entry->parameters) {
      const auto axis = std::ranges::find(family.axes, declared.name, &Axis::name);
      if (axis == family.axes.end() || !declared.takes_formula) continue;
      for (std::size_t i = 0; i < axis->size(); ++i) {
        if (declared.is_formula(axis->at(i))) append_once(columns, "evaluated." + declared.name);
      }
    }
  }
}

// The recorded measures whose last value is not among a record's scalars.
std::vector<std::string> final_measures(const Grid& grid) {
  std::vector<std::string> names = grid.recording.value_or(Recording{}).measures;
  for (const char* scalar : {"residual", "error", "error-inf", "objective"}) std::erase(names, scalar);
  return names;
}

bool is_of_bound(const std::string& measure) { return measure == "bound" || measure == "bounded"; }

// The record as if the run had taken only this grid's measures: the store may hold more, of an earlier grid.
Record as_asked(Record record, const Run& run) {
  const auto takes = [&](const auto& such) {
    return such(run.stop.measure) || std::ranges::any_of(run.recording.measures, such);
  };
  const bool error = takes([](const std::string& name) { return name == "error" || name == "error-inf"; });
  const bool gap = takes([](const std::string& name) { return name == "objective-gap"; });
  if (!error && names_reference(record.solution_source)) record.error = record.error_inf = std::nullopt;
  // A user's measure may ask for either.
  const auto is_foreign = [](const std::string& name) {
    const MeasureEntry* entry = Measures::find(name);
    return entry != nullptr && entry->source != Measures::at("error").source;
  };
  if (!error && !record.solution_source.empty() && !takes(is_foreign)) record.solution_source.clear();
  if (!gap && !record.optimum_source.empty() && !takes(is_foreign)) record.optimum_source.clear();
  if (!takes(is_of_bound)) record.bound_source.clear();
  return record;
}

std::vector<double> measure_trace_of(std::size_t row, const std::string& measure, const Plan& plan,
                                     const Keys& keys, Store& store) {
  const std::string settings = keys.of(row).settings;
  if (keys.coverage(row).measures.contains(measure)) return store.recorded(settings, measure);
  if (measure != plan.run(row).stop.measure) return {};
  const Trace trace = store.trace(settings);
  std::vector<double> values(trace.size());
  std::ranges::transform(trace, values.begin(), &TracePoint::measure);
  return values;
}

std::vector<std::string> result_columns(const Grid& grid, bool timed) {
  std::vector<std::string> columns{"problem", "algorithm", "label", "problem_label"};
  add_parameter_columns(grid.problems, columns);
  add_parameter_columns(grid.algorithms, columns);
  add_evaluated_columns(grid, columns);
  columns.insert(columns.end(), {"stop.measure", "stop.tolerance", "stop.relative", "algorithm_language",
                                 "problem_language"});
  const Record blank;
  for_each_scalar(blank, [&](const char* name, const auto&) { columns.emplace_back(name); });
  for (const std::string& name : final_measures(grid))
    columns.insert(std::ranges::find(columns, "optimum_source"), "final." + name);
  columns.insert(std::ranges::find(columns, "optimum_source") + 1, {"solution_source", "bound_source"});
  columns.insert(std::ranges::find(columns, "inner_iterations"), {"function_values", "oracle_calls"});
  if (timed) columns.insert(columns.end(), {"timed_seconds", "timed_spread", "timed_setup_seconds"});
  return columns;
}

auto senses_of(const Plan& plan) {
  return [&plan, known = std::unordered_map<std::size_t, bool>()](std::size_t row) mutable {
    const auto& maximises = plan.problem(row).entry->maximises;
    if (!maximises) return false;
    const std::size_t instance = plan.instance(row);
    if (!known.contains(instance)) known.emplace(instance, maximises(plan.run(row).problem_parameters));
    return known.at(instance);
  };
}

// Fills a Results row by row, by the columns' names.
class Tabulator {
 public:
  Tabulator(const Plan& plan, bool timed) : plan_(plan), results_(result_columns(plan.grid(), timed)) {
    for (const std::string& name : results_.columns()) columns_.emplace(name, columns_.size());
    evaluates_ = std::ranges::any_of(results_.columns(),
                                     [](const std::string& name) { return name.starts_with("evaluated."); });
    results_.name = plan.grid().name;
    results_.title = plan.grid().title;
    results_.description = plan.grid().description;
    results_.measure_names = plan.grid().measures;
    results_.grid_text = plan.grid().text;
    if (plan.grid().recording) results_.recorded = plan.grid().recording->measures;
    results_.records_solutions = plan.grid().recording.value_or(Recording{}).solution;
    results_.maximises = senses_of(plan);
  }

  void add_settings(std::size_t index, const Run& run) {
    Results::Origin origin{plan_.problem(index).table, plan_.algorithm(index).table};
    add_axes(plan_.problem(index), origin.axes);
    add_axes(plan_.algorithm(index), origin.axes);
    for (const Axis& axis : plan_.grid().stop) {
      if (axis.size() > 1) origin.axes.push_back(columns_.at("stop." + axis.name()));
    }
    results_.add_row(std::move(origin));
    set("problem", run.problem->name);
    set("algorithm", run.algorithm->name);
    set("algorithm_language", run.algorithm->language);
    set("problem_language", run.problem->language);
    set("label", plan_.algorithm(index).label);
    set("problem_label", plan_.problem(index).label);
    set_parameters<ProblemEntry>(run.problem_parameters.values());
    set_parameters<AlgorithmEntry>(run.algorithm_parameters.values());
    for (const Value& value : run.algorithm_parameters.values()) set_evaluated(value);
    set("stop.measure", run.stop.measure);
    set("stop.tolerance", run.stop.tolerance);
    set("stop.relative", std::string(run.stop.relative ? "true" : "false"));
    if (run.route) set("route", name_of(*run.route));
  }

  void add_record(const Run& run, const Record& record) {
    set("status", name_of(record.status));
    set("message", record.message);
    if (record.status == Status::crashed) return;  // its counts were lost, which is not the same as 0
    for_each_scalar(record, [&](const char* name, const auto& field) { set(name, to_datum(field)); });
    set("oracle_calls", record.forward_evaluations + record.resolvent_evaluations +
                            record.linear_applications + record.function_values);
    set("function_values", record.function_values);
    set("solution_source", record.solution_source);
    set("bound_source", record.bound_source);
    for (const Value& value : record.derived) {
      // A formula stays as it was typed.
      if (!run.algorithm_parameters.has(value.key))
        set(column_of<AlgorithmEntry>(value.key), to_datum(value));
      set_evaluated(value);
    }
    if (run.route && record.route.empty()) set("route", name_of(*run.route));
  }

  void add_final(const std::string& measure, const std::vector<double>& values) {
    if (!values.empty() && !std::isnan(values.back())) set("final." + measure, to_datum(values.back()));
  }

  void add_timing(const Timing& timing) {
    set("timed_seconds", timing.seconds);
    set("timed_spread", timing.spread);
    set("timed_setup_seconds", timing.setup_seconds);
  }

  Results take() { return std::move(results_); }

 private:
  template <class Entry>
  void add_axes(const Family<Entry>& family, std::vector<std::size_t>& axes) const {
    for (const Axis& axis : family.axes) {
      if (axis.size() == 1) continue;
      const auto parameter = columns_.find(column_of<Entry>(axis.name()));
      axes.push_back(parameter != columns_.end() ? parameter->second : columns_.at("route"));
    }
  }

  template <class Entry>
  void set_parameters(const std::vector<Value>& values) {
    for (const Value& value : values) set(column_of<Entry>(value.key), to_datum(value));
  }

  void set_evaluated(const Value& value) {
    if (evaluates_ && (value.is<double>() || value.is<std::int64_t>()))
      set("evaluated." + value.key, to_datum(value));
  }

  void set(const std::string& name, const Datum& datum) {
    const auto column = columns_.find(name);
    if (column == columns_.end() || datum == Datum("")) return;
    results_.set(results_.size() - 1, column->second,
                 std::visit([](const auto& value) { return Cell(value); }, datum));
  }

  const Plan& plan_;
  Results results_;
  std::unordered_map<std::string, std::size_t> columns_;
  bool evaluates_ = false;
};

// Where the invocations differ, as after a new commit, every value is named.
void add_provenance(const std::vector<Invocation>& invocations, Results& results) {
  std::vector<std::string> names;
  std::map<std::string, std::vector<std::string>> values;
  for (const Invocation& invocation : invocations) {
    if (invocation.jobs > 1 || !invocation.shard.empty()) results.timed_beside_other_jobs = true;
    for (const auto& [name, value] : invocation.provenance) {
      append_once(names, name);
      append_once(values[name], value);
    }
  }
  for (const std::string& name : names) {
    results.provenance.emplace_back(name, fmt::format("{}", fmt::join(values[name], "; ")));
  }
}

}  // namespace

Results planned_results(const Plan& plan) {
  Tabulator table(plan, false);
  for (std::size_t i = 0; i < plan.size(); ++i) table.add_settings(i, plan.run(i));
  return table.take();
}

Results stored_results(const Plan& plan, const Keys& keys, Store& store) {
  const bool timed = store.has_timings();
  Tabulator table(plan, timed);
  std::set<std::string> used;
  const std::vector<std::string> finals = final_measures(plan.grid());
  for (std::size_t i = 0; i < plan.size(); ++i) {
    const Run run = plan.run(i);
    StoredRun stored = store.find(keys.of(i).settings).value();
    table.add_settings(i, run);
    const bool has_last_iterate = stored.record.measure.has_value();
    table.add_record(run, as_asked(std::move(stored.record), run));
    for (const std::string& measure : finals) {
      if (has_last_iterate) table.add_final(measure, measure_trace_of(i, measure, plan, keys, store));
    }
    if (const auto timing = timed ? store.timing(stored.key) : std::nullopt) table.add_timing(*timing);
    used.insert(stored.invocation);
  }
  Results results = table.take();
  std::vector<Invocation> invocations = store.invocations();
  std::erase_if(invocations, [&](const Invocation& invocation) { return !used.contains(invocation.id); });
  add_provenance(invocations, results);
  results.trace = [&](std::size_t row) { return store.trace(keys.of(row).settings); };
  if (results.records_solutions)
    results.solution = [&](std::size_t row) { return store.solution(keys.of(row).settings); };
  results.restoration = [&](std::size_t row) { return restoration_of(plan.run(row)); };
  results.measure_trace = [&](std::size_t row, const std::string& measure) {
    return measure_trace_of(row, measure, plan, keys, store);
  };
  return results;
}

}  // namespace splitbench
