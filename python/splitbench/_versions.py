"""The versions of Python and of the packages that runs have imported."""

import functools
import platform
import sys
from collections.abc import Iterable, Iterator

from ._places import is_users_module

_PYTHON, _PACKAGE = "Python", "package "


def packages_among(modules: Iterable[str]) -> dict[str, str]:
    """By the name that imports each, with the version that it gives itself, if any."""
    found = {}
    for name in modules:
        module = sys.modules.get(name)
        is_package = name.isidentifier() and name[0] != "_" and name not in (*sys.stdlib_module_names, "splitbench")
        if is_package and module is not None and not is_users_module(module):
            version = getattr(module, "__dict__", {}).get("__version__")
            found[name] = version if isinstance(version, str) else ""
    return found


@functools.cache
def _installed_version(distribution: str) -> str | None:
    """Cached, as an upgrade does not reach what a process has imported."""
    import importlib.metadata

    try:
        return importlib.metadata.version(distribution)
    except importlib.metadata.PackageNotFoundError:
        return None


@functools.cache
def _distributions() -> dict[str, list[str]]:
    import importlib.metadata

    return dict(importlib.metadata.packages_distributions())


def facts_of(packages: dict[str, str]) -> Iterator[tuple[str, str]]:
    yield _PYTHON, platform.python_version()
    for name, own_version in sorted(packages.items()):
        for distribution in [name] if _installed_version(name) else _distributions().get(name, [name]):
            if version := _installed_version(distribution) or own_version:
                yield _PACKAGE + distribution, version


def differences_from(facts: Iterable[tuple[str, str]]) -> Iterator[str]:
    """As in "numpy 1.26.4 (now 2.1.0)". A package that is no longer there has not changed anything."""
    for name, then in facts:
        now = platform.python_version() if name == _PYTHON else None
        if name.startswith(_PACKAGE):
            name = name.removeprefix(_PACKAGE)
            now = _installed_version(name) or packages_among([name]).get(name)
        if now and now != then:
            yield f"{name} {then} (now {now})"
