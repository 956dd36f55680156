"""The user's source files as syntax trees, without comments, docstrings and the entries that are not asked about."""

import ast
import dataclasses
import functools
from collections.abc import Collection, Mapping

from . import _core

#: A function's file and first line.
Place = tuple[str, int]


@dataclasses.dataclass(frozen=True)
class _Statement:
    text: str
    names: frozenset[str]
    #: Of a function's definition.
    defines: str = ""
    line: int = 0


def _is_remark(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _text_of(node: object) -> str:
    """Unlike ast.dump, the same in every version of Python, as it leaves out fields that are empty."""
    if isinstance(node, list):
        return f"[{','.join(_text_of(each) for each in node if not _is_remark(each))}]"
    if not isinstance(node, ast.AST):
        return ascii(node)
    fields = (f"{name}={_text_of(value)}" for name, value in sorted(ast.iter_fields(node)) if value not in (None, []))
    return f"{type(node).__name__}({','.join(fields)})"


def _names_in(statement: ast.stmt) -> frozenset[str]:
    names = {getattr(node, "id", "") or getattr(node, "attr", "") for node in ast.walk(statement)}
    renamed = {node.name for node in ast.walk(statement) if isinstance(node, ast.alias) and node.asname}
    return frozenset(names | renamed)


@functools.lru_cache(maxsize=256)
def _statements_in(source: bytes) -> list[_Statement]:
    nodes = []
    for node in ast.parse(source).body:
        is_script = isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'"
        nodes += node.orelse if is_script and isinstance(node, ast.If) else [node]
    return [
        _Statement(_text_of(node), _names_in(node), node.name, node.decorator_list[0].lineno)
        if isinstance(node, ast.FunctionDef) and node.decorator_list
        else _Statement(_text_of(node), _names_in(node))
        for node in nodes
        if not _is_remark(node)
    ]


def digest_of_syntax(sources: Mapping[str, bytes], others: Collection[Place]) -> str:
    """Leaves out the functions at the places `others`, unless what is kept names them."""
    every = [(file, each) for file, source in sources.items() for each in _statements_in(source)]
    left_out = {(file, each) for file, each in every if (file, each.line) in others}
    while True:
        named = {name for pair in every if pair not in left_out for name in pair[1].names}
        needed = {pair for pair in left_out if pair[1].defines in named}
        if not needed:
            return _core.digest("\n".join(pair[1].text for pair in every if pair not in left_out).encode())
        left_out -= needed
