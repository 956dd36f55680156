"""Python's values as those of a grid, and a grid's results as a table."""

import os
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core

if TYPE_CHECKING:
    import pandas as pd  # which takes longer to import than a command to run

_DEEPEST = 32


def plain(key: str, value: Any, name_of: Callable[[object], str] | None = None, depth: int = 0) -> Any:
    """With only the types that TOML has; None is left out of a table. Raises InputError.

    `name_of` is for the entries under the key `name`.
    """
    if depth > _DEEPEST:
        raise _core.InputError(f"{key}: lists and tables nest too deeply; the limit is {_DEEPEST}")
    if np.ma.is_masked(value) if isinstance(value, np.ndarray) else False:
        raise _core.InputError(f"{key} has masked entries; fill them in or leave them out")
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        given = ((str(name), item) for name, item in value.items() if item is not None)
        return {name: plain(name, item, name_of, depth + 1) for name, item in given}
    if isinstance(value, list | tuple | range):
        return [plain(key, item, name_of, depth + 1) for item in value]
    if name_of and (key == "name" or callable(value)):
        return name_of(value)
    value = os.fspath(value) if isinstance(value, os.PathLike) else value
    if isinstance(value, int) and not -(2**63) <= value < 2**63:
        raise _core.InputError(f"{key} = {value} is too large: a whole number must lie between -2^63 and 2^63")
    if isinstance(value, str) and "\0" in value:
        raise _core.InputError(f"{key} holds a zero character")
    if not isinstance(value, bool | int | float | str):
        raise _core.InputError(f"{key} must be a number, a flag, a text, a list or a dict, not {type(value).__name__}")
    return value


def _column(name: str, cells: list[Any]) -> Any:
    """Of the type that pandas would read from runs.csv, but that a text stays the text that it is."""
    given = [cell for cell in cells if cell is not None]
    if name.startswith(("problem.", "algorithm.", "stop.")) and given and set(given) <= {"true", "false"}:
        return [np.nan if cell is None else cell == "true" for cell in cells]
    if any(isinstance(cell, str) for cell in given):
        texts = {cell: cell if isinstance(cell, str) else repr(cell).removesuffix(".0") for cell in given}
        return [texts.get(cell, np.nan) for cell in cells]
    if len(given) == len(cells) and all(
        isinstance(cell, int) or (abs(cell) < 1e16 and cell % 1 == 0) for cell in given
    ):
        return np.array(cells, dtype=np.int64)
    return np.array(cells, dtype=np.float64)


def table_of(columns: dict[str, list[Any]]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame({name: _column(name, cells) for name, cells in columns.items()})
