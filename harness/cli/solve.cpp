#include <fmt/format.h>

#include <cmath>

#include "harness/cli/columns.hpp"
#include "harness/cli/command.hpp"
#include "harness/cli/vector_file.hpp"
#include "harness/library/solve.hpp"
#include "harness/run/runner.hpp"
#include "harness/study/progress.hpp"
#include "harness/study/survey.hpp"
#include "operators/model/picture.hpp"

namespace splitbench {
namespace {

// Where x and the dual variable go.
struct Destinations {
  explicit Destinations(const Arguments& arguments) {
    if (arguments.has("--save")) primal.emplace(arguments.text("--save"));
    if (arguments.has("--save-dual")) dual.emplace(arguments.text("--save-dual"));
    if (primal && dual && primal->is_same_as(*dual)) {
      throw InputError("--save and --save-dual name the same file; --save alone puts x and u in a .mat file");
    }
  }

  void find_image(const Run& run) {
    if (dual && dual->is_image())
      throw InputError({dual->name()}, "a dual variable is no image; use .csv, .npy or .mat");
    if (!primal || !primal->is_image()) return;
    const std::shared_ptr<const Restoration> restoration = restoration_of(run);
    if (!restoration)
      throw InputError({primal->name()}, "this problem's x is no image; use .csv, .npy or .mat");
    picture = restoration->clean.size;
  }

  bool any() const { return primal || dual; }

  std::optional<VectorFile> primal, dual;
  PictureSize picture;
};

void add_formula_rows(const Run& run, const Record& record, TextRows& rows) {
  for (const Value& value : record.derived) {
    const Value* typed = run.algorithm_parameters.find(value.key);
    if (typed == nullptr) continue;  // a default
    rows.push_back({"formula", fmt::format("{} = {} = {}{}", value.key, typed->str(), value.str(),
                                           Formula(*typed).is_sequence() ? " at k = 0" : "")});
  }
}

// Some measures have no value at the last iterate.
std::string last_value(const MeasureTrace& measure, const Trace& trace) {
  if (measure.values.empty()) return "does not apply to this run";
  for (std::size_t i = measure.values.size(); i-- > 0;) {
    if (std::isnan(measure.values[i])) continue;
    const std::string value = fmt::format("{:.10g}", measure.values[i]);
    return i + 1 == trace.size() ? value : fmt::format("{} (at iteration {})", value, trace[i].iteration);
  }
  return "has no value";
}

void add_measure_rows(const Run& run, const Record& record, TextRows& rows) {
  const auto add_number = [&](const std::string& name, const std::optional<double>& number) {
    if (number) rows.push_back({name, fmt::format("{:.10g}", *number)});
  };
  const std::string& measure = run.stop.measure;
  if (measure != "residual" && measure != "error") add_number(measure, record.measure);
  add_number("residual", record.residual);
  add_number("error", record.error);
  add_number("objective", record.objective);
  for (const MeasureTrace& recorded : record.recorded) {
    const bool shown = (recorded.name == "residual" && record.residual) ||
                       (recorded.name == "error" && record.error) ||
                       (recorded.name == "objective" && record.objective);
    if (!shown) rows.push_back({recorded.name, last_value(recorded, record.trace)});
  }
  if (record.solution_source.find("reference run") != std::string::npos) {
    rows.push_back({"solution", record.solution_source});
  }
  if (!record.bound_source.empty()) rows.push_back({"proven bound", record.bound_source});
  if (!record.optimum_source.empty()) rows.push_back({"optimal value", record.optimum_source});
}

TextRows summary_rows(const Run& run, const Record& record) {
  const auto with = [](const std::string& text, const std::string& detail) {
    return detail.empty() ? text : fmt::format("{} ({})", text, detail);
  };
  Parameters settled = run.algorithm_parameters;
  for (const Value& value : record.derived) settled.settle(value.key, value.data);
  TextRows rows{{"problem", with(run.problem->name, run.problem_parameters.str())},
                {"algorithm", with(run.algorithm->name, settled.str())}};
  add_formula_rows(run, record, rows);
  if (!record.route.empty()) {
    rows.push_back({"route", record.route});
    rows.push_back({"theory", with(name_of(record.theory), record.reason)});
  }
  rows.push_back({"status", with(name_of(record.status), record.message)});
  if (record.route.empty()) return rows;

  rows.push_back({"unknowns", std::to_string(record.unknowns)});
  rows.push_back({"iterations", std::to_string(record.iterations)});
  add_measure_rows(run, record, rows);
  rows.push_back(
      {"work",
       fmt::format(
           "{} forward evaluations, {} resolvents, {} linear applications, {}{} inner iterations",
           record.forward_evaluations, record.resolvent_evaluations, record.linear_applications,
           record.function_values > 0 ? fmt::format("{} function values, ", record.function_values) : "",
           record.inner_iterations)});
  rows.push_back(
      {"seconds", fmt::format("{:.3g}, after {:.3g} of set-up", record.seconds, record.setup_seconds)});
  return rows;
}

void read_options(const Arguments& arguments, SingleRun& single) {
  read_settings(solve_command(), arguments, single.settings);
  single.stop = {{"relative", arguments.has("--relative")}};
  for (const std::string option : {"--measure", "--tolerance", "--max-iterations", "--max-seconds"}) {
    std::string key = option.substr(2);
    std::ranges::replace(key, '-', '_');
    if (arguments.has(option)) single.stop.push_back(typed_value(key, arguments.text(option)));
  }
  single.route = arguments.text("--route");
  single.recorded = arguments.texts("--record");
}

void save_solution(const Record& record, const Destinations& files) {
  if (!record.solution || is_fault(record.status)) {
    throw OutputError(
        fmt::format("nothing is saved: the run has no point, as its status is {}", name_of(record.status)));
  }
  const NamedVector x{"x", record.solution->x, &files.picture}, u{"u", record.solution->u};
  if (files.primal) {
    files.primal->write(u.entries.empty() ? std::vector{x} : std::vector{x, u});
    say("Saved x in " + files.primal->name());
  }
  if (!files.dual) return;
  if (u.entries.empty()) {
    throw OutputError(files.dual->name() + " is not saved: the problem has no B, and so no dual variable");
  }
  files.dual->write({u});
  say("Saved u in " + files.dual->name());
}

int solve_once(const Arguments& arguments) {
  const Catalogue catalogue = arguments.entries();
  Destinations files(arguments);
  SingleRun single(catalogue, arguments.text("PROBLEM"), arguments.text("ALGORITHM"));
  read_options(arguments, single);
  Run run = single.checked();
  files.find_image(run);
  run.recording.solution = files.any();
  const Record record = solve(run);
  print_columns(summary_rows(run, record));
  if (files.any()) save_solution(record, files);
  return is_fault(record.status) ? 1 : 0;
}

}  // namespace

Command solve_command() {
  using Kind = Option::Kind;
  const Stop usual;
  const auto by_default = [](const char* help, const auto& value) {
    return fmt::format("{} (default: {})", help, value);
  };
  return {"solve",
          "Run one algorithm on one problem, and print a summary",
          {{"PROBLEM", Kind::word, "A name from `list problems`"},
           {"ALGORITHM", Kind::word, "A name from `list algorithms`"},
           {"SETTING", Kind::words_if_any, "name=value; problem.name or algorithm.name where both have it"},
           {"--measure", Kind::value, by_default("What the stop tests", usual.measure), "NAME"},
           {"--tolerance", Kind::value, by_default("Stop when the measure is at most this", usual.tolerance),
            "X"},
           {"--relative", Kind::flag, "Take the tolerance relative to the measure at the start"},
           {"--max-iterations", Kind::value, by_default("Limit on iterations", usual.max_iterations), "N"},
           {"--max-seconds", Kind::value, by_default("Limit on the method's time", usual.max_seconds), "X"},
           {"--route", Kind::value, by_default("How the problem is rewritten", "the cheapest"), "NAME"},
           {"--record", Kind::values, "Print the last value of these measures too; repeat it, or use commas",
            "NAME"},
           {"--save", Kind::value, "Write the last x as .csv, .npy or .mat, or an image as .png", "FILE"},
           {"--save-dual", Kind::value, "Write the last dual variable u likewise", "FILE"},
           load_option()},
          {"solve rotation tseng",
           "solve convection-diffusion-lcp proximal-descent m=50 theta=1.9 --measure error-inf --relative",
           "solve obstacle tseng rule=fixed alpha=0.5/L start_seed=3 --record move,step-size --save x.npy"},
          solve_once};
}

}  // namespace splitbench
