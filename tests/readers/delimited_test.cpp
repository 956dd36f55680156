#include "problems/readers/delimited.hpp"

#include <fmt/format.h>

#include "tests/readers/fixtures.hpp"

using namespace splitbench;
using namespace splitbench::readers;
using namespace splitbench::testing;

namespace {

const Shape square{Shape::Kind::square};

Shape vector_of(std::size_t size) { return {Shape::Kind::vector, size, "another length is needed"}; }

// With a random delimiter, decimal mark, quoting, title, header, index and empty rows.
std::string as_delimited(const arma::mat& matrix, Random& random) {
  const auto chance = [&] { return random.uniform() < 0.4; };
  const char delimiter = ",;\t "[random.index(4)];
  const bool quoted = chance();
  const char decimal = chance() && (quoted || delimiter != ',') ? ',' : '.';
  const char exponent = "eED"[random.index(3)];
  const bool header = chance();
  const bool index = header && chance();
  const std::string end = chance() ? "\r\n" : "\n";
  std::string file = chance() ? "Results of the run" + end + end : "";
  if (header) {
    if (index) file += std::string("id") + delimiter;
    for (std::size_t j = 0; j < matrix.n_cols; ++j) file += fmt::format("x{}{}", j, delimiter);
    file += end;
  }
  for (std::size_t i = 0; i < matrix.n_rows; ++i) {
    if (index) file += fmt::format("{}{}", i, delimiter);
    for (std::size_t j = 0; j < matrix.n_cols; ++j) {
      std::string cell = fmt::format("{:.16e}", matrix(i, j));
      std::ranges::replace(cell, '.', decimal);
      std::ranges::replace(cell, 'e', exponent);
      file += (j == 0 ? "" : std::string(1, delimiter)) + (quoted ? '"' + cell + '"' : cell);
    }
    if (chance()) file.append(end).append(matrix.n_cols - 1, delimiter);
    file += end;
  }
  return file;
}

}  // namespace

TEST_CASE("delimited text makes the round trip in every dialect", "[readers]") {
  Random random(4);
  for (int trial = 0; trial < 1000; ++trial) {
    const std::size_t rows = 1 + random.index(5);
    const arma::mat matrix = scattered(random, rows, 1 + random.index(5));
    const std::string file = as_delimited(matrix, random);
    CAPTURE(file);
    REQUIRE(identical(read_delimited(text(file), {}, {.size = matrix.n_cols}), matrix));
  }
}

TEST_CASE("a matrix reads the same as each program saves it", "[readers]") {
  using namespace std::string_literals;
  const std::string file = GENERATE(
      "1.5,-2\n3,4"s, "   1.5000000e+00  -2.0000000e+00\n   3.0000000e+00   4.0000000e+00\n",  // MATLAB
      "# name: M\n# rows: 2\n 1.5 -2\n 3 4\n\n",                                               // Octave
      ",0,1\n0,1.5,-2.0\n1,3.0,4.0\n", "0,1\n1.5,-2.0\n3.0,4.0\n", "0,1.5,-2.0\n1,3.0,4.0\n",  // pandas
      "id,0,1\n0,1.5,-2\n1,3,4\n", "     0    1\n0  1.5 -2.0\n1  3.0  4.0\n", ",a,b\nu,1.5,-2\nv,3,4\n",
      "\"V1\" \"V2\"\n\"1\" 1.5 -2\n\"2\" 3 4\n",  // R
      "\xEF\xBB\xBF"
      "Matrix, 2 by 2;\r\n;\r\n1,5;-2\r\n3;4\r\n;\r\n",
      "sep=|\n1.5|-2\n3|4\n",  // Excel
      ";;\n;\"a\nb\";c\n;1,5;-2\n;3;4\n", "\"1,5\",-2\n3,4\n", "1.5, -2,\n3, 4,\n", "1,5 -2\n3 4\n",
      "\xFF\xFE"
      "1\0,\0005\0\t\0-\0002\0\n\0003\0\t\0004\0"s,
      "u,1.5,-2\nv,3,4\n", "Table 1\n1.5 -2\n3 4\n");
  CAPTURE(file);
  CHECK(identical(read_delimited(text(file), {}, square), {{1.5, -2}, {3, 4}}));
}

TEST_CASE("a vector's length settles its layout", "[readers]") {
  const std::string file = GENERATE("0.5\n-1.5\n2.5", "0,5\n-1,5\n2,5", "q\n0,5\n-1,5\n2,50",
                                    ",0\n0,0.5\n1,-1.5\n2,2.5", "0\n0.5\n-1.5\n2.5", "0,0.5\n1,-1.5\n2,2.5");
  CAPTURE(file);
  CHECK(identical(read_delimited(text(file), {}, vector_of(3)), arma::vec{0.5, -1.5, 2.5}));
}

TEST_CASE("numbers that merely count stay data where the shape fits", "[readers]") {
  CHECK(
      identical(read_delimited(text("0,1,2\n1,5,6\n2,7,8"), {}, square), {{0, 1, 2}, {1, 5, 6}, {2, 7, 8}}));
  CHECK(identical(read_delimited(text("0,1\n-1,0"), {}, square), {{0, 1}, {-1, 0}}));
  CHECK(identical(read_delimited(text("0\n1\n2"), {}, vector_of(3)), arma::vec{0, 1, 2}));
  CHECK(identical(read_delimited(text("1,5"), {}, vector_of(2)), arma::rowvec{1, 5}));
  CHECK(identical(read_delimited(text("1,5"), {}, vector_of(1)), arma::vec{1.5}));
  CHECK(identical(read_delimited(text("1,5\n2"), {}, vector_of(2)), arma::vec{1.5, 2}));
}

TEST_CASE("an ambiguous file names the key that settles it, and the key does", "[readers]") {
  const Source counted = text("0,5\n1,3\n2,7\n");
  CHECK_THROWS_WITH(read_delimited(counted, {}, vector_of(3)), Mentions("set decimal = \",\" or delimiter"));
  CHECK(identical(read_delimited(counted, {.decimal = ','}, vector_of(3)), arma::vec{0.5, 1.3, 2.7}));
  CHECK(identical(read_delimited(counted, {.delimiter = ','}, vector_of(3)), arma::vec{5, 3, 7}));

  CHECK_THROWS_WITH(read_delimited(counted), Mentions("set index = true or index = false"));
  CHECK(read_delimited(counted, {.index = true}).n_cols == 1);
  CHECK(read_delimited(counted, {.index = false}).n_cols == 2);

  const Source numbered = text("0,1,2\n4,5,6\n");
  CHECK_THROWS_WITH(read_delimited(numbered), Mentions("set header = true or header = false"));
  CHECK(read_delimited(numbered, {.header = true}).n_rows == 1);
  CHECK(read_delimited(numbered, {.header = false}).n_rows == 2);

  const Source grouped = text("7\t8\n1,234\t5\n");
  CHECK_THROWS_WITH(read_delimited(grouped), Mentions("data:2: \"1,234\" is ambiguous"));
  CHECK(identical(read_delimited(grouped, {.decimal = ','}), {{7, 8}, {1.234, 5}}));
  CHECK(identical(read_delimited(grouped, {.decimal = '.'}), {{7, 8}, {1234, 5}}));

  const Source dated = text("2024,12\n5,6\n");
  CHECK(identical(read_delimited(dated, {.skip = 1}), arma::rowvec{5, 6}));
}

TEST_CASE("bad delimited text is refused with its line and cause", "[readers]") {
  check_refusals([](const Source& source) { return read_delimited(source, {}, square); },
                 {{"1,2\n\n3\n", "3: the rows are ragged"},
                  {"1\n3,4,5\n6,7,8\n", "2: the rows are ragged"},
                  {"1,2,3\n4,,6\n7,8,9", "2: cell 2 is empty"},
                  {",2.5\n3,4", "1: the first cell is empty"},
                  {"1,2\n3,nan", "2: cell 2, \"nan\", is not a finite number"},
                  {"Inf,NaN\n3,4", "1: cell 1, \"Inf\", is not a finite number"},
                  {"1,2\n#N/A,4", "2: cell 1, \"#N/A\", is not a number"},
                  {"l,2\n3,4", "1: cell 1, \"l\", is not a number"},
                  {"1.5;2\n3,5;4", "2: cell 1, \"3,5\", is not a number with the file's decimal mark"},
                  {"1,2\n3,4\n5,6", "1: the table that starts here is 3 × 2, but must be square"},
                  {"a,b\nc,d", "1: found no row of numbers"}});
  CHECK_THROWS_WITH(read_delimited(text("0\n1\n2"), {}, vector_of(2)), Mentions("has length 3"));
}

TEST_CASE("the target is found by name or by number", "[readers]") {
  const auto reads = [](const std::string& file, const Target& target) {
    const Samples samples = read_delimited_samples(text(file), {}, target, false);
    return identical(samples.features, {{1, 2}, {4, 5}}) && identical(samples.targets, arma::vec{3, 6});
  };
  CHECK(reads("a,y,b\n1,3,2\n4,6,5", "y"));
  CHECK(reads("A title\n,a,b,y\n0,1,2,3\n1,4,5,6", "y"));
  CHECK(reads("# a b y\n1 2 3\n4 5 6", "y"));
  CHECK(reads("2019,2020,y\n1,2,3\n4,5,6", "y"));
  CHECK(reads("0,1,2\n1,2,3\n4,5,6", "2"));
  CHECK(reads("1,2,3\n4,5,6", -1));
  CHECK(reads("id,y,a,b\n1,3,1,2\n2,6,4,5", 1));
  CHECK_THROWS_WITH(reads("a,label\n1,2", "lable"),
                    Mentions("data:1: unknown target column \"lable\"; did you mean \"label\""));
  CHECK_THROWS_WITH(reads("1,2,3", "y"), Mentions("give target as a number"));
  CHECK_THROWS_WITH(reads("1,2,3", 4), Mentions("out of range"));
  CHECK_THROWS_WITH(reads("sex,y\nf,1\nm,2\nf,3", "y"), Mentions("\"f\", is not a number"));
}

TEST_CASE("classes may be words", "[readers]") {
  const Source source = text("kind,size\nwell,1\nill,2\nwell,3");
  CHECK(identical(read_delimited_samples(source, {}, "kind", true).targets, arma::vec{1, 0, 1}));
  CHECK_THROWS_WITH(read_delimited_samples(source, {}, "kind", false), Mentions("\"well\", is not a number"));
}
