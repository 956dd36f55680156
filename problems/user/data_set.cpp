#include "problems/user/data_set.hpp"

#include <fmt/format.h>

#include "problems/readers/data_file.hpp"
#include "problems/readers/libsvm.hpp"
#include "problems/readers/matrix_market.hpp"
#include "problems/user/data.hpp"

namespace splitbench::user {
namespace {

readers::Target column_in(const Value& value) {
  if (value.is_number()) return value.integer();
  if (!value.is<std::string>()) value.refuse(value.key + " must give a column's name or number");
  return value.text();
}

std::vector<readers::Target> columns_in(const Value* value) {
  std::vector<readers::Target> columns;
  if (value == nullptr || (value->key == "exclude" && value->is<Value::List>() && value->items().empty()))
    return columns;
  for (const Value& item : value->one_or_many()) columns.push_back(column_in(item));
  return columns;
}

bool is_own_file(const Value* target) {
  return target != nullptr && (target->is<Value::Table>() ||
                               (target->is<std::string>() && readers::names_array_file(target->text())));
}

FileReference samples_file(const Parameters& parameters) {
  FileReference file(parameters.at("file"), format_of(parameters));
  if (const Value* features = parameters.find("features")) {
    if (file.format.variable) features->refuse("give features or variable, not both");
    file.format.variable = features->text();
  }
  file.format.selection = {columns_in(parameters.find("columns")), columns_in(parameters.find("exclude"))};
  return file;
}

Vector targets_in(const readers::ArrayFile& file, const readers::Variable& variable,
                  const readers::Shape& shape) {
  return arma::vectorise(arma::mat(file.read(variable, shape)));
}

readers::Shape one_for_each(std::size_t samples) {
  return {readers::Shape::Kind::vector, samples,
          fmt::format("the features have {}, one for each sample", readers::counted(samples, "row"))};
}

// Two variables are X and y only if no others could be.
std::pair<const readers::Variable*, const readers::Variable*> variables_for(const readers::ArrayFile& file,
                                                                            const readers::Variable* features,
                                                                            const readers::Variable* target) {
  if (features != nullptr && target != nullptr) return {features, target};
  std::vector<std::pair<const readers::Variable*, const readers::Variable*>> pairs;
  const auto candidates = [&](const readers::Variable* given) {
    if (given != nullptr) return std::vector{given};
    std::vector<const readers::Variable*> all;
    for (const readers::Variable& each : file.variables()) {
      if (each.name.find_first_of("{(") == std::string::npos)
        all.push_back(&each);  // a cell's entry must be named
    }
    return all;
  };
  for (const readers::Variable* X : candidates(features)) {
    for (const readers::Variable* y : candidates(target)) {
      if (pairs.size() < 2 && X != y && X->rows() > 1 &&
          one_for_each(X->rows()).fits(y->rows(), y->columns()))
        pairs.emplace_back(X, y);
    }
  }
  if (pairs.size() == 1) return pairs.front();
  file.refuse(
      R"(name the variables with features = "X" and target = "y", where X has a row for each sample)");
}

// With `apart`, the targets are in a file of their own.
readers::Samples samples_in_arrays(const readers::ArrayFile& file, const readers::Format& format,
                                   const Value* target, bool apart) {
  const bool by_number = target != nullptr && !apart && target->is_number();
  if (apart || by_number) {
    if (!format.variable && file.variables().size() > 1)
      file.refuse("name the variable of the samples with features = \"X\"");
    const readers::Target column = by_number ? target->integer() : 0;
    return samples_in_matrix(file.read(file.choose(format.variable)), file.name(), format.selection,
                             by_number ? &column : nullptr);
  }
  if (file.variables().size() == 1) {
    file.refuse(
        "there is one array; set target to the number of its column of targets, or to { file = \"y.npy\" }");
  }
  const auto [X, y] = variables_for(file, format.variable ? &file.choose(format.variable) : nullptr,
                                    target != nullptr ? &file.choose(target->text()) : nullptr);
  readers::Samples samples = samples_in_matrix(file.read(*X), file.name(), format.selection, nullptr);
  readers::Readings::amend("the features");
  samples.targets = targets_in(file, *y, one_for_each(X->rows()));
  readers::Readings::amend("the targets");
  return samples;
}

readers::Samples samples_in_libsvm(const readers::Source& source, const readers::Selection& selection,
                                   const Value* target) {
  if (target != nullptr)
    target->refuse(source.name + " is a LIBSVM file, whose lines start with the target; remove target");
  readers::Samples samples = readers::read_libsvm(source);
  samples.features = samples_in_matrix(std::move(samples.features), source.name, selection, nullptr).features;
  return samples;
}

readers::Samples samples_in_text(const readers::Source& source, const readers::Format& format,
                                 const Value* target, bool classes) {
  if (format.variable)
    source.refuse(0, "this file is text and has no variables; to choose among its columns, set columns");
  if (readers::is_libsvm(source)) return samples_in_libsvm(source, format.selection, target);
  if (target == nullptr)
    source.refuse(1,
                  "this is not a LIBSVM file; for delimited text, set target to a column's name or number");
  const std::optional<readers::Target> column =
      is_own_file(target) ? std::nullopt : std::optional(column_in(*target));
  if (readers::is_matrix_market(source)) {
    return samples_in_matrix(readers::read_matrix_market(source), source.name, format.selection,
                             column ? &*column : nullptr);
  }
  return column ? read_delimited_samples(source, format, *column, classes)
                : read_delimited_features(source, format);
}

}  // namespace

std::vector<Parameter> data_set_keys() {
  return {parameter::file("file", "the samples: LIBSVM, delimited text, Matrix Market, .npy, .npz or .mat"),
          parameter::structured(
              "target", {"the file's own"},
              "a column's name, or its number: 1 is the first, -1 the last; a variable; or a file"),
          parameter::text("features", Derived{"detected"},
                          "the variable with a row for each sample, in a .npz or .mat file"),
          parameter::structured("columns", {"all"}, "the columns to take as features, by name or number"),
          parameter::structured("exclude", {"none"}, "the columns to leave out, by name or number")};
}

DataSet::DataSet(const Parameters& parameters, bool classes) {
  const FileReference named = samples_file(parameters);
  const Value* target = parameters.find("target");
  const readers::DataFile file(named.path);
  samples = readers::within_memory(file.name(), [&] {
    return file.arrays() != nullptr
               ? samples_in_arrays(*file.arrays(), named.format, target, is_own_file(target))
               : samples_in_text(file.text(), named.format, target, classes);
  });
  file_of_targets = file.name();
  if (!is_own_file(target)) return;
  samples.targets = read_vector(*target, format_of(parameters), one_for_each(samples.features.n_rows));
  samples.lines.clear();
  file_of_targets = target_files(parameters).front().string();
}

void DataSet::refuse_target(std::size_t sample, const std::string& cause) const {
  if (samples.lines.empty())
    throw InputError({file_of_targets}, fmt::format("sample {}: {}", sample + 1, cause));
  throw InputError({file_of_targets, samples.lines[sample]}, cause);
}

std::vector<std::filesystem::path> target_files(const Parameters& parameters) {
  const Value* target = parameters.find("target");
  if (!is_own_file(target)) return {};
  return {FileReference(*target, {}).path};
}

double data_set_bytes(const Parameters& parameters) { return bytes_for(samples_file(parameters)); }

}  // namespace splitbench::user
