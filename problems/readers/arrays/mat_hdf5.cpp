#include "problems/readers/arrays/mat_hdf5.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

namespace splitbench::readers {
namespace {

template <class Result>
Result hdf5_checked(Result result) {
  if (result >= 0) return result;
  if (errno == ENOMEM) throw std::bad_alloc();
  throw Failure(
      fmt::format("is truncated or damaged, or needs a newer HDF5 than {}.{}", H5_VERS_MAJOR, H5_VERS_MINOR));
}

bool has_attribute(hid_t object, const char* name) { return hdf5_checked(H5Aexists(object, name)) > 0; }

// Of an attribute with one value, which is all that the callers have room for.
hid_t open_attribute(hid_t object, const char* name) {
  const hid_t attribute = hdf5_checked(H5Aopen(object, name, H5P_DEFAULT));
  return hdf5_checked(H5Sget_simple_extent_npoints(H5Aget_space(attribute)) == 1 ? attribute : -1);
}

std::size_t number_attribute(hid_t object, const char* name) {
  std::uint64_t value = 0;
  if (has_attribute(object, name))
    hdf5_checked(H5Aread(open_attribute(object, name), H5T_NATIVE_UINT64, &value));
  return value;
}

// Read in its own type, since a conversion would cut off a last letter to make room for a terminator.
std::string matlab_class(hid_t object) {
  if (!has_attribute(object, "MATLAB_class")) return "";
  const hid_t attribute = open_attribute(object, "MATLAB_class"), type = H5Aget_type(attribute);
  if (H5Tis_variable_str(type) > 0) {
    char* text = nullptr;
    hdf5_checked(H5Aread(attribute, type, static_cast<void*>(&text)));
    return text == nullptr ? "" : text;
  }
  std::string text(H5Tget_size(type), '\0');
  hdf5_checked(H5Aread(attribute, type, text.data()));
  return text.substr(0, text.find_first_of(std::string_view(" \0", 2)));
}

std::vector<std::string> member_names(hid_t group) {
  std::vector<std::string> names;
  const auto add = [](hid_t, const char* name, const H5L_info_t*, void* all) {
    static_cast<std::vector<std::string>*>(all)->emplace_back(name);
    return herr_t{0};
  };
  hdf5_checked(H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names));
  return names;
}

// -1 for a link, which may lead to another file.
hid_t open_member(hid_t group, const std::string& name) {
  H5L_info_t link{};
  hdf5_checked(H5Lget_info(group, name.c_str(), &link, H5P_DEFAULT));
  return link.type == H5L_TYPE_HARD ? hdf5_checked(H5Oopen(group, name.c_str(), H5P_DEFAULT)) : -1;
}

// Whether it is a dataset whose data are in this file.
bool is_own_dataset(hid_t object) {
  if (H5Iget_type(object) != H5I_DATASET) return false;
  const hid_t settings = hdf5_checked(H5Dget_create_plist(object));
  return H5Pget_layout(settings) != H5D_VIRTUAL && H5Pget_external_count(settings) == 0;
}

H5T_class_t element_class(hid_t dataset) { return H5Tget_class(H5Dget_type(dataset)); }

// In MATLAB's order, which is the reverse.
std::vector<std::size_t> dataset_sizes(hid_t dataset) {
  std::vector<hsize_t> sizes(H5S_MAX_RANK);
  const hid_t space = H5Dget_space(hdf5_checked(is_own_dataset(dataset) ? dataset : -1));
  sizes.resize(
      static_cast<std::size_t>(hdf5_checked(H5Sget_simple_extent_dims(space, sizes.data(), nullptr))));
  if (H5Sget_simple_extent_type(space) == H5S_NULL) return {0, 0};
  return {sizes.rbegin(), sizes.rend()};
}

std::size_t dataset_length(hid_t dataset) {
  return static_cast<std::size_t>(std::min(MatNode{.sizes = dataset_sizes(dataset)}.count(), 1e18));
}

void require_filters(hid_t dataset) {
  const hid_t settings = H5Dget_create_plist(dataset);
  for (unsigned k = 0; static_cast<int>(k) < H5Pget_nfilters(settings); ++k) {
    std::string name(64, '\0');
    const H5Z_filter_t filter =
        H5Pget_filter2(settings, k, nullptr, nullptr, nullptr, name.size() - 1, name.data(), nullptr);
    if (H5Zfilter_avail(filter) <= 0)
      throw Failure(fmt::format("needs HDF5's filter {} ({}); save it with gzip", filter, name.c_str()));
  }
}

template <class T>
std::vector<T> dataset_items(hid_t dataset, hid_t type) {
  const std::size_t length = dataset_length(dataset);
  if (length > byte_limit / sizeof(T))
    throw Failure(fmt::format("expands past the limit of {} bytes", byte_limit));
  require_filters(dataset);
  std::vector<T> items(length);
  if (length > 0) hdf5_checked(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, items.data()));
  return items;
}

struct DatasetNumbers {
  explicit DatasetNumbers(hid_t dataset) {
    if (dataset >= 0) items = dataset_items<double>(dataset, H5T_NATIVE_DOUBLE);
  }
  Numbers view() const {
    return {{}, {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(double)}};
  }

  std::vector<double> items;
};

MatNode hdf5_node(hid_t object);

MatNode referred_node(hid_t dataset, std::size_t entry) {
  const hobj_ref_t reference = dataset_items<hobj_ref_t>(dataset, H5T_STD_REF_OBJ).at(entry);
  return hdf5_node(hdf5_checked(H5Rdereference2(dataset, H5P_DEFAULT, H5R_OBJECT, &reference)));
}

// A matrix of zeros has neither values nor rows.
MatNode sparse_node(hid_t group) {
  const auto optional = [&](const char* name) {
    return H5Lexists(group, name, H5P_DEFAULT) > 0 ? open_member(group, name) : -1;
  };
  const hid_t values = optional("data"), rows = optional("ir"), starts = open_member(group, "jc");
  return {.kind = values >= 0 && element_class(values) == H5T_COMPOUND ? MatNode::Kind::complex
                                                                       : MatNode::Kind::numbers,
          .sizes = {number_attribute(group, "MATLAB_sparse"), dataset_length(starts) - 1},
          .sparse_entries = values >= 0 ? dataset_length(values) : 0,
          .read = [=](const TakeMatNumbers& take) {
            take({DatasetNumbers(values).view(), DatasetNumbers(rows).view(), DatasetNumbers(starts).view()});
          }};
}

// In an array of structures, each field is an array of references that has no class.
MatNode structure_node(hid_t group) {
  MatNode node{.kind = MatNode::Kind::structures, .sizes = {1, 1}, .fields = member_names(group)};
  const hid_t first = node.fields.empty() ? -1 : open_member(group, node.fields[0]);
  const bool many =
      is_own_dataset(first) && element_class(first) == H5T_REFERENCE && matlab_class(first).empty();
  if (many) node.sizes = dataset_sizes(first);
  node.part = [group, many, fields = node.fields](std::size_t entry, std::size_t field) {
    const hid_t member = open_member(group, fields[field]);
    return many ? referred_node(member, entry) : hdf5_node(member);
  };
  return node;
}

MatNode hdf5_node(hid_t object) {
  const bool is_group = H5Iget_type(object) == H5I_GROUP;
  if (!is_group && !is_own_dataset(object)) return {MatNode::Kind::link};
  const std::string kind = matlab_class(object);
  if (kind == "function_handle") return {MatNode::Kind::object};
  if (is_group) return has_attribute(object, "MATLAB_sparse") ? sparse_node(object) : structure_node(object);
  if (number_attribute(object, "MATLAB_empty") != 0) return {.sizes = {0, 0}};
  if (has_attribute(object, "MATLAB_object_decode")) return {MatNode::Kind::object};
  MatNode node{.sizes = dataset_sizes(object)};
  const H5T_class_t elements = element_class(object);
  if (kind == "char" || elements == H5T_STRING) {
    node.kind = MatNode::Kind::text;
  } else if (elements == H5T_REFERENCE) {
    node.kind = MatNode::Kind::cells;
    node.part = [object](std::size_t entry, std::size_t) { return referred_node(object, entry); };
  } else if (elements == H5T_INTEGER || elements == H5T_FLOAT || elements == H5T_ENUM) {
    node.read = [object](const TakeMatNumbers& take) { take({DatasetNumbers(object).view()}); };
  } else {
    node.kind = elements == H5T_COMPOUND ? MatNode::Kind::complex : MatNode::Kind::object;
  }
  return node;
}

}  // namespace

void visit_mat_hdf5(const std::string& path, const VisitMatNode& visit) {
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);  // a cluster's file system may have no locks
  H5PLset_loading_state(0);                     // a file must not have code loaded for its filters
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  errno = 0;
  const hid_t file = hdf5_checked(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
  for (const std::string& name : member_names(file)) {
    // "#refs#" and "#subsystem#" hold the insides of cells and objects.
    if (!name.starts_with('#') && !visit(name, hdf5_node(open_member(file, name)))) return;
  }
}

}  // namespace splitbench::readers
