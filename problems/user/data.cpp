#include "problems/user/data.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "problems/problem.hpp"
#include "problems/readers/data_file.hpp"
#include "problems/readers/matrix_market.hpp"
#include "problems/readers/numerals.hpp"

namespace splitbench::user {
namespace {

using readers::Format;
using readers::Shape;

const std::vector<std::string> delimiters{",", ";", "|", "tab", "space", "\t", " "};

std::size_t count_of_lines(const Value& value) {
  if (value.integer() < 0) value.refuse(value.key + " must not be negative");
  return static_cast<std::size_t>(value.integer());
}

Format with_keys(Format format, const std::vector<Value>& values) {
  for (const Value& value : values) {
    if (value.key == "delimiter") {
      const std::string& name = value.one_of(delimiters);
      format.delimiter = name == "tab" ? '\t' : name == "space" ? ' ' : name[0];
    }
    if (value.key == "decimal") format.decimal = value.one_of({".", ","})[0];
    if (value.key == "variable") format.variable = value.text();
    if (value.key == "header") format.header = value.flag();
    if (value.key == "index") format.index = value.flag();
    if (value.key == "skip") format.skip = count_of_lines(value);
    if (value.key == "footer") format.footer = count_of_lines(value);
  }
  return format;
}

arma::mat written_out(const Value& value, const Shape& shape) {
  const bool nested = value.is<Value::List>() && !value.items().empty() && value.items()[0].is<Value::List>();
  const std::vector<Value> rows = nested ? value.items() : std::vector{value};
  arma::mat result(rows.size(), rows[0].one_or_many().size());
  for (Index i = 0; i < result.n_rows; ++i) {
    const std::vector<Value> row = nested ? rows[i].items() : rows[i].one_or_many();
    if (row.size() != result.n_cols) {
      rows[i].refuse(fmt::format("{} is ragged: row {} has length {}, but row 1 has length {}", value.key,
                                 i + 1, row.size(), result.n_cols));
    }
    for (Index j = 0; j < result.n_cols; ++j) {
      result(i, j) = row[j].real();
      if (std::isinf(result(i, j)) && !shape.bounds) row[j].refuse(value.key + " must hold finite numbers");
    }
  }
  if (!shape.fits(result.n_rows, result.n_cols)) {
    value.refuse(fmt::format("{} {}", value.key, shape.misfit(result.n_rows, result.n_cols)));
  }
  return result;
}

void collect_files(const Value& value, std::vector<std::filesystem::path>& files) {
  if (value.is<std::string>()) files.push_back(value.path());
  if (value.is<Value::List>() && !value.items().empty() && value.items()[0].is<Value::Table>()) {
    for (const Value& item : value.items()) collect_files(item, files);
  }
  if (!value.is<Value::Table>()) return;
  for (const Value& entry : value.entries()) {
    const bool is_setting =
        entry.key == "kind" || entry.key == "delimiter" || entry.key == "decimal" || entry.key == "variable";
    if (!is_setting) collect_files(entry, files);
  }
}

// A size that a short file can claim: in Matrix Market's line of sizes, or as a LIBSVM index.
double claimed_size(const readers::Source& source) {
  double largest = 0;
  const auto note = [&](std::string_view word) {
    const double size = readers::parse_number(word).value_or(0);
    if (size <= static_cast<double>(readers::dimension_limit)) largest = std::max(largest, size);
  };
  const bool matrix_market = readers::is_matrix_market(source);
  if (!matrix_market && source.text.find(':') == std::string::npos) return 0;
  for (readers::Lines lines(source, '%'); lines.next();) {
    const std::string_view last = lines.words().back();
    if (!matrix_market && last.find(':') != std::string_view::npos) note(last.substr(0, last.find(':')));
    if (!matrix_market) continue;
    note(lines.words()[0]);
    if (lines.words().size() > 1) note(lines.words()[1]);
    break;
  }
  return largest;
}

double bytes_for_data(const readers::DataFile& file, const std::optional<std::string>& name) {
  if (file.arrays() == nullptr) return bytes_for_text(file.text());
  double most = 0;
  const bool is_part = name && name->find_first_of("{(") != std::string::npos;  // which may not be listed
  for (const readers::Variable& each :
       is_part ? std::vector{file.arrays()->choose(name)} : file.arrays()->variables()) {
    if (!each.obstacle.empty() || name.value_or(each.name) != each.name) continue;
    const auto longest = static_cast<double>(std::max(each.rows(), each.columns()));
    most = std::max(most, estimated_bytes(longest, static_cast<double>(each.entries())));
  }
  return most;
}

}  // namespace

std::vector<Parameter> with_known_values(std::vector<Parameter> own) {
  own.push_back(parameter::structured("start", {"0"}, "the point that every method starts from"));
  own.push_back(parameter::structured("solution", {"unknown"}, "the solution, for the measures of error"));
  own.push_back(parameter::real("optimum", finite, Derived{"from a reference run"},
                                "the optimal value, for the measure objective-gap"));
  return own;
}

std::vector<Parameter> with_format(std::vector<Parameter> own) {
  const Derived detected{"detected"};
  own.push_back(parameter::text("delimiter", detected, R"(of delimited text: ",", ";", "|", tab or space)"));
  own.push_back(parameter::text("decimal", detected, R"(the decimal mark of delimited text: "." or ",")"));
  own.push_back({"header", Parameter::Type::flag, detected, "whether the first row names the columns"});
  own.push_back({"index", Parameter::Type::flag, detected, "whether the first column names the rows"});
  own.push_back(parameter::integer("skip", at_least(0), Derived{"none"}, "lines to pass over first"));
  own.push_back(parameter::integer("footer", at_least(0), Derived{"none"},
                                   "lines to pass over at the end; 0 says that no row is a total"));
  return own;
}

Format format_of(const Parameters& parameters) {
  Format format = with_keys({}, parameters.values());
  format.variable.reset();  // a problem's own key of that name concerns no file
  return format;
}

Format overruled(Format format, const Value& table, std::vector<std::string> other_keys) {
  for (const Parameter& key : with_format({})) other_keys.push_back(key.name);
  other_keys.emplace_back("variable");
  table.allow_keys(other_keys);
  return with_keys(std::move(format), table.entries());
}

FileReference::FileReference(const Value& value, const Format& common)
    : format(value.is<Value::Table>() ? overruled(common, value, {"file"}) : common) {
  path = (value.is<Value::Table>() ? value.at("file") : value).path();
}

arma::sp_mat read_matrix(const Value& value, const Format& format, const Shape& shape) {
  if (!value.is<Value::Table>() && !value.is<std::string>()) return arma::sp_mat(written_out(value, shape));
  const FileReference file(value, format);
  return readers::DataFile(file.path).matrix(file.format, shape);
}

Vector read_vector(const Value& value, const Format& format, Shape shape) {
  shape.kind = Shape::Kind::vector;
  const Index copies = value.is_number() ? std::max<Index>(std::exchange(shape.size, 1), 1) : 1;
  return arma::repmat(arma::vectorise(arma::mat(read_matrix(value, format, shape))), copies, 1);
}

Vector read_point(const Value& value, const Format& format, Index size) {
  return read_vector(value, format,
                     {.size = size, .reason = fmt::format("the problem has {} unknown(s)", size)});
}

KnownValues::KnownValues(const Parameters& parameters, Index size) {
  const Format format = format_of(parameters);
  if (const Value* value = parameters.find("start")) start = read_point(*value, format, size);
  if (const Value* value = parameters.find("solution")) solution = read_point(*value, format, size);
  if (parameters.has("optimum")) optimum = parameters.real("optimum");
}

Problem KnownValues::added_to(Problem problem) const {
  if (!start.empty()) problem = started_at(std::move(problem), start);
  problem.solution = solution;
  problem.optimum = optimum;
  return problem;
}

std::vector<std::filesystem::path> files_in(const Parameters& parameters,
                                            const std::vector<std::string>& names) {
  std::vector<std::filesystem::path> files;
  for (const std::string& name : names) {
    if (const Value* value = parameters.find(name)) collect_files(*value, files);
  }
  return files;
}

double bytes_for_text(const readers::Source& source) {
  double words = 0;  // with a digit other than 0: there is at least one for each nonzero entry
  bool counted = false;
  for (const char c : source.text) {
    const bool nonzero_digit = c >= '1' && c <= '9';
    words += nonzero_digit && !counted ? 1 : 0;
    counted = nonzero_digit || (counted && c > ' ' && c != ',' && c != ';' && c != '|');
  }
  return static_cast<double>(source.text.size()) + estimated_bytes(claimed_size(source), 1.5 * words);
}

double bytes_for(const FileReference& file) {
  return bytes_for_data(readers::DataFile(file.path), file.format.variable);
}

double bytes_for(const std::filesystem::path& file) { return bytes_for_data(readers::DataFile(file), {}); }

}  // namespace splitbench::user
