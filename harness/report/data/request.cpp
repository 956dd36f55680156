#include "harness/report/data/request.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/text.hpp"
#include "harness/report/data/seeds.hpp"

namespace splitbench::report {
namespace {

// The name goes into file names, gnuplot scripts and \input, so it is kept plain.
const std::string& read_output_name(const Value& value) {
  const std::string& name = value.text();
  const auto plain = [](char c) { return is_letter_or_digit(c) || c == '-' || c == '_'; };
  if (name.empty() || name.size() > 80 || name.front() == '-' || !std::ranges::all_of(name, plain)) {
    value.refuse(fmt::format(
        "the name {} cannot be a file's: use up to 80 letters, digits, - and _, and put other words in title",
        quote(name)));
  }
  return name;
}

bool any_retimed(const Frame& frame, const Columns& columns) {
  return std::ranges::any_of(columns, [&](Column column) { return frame.is_retimed(column); });
}

std::vector<std::string> language_warnings(const Frame& frame, const Rows& rows) {
  std::vector<std::string> warnings;
  for (const auto& [kind, label] : {std::pair{"algorithm", "label"}, {"problem", "problem_label"}}) {
    const std::optional<Column> language = frame.results().column(std::string(kind) + "_language");
    const std::vector<Rows> groups = language ? frame.group(rows, {*language}) : std::vector<Rows>();
    if (groups.size() < 2) continue;
    const Rows& others = groups[frame.text(groups[0].front(), *language) == "C++" ? 1 : 0];
    std::vector<std::string> names;
    for (const Rows& same : frame.group(others, {frame.column(label)}))
      names.push_back(frame.text(same.front(), frame.column(label)));
    warnings.push_back(fmt::format("The times compare languages. In {}: {}; the other {}s are in C++.",
                                   frame.text(others.front(), *language), fmt::join(names, ", "), kind));
  }
  return warnings;
}

std::vector<std::string> uncounted_labels(const Frame& frame, Rows rows, const Columns& columns) {
  std::erase_if(rows, [&](Row row) {
    return std::ranges::none_of(columns, [&](Column column) { return frame.is_uncounted(row, column); });
  });
  std::vector<std::string> labels;
  for (const Row row : rows) add_once(labels, frame.text(row, frame.column("label")));
  return labels;
}

}  // namespace

const std::string& short_text(const Value& value) {
  constexpr std::size_t longest = 2000;
  if (value.text().size() > longest)
    value.refuse(fmt::format("{} is longer than {} bytes", value.key, longest));
  return value.text();
}

Request::Request(const Frame& frame, const Value& section, std::vector<std::string> own_keys,
                 std::string default_name, const std::vector<std::string>& renamable)
    : frame_(&frame), section_(section), name_(std::move(default_name)) {
  own_keys.insert(own_keys.end(), {"name", "title", "note", "where", "except", "tune", "names", "latex"});
  section.allow_keys(own_keys);
  if (const Value* name = section.find("name")) name_ = read_output_name(*name);
  text("title");
  text("note");
  where_ = use_filter(section.find("where"));
  except_ = use_filter(section.find("except"));
  if (const Value* tune = section.find("tune")) read_tuning(*tune);
  read_wording(renamable);
}

void Request::read_wording(std::vector<std::string> renamable) {
  if (const Value* latex = section_.find("latex")) {
    for (const Value& entry : latex->entries()) wording_.latex[entry.key] = entry.text();
  }
  const Value* names = section_.find("names");
  if (names == nullptr) return;
  if (const Value* values = section_.find("values")) {
    for (const Value& value : values->one_or_many()) renamable.push_back(value.str());
  }
  const auto rename = [&](const std::string& name, const Value& entry) {
    wording_.names[frame_->short_name(frame_->find_column(name, entry))] = entry.text();
  };
  for (const Value& entry : names->entries()) {
    if (!entry.is<Value::Table>() && std::ranges::count(renamable, entry.key) > 0) {
      wording_.names[entry.key] = entry.text();
    } else if (entry.is<Value::Table>()) {
      for (const Value& inner : entry.entries()) rename(entry.key + '.' + inner.key, inner);
    } else {
      rename(entry.key, entry);
    }
  }
}

void Request::read_tuning(const Value& tune) {
  if (tune.is<std::string>()) {
    tuning_ = Tuning{use_numbers(tune.text(), tune)};
    return;
  }
  tune.allow_keys({"by", "on", "per"});
  tuning_ = Tuning{use_numbers(tune.at("by").text(), tune.at("by")), use_filter(tune.find("on"))};
  if (const Value* per = tune.find("per")) {
    for (const Value& name : per->one_or_many())
      tuning_->per.push_back(use(frame_->find_column(name.text(), name)));
  }
}

Filter Request::use_filter(const Value* conditions) {
  Filter filter(*frame_, conditions);
  for (const Column column : filter.columns()) use(column);
  return filter;
}

std::string Request::text(std::string_view key, const std::string& fallback) const {
  const Value* value = section_.find(key);
  return value != nullptr ? short_text(*value) : fallback;
}

bool Request::flag(std::string_view key) const {
  return section_.find(key) != nullptr && section_.at(key).flag();
}

std::optional<double> Request::number(std::string_view key, Domain domain) const {
  const Value* value = section_.find(key);
  if (value == nullptr) return std::nullopt;
  return parameter::real(std::string(key), domain, Required{}, "").check(*value).real();
}

Column Request::use(Column column) {
  used_.push_back(column);
  return column;
}

Columns Request::use_columns(std::string_view key, const std::vector<std::string>& fallback) {
  Columns columns;
  const Value* given = section_.find(key);
  if (given == nullptr) {
    for (const std::string& name : fallback) columns.push_back(use(frame_->column(name)));
    return columns;
  }
  for (const Value& name : given->is<Value::List>() ? given->items() : given->one_or_many()) {
    const Column column = use(frame_->find_column(name.text(), name));
    if (std::ranges::count(columns, column) > 0)
      name.refuse(fmt::format("{} names {} twice", key, name.text()));
    columns.push_back(column);
  }
  return columns;
}

Column Request::use_numbers(const std::string& name, const Value& source) {
  const Column column = frame_->find_column(name, source);
  if (frame_->holds_text(column))
    source.refuse(fmt::format("{} needs numbers, but {} holds text", source.key, name));
  return use(column);
}

bool Request::is_timed() const {
  return std::ranges::any_of(used_, [&](Column column) { return frame_->is_timing(column); });
}

// Without `by_timings`, a condition on the timed columns leaves nothing out.
Rows Request::chosen_runs(bool by_timings) const {
  const auto applies = [&](const Filter& filter) {
    return !filter.empty() && (by_timings || !any_retimed(*frame_, filter.columns()));
  };
  Rows rows = frame_->all_rows();
  if (applies(where_)) rows = where_.apply(*frame_, rows);
  if (applies(except_)) std::erase_if(rows, [&](Row row) { return except_.takes(*frame_, row); });
  return rows;
}

bool Request::is_ready() const {
  return !any_retimed(*frame_, used_) ||
         std::ranges::none_of(chosen_runs(false), [&](Row row) { return frame_->awaits_timing(row); });
}

Selection Request::select() const {
  const Rows chosen = chosen_runs(true);
  Selection selection{chosen};
  if (tuning_) selection = tuning_->apply(*frame_, selection.rows);
  for (std::string& note : selection.notes) note = wording_.rename_in(note);
  if (!text("note").empty()) selection.notes.insert(selection.notes.begin(), text("note"));
  const auto is_own_clock = [&](Column column) {
    return frame_->is_timing(column) && !frame_->is_retimed(column);
  };
  if (frame_->results().timed_beside_other_jobs && std::ranges::any_of(used_, is_own_clock)) {
    selection.notes.emplace_back(
        any_retimed(*frame_, used_)
            ? "Only the timed columns were measured one run at a time; for the other times, runs shared the "
              "machine."
            : "The runs were timed beside other jobs; for timings to publish, use --jobs 1.");
  }
  if (is_timed()) selection.warnings = language_warnings(*frame_, selection.rows);
  if (const auto labels = uncounted_labels(*frame_, chosen, used_); !labels.empty()) {
    selection.warnings.push_back(fmt::format(
        "Runs of {} iterated without a counted oracle call. By counts of calls they rank as failed.",
        fmt::join(labels, ", ")));
  }
  std::ranges::copy(notes_on_seeds(*frame_, chosen), std::back_inserter(selection.notes));
  return selection;
}

Rows Request::check() const {
  Rows rows = where_.check(*frame_, frame_->all_rows());
  if (rows.empty() && !where_.empty())
    section_.at("where").refuse("no run meets all the conditions of where");
  if (!except_.empty()) {
    except_.check(*frame_, rows);
    std::erase_if(rows, [&](Row row) { return except_.takes(*frame_, row); });
    if (rows.empty()) section_.at("except").refuse("except leaves no run");
  }
  if (tuning_) tuning_->check(*frame_, rows, section_.at("tune"));
  return rows;
}

std::string Request::heading(Column column) const {
  const std::string name = frame_->short_name(column);
  std::string words = name;
  if (name == "label" || name == "setting") words = "method";
  if (name == "problem_label" || name == "case") words = "problem";
  if (frame_->role(column) != Role::setting) std::ranges::replace(words, '_', ' ');
  return wording_.name_for(name, words);
}

std::string Request::describe(Row row, const Columns& columns) const {
  return wording_.rename_in(frame_->describe(row, columns));
}

}  // namespace splitbench::report
