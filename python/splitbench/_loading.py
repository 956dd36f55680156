"""Files that a grid loads. Each has the user's modules that it imports to itself, and leaves none behind."""

import builtins
import contextlib
import importlib
import importlib.machinery
import importlib.util
import os
import sys
import threading
import types
from collections.abc import Iterator, Sequence
from typing import Any

from . import _entries, _generators, _readings, _threads
from ._places import is_users, is_users_module
from ._reach import Reach

_lock = threading.RLock()
_active: "LoadedFile | None" = None


class _FromSource(importlib.machinery.SourceFileLoader):
    """Python would take a cached copy for current after an edit within the same second."""

    def __init__(self, name: str, path: str, owner: "LoadedFile | None") -> None:
        super().__init__(name, path)
        self._owner = owner

    def exec_module(self, module: types.ModuleType) -> None:
        sources = self._owner.sources if self._owner else {}
        if self.path not in sources:
            sources[self.path] = self.get_data(self.path)
        if self._owner:
            vars(module)["__builtins__"] = self._owner.builtins
        exec(compile(sources[self.path], self.path, "exec", dont_inherit=True), vars(module))


class UsersFinder:
    """Finds what the other finders do, but has the user's modules compiled from their source."""

    def __init__(self, owner: "LoadedFile | None" = None) -> None:
        self._owner = owner

    def find_spec(self, name: str, path: Sequence[str] | None, target: types.ModuleType | None = None) -> Any:
        others = (each for each in sys.meta_path if hasattr(each, "find_spec") and not isinstance(each, UsersFinder))
        spec = next(filter(None, (each.find_spec(name, path, target) for each in others)), None)
        if spec is None:
            return None
        if type(spec.loader) is importlib.machinery.SourceFileLoader and is_users(spec.loader.path):
            spec.loader = _FromSource(name, spec.loader.path, self._owner)
        elif spec.origin is not None or not all(map(is_users, spec.submodule_search_locations or ())):
            return spec
        if self._owner:
            self._owner.modules[name] = None
        return spec


class LoadedFile:
    """`sources`, by path, are those of an earlier loading that this one is to repeat."""

    def __init__(self, path: str, sources: dict[str, bytes] | None = None) -> None:
        self.path = path
        self.sources = dict(sources or {})
        self.entries: dict[_entries.Key, _entries.Entry] = {}
        #: The digests of the other files that it read, and the global generators, as it was loaded.
        self.read: dict[str, str] = {}
        self.states: _generators.States = {}
        self.builtins = vars(builtins) | {"__import__": self._import}
        #: By name; up to date while another file is active.
        self.modules: dict[str, types.ModuleType | None] = {}

        folder = os.path.dirname(path)
        self._folders = [folder]
        self._neighbours = {name.removesuffix(".py") for name in os.listdir(folder)} - {"__main__"}
        self._finder = UsersFinder(self)
        self._hidden: dict[str, types.ModuleType] = {}
        self._outer_path: list[str] = []

    def load(self, states: _generators.States) -> None:
        """Runs the file, with the global generators in those states."""
        importlib.invalidate_caches()
        name = f"splitbench_loaded_{os.path.basename(self.path).removesuffix('.py')}"
        loader = _FromSource(name, self.path, self)
        spec = importlib.util.spec_from_file_location(name, self.path, loader=loader)
        assert spec is not None
        module = self.modules[name] = importlib.util.module_from_spec(spec)
        with entered(self), _generators.starting_from(states), _readings.heard() as readings, _entries.loading():
            loader.exec_module(module)
            for entry in list(self.entries.values()):
                Reach(entry.function, only_state=True)  # imports what its functions would, of the user's modules
            self.states = _generators.states_of()
        # A library looks for files of its own, but only the first time that it is used.
        self.read = {path: digest for path, digest in readings.take().items() if digest != _readings.ABSENT}

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> types.ModuleType:
        """A problem's functions and a method's may take turns, and each import from its own folder."""
        if _active is not self:
            activate(self)
        if name in sys.modules and getattr(sys.modules[name], "__dict__", {}).keys() >= set(fromlist or ()):
            return builtins.__import__(name, globals, locals, fromlist, level)
        states, users_modules, all_modules = _generators.states_of(), len(self.modules), len(sys.modules)
        module = builtins.__import__(name, globals, locals, fromlist, level)
        if len(self.modules) == users_modules:  # a library may draw as it is imported, which it is only once
            _generators.restore(states)
        if len(sys.modules) > all_modules:  # so that the file computes alike at its first loading and its next
            _threads.limit_newcomers()
        return module

    def _move_in(self) -> None:
        namesakes = {name for name in self._neighbours & sys.modules.keys() if is_users_module(sys.modules[name])}
        hidden = [name for name in list(sys.modules) if name.partition(".")[0] in namesakes] if namesakes else []
        self._hidden = {name: sys.modules.pop(name) for name in {*hidden, *(self.modules.keys() & sys.modules.keys())}}
        sys.modules.update({name: module for name, module in self.modules.items() if module is not None})
        self._outer_path = sys.path[:]
        sys.path[:0] = self._folders
        sys.meta_path.insert(0, self._finder)

    def _move_out(self) -> None:
        sys.meta_path.remove(self._finder)
        self._folders = list(
            dict.fromkeys([*(each for each in sys.path if each not in self._outer_path), *self._folders])
        )
        sys.path[:] = self._outer_path
        self.modules = {name: sys.modules.pop(name, None) for name in self.modules}
        sys.modules.update(self._hidden)


def activate(file: LoadedFile | None) -> None:
    """Imports see that file's modules from now on, and this thread its entries. None is the interpreter's own."""
    global _active
    _entries.thread.file = file
    if file is _active:
        return
    with _lock:
        if _active:
            _active._move_out()
        _active = file
        if file:
            file._move_in()


@contextlib.contextmanager
def entered(file: LoadedFile | None) -> Iterator[None]:
    """Active meanwhile. Other threads wait before they load, or touch the global generators."""
    with _lock:
        before = _entries.present_file()
        activate(file)
        try:
            yield
        finally:
            activate(before)


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()  # the thread that held it may not have come along


os.register_at_fork(after_in_child=_renew_lock)
