// The files in saved/ come from write_arrays.py and write_arrays.m in tests/interchange.
#include <fmt/format.h>
#include <zlib.h>

#include <csignal>

#include "core/files.hpp"
#include "problems/readers/arrays/child.hpp"
#include "problems/readers/arrays/matlab.hpp"
#include "problems/readers/arrays/numpy.hpp"
#include "problems/readers/data_file.hpp"
#include "tests/readers/fixtures.hpp"
#include "tests/support/scratch.hpp"

using namespace splitbench;
using namespace splitbench::readers;
using namespace splitbench::testing;

namespace {

const std::filesystem::path saved = source_dir / "tests/readers/saved";
const arma::mat saved_x{{1, 0, 2, 0}, {0, 3, 0, 0}, {4, 0, 0, 5}, {0, 6, 7, 0}, {2, 2, 0, 0}, {0, 0, 9, 1}};

arma::sp_mat array_in(const std::filesystem::path& file, const std::optional<std::string>& variable = {},
                      const Shape& shape = {}) {
  return DataFile(saved / file).matrix({.variable = variable}, shape);
}

std::string saved_bytes(const std::string& file) { return read_bytes(saved / file, byte_limit); }

arma::sp_mat array_of(const std::string& bytes, const std::optional<std::string>& variable = {}) {
  const Scratch scratch;
  return array_in(scratch.write("data", bytes), variable);
}

std::string npy_of(const std::string& type, const std::string& shape, const std::string& data) {
  const std::string header =
      fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': {}}}\n", type, shape);
  return std::string("\x93NUMPY\1") + '\0' + static_cast<char>(header.size()) + '\0' + header + data;
}

std::string big_endian_words(const std::vector<std::size_t>& words) {
  std::string bytes;
  for (const std::size_t word : words) {
    for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(word >> shift);
  }
  return bytes;
}

std::string mat_element(std::size_t type, const std::string& data) {
  return big_endian_words({type, data.size()}) + data + std::string(-data.size() % 8, '\0');
}

std::string mat_compressed(const std::string& element) {
  std::string packed(compressBound(element.size()), '\0');
  uLongf size = packed.size();
  compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(element.data()),
           element.size());
  return big_endian_words({15, size}) + packed.substr(0, size);
}

// `rest` follows the flags, the sizes 2 × 2 and the name.
std::string mat_square(std::size_t flags, const std::string& name, const std::string& rest,
                       std::size_t type_of_sizes = 5, std::size_t type_of_name = 1) {
  return mat_element(14, mat_element(6, big_endian_words({flags, 0})) +
                             mat_element(type_of_sizes, big_endian_words({2, 2})) +
                             mat_element(type_of_name, name) + rest);
}

const std::string big_endian_mat = std::string(124, ' ') + std::string("\1\0MI", 4);

}  // namespace

TEST_CASE("arrays are read as NumPy, SciPy, Octave and h5py saved them", "[readers]") {
  for (const char* file : {"X.npy", "version-3.npy", "one.npz", "csr.npz", "csc.npz", "coo.npz", "dia.npz",
                           "bsr.npz", "one.mat"}) {
    CAPTURE(file);
    CHECK(identical(array_in(file), saved_x));
  }
  for (const char* file : {"scipy.mat", "version-4.mat", "octave-6.mat", "octave-7.mat", "hdf5.mat"}) {
    CAPTURE(file);
    CHECK(identical(array_in(file, "X"), saved_x));
    CHECK(identical(array_in(file, "S"), saved_x));
    CHECK(identical(arma::vectorise(array_in(file, "y")).eval(), arma::vec{1.5, -2, 0.25, 4, 0, -3}));
  }
  for (const char* file : {"octave-7.mat", "hdf5.mat"})
    CHECK(identical(array_in(file, "Problem.A"), saved_x));
  CHECK(identical(array_in("octave-7.mat", "nothing"), arma::zeros(2, 3)));
  CHECK(identical(array_in("odd.npz", "größe"), arma::vec{2.5}));
}

TEST_CASE("every type of element is read in both byte orders and storage orders", "[readers]") {
  const DataFile file(saved / "types.npz");
  REQUIRE(file.arrays()->variables().size() == 22);
  for (const Variable& variable : file.arrays()->variables()) {
    CAPTURE(variable.name);
    CHECK(identical(file.arrays()->read(variable), variable.name[0] == 'u' ? saved_x : arma::mat(-saved_x)));
  }
  CHECK(identical(array_in("octave-7.mat", "narrow"), saved_x));
  CHECK(identical(array_in("octave-7.mat", "whole"), -saved_x));
  for (const char* name : {"odd.npz", "octave-7.mat"})
    CHECK(identical(array_in(name, "truth"), arma::sign(saved_x)));
  CHECK(identical(array_in("octave-7.mat", "pattern"), arma::sign(saved_x)));
  CHECK(identical(array_of(npy_of(">f2", "(2L,)", {"\x00\x01\xFB\xFF", 4})), arma::vec{0x1p-24, -65504}));
  const long double wide = 0.1L;
  CHECK(identical(array_of(npy_of(fmt::format("=f{}", sizeof wide), "()",
                                  {reinterpret_cast<const char*>(&wide), sizeof wide})),
                  arma::vec{0.1}));
}

TEST_CASE("cells and structures are named as in MATLAB", "[readers]") {
  const char* file = GENERATE("cells.mat", "cells-hdf5.mat");
  for (const auto& [name, factor] : std::map<std::string, double>{{"C{1}", 11},
                                                                  {"C{2}", 21},
                                                                  {"C{1,2}", 12},
                                                                  {"C{2, 3}", 23},
                                                                  {"C{6}", 23},
                                                                  {"mixed{2}.k", 1},
                                                                  {"mixed{1,2}(1).grid{2,1}", 21},
                                                                  {"runs(1).A", 1},
                                                                  {"runs(1,2).A", -1}}) {
    CAPTURE(file, name);
    CHECK(identical(array_in(file, name), factor * saved_x));
  }
  for (const char* name : {"C{0}", "C{7}", "C{3,1}", "C{1,4}", "C{}", "C{1", "C{-1}", "C(1)", "C{1}{1}",
                           "C.k", "runs.A", "runs{1}.A"}) {
    CAPTURE(file, name);
    CHECK_THROWS_WITH(array_in(file, name),
                      Mentions("there is no variable") && Mentions("\"C{2,3}\" (6 × 4)"));
  }
}

TEST_CASE("the entries of a large cell are read, though they are not listed", "[readers]") {
  CHECK(DataFile(saved / "cells.mat").arrays()->variables().size() < 30);
  CHECK(identical(array_in("cells.mat", "many{1999}"), arma::vec{1999}));
}

TEST_CASE("MAT-files are read with the habits of their writers", "[readers]") {
  const arma::mat M{{2, 4}, {1, 3}};
  const std::string values = mat_element(2, "\2\1\4\3");
  CHECK(identical(array_of(big_endian_mat + mat_square(6, "M", values, 6, 16), "M"), M));
  CHECK(identical(
      array_of(big_endian_words({1020, 2, 2, 0, 2}) + "M" + '\0' + big_endian_words({2, 1, 4, 3})), M));
  for (const char* file : {"letters-6.mat", "letters-7.mat"})
    CHECK(identical(array_in(file, "beside{2}"), saved_x));

  // MATLAB's sparse truth values are bytes under the tag of doubles.
  const std::string truths = mat_element(5, big_endian_words({1, 0})) +
                             mat_element(5, big_endian_words({0, 1, 2})) + mat_element(9, "\1\1");
  CHECK(identical(array_of(big_endian_mat + mat_square(0x205, "L", truths)), arma::mat{{0, 1}, {1, 0}}));

  const std::string object =
      mat_element(14, mat_element(6, big_endian_words({17, 0})) + mat_element(1, "T") +
                          mat_element(1, "MCOS") + mat_element(1, "table") + mat_square(13, "", values));
  const std::string with_objects = big_endian_mat + mat_compressed(object) +
                                   mat_compressed(mat_square(6, "M", values)) +
                                   mat_compressed(mat_square(9, "", values));
  CHECK(identical(array_of(with_objects, "M"), M));
  CHECK_THROWS_WITH(array_of(with_objects, "T"), Mentions("the variable \"T\" is an object"));
}

TEST_CASE("an array file may be compressed", "[readers]") {
  const Scratch scratch;
  for (const char* name : {"X.npy", "one.mat", "hdf5.mat"}) {
    REQUIRE(scratch.shell(fmt::format("xz -c '{}' >packed", (saved / name).string())).status == 0);
    CHECK(identical(array_in(scratch.path() / "packed", name[0] == 'X' ? std::nullopt : std::optional("X")),
                    saved_x));
  }
}

TEST_CASE("one dimension is a column, unless only a row fits, and the reading is told", "[readers]") {
  CHECK_THAT(told([] { array_in("y.npy"); }), Mentions("y.npy: read as 6 rows × 1 column; NumPy's float64"));
  CHECK_THAT(told([] { array_in("y.npy", {}, {.size = 6}); }), Mentions("read as 1 row × 6 columns"));
  CHECK_THAT(told([] { array_in("hdf5.mat", "S"); }),
             Mentions("read as variable \"S\", 6 rows × 4 columns, 11 nonzeros"));
  CHECK_THROWS_WITH(array_in("X.npy", {}, {Shape::Kind::square}),
                    Mentions("X.npy: the array is 6 × 4, but must be square"));
}

TEST_CASE("what is no real matrix is refused with its name and the cause", "[readers]") {
  const auto refused = [](const char* file, const std::string& variable, const std::string& cause) {
    CHECK_THROWS_WITH(array_in(file, variable),
                      Mentions(fmt::format("{}: the variable \"{}\" {}", file, variable, cause)));
  };
  for (const char* file : {"odd.npz", "octave-7.mat"}) {
    refused(file, "complex", "is complex");
    refused(file, "cube", "has 3 dimensions, 2 × 3 × 4");
  }
  refused("odd.npz", "pickled", "holds pickled Python objects");
  refused("odd.npz", "words", "holds text");
  refused("odd.npz", "records", "holds records");
  refused("odd.npz", "empty", "is empty");
  refused("odd.npz", "gap", "has NaN in row 2, column 1");
  refused("odd.npz", "bounds", "has infinity");
  CHECK(identical(array_in("odd.npz", "bounds", {.bounds = true}), arma::vec{1, arma::datum::inf}));
  refused("octave-7.mat", "cells", "is a cell array");
  refused("octave-7.mat", "Problem", "is a structure");
  refused("version-4.mat", "note", "holds text");
  refused("version-4.mat", "Z", "is complex");
  refused("cells.mat", "C", "is a cell array of size 2 × 3; name one of its entries, as in \"C{1}\"");
  refused("cells.mat", "runs", "is an array of structures");
  refused("cells-hdf5.mat", "mixed{1}", "holds text");
  refused("cells-hdf5.mat", "lzf", "needs HDF5's filter 32000 (lzf)");
  for (const char* name : {"handle", "table"}) refused("cells-hdf5.mat", name, "is an object");
  for (const char* name : {"link", "outside"}) refused("cells-hdf5.mat", name, "is a link to data elsewhere");
  refused("hdf5.mat", "absurd", "claims a size of 1000000 × 1000000");
}

TEST_CASE("a variable that is missing or not named is refused with those that are there", "[readers]") {
  const std::string held = R"(the file holds "X" (6 × 4), "y" (6 numbers))";
  CHECK_THROWS_WITH(array_in("data.npz", "A"), Mentions("there is no variable \"A\"; " + held));
  CHECK_THROWS_WITH(array_in("data.npz"), Mentions("several variables") && Mentions(held));
  CHECK_THROWS_WITH(array_in("X.npy", "X"), Mentions("one array, without a name"));
  CHECK_THROWS_WITH(array_of("1,2\n", "X"), Mentions("this file is text"));
}

TEST_CASE("a zip archive with two arrays of one name is refused", "[readers]") {
  std::string bytes = saved_bytes("coo.npz");
  for (std::size_t place = 0; (place = bytes.find("col.npy", place)) != std::string::npos;)
    bytes.replace(place, 3, "row");
  CHECK_THROWS_WITH(array_of(bytes), Mentions("the zip archive holds two arrays named \"row.npy\""));
}

TEST_CASE("a truncated array file is refused", "[readers]") {
  for (const char* file :
       {"X.npy", "one.npz", "csr.npz", "one.mat", "version-4.mat", "octave-6.mat", "hdf5.mat"}) {
    const std::string bytes = saved_bytes(file);
    for (const std::size_t kept : {std::size_t{20}, bytes.size() / 2, bytes.size() - 1}) {
      CAPTURE(file, kept);
      CHECK_THROWS_WITH(array_of(bytes.substr(0, kept)), Mentions("is truncated"));
    }
  }
}

TEST_CASE("damage that a checksum or a size shows is refused", "[readers]") {
  const auto changed = [](const std::string& file, std::size_t place) {
    std::string bytes = saved_bytes(file);
    bytes.at(place) ^= 1;
    return bytes;
  };
  CHECK_THROWS_WITH(array_of(changed("data.npz", 200), "X"), Mentions("damaged"));
  CHECK_THROWS_WITH(array_of(changed("one.mat", saved_bytes("one.mat").size() - 1)),
                    Mentions("fails its check"));
  CHECK_THROWS_WITH(array_of(changed("octave-6.mat", 161), "X"), Mentions("claims more data than it has"));
  const std::size_t first_row = saved_bytes("octave-6.mat").rfind('S') + 12;
  CHECK_THROWS_WITH(array_of(changed("octave-6.mat", first_row + 1), "S"),
                    Mentions("the index 256 is out of range"));
  const std::string entry = mat_element(14, "");
  const std::string five_entries = entry + entry + entry + entry + entry;
  for (const std::string& entries : {entry, five_entries})
    CHECK_THROWS_WITH(array_of(big_endian_mat + mat_square(1, "C", entries)),
                      Mentions("claims more data than it has"));
  CHECK_THROWS_WITH(array_of(saved_bytes("y.npy") + saved_bytes("y.npy")), Mentions("followed by another"));
  CHECK_THROWS_WITH(array_of(npy_of("<f8", "__import__('os')", "")), Mentions("has a damaged header"));
}

TEST_CASE("a claim of an absurd size, and an expansion past the limit, are refused", "[readers]") {
  for (const char* shape : {"(4294967296, 4294967296)", "(1000000, 1000000)", "(99999999999999999999999,)"}) {
    CHECK_THROWS_WITH(array_of(npy_of("<f8", shape, "")), Mentions("claims a size"));
  }
  std::string bytes = saved_bytes("one.npz");
  const auto file = open_numpy(bytes, "data", 200);
  CHECK_THROWS_WITH(file->read(file->choose({})), Mentions("expands past the limit of 200"));
  CHECK_THROWS_WITH(open_matlab(saved_bytes("octave-7.mat"), "data", 2000, false),
                    Mentions("expands past the limit of 2000"));
}

TEST_CASE("a library that crashes in its child process costs only a message", "[readers]") {
  const auto crash = [](const TakePiece& send) {
    send("a start");
    std::raise(SIGSEGV);
  };
  CHECK_THROWS_WITH(from_child(crash, byte_limit, "is damaged"), "is damaged");
}
