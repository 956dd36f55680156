"""How a worker gets a grid's entries: by a fork where that is safe, and else in a new interpreter."""

import contextlib
import faulthandler
import functools
import io
import marshal
import os
import pickle
import signal
import sys
import types
from collections.abc import Callable
from typing import Any

from . import _core, _libraries, _threads
from ._entries import Entry
from ._loading import LoadedFile, entered
from ._places import cause_of, is_users_module
from ._reach import CACHED_FUNCTION, Reach
from ._readings import CHANGED
from ._scope import Scope, load_in_order

# By the program's name the package knows, as it is imported, that the process is its own.
_START = """import signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.argv[0], sys.path[:] = "splitbench", {path!r}
from splitbench._workers import serve
serve()"""


def _cached_again(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


def _pickled(entries: list[Entry]) -> bytes:
    """With the user's modules as they are in memory, which may not be as they are on disk."""
    import cloudpickle

    class Pickler(cloudpickle.CloudPickler):  # type: ignore[misc]
        def reducer_override(self, thing: Any) -> Any:
            if isinstance(thing, CACHED_FUNCTION) and is_users_module(sys.modules.get(thing.__module__)):
                return _cached_again, (thing.__wrapped__, thing.cache_parameters())
            if isinstance(thing, types.CodeType):  # cloudpickle would drop the name of its file
                return marshal.loads, (marshal.dumps(thing),)
            return super().reducer_override(thing)

    with entered(None), contextlib.ExitStack() as undo, io.BytesIO() as stream:
        late_imports = Reach([entry.contents for entry in entries], only_state=True).late_imports
        for name, module in list(sys.modules.items()):
            is_source = name == getattr(module, "__name__", "") and str(getattr(module, "__file__", "")).endswith(".py")
            if is_source and is_users_module(module) and name not in cloudpickle.list_registry_pickle_by_value():
                cloudpickle.register_pickle_by_value(module)
                undo.callback(cloudpickle.unregister_pickle_by_value, module)
        Pickler(stream).dump((entries, late_imports))
        return stream.getvalue()


def launch(scope: Scope, anew: bool) -> tuple[list[str], bytes] | None:
    """The command of a worker and its payload, or None if it is to be forked."""
    in_memory = [entry for entry in scope.used if not entry.home]
    if not _libraries.unforkable() and (not anew or in_memory):
        return None
    try:
        memory = (_libraries.settings(), _pickled(in_memory)) if in_memory else None
    except Exception as error:
        if not anew:
            sys.stderr.write(
                f"warning: the workers are forked, and hang if they call {' or '.join(_libraries.unforkable())}, as a "
                f"new process cannot be sent the entries ({cause_of(error)}). Put them in a file that the grid loads\n"
            )
        return None
    files = [(file.path, file.sources, file.read) for file in scope.files]
    payload = pickle.dumps((files, memory, [entry.key for entry in scope.used], scope.global_states))
    flags = ["-O"] * sys.flags.optimize + ["-B"] * sys.dont_write_bytecode
    return [sys.executable, *flags, "-c", _START.format(path=[*map(str, sys.path)])], payload


def _scope_from(payload: bytes) -> Scope:
    described, memory, used, global_states = pickle.loads(payload)
    in_memory: list[Entry] = []
    if memory:
        _libraries.apply(memory[0])  # first, or JAX would round its arrays to single precision
        in_memory, late_imports = pickle.loads(memory[1])
        sys.modules.update(late_imports)
    files = [LoadedFile(path, sources) for path, sources, _ in described]
    scope = Scope(files, load_in_order(files) | {entry.key: entry for entry in in_memory}, global_states)
    for file, (_, _, read) in zip(files, described, strict=True):
        for path in file.read.keys() & read.keys():
            if file.read[path] != read[path] and CHANGED not in (file.read[path], read[path]):
                raise _core.Failure(f"{path} changed while the grid was running; run the command again")
    for key in used:
        scope.first_states(scope.entries[key])
    return scope


def serve() -> None:
    parent, socket, pulse, last_words = map(int, sys.argv[1:])
    del sys.argv[1:]
    _core.serve(parent, socket, pulse, last_words, _scope_from)


class _ToParent(io.RawIOBase):
    def __init__(self, write: Callable[[bool, bytes], None], descriptor: int) -> None:
        self._write, self._descriptor, self._process = write, descriptor, os.getpid()

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._descriptor

    def write(self, data: Any) -> int:
        if os.getpid() != self._process:  # a child of the worker's would garble its messages
            return os.write(self._descriptor, data)
        self._write(self._descriptor == 2, bytes(data))
        return len(data)


def become_worker(scope: Scope, last_words: int, write: Callable[[bool, bytes], None]) -> None:
    _threads.limit_for_good()
    if last_words >= 0:
        faulthandler.enable(last_words, all_threads=False)
        faulthandler.register(signal.SIGUSR1, last_words, all_threads=False)
    # The parent prints for it, as a notebook's streams need threads that a worker has not.
    sys.stdout, sys.stderr = (
        io.TextIOWrapper(io.BufferedWriter(_ToParent(write, each)), "utf-8", "backslashreplace", line_buffering=True)
        for each in (1, 2)
    )
    scope.become_worker()
