"""The files that the user's code reads."""

import contextlib
import functools
import os
import sys
import types
from collections.abc import Iterator
from typing import Any

from . import _core
from ._places import is_ours, is_users

ABSENT, CHANGED = "absent", "changed"
_OF_THE_SYSTEM = ("/proc/", "/sys/", "/dev/", "/etc/", "/lib/", "/usr/lib/", "/usr/lib64/", f"{sys.base_prefix}/lib/")


def digest_of_file(path: str) -> str:
    try:
        return _core.digest_file(path)
    except (_core.InputError, TypeError):
        return ABSENT


def _stamp_of(path: str) -> object:
    with contextlib.suppress(OSError):
        status = os.stat(path)
        return status.st_ino, status.st_size, status.st_ctime_ns
    return None


class Readings:
    """Of files that are opened through Python. A compiled library's own are not seen."""

    def __init__(self) -> None:
        self._known: set[str] = set()
        self._new: dict[str, object] = {}

    def note(self, path: str, *, is_overwritten: bool = False) -> None:
        if path not in self._known and not is_overwritten and not os.path.isdir(path):
            self._new[path] = _stamp_of(path)
        self._known.add(path)

    def take(self) -> dict[str, str]:
        """The digests of those since the last call, by their paths as they were opened."""
        new, self._new = self._new, {}
        return {path: digest_of_file(path) if _stamp_of(path) == stamp else CHANGED for path, stamp in new.items()}


_listeners: list[Readings] = []


def _is_for_user(frame: types.FrameType | None) -> bool:
    """Not for an import, a traceback or this package."""
    while frame is not None:
        file = frame.f_code.co_filename
        if file.startswith("<frozen importlib") or file.endswith("linecache.py") or is_ours(file):
            return False
        if is_users(file):
            break
        frame = frame.f_back
    return True


def _hear(event: str, arguments: tuple[Any, ...]) -> None:
    if (
        not _listeners
        or event not in ("open", "ctypes.dlopen")
        or not isinstance(arguments[0], str | bytes | os.PathLike)
    ):
        return
    path = os.fsdecode(arguments[0])
    whole = os.path.abspath(path)
    if whole.startswith(_OF_THE_SYSTEM) or "__pycache__" in whole or not is_users(whole):
        return
    if _is_for_user(sys._getframe(1)):
        writes = event == "open" and arguments[2] & (os.O_WRONLY | os.O_TRUNC | os.O_EXCL)
        _listeners[-1].note(path, is_overwritten=bool(writes))


@functools.cache
def _start_hearing() -> None:
    sys.addaudithook(_hear)  # for good, so only once it is needed


def listen(readings: Readings) -> None:
    _start_hearing()
    _listeners.append(readings)


@contextlib.contextmanager
def heard() -> Iterator[Readings]:
    listen(readings := Readings())
    try:
        yield readings
    finally:
        _listeners.remove(readings)
