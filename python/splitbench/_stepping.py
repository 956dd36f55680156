"""A method's generator in one run, and what its hypotheses, measures and bounds see of its variables."""

import gc
import inspect
import math
import operator
import types
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from . import _core

if TYPE_CHECKING:
    from ._algorithms import Algorithm, Bound

#: A variable of the method by its name, or a function whose arguments are such variables.
Reader = str | Callable[..., Any]

_UNSET: Any = object()
_UNCHANGING = (bool, int, float, str, type(None), _core.Monotone, _core.Linear)


def variables_of(reader: Reader) -> list[str]:
    return [reader] if isinstance(reader, str) else list(inspect.signature(reader).parameters)


def _generator_of(code: types.CodeType, outer: object) -> Any:
    """The one that runs `code`, within those that decorators have put around it."""
    near = [outer]
    for _ in range(12):
        for each in near:
            if isinstance(each, types.GeneratorType) and each.gi_code is code and each.gi_frame is not None:
                return each
        wrappers = (
            each for each in near if hasattr(type(each), "__next__") or type(each) in (types.FrameType, types.CellType)
        )
        near = gc.get_referents(*wrappers)
        near += [item for each in near if type(each) is tuple for item in each[:4]]  # as in map and zip
        near += [item for each in near if type(each) is dict and "__builtins__" not in each for item in each.values()]
    return None


class Running:
    """Its variables are seen as they are at the last `yield`; before the first step, they are its arguments."""

    def __init__(self, declared: "Algorithm", operands: tuple[object, ...], arguments: dict[str, object]) -> None:
        self._declared = declared
        self._first = dict(zip(inspect.signature(declared.function).parameters, operands, strict=False)) | arguments
        self._code = inspect.unwrap(declared.function).__code__
        self._names: dict[int, list[str]] = {}  # of each reader, by its id
        #: For each hypothesis that has held: the values for which it did, if they cannot change.
        self._held: dict[str, list[object] | None] = {}
        self.generator = declared.function(*operands, **arguments)
        self.has_started = False
        self._own: Any = None

    def _variables(self) -> Mapping[str, object]:
        if not self.has_started:
            return self._first
        frame = self._own.gi_frame if self._own else None
        if frame is None or self._own is not self.generator:  # a decorator may restart it
            self._own = _generator_of(self._code, self.generator)
            frame = self._own.gi_frame if self._own else None
        if frame is not None:
            variables: Mapping[str, object] = frame.f_locals
            return variables
        has_failed_at_once = not self._held and getattr(self.generator, "gi_frame", True) is None
        return self._first if has_failed_at_once else {}

    def _values_for(self, reader: Reader, variables: Mapping[str, object]) -> list[object]:
        if id(reader) not in self._names:
            self._names[id(reader)] = variables_of(reader)
        return [variables.get(name, _UNSET) for name in self._names[id(reader)]]

    def _read(self, reader: Reader, absent: object, **others: object) -> Any:
        values = self._values_for(reader, {**self._variables(), **others} if others else self._variables())
        if any(value is _UNSET for value in values):
            return absent
        return values[0] if isinstance(reader, str) else reader(*values)

    def failed_hypothesis(self, at_end: bool) -> str:
        """One whose variables are not set is passed over. At the end it fails, unless it has been seen to hold."""
        variables = self._variables()
        for text, holds in self._declared.hypotheses.items():
            values, before = self._values_for(holds, variables), self._held.get(text)
            if before is not None and all(map(operator.is_, values, before)):
                continue
            if any(value is _UNSET for value in values):
                if at_end and text not in self._held:
                    return text
            elif not (values[0] if isinstance(holds, str) else holds(*values)):
                return text
            elif self.has_started:
                self._held[text] = values if values and all(isinstance(each, _UNCHANGING) for each in values) else None
        return ""

    def bounds(self, chosen: str) -> list["Bound"]:
        return [bound for bound in self._declared.bounds if chosen in ("", bound.name)]

    def failed_condition(self, bound: "Bound") -> str:
        """One on a variable that the first step has yet to set is left to that step."""
        conditions = (bound.conditions or self._declared.hypotheses).items()
        return next((text for text, holds in conditions if not self._read(holds, not self.has_started)), "")

    def side(self, reader: Reader, at: _core.BoundContext) -> Any:
        try:
            return self._read(reader, math.nan, at=at)
        except ZeroDivisionError:  # as in R / k at k = 0
            return math.nan

    def measure(self, name: str) -> Callable[[], Any] | None:
        reader = self._declared.measures.get(name)
        return None if reader is None else lambda: self._read(reader, math.nan)

    def trial(self) -> Any:
        return self._read(self._declared.trial or "", None)
