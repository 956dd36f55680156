#include "harness/report/data/statistics.hpp"

#include "core/parameters.hpp"
#include "harness/report/text/numbers.hpp"
#include "tests/support/catch.hpp"

using namespace splitbench::report;

TEST_CASE("Student's t agrees with the tables", "[report]") {
  CHECK(student_t_95(1) == Approx(12.706205));
  CHECK(student_t_95(2) == Approx(4.302653));
  CHECK(student_t_95(3) == Approx(3.182446));
  CHECK(student_t_95(4) == Approx(2.776445));
  CHECK(student_t_95(20) == Approx(2.085963));
  CHECK(student_t_95(1001) == Approx(1.962337));
}

TEST_CASE("a prediction interval is taken on the log scale", "[report]") {
  // log10 has mean 2 and deviation 1, and 4.302653 · √(4/3) = 4.968275.
  const Interval interval = prediction_interval({10, 100, 1000});
  CHECK(std::log10(interval.low) == Approx(2 - 4.968275));
  CHECK(std::log10(interval.high) == Approx(2 + 4.968275));
  CHECK(prediction_interval({-10, -100, -1000}).low == Approx(-interval.high));
  CHECK(prediction_interval({-1, 0, 1}).high == Approx(4.968275));
}

TEST_CASE("quantiles interpolate, and take infinite values", "[report]") {
  const double failed = splitbench::infinity;
  CHECK(quantile({4, 1, 3, 2}, 0.5) == 2.5);
  CHECK(quantile({4, 1, 3, 2}, 0.25) == 1.75);
  CHECK(quantile({1, 2, failed}, 0.5) == 2);
  CHECK(quantile({1, failed}, 0.5) == failed);
  CHECK(quantile({failed, failed}, 0.5) == failed);
  CHECK(shifted_geometric_mean({0, 990}, 10) == Approx(90));
}

TEST_CASE("numbers keep their significant digits", "[report]") {
  CHECK(significant(8.9249e-7, 3) == "8.92e-7");
  CHECK(significant(3.2, 3) == "3.20");
  CHECK(significant(9.996, 3) == "10.0");
  CHECK(significant(-0.01234, 3) == "-0.0123");
  CHECK(significant(12345.6, 3) == "12346");
  CHECK(shortest(1e-6) == "1e-6");
}
