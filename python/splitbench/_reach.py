"""All that an object leads to in memory: values, and the user's functions with the names that they use."""

import contextlib
import copyreg
import functools
import gc
import hashlib
import importlib
import importlib.util
import logging
import os
import pickle
import sys
import threading
import types
import weakref
from collections.abc import Collection, Iterable, Iterator
from typing import Any

import numpy as np

from . import _core
from ._bytecode import usage_of
from ._generators import is_generator, is_global
from ._made import Made
from ._places import is_users, is_users_module

#: Of a function that is declared as an entry.
ENTRY_ATTRIBUTE = "_splitbench_entry"
CACHED_FUNCTION = type(functools.cache(abs))

_SCALARS = (type(None), bool, int, float, complex, str, bytes, types.EllipsisType)
_WITHOUT_DATA = (type(threading.Lock()), type(threading.RLock()), logging.Logger)
_NOT_CONTENTS = {
    *("__doc__", "__module__", "__firstlineno__", "__static_attributes__", "__dict__", "__weakref__", "__slotnames__"),
    *("__annotations__", "__annotate_func__", "__annotations_cache__", "_abc_impl", ENTRY_ATTRIBUTE),
}
#: Their compiled functions depend on nothing but the function that they wrap, and a few options.
_COMPILERS = ("jax", "jaxlib", "numba")


class Reach:
    """Its digest changes with whatever it can see; `opaque` names what it cannot see into.

    Args:
        known_files: Their code is accounted for otherwise, so their functions count by name.
        only_state: Leaves out what cannot change while a process lives.
    """

    def __init__(self, thing: object, known_files: Collection[str] = (), *, only_state: bool = False) -> None:
        #: Their states are not in the digest.
        self.generators: list[object] = []
        self.opaque: list[str] = []
        #: Whether something opaque is used up as it is used.
        self.has_iterators = False
        #: The user's: functions by file and first line, and the modules that they import as they run.
        self.functions: set[tuple[str, int]] = set()
        self.late_imports: dict[str, types.ModuleType] = {}

        self._known_files, self._only_state = known_files, only_state
        self._hash = hashlib.sha256()
        self._seen: dict[object, tuple[int, object]] = {}  # keeps each alive, so that no id is used again
        try:
            self._add(thing)
        except RecursionError:
            self.opaque.append("an object that is nested too deeply")
        self.digest = self._hash.hexdigest()[:32]
        del self._seen

    def _write(self, *words: object) -> None:
        self._hash.update(ascii(words).encode())

    def _is_new(self, thing: object, key: object = None) -> bool:
        known = (id(thing), key) in self._seen
        self._write(self._seen.setdefault((id(thing), key), (len(self._seen), thing))[0])
        return not known

    def _add_all(self, things: Iterable[object]) -> None:
        for thing in things:
            self._add(thing)
        self._write("end")

    def _add(self, thing: Any) -> None:
        if type(thing) in _SCALARS:
            self._write(thing if type(thing) is not int else hex(thing))
        elif type(thing) is tuple:
            self._add_all(("tuple", *thing))
        elif isinstance(thing, types.ModuleType):
            self._add_module(thing)
        elif self._is_new(thing):
            self._write(type(thing).__name__)
            self._add_contents(thing)

    def _add_contents(self, thing: Any) -> None:
        if type(thing) is list:
            self._add_all(thing)
        elif type(thing) in (dict, types.MappingProxyType):
            self._add_all(list(thing.items()))
        elif type(thing) in (set, frozenset):
            self._add_all(sorted(thing, key=lambda member: Reach(member, self._known_files).digest))
        elif type(thing) is np.ndarray and not thing.dtype.hasobject:
            self._add_array(thing)
        elif isinstance(thing, getattr(sys.modules.get("torch"), "Tensor", ())) and not thing.is_sparse:
            self._add_tensor(thing)
        elif isinstance(thing, types.FunctionType):
            self._add_function(thing)
        elif isinstance(thing, types.CodeType):
            self._add_code(thing, None)
        elif isinstance(thing, type):
            self._add_class(thing)
        elif isinstance(thing, Made):
            self._add(thing.functions if self._only_state else thing.recipe)
        elif is_generator(thing):
            self._add_generator(thing)
        elif not isinstance(thing, _WITHOUT_DATA) and all(thing is not each for each in (sys.stdout, sys.stderr)):
            self._add_all(self._parts_of(thing))

    def _add_array(self, array: Any) -> None:
        is_transposed = array.flags.f_contiguous and not array.flags.c_contiguous
        memory = np.ascontiguousarray(array.T if is_transposed else array).reshape(-1).view(np.uint8)
        self._write(array.dtype.descr, array.shape, is_transposed, _core.digest(memory))

    def _add_tensor(self, tensor: Any) -> None:
        """Its pickle holds its address."""
        try:
            self._add_all([str(tensor.dtype), tensor.requires_grad, tensor.detach().cpu().numpy()])
        except (TypeError, RuntimeError):
            self.opaque.append(f"a tensor of {tensor.dtype}")

    def _add_generator(self, generator: Any) -> None:
        if not is_global(generator):
            self.generators.append(generator)
            self._add(getattr(generator, "_seed_seq", None))  # from which others may be spawned

    def _parts_of(self, thing: Any) -> list[object]:
        """Mostly as pickle would see them."""
        if isinstance(thing, property):
            return [thing.fget, thing.fset]
        if isinstance(thing, classmethod | staticmethod):
            return [thing.__func__]
        if isinstance(thing, types.MethodType):
            return [thing.__func__, thing.__self__]
        if isinstance(thing, weakref.ref):
            return [thing()]
        if isinstance(thing, np.random.Generator):
            return [thing.bit_generator]
        if isinstance(thing, CACHED_FUNCTION):
            return self._parts_of_cache(thing)
        if str(type(thing).__module__).partition(".")[0] in _COMPILERS and hasattr(thing, "__wrapped__"):
            return [thing.__wrapped__, getattr(thing, "targetoptions", None)]
        try:
            reduce = copyreg.dispatch_table.get(type(thing))
            reduced = reduce(thing) if reduce else thing.__reduce_ex__(4)
            if isinstance(reduced, str) or isinstance(thing, np.ufunc):
                pickle.loads(pickle.dumps(thing))  # a name says all only if it leads to the object
                return [reduced]
            return [*reduced[:3], *(list(rest or ()) for rest in reduced[3:5])]
        except Exception:
            self.opaque.append(f"an object of the type {type(thing).__name__}")
            self.has_iterators |= isinstance(thing, Iterator) and not hasattr(thing, "write")
            # A Python generator shows its variables, among which may be a random one.
            inside = gc.get_referents(thing) if isinstance(thing, types.GeneratorType) else []
            return [
                getattr(thing, "__dict__", None),
                *(each for each in inside if isinstance(each, np.random.Generator)),
            ]

    def _parts_of_cache(self, cached: Any) -> list[object]:
        """What it has kept may be older than the names that its function uses."""
        if not is_users_module(sys.modules.get(cached.__module__)):
            return [cached.__wrapped__]
        own = [cached.__wrapped__, vars(cached)]
        kept = [each for each in gc.get_referents(cached) if not isinstance(each, type) and type(each) is not object]
        kept = [each for each in kept if all(each is not other for other in own)]
        is_bounded = cached.cache_parameters()["maxsize"] is not None  # its table then holds links, not results
        return [cached.__wrapped__, *(each for each in kept if not (is_bounded and _holds_links(each)))]

    def _add_class(self, kind: type) -> None:
        self._write(kind.__qualname__)
        if is_users_module(sys.modules.get(kind.__module__)):
            self._add_all([kind.__bases__, *(item for item in vars(kind).items() if item[0] not in _NOT_CONTENTS)])

    def _add_code(self, code: types.CodeType, docstring: str | None) -> None:
        if self._only_state or code.co_filename in self._known_files:
            return
        self._write(code.co_code, code.co_names, code.co_varnames, code.co_freevars)
        self._write(getattr(code, "co_exceptiontable", 0))
        self._add_all(None if constant is docstring else constant for constant in code.co_consts)

    def _add_function(self, function: types.FunctionType) -> None:
        code = function.__code__
        self._write(function.__qualname__)
        if not is_users(code.co_filename):
            self._write(function.__globals__.get("__name__"), code.co_name)
            home = sys.modules.get(function.__module__)
            if not is_users_module(home) and getattr(home, function.__qualname__, None) is function:
                return
        cells = []
        for cell in function.__closure__ or ():
            with contextlib.suppress(ValueError):  # not yet set
                cells.append(cell.cell_contents)
        attributes = [item for item in vars(function).items() if item[0] not in _NOT_CONTENTS]
        self._add_all([function.__defaults__, function.__kwdefaults__, *cells, *attributes])
        if is_users(code.co_filename):
            self.functions.add((code.co_filename, code.co_firstlineno))
            self._add_code(code, function.__doc__)
            self._add_what_is_named(function)

    def _add_what_is_named(self, function: types.FunctionType) -> None:
        usage, space = usage_of(function.__code__), function.__globals__
        if usage.global_variables.keys() & {"globals", "eval", "exec"}:
            self._add_space(space, None)
        for name in sorted(usage.global_variables.keys() & space.keys()):
            self._write(name)
            asked = usage.global_variables[name]
            if isinstance(space[name], types.ModuleType) and asked.isdisjoint({None, "__dict__"}):
                self._add_module(space[name], frozenset(map(str, asked)))
            elif name != "__file__":  # a project may move
                self._add(space[name])
        for name in usage.imports:
            self._add_import(name, space.get("__package__"), usage.words)
        if usage.words & {"import_module", "__import__"} or usage.words >= {"sys", "modules"}:
            self.opaque.append("a module that it imports by a computed name")
        if usage.words & {"environ", "getenv"}:
            self._write([(word, os.environ[word]) for word in sorted(usage.words & os.environ.keys())])

    def _add_space(self, space: dict[str, Any], names: frozenset[str] | None) -> None:
        for name in sorted(space.keys() & names if names else (key for key in space if key[:2] != "__")):
            self._add((name, space[name]))

    def _add_module(self, module: types.ModuleType, names: frozenset[str] | None = None) -> None:
        """Without `names`, any may be asked of it."""
        self._write(module.__name__)
        file = getattr(module, "__file__", None) or ""
        if not is_users_module(module) or not self._is_new(module, names):
            return
        if file.endswith(".so"):
            self._write(self._only_state or _core.digest_file(file))
        else:
            self._add_space(vars(module), names if names and names <= vars(module).keys() else None)

    def _add_import(self, name: str, package: str | None, words: frozenset[str]) -> None:
        """Of an import within a function, which is done now if it is of the user's code."""
        for full_name in filter(None, [name, package and f"{package}.{name}".rstrip(".")]):
            with contextlib.suppress(Exception):  # the run will say so
                top = full_name.partition(".")[0]
                if is_users_module(sys.modules[top]) if top in sys.modules else _would_be_users(top):
                    __import__(full_name, fromlist=sorted(filter(str.isidentifier, words)))
                    self.late_imports |= {each: sys.modules[each] for each in (top, full_name)}
                    self._add_module(sys.modules[top])


def _would_be_users(name: str) -> bool:
    spec = importlib.util.find_spec(name)
    if spec is None:
        return False
    return any(map(is_users, [spec.origin or ""] if spec.has_location else spec.submodule_search_locations or []))


def _holds_links(thing: object) -> bool:
    return type(thing) is dict and any(type(each).__name__ == "_lru_list_elem" for each in thing.values())
