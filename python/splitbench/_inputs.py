"""What only running shows: the files, generators and packages that a grid's runs have used.

A worker watches for them, and its parent stores them as facts of the command. A later command compares.
"""

import json
import os
import sys

from . import _console, _core, _generators, _readings, _versions
from ._generators import States
from ._loading import LoadedFile, UsersFinder
from ._places import is_users_module

# The starts of the facts' names. A full path is kept from the project's folder, so that the project can move.
_RELATIVE_FILE, _PROJECT_FILE, _GENERATOR = "file ", "project file ", "generator "


class Inputs:
    def __init__(self, files: list[LoadedFile], global_states: States) -> None:
        self._files, self._global_states = files, global_states
        self._root = os.path.dirname(files[0].path) if files else os.getcwd()
        self._present: dict[str, str] = {}
        self._readings = _readings.Readings()
        self._modules: set[str] = set()
        self._sources: set[str] = set()
        self._at_start_of_run: States | None = None
        self._drawn_from: set[object] = set()
        #: Whether a run has imported code of the user's, whose state nobody has saved.
        self.has_new_modules = False

    def watch(self) -> None:
        _readings.listen(self._readings)
        sys.meta_path.insert(0, UsersFinder())
        self._sources = self._sources_among(set(sys.modules))

    def _sources_among(self, modules: set[str]) -> set[str]:
        found = (sys.modules.get(name) for name in modules)
        files = {getattr(each, "__file__", None) for each in found if each is not None and is_users_module(each)}
        return {*filter(None, files), *(path for file in self._files for path in file.sources)}

    def begin_run(self, moved_by_problem: States, *, in_memory: bool) -> None:
        """A loaded file has the global generators to itself, and other entries get the interpreter's."""
        self._at_start_of_run = _generators.states_of() if in_memory else None
        self._drawn_from = set(moved_by_problem) if in_memory else set()

    def news(self) -> str:
        _console.flush()
        modules = sys.modules.keys() - self._modules
        self._modules |= modules
        for source in self._sources_among(modules) - self._sources:
            self._sources.add(source)
            self._readings.note(source)
            self.has_new_modules = True
        facts = {self._name_of(path): digest for path, digest in self._readings.take().items()}
        if self._at_start_of_run is not None:
            drawn_from = self._drawn_from | _generators.moved_since(self._at_start_of_run).keys()
            names = [f"{_GENERATOR}{name}" for name in drawn_from & self._global_states.keys()]
            facts |= {name: self._value_of(name) for name in names if name not in self._present}
        return json.dumps([facts, _versions.packages_among(modules)]) if facts or modules else ""

    def facts_in(self, news: str) -> list[tuple[str, str]]:
        facts, packages = json.loads(news)
        return [*_versions.facts_of(packages), *facts.items()]

    def changes_since(self, facts: list[tuple[str, str]]) -> tuple[str, list[str]]:
        watched = (fact for fact in facts if fact[0].startswith((_RELATIVE_FILE, _PROJECT_FILE, _GENERATOR)))
        changed = next((f"the {name} changed" for name, then in watched if self._value_of(name) != then), "")
        return changed, list(_versions.differences_from(facts))

    def _name_of(self, path: str) -> str:
        name = _PROJECT_FILE + os.path.relpath(path, self._root) if os.path.isabs(path) else _RELATIVE_FILE + path
        return name.encode(errors="replace").decode()

    def _value_of(self, name: str) -> str:
        if name in self._present:
            return self._present[name]
        if name.startswith(_GENERATOR):
            return self._present.setdefault(name, _core.digest(self._global_states.get(name[len(_GENERATOR) :], b"")))
        in_project = os.path.normpath(os.path.join(self._root, name.removeprefix(_PROJECT_FILE)))
        path = in_project if name.startswith(_PROJECT_FILE) else name.removeprefix(_RELATIVE_FILE)
        return self._present.setdefault(name, _readings.digest_of_file(path))
