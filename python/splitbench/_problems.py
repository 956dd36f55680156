"""Problems, and the functions that build them."""

import dataclasses
import types
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._entries import Entry, enter
from ._made import Operator
from ._maps import MapLike, matrix, picture_size, reals, vector
from ._parameters import parameters_of
from ._types import Vector


@dataclasses.dataclass(frozen=True, eq=False)
class Term:
    """map* operator(map·x − shift)."""

    operator: Operator
    map: MapLike | None = None
    shift: ArrayLike | None = None


@dataclasses.dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """0 ∈ F(x) + A(x) + Q*B(Qx − q), with any of F, A and B absent; or the sum of `terms`.

    Attributes:
        F: Single-valued. A and B have resolvents.
        start: 0 by default. Like `solution` and `q`, it may be one number for every entry.
        objective: Without the constraints. By default it follows from the operators' function values.
        measures: Functions of x and the dual u, by their names.
        blocks: The sizes of the factors, if F and A are products and a method may treat each apart.
        image: The clean image, between 0 and 1, which x holds in the order "F". It allows psnr and ssim.
        damaged: What a figure shows beside it; by default the start.
    """

    F: Operator | None = None
    A: Operator | None = None
    B: Operator | None = None
    Q: MapLike | None = None
    q: ArrayLike | None = None
    terms: Sequence[Term | Operator] = ()
    start: ArrayLike | None = None
    solution: ArrayLike | None = None
    dual_solution: ArrayLike | None = None
    objective: Callable[[Vector], float] | None = None
    optimum: float | None = None
    measures: Mapping[str, Callable[[Vector, Vector], float]] = dataclasses.field(default_factory=dict)
    blocks: Sequence[int] | None = None
    image: ArrayLike | None = None
    damaged: ArrayLike | None = None

    def __post_init__(self) -> None:
        terms = [term.operator if isinstance(term, Term) else term for term in self.terms]
        for name, T in [("F", self.F), ("A", self.A), ("B", self.B), *(("a term", each) for each in terms)]:
            if not isinstance(T, Operator) and (T is not None or name == "a term"):
                raise TypeError(f"{name} must be an operator, such as mapping(f, size), not {type(T).__name__}")
        levels = reals([] if self.image is None else self.image, "image")
        if levels.size and not -0.25 <= levels.min() <= levels.max() <= 1.25:  # resampling may overshoot a little
            found = f"{levels.min():g} to {levels.max():g}"
            raise ValueError(
                f"image must lie between 0 and 1, not from {found}; scale it and the problem so that white is 1"
            )


def _converted_term(T: Operator, linear: MapLike | None, shift: ArrayLike | None, name: str) -> Term:
    return Term(T, None if linear is None else matrix(linear), None if shift is None else vector(shift, name, T.size))


def _converted(given: Problem) -> types.SimpleNamespace:
    """With maps and vectors as the harness takes them. It checks that their sizes agree."""
    parts = types.SimpleNamespace(**vars(given))
    written = [term if isinstance(term, Term) else Term(term) for term in given.terms]
    parts.terms = [_converted_term(term.operator, term.map, term.shift, "shift") for term in written]
    parts.measures = dict(given.measures)
    all_terms = [Term(T) for T in (given.F, given.A) if T] + parts.terms
    if given.B:
        all_terms.append(coupling := _converted_term(given.B, given.Q, given.q, "q"))
        parts.Q, parts.q = coupling.map, coupling.shift
    if not all_terms or (not given.B and (given.Q is not None or given.q is not None)):
        raise ValueError("the problem has Q or q, but no B" if all_terms else "the problem has no operator")
    size = all_terms[0].operator.size if all_terms[0].map is None else all_terms[0].map.shape[1]
    shape = None if given.image is None else np.shape(given.image)
    if given.damaged is None and shape:
        parts.damaged = 0.0 if given.start is None else given.start
    for name in ("start", "solution", "image", "damaged"):
        if (values := getattr(parts, name)) is not None:
            is_image = np.shape(values) == shape
            setattr(parts, name, vector(reals(values, name).ravel(order="F") if is_image else values, name, size))
    if given.dual_solution is not None:
        parts.dual_solution = vector(given.dual_solution, "dual_solution", given.B.size if given.B else None)
    parts.picture_size = _core.PictureSize(*picture_size(shape)) if shape else None
    made = [each for term in all_terms for each in (term.operator, term.map) if each is not None]
    parts.functions = [given.objective, *parts.measures.values(), *(f for each in made for f in each.functions)]
    parts.function_maps = list(dict.fromkeys(M for each in made for M in each.function_maps))
    return parts


@dataclasses.dataclass(eq=False)
class ProblemEntry(Entry):
    kind: ClassVar[str] = "problem"

    measures: tuple[str, ...] = ()
    maximises: bool = False

    @property
    def needs_data(self) -> bool:
        return any(each.required for each in self.parameters)

    def build(self, settings: dict[str, object]) -> types.SimpleNamespace:
        built = self.function(**self.arguments_for(settings))
        if not isinstance(built, Problem):
            raise TypeError(f"{self.function.__name__} must return a splitbench.Problem, not {type(built).__name__}")
        return _converted(built)


Builder = TypeVar("Builder", bound=Callable[..., Any])


@overload
def problem(function: Builder, /) -> Builder: ...
@overload
def problem(
    *, name: str = "", measures: Sequence[str] = (), maximises: bool = False, citation: str = ""
) -> Callable[[Builder], Builder]: ...
def problem(
    function: Builder | None = None,
    /,
    *,
    name: str = "",
    measures: Sequence[str] = (),
    maximises: bool = False,
    citation: str = "",
) -> Builder | Callable[[Builder], Builder]:
    """Declares a function that returns a `Problem`. Its arguments are the parameters that a grid can set.

    Args:
        name: By default the function's, with hyphens.
        measures: The names in the problem's `measures`, which spares building it to check a grid.
        maximises: A greater objective is the better one in reports.
    """

    def declare(builder: Builder) -> Builder:
        parameters = parameters_of(builder, 0, takes_formulas=False)
        names = (measures,) if isinstance(measures, str) else tuple(measures)
        enter(ProblemEntry(builder, name, citation, parameters, names, maximises))
        return builder

    return declare(function) if function else declare
