#include "harness/report/figures/axes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "harness/report/figures/words.hpp"
#include "harness/run/measure_names.hpp"

namespace splitbench::report {
namespace {

constexpr std::array<std::string_view, 3> count_names{"iterations", "oracle_calls", "seconds"};

Interval read_range(const Value& range, bool log) {
  if (range.items().size() != 2)
    range.refuse(range.key + " must be [low, high]; -inf or inf leaves an end open");
  const Interval ends{range.items()[0].real(), range.items()[1].real()};
  if (ends.low >= ends.high) range.refuse(range.key + " must have its lower end first");
  for (const double end : {ends.low, ends.high}) {
    if (std::isinf(end)) continue;
    if (log && end <= 0)
      range.refuse(range.key + " must be positive on a log scale; -inf leaves the end open");
    if (std::abs(end) > 1e200 || (end != 0 && std::abs(end) < 1e-200)) {
      range.refuse(range.key + " must lie within 1e-200 and 1e200 in size");
    }
  }
  return ends;
}

// Of the `count` quantities on one side, the one at `place`.
struct AxisKeys {
  const Request& request;
  std::string side;
  std::size_t place = 0, count = 1;

  // A key has one value for all of them, or a list with one for each.
  const Value* find(const std::string& ending) const {
    const Value* given = request.section().find(side + ending);
    if (given == nullptr || !given->is<Value::List>()) return given;
    const std::vector<Value>& items = given->items();
    if (ending == "_range" && (items.empty() || !items.front().is<Value::List>())) return given;
    if (items.size() != count)
      given->refuse(fmt::format("{} lists {}, but {} has {}", given->key, items.size(), side, count));
    return &items[place];
  }

  Quantity read(const std::string& label, bool log) const {
    Quantity quantity{{label, log}};
    if (const Value* given = find("_label")) {
      if (count > 1 && given == request.section().find(given->key))
        given->refuse(
            fmt::format("{} needs a list, with a label for each of the {} in {}", given->key, count, side));
      quantity.axis.label = short_text(*given);
    }
    if (const Value* scale = find("_scale")) {
      quantity.axis.log = scale->one_of({"log", "linear"}) == "log";
      quantity.has_given_scale = true;
    }
    if (const Value* range = find("_range")) quantity.axis.range = read_range(*range, quantity.axis.log);
    return quantity;
  }
};

std::vector<std::string> traced_names(const Value& given, std::vector<std::string> known) {
  known.insert(known.begin(), count_names.begin(), count_names.end());
  std::vector<std::string> names;
  for (const Value& name : given.one_or_many()) {
    if (std::ranges::count(names, name.one_of(known)) > 0)
      name.refuse(fmt::format("{} names {} twice", name.key, name.text()));
    names.push_back(name.text());
  }
  return names;
}

}  // namespace

bool Quantity::is_count() const { return std::ranges::count(count_names, name) > 0; }

bool Quantity::tends_to_zero() const { return name.empty() || (!is_count() && vanishes(name)); }

Quantity read_axis(const Request& request, const std::string& side, const std::string& label, bool log) {
  return AxisKeys{request, side}.read(label, log);
}

std::vector<Quantity> read_traced(Request& request, const std::string& side) {
  const Value* given = request.section().find(side);
  const std::vector<std::string> names = given != nullptr
                                             ? traced_names(*given, request.frame().results().measure_names)
                                             : std::vector<std::string>{side == "x" ? "iterations" : ""};
  const bool has_slope = request.section().find("slope") != nullptr;
  std::vector<Quantity> quantities;
  for (const std::string& name : names) {
    const Quantity plain{.name = name};
    std::string label = plain.is_count() ? column_words(request, request.use(request.frame().column(name)))
                                         : measure_words(request, name);
    if (side == "y" && request.flag("relative")) label.insert(0, "relative ");
    const AxisKeys keys{request, side, quantities.size(), names.size()};
    Quantity& quantity = quantities.emplace_back(keys.read(label, has_slope || plain.tends_to_zero()));
    quantity.name = name;
    quantity.has_given_scale = quantity.has_given_scale || has_slope;
  }
  return quantities;
}

void check_traced(const Request& request, const std::string& side, const Rows& runs) {
  const Value* given = request.section().find(side);
  if (given == nullptr) return;
  const Frame& frame = request.frame();
  const Column stop = frame.column("stop.measure");
  for (const Value& name : given->one_or_many()) {
    const std::string& measure = name.text();
    if (std::ranges::count(count_names, measure) > 0 ||
        std::ranges::count(frame.results().recorded, measure) > 0 ||
        std::ranges::any_of(runs, [&](Row run) { return frame.text(run, stop) == measure; })) {
      continue;
    }
    name.refuse(fmt::format(
        R"(the runs neither record {0} nor stop on it; add it to [record], as in measures = ["{0}"])",
        measure));
  }
}

}  // namespace splitbench::report
