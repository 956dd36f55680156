"""What a function's instructions name, told alike for every version of Python."""

import dataclasses
import dis
import functools
import itertools
import re
import types
from collections.abc import Iterator


@dataclasses.dataclass(frozen=True)
class Usage:
    """Of a function with those within it. A variable comes with the attributes that are asked of it, and with
    None if it is also used as a whole."""

    local_variables: dict[str, set[str | None]]
    global_variables: dict[str, set[str | None]]
    imports: list[str]
    #: All names and texts.
    words: frozenset[str]


def _codes_in(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _codes_in(constant)


def _locals_loaded_by(instruction: dis.Instruction, code: types.CodeType) -> list[str]:
    """One instruction may store a variable and load another, or load two."""
    names = instruction.argval if isinstance(instruction.argval, tuple) else (instruction.argval,)
    if re.fullmatch("LOAD_(CLASS|FROM_DICT_OR_)?DEREF", instruction.opname):
        return [*names]
    if "LOAD_FAST" not in instruction.opname or instruction.opname == "LOAD_FAST_AND_CLEAR":
        return []
    # Loading a cell only hands it to an inner function, whose own instructions tell what it does with it.
    cells = code.co_cellvars + code.co_freevars
    return [name for name in names[instruction.opname.startswith("STORE") :] if name not in cells]


@functools.lru_cache(maxsize=4096)
def usage_of(function: types.CodeType) -> Usage:
    local_variables: dict[str, set[str | None]] = {}
    global_variables: dict[str, set[str | None]] = {}
    imports: list[str] = []
    words: set[str] = set()
    for code in _codes_in(function):
        words.update(code.co_names, (each for each in code.co_consts if isinstance(each, str)))
        instructions = [each for each in dis.get_instructions(code) if each.opname != "EXTENDED_ARG"]
        for instruction, following in itertools.pairwise(instructions):
            attribute = following.argval if following.opname in ("LOAD_ATTR", "LOAD_METHOD") else None
            if instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                global_variables.setdefault(instruction.argval, set()).add(attribute)
            elif instruction.opname == "IMPORT_NAME":
                imports.append(instruction.argval)
            for place, name in enumerate(reversed(_locals_loaded_by(instruction, code))):
                local_variables.setdefault(name, set()).add(None if place else attribute)
    return Usage(local_variables, global_variables, imports, frozenset(words))
