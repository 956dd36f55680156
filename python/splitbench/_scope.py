"""The entries that one grid or one call can name; harness/run/interpreter.hpp has what the harness asks of them."""

import dataclasses
import functools
import os
import sys
import types
import uuid
from collections.abc import Mapping, Sequence
from pathlib import Path

from . import _core, _entries, _generators, _libraries, _threads
from ._algorithms import Algorithm
from ._entries import Entry, Key
from ._generators import States
from ._inputs import Inputs
from ._loading import LoadedFile, activate, entered
from ._places import cause_of, last_frame
from ._problems import ProblemEntry
from ._reach import Reach
from ._stepping import Running
from ._syntax import digest_of_syntax


class CallersScope:
    """For `solve`: the entries are called as the caller would call them, and the problem once."""

    keeps_state = False

    def __init__(self, entries: Mapping[Key, Entry]) -> None:
        self.entries = entries
        self._built: tuple[object, types.SimpleNamespace] | None = None

    def build(self, problem: ProblemEntry, settings: dict[str, object]) -> types.SimpleNamespace:
        if self._built is None or self._built[0] != (problem, settings):
            self._built = (problem, settings), problem.build(settings)
        return self._built[1]

    def start(self, algorithm: Algorithm, operands: tuple[object, ...], settings: dict[str, object]) -> Running:
        return algorithm.start(operands, settings)


@dataclasses.dataclass
class _Instance:
    problem: Entry
    #: The user's, within it.
    functions: list[object]
    #: As its building left them, and those that this has moved.
    states: States
    moved: States


@functools.cache
def _package_digest() -> str:
    return _core.digest(b"".join(file.read_bytes() for file in sorted(Path(__file__).parent.glob("*.py"))))


class Scope:
    """For a grid: each run starts from the state that the entries had before any ran.

    Random generators are put back. A worker in which anything else has changed gives way to a new one.
    """

    keeps_state = True

    def __init__(self, files: list[LoadedFile], entries: Mapping[Key, Entry], global_states: States) -> None:
        self.files, self.entries, self.global_states = files, entries, global_states
        #: The entries that the grid uses, with their generators as they are at first.
        self.used: dict[Entry, States] = {}
        self.inputs = Inputs(files, global_states)
        self._is_worker = False
        self._built: _Instance | None = None
        self._held: _Instance | None = None
        self._drawn_from: list[object] = []  # the generators of the present run
        # In a worker: what the last run could change and its digest then, and what the last building changed.
        self._watched: list[tuple[LoadedFile | None, object]] = []
        self._before_run: list[object] = []
        self._building_changed_state = False

    def first_states(self, entry: Entry) -> States:
        if entry not in self.used:
            with entered(entry.home):
                own = _generators.states_of(Reach(entry.contents, only_state=True).generators)
            self.used[entry] = own | (entry.home.states if entry.home else self.global_states)
        return self.used[entry]

    def fingerprint(self, kind: str, name: str) -> str:
        entry = self.entries[kind, name]
        # A file without entries is loaded for what it sets up.
        files = [file for file in self.files if file is entry.home or not file.entries]
        sources = {path: source for file in files for path, source in file.sources.items()}
        with entered(entry.home):
            reach = Reach(entry.contents, sources)
        others = {(other.file, other.line) for file in files for other in file.entries.values()} - reach.functions
        # PyTorch seeds its own at random, and the interpreter's count only for runs that draw from them.
        states = [state for key, state in self.first_states(entry).items() if not isinstance(key, str)]
        states += [entry.home.states[key] for key in ("numpy.random", "random")] if entry.home else []
        read = [digest for file in files for digest in file.read.values()]
        parts = [
            _package_digest(),
            reach.digest,
            digest_of_syntax(sources, others),
            read,
            states,
            _libraries.precision(),
        ]
        if reach.opaque and not entry.home:
            sys.stderr.write(
                f"warning: the runs of {name} are repeated every time, as no change can be seen in {reach.opaque[0]}. "
                f"Make that within {entry.function.__name__}, or put both in a file that the grid loads\n"
            )
            parts.append(uuid.uuid4().hex)
        return Reach(parts).digest

    def build(self, problem: ProblemEntry, settings: dict[str, object]) -> types.SimpleNamespace:
        """Leaves the generators as it found them."""
        self._built = None
        first = self.first_states(problem)
        watched = [(problem.home, problem.contents)]
        before = self._state_of(watched)
        try:
            with entered(problem.home), _generators.starting_from(first):
                parts = problem.build(settings)
                states = _generators.states_of([*first, *Reach(parts.functions, only_state=True).generators])
                self._built = _Instance(problem, parts.functions, states, _generators.moved_since(first))
            return parts
        finally:
            self._building_changed_state |= self._state_of(watched) != before
            _threads.limit_newcomers()

    def start(self, algorithm: Algorithm, operands: tuple[object, ...], settings: dict[str, object]) -> Running:
        activate(algorithm.home)
        return algorithm.start(operands, settings)

    def hold_instance(self) -> None:
        self._held, self._built = self._built, None

    def rewind(self, problem: str, algorithm: str) -> None:
        held = self._held if self._held and self._held.problem is self.entries.get(("problem", problem)) else None
        method = self.entries.get(("algorithm", algorithm))
        # A generator that both use goes on from where the problem left it, as it would in a script.
        states = (held.states if held else {}) | (self.first_states(method) if method else {})
        _generators.restore(states | (held.moved if held else {}))
        self._drawn_from = list(states)
        self._watched = [(method.home, method.contents)] if method else []
        self._watched += [(held.problem.home, (held.problem.contents, held.functions))] if held else []
        self._before_run = self._state_of(self._watched)
        in_memory = any(entry and not entry.home for entry in (method, held and held.problem))
        self.inputs.begin_run(held.moved if held else {}, in_memory=in_memory)

    def present_states(self) -> States:
        return _generators.states_of(self._drawn_from)

    def take_back(self, states: States) -> bool:
        moved = _generators.moved_since(states)
        _generators.restore({key: states[key] for key in moved.keys() & states.keys()})
        return bool(moved)

    def is_fit(self, on_held_instance: bool) -> bool:
        if self.inputs.has_new_modules or (self._building_changed_state and not on_held_instance):
            return False
        is_unchanged = self._state_of(self._watched) == self._before_run
        if not on_held_instance:  # so that two large instances are never held at once
            self._held, self._watched, self._before_run = None, [], []
        return is_unchanged

    def _state_of(self, watched: Sequence[tuple[LoadedFile | None, object]]) -> list[object]:
        """Equal for as long as nothing has changed. An iterator that cannot be seen into is taken to have moved."""
        found: list[object] = []
        for home, thing in watched if self._is_worker else []:
            with entered(home):
                reach = Reach(thing, only_state=True)
            found.append(object() if reach.has_iterators else reach.digest)
        return found

    def become_worker(self) -> None:
        self._is_worker = True
        self.inputs.watch()

    def news(self) -> str:
        return self.inputs.news()

    def facts_in(self, news: str) -> list[tuple[str, str]]:
        return self.inputs.facts_in(news)

    def changes_since(self, facts: list[tuple[str, str]]) -> tuple[str, list[str]]:
        return self.inputs.changes_since(facts)


def load_in_order(files: list[LoadedFile]) -> dict[Key, Entry]:
    """Their entries. Raises InputError."""
    entries: dict[Key, Entry] = {}
    states = _generators.seeded_with_zero()
    for file in files:
        try:
            file.load(states)
        except (Exception, SystemExit) as error:
            place = last_frame(error)
            raise _core.InputError(f"{f'{place[0]}:{place[1]}' if place else file.path}: {cause_of(error)}") from error
        finally:
            _threads.limit_newcomers()
        states = states if file.entries else file.states
        for key, entry in file.entries.items():
            if fault := _entries.clash(entry, entries.setdefault(key, entry)):
                raise _core.InputError(f"{entry.file}:{entry.line}: {fault}")
    return entries


@dataclasses.dataclass
class Loader:
    """Makes the scope of a grid. `chosen` are the entries that it gives as functions, and `named` by name."""

    chosen: dict[Key, Entry] = dataclasses.field(default_factory=dict)
    named: set[Key] = dataclasses.field(default_factory=set)

    def __call__(self, paths: list[str]) -> Scope | str:
        """Or what is wrong."""
        files = [LoadedFile(os.fspath(path)) for path in dict.fromkeys(paths)]
        try:
            entries = _entries.visible() | load_in_order(files)
        except _core.InputError as error:
            return str(error)
        for key in self.named & self.chosen.keys():
            if fault := _entries.ambiguity(self.chosen[key], entries.get(key)):
                return fault
        with entered(None):
            return Scope(files, entries | self.chosen, _generators.global_states())
