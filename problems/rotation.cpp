// F(x, y) = (y, −x): monotone but not cocoercive. Forward-backward splitting spirals outward on it,
// and Peaceman–Rachford splitting circles for ever.
#include "problems/problem.hpp"

namespace splitbench {
namespace {

const TestProblem rotation({
    .name = "rotation",
    .summary = "The rotation of the plane by a right angle, the standard counterexample",
    .citation = "Folklore",
    .build =
        [](const Parameters&) {
          return Problem{.F = affine(matrix(arma::mat{{0, 1}, {-1, 0}}), Vector(2)),
                         .start = {1, 0},
                         .solution = Vector(2)};
        },
});

}  // namespace
}  // namespace splitbench
