#include "harness/grid/document.hpp"

#include "tests/support/catch.hpp"

using namespace splitbench;

TEST_CASE("a document keeps the file's order and lines", "[grid]") {
  const Value document = parse_toml("z = 1\n\n[[b]]\ny = [0.5,\n  2]\nx = { q = 'a', p = true }\n", "g.toml");
  CHECK(document.str() == R"({z = 1, b = [{y = [0.5, 2], x = {q = "a", p = true}}]})");
  const Value& table = document.at("b").items().at(0);
  CHECK(table.where.line == 3);
  CHECK(table.at("y").items().at(1).where.line == 5);
  CHECK(table.at("y").items().at(1).key == "y");
}

TEST_CASE("deep nesting and long keys are refused before they are parsed", "[grid]") {
  std::string key = "\na";
  for (int i = 0; i < 100000; ++i) key += ".a";
  CHECK_THROWS_WITH(parse_toml(key + " = 1", "g"), Mentions("g:2: a key has too many dotted parts"));
  CHECK_THROWS_WITH(parse_toml("a = " + std::string(100000, '['), "g"), Mentions("nest too deeply"));
}

TEST_CASE("dots and brackets in text, comments and numbers are no nesting", "[grid]") {
  const std::string many = std::string(50, '.') + std::string(50, '[');
  std::string text = "# " + many + "\na = \"\\\"" + many + "\"\nb = '''\n" + many + "''''\nc = [";
  for (int i = 0; i < 50; ++i) text += "[0.5], ";
  CHECK(parse_toml(text + "]", "g").entries().size() == 3);
}

TEST_CASE("a syntax error names its line and its likely cause", "[grid]") {
  CHECK_THROWS_WITH(parse_toml("\nname = “tseng”", "g"), Mentions("g:2:") && Mentions("straight quotes"));
  CHECK_THROWS_WITH(parse_toml("name = tseng", "g"), Mentions("text needs quotes"));
  CHECK_THROWS_WITH(parse_toml("file = \"C:\\data\"", "g"), Mentions("backslash"));
  CHECK_THROWS_WITH(parse_toml("title = \"caf\xE9 noir\"", "g"), Mentions("UTF-8"));
  CHECK_THROWS_WITH(parse_toml("title = 2024-01-01", "g"), Mentions("put it in quotes"));
}
