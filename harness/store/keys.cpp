#include "harness/store/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/stat.h>

#include <cmath>

#include "harness/run/arrays.hpp"
#include "harness/run/measure_names.hpp"
#include "harness/store/digest.hpp"
#include "harness/store/sources.hpp"
#include "measures/registry.hpp"

namespace splitbench {
namespace {

std::string json_text(const std::string& text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    const auto byte = static_cast<unsigned char>(c);
    result += byte < ' ' ? fmt::format("\\u{:04x}", byte) : std::string(1, c);
  }
  return result + '"';
}

std::string json_object(const std::vector<Value>& entries);

std::string json_value(const Value& value) {
  if (value.is<std::string>()) return json_text(value.str());
  if (value.is<Value::Table>()) return json_object(value.entries());
  if (value.is<Value::List>()) {
    std::vector<std::string> items;
    for (const Value& item : value.items()) items.push_back(json_value(item));
    return fmt::format("[{}]", fmt::join(items, ","));
  }
  const double* number = std::get_if<double>(&value.data);
  return number != nullptr && !std::isfinite(*number) ? json_text(value.str()) : value.str();
}

// Sorted, so that the order of keys in a grid or in a declaration changes no digest.
std::string json_object(const std::vector<Value>& entries) {
  std::vector<std::string> members;
  members.reserve(entries.size());
  for (const Value& entry : entries) members.push_back(json_text(entry.key) + ':' + json_value(entry));
  std::ranges::sort(members);
  return fmt::format("{{{}}}", fmt::join(members, ","));
}

std::vector<std::filesystem::path> data_files(const Run& run) {
  std::vector<std::filesystem::path> files;
  if (run.problem->files) files = run.problem->files(run.problem_parameters);
  for (const Parameter& declared : run.problem->parameters) {
    const Value* given = run.problem_parameters.find(declared.name);
    if (declared.type == Parameter::Type::file && given != nullptr) files.push_back(given->path());
  }
  for (const Parameter& declared : run.algorithm->parameters) {
    const Value* given = run.algorithm_parameters.find(declared.name);
    if (declared.type == Parameter::Type::file && given != nullptr) files.push_back(given->path());
  }
  std::ranges::copy(files_of_arrays(*run.algorithm, run.algorithm_parameters), std::back_inserter(files));
  return files;
}

// A program can set a file's time of modification back, but not its time of change.
std::string stamp_of(const std::filesystem::path& file) {
  struct stat status {};
  if (stat(file.c_str(), &status) != 0) return "";
  return fmt::format("{} {} {}.{} {}.{}", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                     status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

std::string digest_settings(const Run& run) {
  const Stop& stop = run.stop;
  return digest({run.problem->name, to_json(run.problem_parameters), run.algorithm->name,
                 to_json(run.algorithm_parameters), run.route ? name_of(*run.route) : "",
                 fmt::format("{} {} {} {} {}", stop.measure, stop.tolerance, stop.relative,
                             stop.max_iterations, stop.max_seconds)});
}

// Where a problem has no L, a default formula makes do with another constant, and the same text in a grid
// does not.
std::string defaults_typed_out(const Run& run) {
  std::string names;
  for (const std::string& name : run.algorithm_parameters.given()) {
    const Parameter& declared = *std::ranges::find(run.algorithm->parameters, name, &Parameter::name);
    const Value *fallback = std::get_if<Value>(&declared.fallback),
                &given = run.algorithm_parameters.at(name);
    if (fallback != nullptr && declared.is_formula(given) && given.text() == fallback->str())
      names += name + ' ';
  }
  return names;
}

}  // namespace

std::string RunKey::inputs() const {
  const std::string as_in_format_1 = digest({data, problem_source, algorithm_source, shared_source});
  return measure_source.empty() ? as_in_format_1 : halved(digest({as_in_format_1, measure_source}));
}

std::string to_json(const Parameters& parameters) { return json_object(parameters.values()); }

Keys::Keys(const Plan& plan) : shared_(halved(shared_fingerprint())) {
  // A measure that is not in the registry has the source of its method or problem.
  for (const std::string& name : plan.grid().measures) {
    const MeasureEntry* entry = Measures::find(name);
    measures_[name] = entry != nullptr ? fingerprint(entry->source) : "own";
  }
  references_ = measures_.at(Stop().measure);  // on which a reference run stops
  for (const auto& [name, algorithm] : Algorithms::entries()) {
    if (algorithm.reference) references_ = halved(digest({references_, fingerprint(algorithm.source)}));
  }

  std::map<std::tuple<const ProblemEntry*, const AlgorithmEntry*, std::string, std::string, std::string>,
           std::size_t>
      known;
  std::map<std::string, std::string> spellings;  // by the settings
  runs_.resize(plan.size());
  for (std::size_t i = 0; i < plan.size(); ++i) {
    const Run run = plan.run(i);
    check_in();
    std::string data = digest_data(run), settings = digest_settings(run);
    const std::string typed = defaults_typed_out(run);
    // Only where the grid has both spellings, so that others keep the keys that they have in existing stores.
    if (is_interpreted(*run.algorithm) && spellings.try_emplace(settings, typed).first->second != typed)
      settings = digest({settings, typed, "typed out"});
    const auto [kind, is_new] =
        known.try_emplace({run.problem, run.algorithm, run.stop.measure, data, typed}, kinds_.size());
    if (is_new) kinds_.push_back(kind_of(run, std::move(data)));
    settings.copy(runs_[i].settings.data(), runs_[i].settings.size());
    runs_[i].kind = kind->second;
  }
}

const std::string& Keys::fingerprint(const std::string& file) {
  if (!sources_.contains(file)) sources_[file] = halved(source_fingerprint(file));
  return sources_[file];
}

template <class Declared>
const std::string& Keys::fingerprint(const Declared& entry, const Run& run) {
  if (!is_interpreted(entry)) return fingerprint(entry.source);
  std::string& known = sources_[Declared::kind + (' ' + entry.name)];
  if (known.empty())
    known =
        halved(digest({run.interpreter->fingerprint(Declared::kind, entry.name), bindings_fingerprint()}));
  return known;
}

std::string Keys::algorithm_fingerprint(const Run& run) {
  const std::string typed = defaults_typed_out(run), code = fingerprint(*run.algorithm, run);
  return typed.empty() ? code : halved(digest({code, typed}));
}

std::string Keys::digest_data(const Run& run) {
  std::string data;
  for (const std::filesystem::path& file : data_files(run)) {
    if (!data_.contains(file)) {
      const std::string stamp = stamp_of(file);
      data_[file] = {digest_file(file), stamp};
    }
    data = digest({data, data_[file].contents});
  }
  return data;
}

Keys::Kind Keys::kind_of(const Run& run, std::string data) {
  Kind kind{{"", std::move(data), fingerprint(*run.problem, run), algorithm_fingerprint(run), shared_,
             measures_.at(run.stop.measure)},
            {{}, run.recording.solution, run.recording.every, references_}};
  for (const std::string& name : run.recording.measures) {
    if (name != run.stop.measure && may_apply(name, run)) kind.coverage.measures[name] = measures_.at(name);
  }
  return kind;
}

RunKey Keys::of(std::size_t run) const {
  const Entry& entry = runs_[run];
  RunKey key = kinds_[entry.kind].key;
  key.settings.assign(entry.settings.data(), entry.settings.size());
  return key;
}

Coverage Keys::coverage(std::size_t run, const Coverage& held) const {
  Coverage joint = coverage(run);
  if (held.every != joint.every) return joint;  // at another density, its size is unchecked
  joint.solution = joint.solution || held.solution;
  for (const auto& [name, source] : held.measures) {
    if (measures_.contains(name) && measures_.at(name) == source) joint.measures[name] = source;
  }
  return joint;
}

void Keys::require_unchanged_data(const Run& run) const {
  for (const std::filesystem::path& file : data_files(run)) {
    if (stamp_of(file) == data_.at(file).stamp) continue;
    throw OutputError(file.string() + " changed while the grid was running; run the command again");
  }
}

}  // namespace splitbench
