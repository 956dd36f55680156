// What the counting layer charges for.
#include "tests/support/catch.hpp"
#include "tests/support/pairs.hpp"

using namespace splitbench;

TEST_CASE("any n coordinate resolvents count as one resolvent, and fewer are not free", "[counting]") {
  const Index coordinate = GENERATE(0U, 3U);
  Work work;
  const OperatorPtr T = counted(l1(4, 1), work);
  for (const int expected : {1, 1, 1, 1, 2, 2, 2, 2, 3}) {
    T->coordinate_resolvent(coordinate, 1, 2);
    CHECK(work.resolvent_evaluations == expected);
  }
}
