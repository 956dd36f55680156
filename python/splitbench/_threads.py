"""One BLAS thread for each run, and an interpreter whose own NumPy keeps its threads.

OpenBLAS starts a thread for each core as it is loaded, unless a variable says otherwise. So this module loads the
libraries, and the package imports it first.
"""

import contextlib
import functools
import importlib
import os
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import threadpoolctl

_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
_lock = threading.RLock()
_calls = 0
#: What to set again after the last call, by library.
_threads_before: dict[str, tuple[Any, int]] = {}


@functools.lru_cache(maxsize=1)
def _libraries(modules: int) -> list[Any]:
    """Looking for them is slow, and only an import brings new ones."""
    return list(threadpoolctl.ThreadpoolController().lib_controllers)


def _limit_loaded() -> dict[str, tuple[Any, int]]:
    before = {}
    for library in _libraries(len(sys.modules)):
        # After a fork, setting any number starts all of OpenBLAS's threads again.
        if (threads := library.num_threads) not in (1, None):
            before[library.filepath] = library, threads
            library.set_num_threads(1)
    return before


def limit_for_good() -> None:
    """For a process that is splitbench's own, and for the libraries that it will load too."""
    os.environ.update(_ONE_THREAD)
    _limit_loaded()


def limit_newcomers() -> None:
    """Extends `limited` to the libraries that have been loaded since it began."""
    with _lock:
        if _calls:
            _threads_before.update(_limit_loaded() | _threads_before)


@contextlib.contextmanager
def limited() -> Iterator[None]:
    """Until the last thread has left it. Workers that are forked meanwhile inherit the limit."""
    global _calls
    try:
        with _lock:
            _calls += 1
            limit_newcomers()
        yield
    finally:
        with _lock:
            _calls -= 1
            while not _calls and _threads_before:
                library, threads = _threads_before.popitem()[1]
                library.set_num_threads(threads)


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()  # the thread that held it may not have come along


os.register_at_fork(after_in_child=_renew_lock)


def _is_command() -> bool:
    program, *arguments = sys.argv or [""]
    if program == "-m":  # Python is still looking for the module, which is the word before the arguments
        return sys.orig_argv[-len(arguments) - 1] in ("splitbench", "-msplitbench")
    return Path(program).name == "splitbench"


def _load_libraries() -> None:
    if _is_command():
        limit_for_good()
    importlib.import_module("numpy")  # with the threads that it would have without us
    before = os.environ.get("OPENBLAS_NUM_THREADS")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    try:
        importlib.import_module("._core", __package__)
    finally:
        del os.environ["OPENBLAS_NUM_THREADS"]
        if before is not None:
            os.environ["OPENBLAS_NUM_THREADS"] = before


_load_libraries()
