"""Which code is the user's, and where in it something went wrong."""

import collections
import contextlib
import functools
import os
import re
import sysconfig
import threading
import traceback
import types
from collections.abc import Iterator
from pathlib import Path

from . import _core

_OURS = tuple(
    os.path.realpath(folder) + os.sep for folder in (Path(__file__).resolve().parent, Path(_core.__file__).parent)
)
_PYTHONS = tuple(os.path.realpath(sysconfig.get_path(name)) + os.sep for name in ("stdlib", "platstdlib"))
_thread = threading.local()


@functools.lru_cache(maxsize=4096)
def is_ours(file: str) -> bool:
    return os.path.realpath(file).startswith(_OURS)


@functools.lru_cache(maxsize=65536)
def is_users(file: str) -> bool:
    """False for Python itself, this package, and whatever else is installed."""
    path = os.path.realpath(file)
    installed = not {"site-packages", "dist-packages"}.isdisjoint(path.split(os.sep))
    # Cython's frames name a source that was never installed.
    compiled = file.startswith("<frozen") or (file.endswith((".pyx", ".pxd", ".pxi")) and not os.path.exists(file))
    return not (installed or compiled or path.startswith(_OURS + _PYTHONS))


def is_users_module(module: object) -> bool:
    """A notebook's counts too; and so does None, for a loaded file's that is not known by its name just now."""
    space = getattr(module, "__dict__", {})
    place = space.get("__file__") or next(iter(space.get("__path__") or ()), None)
    return is_users(place) if isinstance(place, str) else module is None or space.get("__name__") == "__main__"


@contextlib.contextmanager
def noting() -> Iterator[collections.deque[BaseException]]:
    """The last few exceptions that the harness catches from the user's code on this thread."""
    before = getattr(_thread, "caught", None)
    _thread.caught = collections.deque(maxlen=4)
    try:
        yield _thread.caught
    finally:
        _thread.caught = before


def note(error: BaseException) -> None:
    if getattr(_thread, "caught", None) is not None:
        _thread.caught.append(error)


def last_frame(error: BaseException) -> tuple[str, int] | None:
    """The innermost file and line of the user's in a traceback."""
    if isinstance(error, SyntaxError) and error.filename and is_users(error.filename):
        return error.filename, error.lineno or 1
    frames = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    own = [frame for frame in reversed(frames) if is_users(frame[0])]
    own.sort(key=lambda frame: frame[0] == "<string>")  # which may be a dataclass's code
    return own[0] if own else None


def place_of(error: BaseException | None, owner: object) -> str:
    """As in "methods.py:12: ". The name alone, so that a stored message is the same from any folder."""
    place = last_frame(error) if error else None
    if place is None and isinstance(owner, types.GeneratorType):
        place = owner.gi_code.co_filename, owner.gi_frame.f_lineno if owner.gi_frame else owner.gi_code.co_firstlineno
    code = getattr(getattr(owner, "function", owner), "__code__", None)
    if place is None and code is not None and not is_ours(code.co_filename):
        place = code.co_filename, code.co_firstlineno
    return f"{os.path.basename(place[0])}:{place[1]}: " if place else ""


def cause_of(error: BaseException) -> str:
    """In one line."""
    text = error.msg if isinstance(error, SyntaxError) else " ".join(str(error).split())
    if not isinstance(error, _core.Failure | _core.InputError | _core.Unavailable):
        return f"{type(error).__name__}: {text}".removesuffix(": ")
    return re.sub(r"Oracle::(\w+) on (\w+)", r'\2 needs oracles=["\1", ...]', text)


def place_in(last_words: bytes) -> str:
    """As in ", at methods.py:12", from a traceback that faulthandler wrote."""
    frames = re.findall(r'File "(.*)", line (\d+) in', last_words.decode(errors="replace"))
    return next((f", at {os.path.basename(file)}:{line}" for file, line in frames if is_users(file)), "")
