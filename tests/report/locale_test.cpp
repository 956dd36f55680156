// No output depends on the locale of a program that we run in.
#include <fmt/format.h>

#include <clocale>
#include <cstdlib>
#include <locale>

#include "core/formula.hpp"
#include "core/text.hpp"
#include "tests/report/outputs.hpp"
#include "tests/support/catch.hpp"

using namespace splitbench;
using namespace splitbench::testing;

namespace {

// Of C, of C++ and of child processes.
class ForeignLocale {
 public:
  ForeignLocale(const std::filesystem::path& folder, const std::string& name) {
    setenv("LOCPATH", folder.c_str(), 1);
    setenv("LC_ALL", name.c_str(), 1);
    std::locale::global(std::locale(name));
  }
  ~ForeignLocale() {
    std::locale::global(std::locale::classic());
    unsetenv("LOCPATH");
    unsetenv("LC_ALL");
  }
  ForeignLocale(const ForeignLocale&) = delete;
  ForeignLocale& operator=(const ForeignLocale&) = delete;
};

// Formulas are kept by their text, so each call needs its own padding.
std::vector<std::string> outputs_in_locale(std::size_t padding) {
  MadeUpRuns runs;
  runs.add("é_i_é fit", "m = 1, iterations = 1234, error = 0.0125", {0.05, 0.03, 0.011});
  runs.report(R"([[table]]
                 name = 'I-i'
                 values = ['error', 'printed(error)', 'verdict']
                 latex = { '_i_' = 'x' }
                 [[figure]]
                 name = 'f'
                 y_scale = 'linear'
                 [[published]]
                 source = 'S'
                 values = 'error'
                 figures = [['1.25e-2']])");
  return {runs.table("I-i.md"),
          runs.table("I-i.tex"),
          runs.table("verdicts.csv"),
          runs.table("index.html"),
          runs.plot("f.gp"),
          runs.plot("f.png"),
          unknown_name("name", "LIMIT", {"limit", "LIMBO"}),
          system_message(ENOENT),
          format_number(Formula({"alpha", "min(1.5, 1234.5)" + std::string(padding, ' ')})({}))};
}

}  // namespace

TEST_CASE("outputs are the same in every locale", "[report][locale]") {
  const auto [language, encoding] =
      GENERATE(table<std::string, std::string>({{"de_DE", "UTF-8"}, {"tr_TR", "ISO-8859-9"}}));
  const Scratch folder;
  if (folder.shell(fmt::format("localedef -i {0} -f {1} ./{0}", language, encoding)).status != 0) {
    WARN("localedef cannot make " << language << "; on Debian its sources are in the package locales");
    return;
  }
  const std::vector<std::string> plain = outputs_in_locale(0);
  CHECK_THAT(plain.front(), Mentions("exact"));
  const ForeignLocale foreign(folder.path(), language);
  REQUIRE(std::string(std::localeconv()->decimal_point) == ",");
  const std::vector<std::string> found = outputs_in_locale(encoding.size());
  for (std::size_t i = 0; i < plain.size(); ++i) {
    INFO("output " << i);
    CHECK((found[i] == plain[i]));
  }
}
