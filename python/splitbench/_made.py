"""Operators and maps as recipes.

The harness's own objects have room for intermediate results, so no two threads may share one, and they cannot be
pickled or compared. A recipe can be, and gives each thread and each worker its own.
"""

import threading
from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from . import _core
from ._types import Vector


class Made:
    """The result of the function `make` of _core. Nobody else may hold the arrays among its arguments."""

    def __init__(self, make: str, *arguments: Any) -> None:
        self.recipe = make, arguments
        parts = [part for each in arguments for part in (each if isinstance(each, list) else [each])]
        inner = [part for part in parts if isinstance(part, Made)]
        #: The user's, in it and in its parts.
        self.functions: list[Callable[..., Any]] = [*filter(callable, parts), *(f for T in inner for f in T.functions)]
        self._inner_maps: list[Made] = [each for T in inner for each in T.function_maps]
        self._of_thread = threading.local()
        _ = self.handle

    @property
    def handle(self) -> Any:
        if not hasattr(self._of_thread, "handle"):
            make, arguments = self.recipe
            self._of_thread.handle = getattr(_core, make)(*map(_handle_of, arguments))
        return self._of_thread.handle

    @property
    def function_maps(self) -> list["Made"]:
        """The maps in it whose adjoint the user gave."""
        return [self] if self.recipe[0] == "function_map" else self._inner_maps

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.recipe[0], *self.recipe[1])


def _handle_of(argument: object) -> object:
    if isinstance(argument, list):
        return [*map(_handle_of, argument)]
    if isinstance(argument, tuple) and not callable(argument):
        return _core.PictureSize(*argument)
    return argument.handle if isinstance(argument, Made) else argument


class Operator(Made):
    """A monotone operator, for a problem."""

    @property
    def size(self) -> int:
        return int(self.handle.size)


class LinearMap(Made):
    """A linear map, for an operator or a term."""

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.handle.shape
        return rows, columns

    @property
    def norm(self) -> float:
        return float(self.handle.norm)

    @property
    def can_assemble(self) -> bool:
        return bool(self.handle.can_assemble)

    def __matmul__(self, x: ArrayLike) -> Vector:
        image: Vector = self.handle @ x
        return image
