// A record as plain data. The pipe from a worker, the store and runs.csv all go through this one form.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "harness/run/run.hpp"

namespace splitbench {

using Datum = std::variant<std::monostate, std::int64_t, double, std::string>;

/// Calls visit(name, field) for each scalar that a Record has in every format of the store. The names are
/// the store's columns.
template <class R, class Visit>
void for_each_scalar(R& record, Visit&& visit) {
  visit("route", record.route);
  visit("theory", record.theory);
  visit("reason", record.reason);
  visit("status", record.status);
  visit("message", record.message);
  visit("unknowns", record.unknowns);
  visit("iterations", record.iterations);
  visit("measure", record.measure);
  visit("residual", record.residual);
  visit("error", record.error);
  visit("error_inf", record.error_inf);
  visit("objective", record.objective);
  visit("optimum_source", record.optimum_source);
  visit("forward_evaluations", record.forward_evaluations);
  visit("resolvent_evaluations", record.resolvent_evaluations);
  visit("linear_applications", record.linear_applications);
  visit("inner_iterations", record.inner_iterations);
  visit("seconds", record.seconds);
  visit("setup_seconds", record.setup_seconds);
}

inline Datum to_datum(std::int64_t count) { return count; }
inline Datum to_datum(const std::string& text) { return text; }
inline Datum to_datum(Status status) { return name_of(status); }
inline Datum to_datum(Theory theory) { return name_of(theory); }
/// With one zero and one NaN, because SQLite keeps no more.
Datum to_datum(double number);
Datum to_datum(const std::optional<double>& number);
/// A flag, list or table becomes text.
Datum to_datum(const Value& value);
/// Six little-endian doubles a point.
Datum to_datum(const Trace& trace);
/// Little-endian doubles, bit for bit.
Datum to_datum(const std::vector<double>& numbers);

/// Each of these throws std::bad_variant_access for a datum that is no such field.
inline void from_datum(const Datum& datum, std::int64_t& count) { count = std::get<std::int64_t>(datum); }
inline void from_datum(const Datum& datum, std::string& text) { text = std::get<std::string>(datum); }
void from_datum(const Datum& datum, Status& status);
void from_datum(const Datum& datum, Theory& theory);
void from_datum(const Datum& datum, double& number);
void from_datum(const Datum& datum, std::optional<double>& number);
void from_datum(const Datum& datum, Value& value);
void from_datum(const Datum& datum, Trace& trace);
void from_datum(const Datum& datum, std::vector<double>& numbers);

void append_datum(const Datum& datum, std::string& bytes);
/// Removes it from the front of `bytes`.
Datum take_datum(std::string_view& bytes);

/// Equal records give equal bytes, before and after they are stored. One that format 1 can hold has the
/// bytes that it had there.
std::string encode_record(const Record& record);
Record decode_record(std::string_view bytes);

}  // namespace splitbench
