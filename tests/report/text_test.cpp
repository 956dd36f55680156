#include "harness/report/text/escape.hpp"
#include "harness/report/text/wording.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/made_up_runs.hpp"

using namespace splitbench::report;
using splitbench::testing::MadeUpRuns;

TEST_CASE("a label stays text in LaTeX", "[report][pitfall]") {
  CHECK(escape_latex("fb_a_b γ=50% & #1") == R"(fb\_a\_b \ensuremath{\gamma}=50\% \& \#1)");
  CHECK(escape_latex("\\input{x}") == R"(\textbackslash{}input\{x\})");
  CHECK(escape_latex("α₋₁ Vũ 中 a--b") ==
        R"(\ensuremath{\alpha}\ensuremath{{}_{-1}} Vũ {[}U+4E2D{]} a-{}-b)");
}

TEST_CASE("only the latex key brings mathematics, and only for whole words", "[report]") {
  const Wording wording{{}, {{"m", "$m$"}, {"first step", "$\\alpha_0$"}, {"first", "1st"}}};
  CHECK(wording.to_latex("m = 5, mm, $m, first step") == R"({$m$} = 5, mm, \${$m$}, {$\alpha_0$})");
}

TEST_CASE("a label stays text in CSV, Markdown and HTML", "[report]") {
  CHECK(escape_csv("=1+1") == "'=1+1");
  CHECK(escape_csv(" @SUM(1,2)") == "\"' @SUM(1,2)\"");
  CHECK(escape_csv("-1e-3") == "-1e-3");
  CHECK(escape_csv("-1+2") == "'-1+2");
  CHECK(escape_csv("a \"b\"\nc") == "\"a \"\"b\"\"\nc\"");
  CHECK(escape_markdown("a|b\n*c* _d_ e_f <i>[x](y)") == R"(a\|b \*c\* \_d\_ e_f &lt;i>\[x\](y))");
  CHECK(escape_html("<b a='1'>&\"") == "&lt;b a=&#39;1&#39;&gt;&amp;&quot;");
  CHECK(to_utf8(characters("a\xFF\xC3 é€𝛼")) == "a\uFFFD\uFFFD é€𝛼");
}

TEST_CASE("labels stay text in gnuplot and on the page", "[report]") {
  MadeUpRuns runs;
  const std::string mark = (runs.folder.path() / "ran").string();
  const std::vector<std::string> labels{"`touch " + mark + "`",    "'; system \"touch " + mark + "\" #",
                                        "a\n!touch " + mark,       "''\"`touch " + mark + "`\\",
                                        "@x %s %n {^_} &#x0; ]]>", "<script>alert(1)</script>"};
  for (const std::string& label : labels) runs.add(label, "m = 1, iterations = 2");
  runs.results.title = runs.results.grid_text = labels.back();
  REQUIRE(runs.report("[[figure]]\n[[figure]]\nkind = 'heat-map'\nx = 'm'\ny = 'label'").complete);
  CHECK_FALSE(runs.folder.has("ran"));
  for (const char* file : {"figure-1.svg", "figure-2.svg"}) {
    CHECK_THAT(runs.plot(file), Mentions("@x %s %n {^_} &amp;") && Mentions("&lt;script>alert(1)"));
  }
  CHECK_THAT(runs.table("index.html"), !Mentions("<script>alert"));
}
