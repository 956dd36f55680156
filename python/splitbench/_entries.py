"""What algorithms and problems share as entries, and which of them are declared."""

import contextlib
import dataclasses
import inspect
import os
import re
import threading
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar

from . import _core
from ._parameters import Parameter
from ._reach import ENTRY_ATTRIBUTE

if TYPE_CHECKING:
    from ._loading import LoadedFile

#: The kind and the name.
Key = tuple[str, str]


@dataclasses.dataclass(eq=False)
class Entry:
    kind: ClassVar[str]

    function: Callable[..., Any]
    name: str
    citation: str
    parameters: list[Parameter]

    def __post_init__(self) -> None:
        #: None for one that the interpreter itself has declared.
        self.home: LoadedFile | None = present_file()
        self.name = self.name or self.function.__name__.strip("_").replace("_", "-")
        if not re.fullmatch(r"\w[\w.-]*", self.name):
            raise ValueError(f"{self.name!r} is no name for a grid: use letters, digits and hyphens")

    @property
    def key(self) -> Key:
        return self.kind, self.name

    @property
    def contents(self) -> dict[str, object]:
        """What its results can depend on."""
        return {name: value for name, value in vars(self).items() if name not in ("citation", "home")}

    @property
    def file(self) -> str:
        return str(inspect.unwrap(self.function).__code__.co_filename)

    @property
    def line(self) -> int:
        return int(inspect.unwrap(self.function).__code__.co_firstlineno)

    @property
    def source(self) -> str:
        return f"{self.file} (the {self.kind} {self.name})"

    @property
    def summary(self) -> str:
        first = (inspect.getdoc(self.function) or "").split("\n\n")[0]
        return " ".join(first.split()).removesuffix(".") or f"From {os.path.basename(self.file)}"

    def arguments_for(self, settings: dict[str, object]) -> dict[str, object]:
        return {each.name: each.argument_for(settings[each.name]) for each in self.parameters}


#: What the interpreter itself has declared. A name means the latest.
_declared: dict[Key, Entry] = {}
#: `file` is the loaded file whose code the thread is in, and `is_loading` whether that is still being loaded.
thread = threading.local()


def present_file() -> "LoadedFile | None":
    return getattr(thread, "file", None)


def is_loading() -> bool:
    return getattr(thread, "is_loading", False)


@contextlib.contextmanager
def loading() -> Iterator[None]:
    thread.is_loading = True
    try:
        yield
    finally:
        thread.is_loading = False


def visible() -> dict[Key, Entry]:
    """Those that a name can mean here."""
    file = present_file()
    return _declared | (file.entries if file else {})


def clash(entry: Entry, first: Entry) -> str:
    """Among the files of one grid, a name is declared once."""
    if (first.file, first.line) == (entry.file, entry.line):
        return ""
    return f'the {entry.kind} "{entry.name}" is declared twice: here, and at {first.file}:{first.line}'


def ambiguity(entry: Entry, other: Entry | None) -> str:
    """In one grid, a name has one meaning."""
    if other is entry or other is None:
        return ""
    return (
        f'the grid has two {entry.kind}s named "{entry.name}", from {entry.file}:{entry.line} and from '
        f"{other.file}:{other.line}; declare one with name=..."
    )


def enter(entry: Entry) -> None:
    _core.check_declaration(entry)
    table = entry.home.entries if entry.home else _declared
    if is_loading() and (fault := clash(entry, table.get(entry.key, entry))):
        raise ValueError(fault)
    table[entry.key] = entry
    with contextlib.suppress(AttributeError):  # of a bound method, which is then found in the table
        setattr(entry.function, ENTRY_ATTRIBUTE, entry)


def entry_of(function: object, kind: str) -> Entry:
    """As it was declared, even if its name has been taken over since."""
    for entry in [getattr(function, ENTRY_ATTRIBUTE, None), *reversed(visible().values())]:
        if isinstance(entry, Entry) and entry.function == function and entry.kind == kind:
            return entry
    raise TypeError(f"{function!r} is no {kind}: give its name, or a function that is declared with @splitbench.{kind}")
