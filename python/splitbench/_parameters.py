"""Parameters, as the keyword arguments of a method or a problem declare them."""

import dataclasses
import inspect
import math
import numbers
import re
from collections.abc import Callable
from typing import Any

from ._bytecode import usage_of

#: Stands for a default where the user must give a value.
REQUIRED: Any = inspect.Parameter.empty
_QUANTITIES = ("L", "norm_Q", "strong_monotonicity", "cocoercivity", "unknowns")


@dataclasses.dataclass(frozen=True)
class Parameter:
    kind: str
    default: Any = REQUIRED
    meaning: str = ""
    low: float = -math.inf
    high: float = math.inf
    holds_low: bool = False
    holds_high: bool = False
    choices: tuple[str, ...] = ()
    name: str = ""
    is_used: bool = True
    prefers_int: bool = False  # `n=3` may stand for a size, a seed or a weight

    @property
    def required(self) -> bool:
        return self.default is REQUIRED

    def argument_for(self, value: object) -> object:
        return int(value) if self.prefers_int and isinstance(value, float) and value.is_integer() else value


def _number(kind: str, default: object, doc: str, bounds: dict[str, float]) -> Parameter:
    if unknown := bounds.keys() - {"above", "at_least", "below", "at_most"}:
        raise TypeError(f"unknown bound {unknown.pop()!r}; the bounds are above, at_least, below and at_most")
    low = bounds.get("at_least", bounds.get("above", -math.inf))
    high = bounds.get("at_most", bounds.get("below", math.inf))
    return Parameter(kind, _plain(default), doc, low, high, "at_least" in bounds, "at_most" in bounds)


def real(default: float | str | None = REQUIRED, doc: str = "", **bounds: float) -> Any:
    """A number within the bounds `above`, `at_least`, `below` and `at_most`. A method's may be a formula."""
    return _number("real", default, doc, bounds)


def integer(default: int | None = REQUIRED, doc: str = "", **bounds: float) -> Any:
    """A whole number, with the bounds of `real`."""
    return _number("integer", default, doc, bounds)


def sequence(default: float | str = REQUIRED, doc: str = "", **bounds: float) -> Any:
    """A number of a method's that may be a formula in k. It arrives as a `Schedule`."""
    return _number("sequence", default, doc, bounds)


def choice(default: str, *others: str, doc: str = "") -> Any:
    """One of these words."""
    return Parameter("choice", default, doc, choices=(default, *others))


def file(doc: str = "") -> Any:
    """A path from the grid's folder. It arrives in full, and a change to the file repeats the runs."""
    return Parameter("file", meaning=doc)


def _plain(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        return value
    return int(value) if isinstance(value, numbers.Integral) else float(value)


def _inferred(argument: inspect.Parameter, takes_formulas: bool) -> Parameter:
    default = _plain(argument.default)
    annotation = getattr(argument.annotation, "__name__", str(argument.annotation)).split(" |")[0]
    if kind := {"int": "integer", "float": "real", "bool": "flag", "str": "text"}.get(annotation):
        return Parameter(kind, default)
    if isinstance(default, bool):
        return Parameter("flag", default)
    if isinstance(default, str):
        is_word = re.fullmatch(r"[A-Za-z][\w-]*|", default) and default not in _QUANTITIES
        return Parameter("real" if takes_formulas and not is_word else "text", default)
    if default is None or default is REQUIRED or isinstance(default, int | float):
        return Parameter("real", default, prefers_int=not isinstance(default, float))
    raise TypeError(f"the default of {argument.name} must be a number, a flag or text, not {type(default).__name__}")


def parameters_of(function: Callable[..., Any], operands: int, takes_formulas: bool) -> list[Parameter]:
    """One for each argument after the first `operands`."""
    usage = usage_of(inspect.unwrap(function).__code__)
    is_opaque = not usage.words.isdisjoint({"locals", "vars", "eval"})
    found = []
    for argument in list(inspect.signature(function).parameters.values())[operands:]:
        if argument.kind not in (argument.KEYWORD_ONLY, argument.POSITIONAL_OR_KEYWORD):
            raise TypeError(f"a grid cannot set {argument}; give each parameter a keyword of its own")
        declared = argument.default if isinstance(argument.default, Parameter) else _inferred(argument, takes_formulas)
        if declared.kind == "sequence" and not takes_formulas:
            raise TypeError(f"{argument.name} cannot be a sequence: only a method's parameters vary")
        is_used = is_opaque or argument.name in usage.local_variables
        found.append(dataclasses.replace(declared, name=argument.name, is_used=is_used))
    return found
