#include "harness/store/datum.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <map>

namespace splitbench {
namespace {

static_assert(std::endian::native == std::endian::little, "the store's traces are little-endian");

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
using PackedPoint = std::array<double, 6>;

template <class T>
void append_raw(const T& value, std::string& bytes) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

std::string_view take_bytes(std::string_view& bytes, std::size_t size) {
  if (size > bytes.size()) throw std::bad_variant_access();
  const std::string_view taken = bytes.substr(0, size);
  bytes.remove_prefix(size);
  return taken;
}

template <class T>
T take_raw(std::string_view& bytes) {
  T value{};
  std::memcpy(&value, take_bytes(bytes, sizeof value).data(), sizeof value);
  return value;
}

template <class Enum>
Enum by_name(const Datum& datum, const std::vector<std::string>& names) {
  const auto name = std::ranges::find(names, std::get<std::string>(datum));
  if (name == names.end()) throw std::bad_variant_access();
  return static_cast<Enum>(name - names.begin());
}

// Where a derived value's name is due, an empty datum says that the additions of format 2 follow.
void append_additions(const Record& record, std::string& bytes) {
  if (record.solution_source.empty() && record.recorded.empty() && !record.solution &&
      record.function_values == 0 && record.bound_source.empty())
    return;
  append_datum({}, bytes);
  append_datum(record.solution_source, bytes);
  append_datum(record.function_values, bytes);
  append_datum(record.bound_source, bytes);
  append_datum(record.solution ? to_datum(record.solution->x) : Datum(), bytes);
  if (record.solution) append_datum(to_datum(record.solution->u), bytes);
  std::map<std::string, const std::vector<double>*> sorted;
  for (const MeasureTrace& measure : record.recorded) sorted[measure.name] = &measure.values;
  for (const auto& [name, values] : sorted) {
    append_datum(name, bytes);
    append_datum(to_datum(*values), bytes);
  }
}

void take_additions(std::string_view& bytes, Record& record) {
  from_datum(take_datum(bytes), record.solution_source);
  from_datum(take_datum(bytes), record.function_values);
  from_datum(take_datum(bytes), record.bound_source);
  if (const Datum x = take_datum(bytes); x != Datum()) {
    Solution& solution = record.solution.emplace();
    from_datum(x, solution.x);
    from_datum(take_datum(bytes), solution.u);
  }
  while (!bytes.empty()) {
    MeasureTrace& measure = record.recorded.emplace_back();
    from_datum(take_datum(bytes), measure.name);
    from_datum(take_datum(bytes), measure.values);
  }
}

}  // namespace

Datum to_datum(double number) { return std::isnan(number) ? not_a_number : number == 0 ? 0.0 : number; }

Datum to_datum(const std::optional<double>& number) { return number ? to_datum(*number) : Datum(); }

Datum to_datum(const Value& value) {
  if (value.is<std::int64_t>()) return value.integer();
  if (value.is<double>()) return to_datum(std::get<double>(value.data));
  return value.str();
}

Datum to_datum(const Trace& trace) {
  std::string bytes;
  bytes.reserve(trace.size() * sizeof(PackedPoint));
  for (const TracePoint& point : trace) {
    append_raw(PackedPoint{static_cast<double>(point.iteration), static_cast<double>(point.oracle_calls),
                           point.seconds, point.measure, point.x, point.y},
               bytes);
  }
  return bytes;
}

Datum to_datum(const std::vector<double>& numbers) {
  const auto* bytes = reinterpret_cast<const char*>(numbers.data());
  return std::string(bytes, bytes + numbers.size() * sizeof(double));
}

void from_datum(const Datum& datum, Status& status) { status = by_name<Status>(datum, status_names()); }
void from_datum(const Datum& datum, Theory& theory) { theory = by_name<Theory>(datum, theory_names()); }

void from_datum(const Datum& datum, double& number) {
  const auto* text = std::get_if<std::string>(&datum);
  number = text != nullptr && *text == "NaN" ? not_a_number : std::get<double>(datum);
}

void from_datum(const Datum& datum, std::optional<double>& number) {
  number.reset();
  if (!std::holds_alternative<std::monostate>(datum)) from_datum(datum, number.emplace());
}

void from_datum(const Datum& datum, Value& value) {
  if (const auto* count = std::get_if<std::int64_t>(&datum)) {
    value.data = *count;
  } else if (const auto* text = std::get_if<std::string>(&datum); text != nullptr && *text != "NaN") {
    value.data = *text;
  } else {
    from_datum(datum, value.data.emplace<double>());
  }
}

void from_datum(const Datum& datum, Trace& trace) {
  trace.clear();
  for (std::string_view bytes = std::get<std::string>(datum); !bytes.empty();) {
    const auto [iteration, calls, seconds, measure, x, y] = take_raw<PackedPoint>(bytes);
    trace.push_back({std::llround(iteration), std::llround(calls), seconds, measure, x, y});
  }
}

void from_datum(const Datum& datum, std::vector<double>& numbers) {
  std::string_view bytes = std::get<std::string>(datum);
  numbers.clear();
  numbers.reserve(bytes.size() / sizeof(double));
  while (!bytes.empty()) numbers.push_back(take_raw<double>(bytes));
}

void append_datum(const Datum& datum, std::string& bytes) {
  bytes += "-irt"[datum.index()];
  if (const auto* count = std::get_if<std::int64_t>(&datum)) append_raw(*count, bytes);
  if (const auto* number = std::get_if<double>(&datum)) append_raw(*number, bytes);
  if (const auto* text = std::get_if<std::string>(&datum)) {
    append_raw<std::uint64_t>(text->size(), bytes);
    bytes += *text;
  }
}

Datum take_datum(std::string_view& bytes) {
  switch (take_raw<char>(bytes)) {
    case 'i': return take_raw<std::int64_t>(bytes);
    case 'r': return take_raw<double>(bytes);
    case 't': return std::string(take_bytes(bytes, take_raw<std::uint64_t>(bytes)));
    default: return {};
  }
}

std::string encode_record(const Record& record) {
  std::string bytes;
  for_each_scalar(record, [&](const char*, const auto& field) { append_datum(to_datum(field), bytes); });
  append_datum(to_datum(record.trace), bytes);
  std::vector<Value> derived = record.derived;
  std::ranges::sort(derived, {}, &Value::key);
  for (const Value& value : derived) {
    append_datum(value.key, bytes);
    append_datum(to_datum(value), bytes);
  }
  append_additions(record, bytes);
  return bytes;
}

Record decode_record(std::string_view bytes) {
  Record record;
  for_each_scalar(record, [&](const char*, auto& field) { from_datum(take_datum(bytes), field); });
  from_datum(take_datum(bytes), record.trace);
  while (!bytes.empty()) {
    const Datum name = take_datum(bytes);
    if (name == Datum()) {
      take_additions(bytes, record);
    } else {
      from_datum(take_datum(bytes), record.derived.emplace_back(Value{std::get<std::string>(name)}));
    }
  }
  return record;
}

}  // namespace splitbench
