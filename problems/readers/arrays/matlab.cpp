#include "problems/readers/arrays/matlab.hpp"

#include "core/files.hpp"
#include "problems/readers/arrays/mat_4.hpp"
#include "problems/readers/arrays/mat_elements.hpp"
#include "problems/readers/arrays/mat_variables.hpp"
#include "problems/readers/compression.hpp"

namespace splitbench::readers {
namespace {

class MatFile : public ArrayFile {
 public:
  MatFile(std::string_view bytes, const std::string& name, std::size_t limit, bool on_disk)
      : ArrayFile(name, limit) {
    if (!on_disk) copy_.emplace();
    if (!on_disk) write_file(path(), bytes);
    list(mat_variables(path(), limit));
  }

 private:
  std::string path() const { return copy_ ? (copy_->path() / "copy.mat").string() : name(); }

  std::optional<Variable> unlisted(const std::string& variable) const override {
    return mat_variable(path(), variable);
  }

  arma::sp_mat entries_of(const Variable& variable, Notes& notes) const override {
    const MatArray array = mat_array(path(), variable.name);
    const Numbers values{array.element, array.values};
    if (!variable.sparse_entries) return full_matrix(values, variable.rows(), variable.columns(), false);
    const Element index{'u', 4};
    SparseMatrix matrix(file(), variable.rows(), variable.columns());
    if (array.starts.empty()) {
      matrix.add_coordinates(values, {index, array.rows}, {index, array.columns});
    } else {
      matrix.add_lines({values, {index, array.rows}, {index, array.starts}});
    }
    return matrix.finish(notes);
  }

  std::optional<TemporaryFolder> copy_;  // HDF5 reads only from a file with a name
};

}  // namespace

std::unique_ptr<ArrayFile> open_matlab(std::string_view bytes, const std::string& name, std::size_t limit,
                                       bool on_disk) {
  try {
    if (mat_version(bytes) != 0 || is_mat_4(bytes))
      return std::make_unique<MatFile>(bytes, name, limit, on_disk);
    if (bytes.starts_with("MATLAB 5.0 MAT") || bytes.starts_with("MATLAB 7.3 MAT") ||
        (bytes.starts_with("MATLAB") && uncompressed_name(name).ends_with(".mat")))
      throw Failure("is truncated or damaged");
    return nullptr;
  } catch (const Failure& fault) {
    throw InputError({name}, std::string("the MAT-file ") + fault.what());
  }
}

}  // namespace splitbench::readers
