"""Reproducible benchmarks of splitting methods for monotone inclusions.

Declare methods with `algorithm` and problems with `problem`; try one run with `solve`, and a grid with `run`.
"""

from . import _threads as _threads  # first, since it loads the libraries
from ._algorithms import Bound, algorithm
from ._core import (
    BoundContext,
    Failure,
    InputError,
    Linear,
    Monotone,
    OutputError,
    Schedule,
    Unavailable,
    safely_less,
)
from ._made import LinearMap, Operator
from ._maps import convolution, differences, identity, image_gradient, mask, matrix, radon_transform
from ._operators import (
    add,
    affine,
    ball,
    box,
    entropy,
    group_l2,
    half_space,
    hinge,
    huber,
    hyperplane,
    inverse,
    isotropic,
    l1,
    l1_ball,
    l2,
    least_squares,
    log_barrier,
    log_det,
    logistic,
    mapping,
    nonnegative,
    nuclear,
    operator,
    product,
    psd,
    restricted_to,
    second_order_cone,
    shifted,
    simplex,
    zero,
)
from ._parameters import choice, file, integer, real, sequence
from ._problems import Problem, Term, problem
from ._running import Figure, Run, figures, report, run, solve, traces
from ._types import Iterates, Vector

# fmt: off
__all__ = [
    "Bound", "BoundContext", "Failure", "Figure", "InputError", "Iterates", "Linear", "LinearMap", "Monotone",
    "Operator", "OutputError", "Problem", "Run", "Schedule", "Term", "Unavailable", "Vector", "add", "affine",
    "algorithm", "ball", "box", "choice", "convolution", "differences", "entropy", "figures", "file", "group_l2",
    "half_space", "hinge", "huber", "hyperplane", "identity", "image_gradient", "integer", "inverse", "isotropic", "l1",
    "l1_ball", "l2", "least_squares", "log_barrier", "log_det", "logistic", "mapping", "mask", "matrix", "nonnegative",
    "nuclear", "operator", "problem", "product", "psd", "radon_transform", "real", "report", "restricted_to",
    "run", "safely_less", "second_order_cone", "sequence", "shifted", "simplex", "solve", "traces", "zero",
]
# fmt: on
