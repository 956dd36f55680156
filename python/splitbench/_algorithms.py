"""Methods as generators."""

import dataclasses
import inspect
import itertools
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, Literal, TypeVar, overload

from . import _core
from ._bytecode import usage_of
from ._entries import Entry, enter
from ._parameters import parameters_of
from ._stepping import Reader, Running, variables_of

Form = Literal["single", "sum", "triple", "composite", "system", "split", "many"]
Oracle = Literal["evaluate", "resolvent", "matrix", "value"]
Method = TypeVar("Method", bound=Callable[..., Any])

_OPERANDS = {
    "single": "T, x",
    "sum": "F, B, x",
    "triple": "F, A, B, x, u",
    "composite": "A, B, L, r, x, v",
    "system": "F, A, B, Q, q, x, u",
    "split": "F, C, A, x",
    "many": "A, x",
}
_ORACLES = {
    "evaluate": _core.Oracle.evaluate,
    "resolvent": _core.Oracle.resolvent,
    "matrix": _core.Oracle.matrix,
    "value": _core.Oracle.values,
}


@dataclasses.dataclass(frozen=True)
class Bound:
    """A theorem of the form bounded ≤ bound, at every iterate.

    Both sides are functions of the method's variables, and of `at`, which is a BoundContext. Without conditions,
    the bound has the method's hypotheses.
    """

    name: str
    statement: str
    bounded: Reader
    bound: Reader
    conditions: Mapping[str, Reader] = dataclasses.field(default_factory=dict)


@dataclasses.dataclass(eq=False)
class Algorithm(Entry):
    kind: ClassVar[str] = "algorithm"

    form: _core.Form
    oracles: list[_core.Oracle]
    hypotheses: Mapping[str, Reader]
    measures: Mapping[str, Reader]
    bounds: Sequence[Bound]
    trial: str | None
    unconditional: bool
    sublinear: bool

    def start(self, operands: tuple[object, ...], settings: dict[str, object]) -> Running:
        return Running(self, operands, self.arguments_for(settings))


def _oracles_called_on(operators: list[str], function: Callable[..., Any]) -> list[str]:
    """From the code. An operator that is called, or passed on, is taken to be evaluated."""
    asked = usage_of(function.__code__).local_variables
    found = {attribute or "evaluate" for operator in operators for attribute in asked.get(operator, ())}
    if found & {"project", "inverse"}:
        found.add("resolvent")
    return [oracle for oracle in _ORACLES if oracle in found] or ["evaluate"]


def _operands_of(function: Callable[..., Any], form: str) -> list[str]:
    if form not in _OPERANDS:
        raise ValueError(f"unknown form {form!r}; the forms are {', '.join(_OPERANDS)}")
    if not inspect.isgeneratorfunction(inspect.unwrap(function)):
        raise TypeError(f"{function.__name__} must yield its iterates, one for each step")
    arguments = inspect.signature(function).parameters.values()
    names = [each.name for each in arguments if each.kind != each.KEYWORD_ONLY and each.default is each.empty]
    if len(names) == len(_OPERANDS[form].split(",")) or (form == "many" and len(names) == 3):
        return names
    raise TypeError(
        f"a method of the form {form!r} takes ({_OPERANDS[form]}) and then parameters, not ({', '.join(names)})"
    )


def _require_variables(function: Callable[..., Any], readers: list[Reader], others: tuple[str, ...] = ()) -> None:
    code = inspect.unwrap(function).__code__
    for name in itertools.chain.from_iterable(map(variables_of, readers)):
        if name not in code.co_varnames + code.co_cellvars + others:
            raise NameError(f"a hypothesis, measure or bound reads {name}, which is no variable of {function.__name__}")


@overload
def algorithm(function: Method, /) -> Method: ...
@overload
def algorithm(
    *,
    form: Form = "sum",
    name: str = "",
    oracles: Sequence[Oracle] = (),
    hypotheses: Mapping[str, Reader] | None = None,
    unconditional: bool = False,
    measures: Mapping[str, Reader] | None = None,
    bounds: Sequence[Bound] = (),
    trial: str | None = None,
    sublinear: bool = False,
    citation: str = "",
) -> Callable[[Method], Method]: ...
def algorithm(
    function: Method | None = None,
    /,
    *,
    form: Form = "sum",
    name: str = "",
    oracles: Sequence[Oracle] = (),
    hypotheses: Mapping[str, Reader] | None = None,
    unconditional: bool = False,
    measures: Mapping[str, Reader] | None = None,
    bounds: Sequence[Bound] = (),
    trial: str | None = None,
    sublinear: bool = False,
    citation: str = "",
) -> Method | Callable[[Method], Method]:
    """Declares a generator as a method. Its keyword arguments are the parameters that a grid can set.

    Args:
        form: Which inclusion it solves, and so what it is called with: "sum" gives (F, B, x).
        name: By default the function's, with hyphens.
        oracles: What it calls on the form's first operator; by default, what its code shows.
        hypotheses: The conditions of its theorem, each as words and a function of the method's variables.
        unconditional: Its theorem needs only monotone operators and a solution.
        measures: Its own, such as {"step-size": "alpha"}: a variable's name, or a function of variables.
        bounds: Its proven bounds, for the measures bound and bounded, and for `check`.
        trial: The variable that holds its forward-backward point, for the measure step-inf.
        sublinear: It is slow by design, so `check` asks less of it.
    """

    def declare(method: Method) -> Method:
        operands = _operands_of(method, form)
        if form == "many":
            called = ["evaluate", "value"] if len(operands) == 3 else ["resolvent", "value"]
        else:
            called = list(oracles) or _oracles_called_on(
                operands[: 2 if form == "split" else 1], inspect.unwrap(method)
            )
        if form in ("single", "composite") and not oracles:
            called.append("resolvent")
        if unknown := set(called) - _ORACLES.keys():
            raise ValueError(f"unknown oracle {unknown.pop()!r}; the oracles are {', '.join(_ORACLES)}")
        _require_variables(
            method, [*(hypotheses or {}).values(), *(measures or {}).values(), *([trial] if trial else [])]
        )
        for bound in bounds:
            _require_variables(method, [*bound.conditions.values()])
            _require_variables(method, [bound.bounded, bound.bound], ("at",))
        parameters = parameters_of(method, len(operands), takes_formulas=True)
        entry = Algorithm(
            method,
            name,
            citation,
            parameters,
            form=_core.Form[form],
            oracles=[_ORACLES[oracle] for oracle in called],
            hypotheses=dict(hypotheses or {}),
            measures=dict(measures or {}),
            bounds=list(bounds),
            trial=trial,
            unconditional=unconditional,
            sublinear=sublinear,
        )
        for taken in filter(_core.is_standard_measure, entry.measures):
            warnings.warn(f"{taken} is a standard measure, which is taken in place of {entry.name}'s own", stacklevel=2)
        enter(entry)
        return method

    return declare(function) if function else declare
