#include "harness/report/report.hpp"

#include "core/files.hpp"
#include "core/text.hpp"

namespace splitbench {
namespace {

std::string csv_field(const Cell& cell) {
  if (const auto* count = std::get_if<std::int64_t>(&cell)) return std::to_string(*count);
  if (const auto* number = std::get_if<double>(&cell)) return format_number(*number);
  const auto* text = std::get_if<std::string_view>(&cell);
  if (text == nullptr) return "";
  if (text->find_first_of(",\"\n\r") == std::string_view::npos) return std::string(*text);
  std::string field = "\"";
  for (const char c : *text) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

}  // namespace

struct Report::Requests {};

Report::Report(const Value& /*grid_document*/, const Results& /*planned*/) {}

Report::Outcome Report::write(const Results& results, const std::filesystem::path& out) const {
  std::string csv;
  for (const std::string& column : results.columns()) csv += column + ',';
  csv.back() = '\n';
  for (std::size_t row = 0; row < results.size(); ++row) {
    for (std::size_t column = 0; column < results.columns().size(); ++column) {
      csv += csv_field(results.at(row, column)) + ',';
    }
    csv.back() = '\n';
  }
  const std::filesystem::path file = out / "results" / results.name / "runs.csv";
  write_file(file, csv);
  return {true, {"Runs: " + file.string()}};
}

void write_index(const std::filesystem::path& /*out*/) {}

}  // namespace splitbench
