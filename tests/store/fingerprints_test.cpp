#include <fmt/format.h>

#include <regex>

#include "algorithms/registry.hpp"
#include "harness/store/build_table.hpp"
#include "harness/store/digest.hpp"
#include "harness/store/sources.hpp"
#include "problems/registry.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

// The fingerprints of a.cpp, b.cpp and the shared file, as the build would write them.
std::vector<std::string> fingerprints_in(const Scratch& folder, const std::string& flags = "-O2") {
  folder.write(
      "settings.cmake",
      fmt::format(
          "set(output \"{0}/table.cpp\")\nset(sources \"{0}/m/a.cpp;{0}/m/b.cpp\")\n"
          "set(shared \"{0}/core.cpp\")\nset(roots \"{0}\")\nset(checkout \"{0}\")\nset(flags \"{1}\")\n"
          "set(definitions \"\")",
          folder.path().string(), flags));
  const Outcome outcome = folder.shell(fmt::format(
      "cmake -DSETTINGS=settings.cmake -P '{}/cmake/WriteFingerprints.cmake'", source_dir.string()));
  REQUIRE(outcome.err.empty());
  const std::string table = folder.read("table.cpp");
  const std::regex hash("[0-9a-f]{32}");
  const std::vector<std::string> found(std::sregex_token_iterator(table.begin(), table.end(), hash), {});
  REQUIRE(found.size() == 3);
  return {found[1], found[2], found[0]};
}

void write_sources(const Scratch& folder) {
  folder.write("m/a.cpp", "#include \"parts/search.hpp\"\n#include <vector>");
  folder.write("m/b.cpp", "#include \"absent.hpp\"");
  folder.write("parts/search.hpp", "#include \"search.hpp\"");
  folder.write("parts/search.cpp", "  #  include \"deep.hpp\"");
  folder.write("parts/deep.hpp", "");
  folder.write("core.cpp", "");
}

}  // namespace

TEST_CASE("a fingerprint follows includes and the sources beside them, and nothing else", "[store]") {
  const auto [edited, affected] = GENERATE(table<std::string, std::size_t>(
      {{"m/a.cpp", 0}, {"parts/search.cpp", 0}, {"parts/deep.hpp", 0}, {"m/b.cpp", 1}, {"core.cpp", 2}}));
  const Scratch folder;
  write_sources(folder);
  const auto before = fingerprints_in(folder);
  folder.write(edited, folder.read(edited) + "\nint edit;");
  const auto after = fingerprints_in(folder);
  for (std::size_t i = 0; i < 3; ++i) CHECK((before[i] != after[i]) == (i == affected));
}

TEST_CASE("flags change the fingerprints; warnings and the checkout's place do not", "[store]") {
  const Scratch here;
  const Scratch there;
  write_sources(here);
  write_sources(there);
  const auto usual = fingerprints_in(here);
  const auto written = std::filesystem::last_write_time(here.path() / "table.cpp");
  CHECK(fingerprints_in(here, "-O2;-Werror") == usual);
  CHECK(std::filesystem::last_write_time(here.path() / "table.cpp") == written);
  CHECK(fingerprints_in(there) == usual);
  CHECK(fingerprints_in(here, "-O2;-ffast-math").back() != usual.back());
}

TEST_CASE("the build fingerprints every entry, and any other file stands for the executable", "[store]") {
  const std::string executable = digest_file("/proc/self/exe");
  CHECK(source_fingerprint("/elsewhere/mine.cpp") == executable);
  for (const auto& each : Algorithms::entries()) CHECK(source_fingerprint(each.second.source) != executable);
  for (const auto& each : Problems::entries()) CHECK(source_fingerprint(each.second.source) != executable);
  CHECK_FALSE(build_fact("shared").empty());
}

TEST_CASE("a helper that no include leads to counts for every file of its table", "[store]") {
  const BuildTable before({}, {{"/1/method.cpp", "same", true}, {"/1/helper.cpp", "old", false}});
  const BuildTable after({}, {{"/2/method.cpp", "same", true}, {"/2/helper.cpp", "new", false}});
  const BuildTable unrelated(
      {}, {{"/3/method.cpp", "same", true}, {"/3/helper.cpp", "old", false}, {"/3/x.cpp", "x", true}});
  CHECK(source_fingerprint("/1/method.cpp") != source_fingerprint("/2/method.cpp"));
  CHECK(source_fingerprint("/1/method.cpp") == source_fingerprint("/3/method.cpp"));
}
