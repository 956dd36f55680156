#include "problems/readers/numerals.hpp"

#include "tests/readers/fixtures.hpp"
#include "tests/support/scratch.hpp"

using namespace splitbench;
using namespace splitbench::readers;
using namespace splitbench::testing;

namespace {

std::string gzipped(const std::string& bytes) {
  const Scratch scratch;
  scratch.write("file", bytes);
  REQUIRE(scratch.shell("gzip file").status == 0);
  return scratch.read("file.gz");
}

}  // namespace

TEST_CASE("gzip is known by its bytes, and its members are joined", "[readers]") {
  CHECK(text(gzipped("1 2\r\n") + gzipped("3 4\r\n")).text == "1 2\n3 4\n");
  CHECK(text(gzipped("\xEF\xBB\xBF"
                     "1") +
             std::string(9, '\0'))
            .text == "1");
}

TEST_CASE("gzip that is too large, cut off or damaged is refused", "[readers]") {
  const std::string packed = gzipped(std::string(1'000'000, '7'));
  CHECK(decode(packed, "data", 1'000'000).text.size() == 1'000'000);
  CHECK_THROWS_WITH(decode(packed, "data", 999'999), Mentions("expands past the limit of 999999"));
  CHECK_THROWS_WITH(decode(packed + packed, "data", 1'500'000), Mentions("expands past the limit"));
  CHECK_THROWS_WITH(text(packed.substr(0, packed.size() / 2)),
                    Mentions("data:1: the gzip data is truncated"));
  std::string wrong_checksum = packed;
  wrong_checksum[packed.size() - 6] ^= 1;
  CHECK_THROWS_WITH(text(wrong_checksum), Mentions("damaged"));
}

TEST_CASE("files that hold no text say what they are", "[readers]") {
  CHECK_THROWS_WITH(text(" \n"), Mentions("the file is empty"));
  CHECK_THROWS_WITH(text("PK\x03\x04"), Mentions("save the sheet as CSV"));
  CHECK_THROWS_WITH(text("\x93NUMPY"), Mentions("numpy.savetxt"));
}

TEST_CASE("numbers are read as C, Fortran and spreadsheets write them", "[readers]") {
  CHECK(parse_number("+.5") == 0.5);
  CHECK(parse_number("-1.5D-3") == -1.5e-3);
  CHECK(parse_number("0.25-100") == 0.25e-100);
  CHECK(parse_number("−2") == -2.0);
  CHECK(parse_number("1e-999") == 0.0);
  CHECK(std::isinf(*parse_number("1e999")));
  for (const char* word : {"", "+", "--1", "+-1", "1-2", "1e", "0x10", "1,5", "1.5.2", "2024-001"}) {
    CHECK_FALSE(parse_number(word));
  }
  CHECK(parse_cell("-1.234,5E+01", ',', false) == -12345.0);
  CHECK(parse_cell("1,234,567.5", '.', false) == 1234567.5);
  CHECK(parse_cell("1 234,5", ',', true) == 1234.5);
  for (const char* cell : {"1.5", "0.123", "1,", ",5", "1 234", "12.34,5"})
    CHECK_FALSE(parse_cell(cell, ',', false));
}
