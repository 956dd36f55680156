"""Runs and grids from a script or a notebook."""

import dataclasses
import functools
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import tomli_w

from . import _core, _entries, _places, _threads
from ._problems import Problem, ProblemEntry
from ._scope import CallersScope, Loader
from ._types import Vector
from ._values import plain, table_of

if TYPE_CHECKING:
    import pandas as pd  # which takes longer to import than a command to run

PathLike = str | os.PathLike[str]


@dataclasses.dataclass(frozen=True, eq=False)
class Run:
    """One run, with the columns of runs.csv. A run that failed may have None for x, u and the measures."""

    status: str
    message: str
    iterations: int
    theory: str
    reason: str
    route: str
    measure: float | None
    residual: float | None
    error: float | None
    error_inf: float | None
    objective: float | None
    seconds: float
    setup_seconds: float
    unknowns: int
    forward_evaluations: int
    resolvent_evaluations: int
    linear_applications: int
    function_values: int
    inner_iterations: int
    optimum_source: str = dataclasses.field(repr=False)
    solution_source: str = dataclasses.field(repr=False)
    bound_source: str = dataclasses.field(repr=False)
    #: The defaults that the method derived, and the values of its formulas.
    derived: dict[str, Any] = dataclasses.field(repr=False)
    x: Vector | None = dataclasses.field(repr=False)
    u: Vector | None = dataclasses.field(repr=False)
    _columns: dict[str, Vector] = dataclasses.field(repr=False)
    #: What ended a run that failed, with its traceback.
    exception: BaseException | None = dataclasses.field(default=None, repr=False)

    @property
    def oracle_calls(self) -> int:
        return self.forward_evaluations + self.resolvent_evaluations + self.linear_applications + self.function_values

    @property
    def trace(self) -> "pd.DataFrame":
        """The columns iteration, oracle_calls and seconds, and one for the stop and each recorded measure."""
        import pandas as pd

        return pd.DataFrame(self._columns).astype({"iteration": int, "oracle_calls": int})


def _exception_of(message: str, caught: Sequence[BaseException]) -> BaseException:
    """Not all that the harness catches ends the run, and not all that ends it is raised in Python."""
    for error in reversed(caught):
        if _places.cause_of(error) in message or (isinstance(error, MemoryError) and message == "out of memory"):
            return error
    return _core.Failure(message)


def solve(
    problem: str | Problem | Callable[..., Problem],
    algorithm: str | Callable[..., Any],
    /,
    *,
    measure: str = "residual",
    tolerance: float = 1e-6,
    relative: bool = False,
    max_iterations: int = 100_000,
    max_seconds: float = 600,
    route: str | None = None,
    record: str | Sequence[str] = (),
    **settings: Any,
) -> Run:
    """One run in this process, with no store. Raises InputError for bad input; any other fault is its `status`.

    The other keywords are parameters of the problem or the method. Where both have one, or it is named like a
    keyword above, write **{"problem.seed": 2}.
    """
    entries, names = _entries.visible(), []
    for kind, given in [("problem", problem), ("algorithm", algorithm)]:
        if isinstance(given, str):
            names.append(given)
            continue
        is_instance = isinstance(given, Problem) and kind == "problem"
        entry = ProblemEntry(lambda: problem, "given", "", []) if is_instance else _entries.entry_of(given, kind)
        entries[entry.key] = entry
        names.append(entry.name)
    stop = {"measure": measure, "tolerance": tolerance, "max_iterations": max_iterations, "max_seconds": max_seconds}
    recorded = [record] if isinstance(record, str) or not isinstance(record, Iterable) else list(record)
    if not all(isinstance(name, str) for name in [*recorded, route or ""]):
        raise _core.InputError("record and route take names; a function becomes a measure in a method or a Problem")
    settings = {name: value for name, value in settings.items() if value is not None}
    with _threads.limited(), _places.noting() as caught:
        rule = plain("stop", stop | {"relative": bool(relative)})
        result = _core.solve(CallersScope(entries), names[0], names[1], settings, plain, rule, route or "", recorded)
    if untrue := result["message"].partition(_core.spot_check_finds)[2]:
        warnings.warn(f"the problem is not as it is stated: {untrue}", RuntimeWarning, stacklevel=2)
    exception = _exception_of(result["message"], caught) if result["status"] == "failed" else None
    return Run(_columns=result.pop("trace"), exception=exception, **result)


def _name_in_grid(loader: Loader, kind: str, given: object) -> str:
    if isinstance(given, str):
        loader.named.add((kind, given))
        return given
    entry = _entries.entry_of(given, kind)
    if fault := _entries.ambiguity(entry, loader.chosen.setdefault(entry.key, entry)):
        raise _core.InputError(fault)
    return entry.name


def _opened(grid: PathLike | Mapping[str, Any], name: str) -> tuple[Loader, str, dict[str, Any] | None, str]:
    """The loader of its entries and its file; and for a dict, its values and the text that reports show."""
    if _entries.is_loading():
        raise RuntimeError(
            'a file that is loaded must not run a grid itself; put that under `if __name__ == "__main__":`'
        )
    loader = Loader()
    if not isinstance(grid, Mapping):
        return loader, os.fspath(grid), None, ""
    if Path(name).name != name:
        raise _core.InputError(f"name is that of a folder in results/, so it cannot be {name!r}")
    namers = {kind: functools.partial(_name_in_grid, loader, kind) for kind in ("problem", "algorithm")}
    document = {key: plain(key, value, namers.get(key)) for key, value in grid.items() if value is not None}
    return loader, f"{name}.toml", document, tomli_w.dumps(document)


def run(
    grid: PathLike | Mapping[str, Any],
    out: PathLike = ".",
    *,
    name: str = "grid",
    jobs: int | None = None,
    fresh: bool = False,
) -> "pd.DataFrame":
    """What `splitbench run` does; returns runs.csv. Raises InputError for bad input.

    Args:
        grid: A TOML file, or a dict with the same keys, whose paths start in the working folder. In a dict, a
            declared function may stand for its name.
        out: Where results/ and plots/ go.
        name: Of a dict's folders there.
        jobs: Worker processes; by default one for each core.
        fresh: Forget the stored runs first.
    """
    with _threads.limited():
        columns = _core.run(
            *_opened(grid, name), os.fspath(out), None if jobs is None else plain("jobs", jobs), bool(fresh)
        )
    return table_of(columns)


def report(grid: PathLike | Mapping[str, Any], out: PathLike = ".", *, name: str = "grid") -> None:
    """What `splitbench report` does: writes the tables and figures again from the stored runs."""
    with _threads.limited():
        _core.report(*_opened(grid, name), os.fspath(out))


def _folder(grid: PathLike, out: PathLike, kind: str) -> Path:
    return Path(out, kind, Path(grid).name.removesuffix(".toml"))


def traces(grid: PathLike = "grid", out: PathLike = ".") -> "pd.DataFrame":
    """traces.csv of a grid with [record] that has run. Its column `run` counts the rows of runs.csv from 1."""
    import pandas as pd

    path = _folder(grid, out, "results") / "traces.csv"
    if not path.exists():
        raise _core.InputError(f"{path.parent} has no traces: give the grid a [record] table, and run it")
    exact: dict[str, Any] = {"float_precision": "round_trip"} if pd.__version__ < "3.1" else {}
    table: pd.DataFrame = pd.read_csv(path, low_memory=False, **exact)
    return table


@dataclasses.dataclass(frozen=True)
class Figure:
    """A figure's SVG file, which a notebook shows. The PDF, PNG and LaTeX files lie beside it."""

    path: Path

    def _repr_svg_(self) -> str:
        return self.path.read_text(encoding="utf-8")

    def _repr_png_(self) -> bytes:
        return self.path.with_suffix(".png").read_bytes()


def figures(grid: PathLike = "grid", out: PathLike = ".") -> dict[str, Figure]:
    """The figures of a grid that has run, by their names."""
    return {path.stem: Figure(path) for path in sorted(_folder(grid, out, "plots").rglob("*.svg"))}
