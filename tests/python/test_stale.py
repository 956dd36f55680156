"""No stored row outlives a change to what made it."""

import os
import sqlite3
import sys

import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.linalg

import splitbench as sb

GRID = """
load = "m.py"
[[problem]]
name = "custom"
F = { kind = "affine", matrix = [[1, 0], [0, 2]], offset = -1 }
[[algorithm]]
name = "m"
"""
SPARSE = "import scipy.sparse as sp, scipy.sparse.linalg as sl\nI = sp.identity(2, format='csc')\n"
SCALED = """class Scaled:
    def __init__(self, f, s): functools.update_wrapper(self, f); self.f, self.s = f, s
    def __call__(self): return self.s * self.f()
"""
# The top of the file, the step, and helper.py.
HIDING_PLACES = {
    "factorisation": (SPARSE + "lu = sl.splu(I / VALUE)", "lu.solve(np.ones(2))", ""),
    "factorised data": (SPARSE + "lu = sl.factorized(I / np.loadtxt('d.txt'))", "lu(np.ones(2))", ""),
    "module": ("import helper\ndef step(config): return config.S", "helper.one * step(helper)", "one = 1\nS = VALUE"),
    "attribute": ("def f(): return f.s\nf.s = VALUE", "f()", ""),
    "decorator": (SCALED + "f = Scaled(lambda: 1.0, VALUE)", "f()", ""),
    "dispatch": ("f = functools.singledispatch(lambda x: 1)\nf.register(np.ndarray, lambda x: VALUE)", "f(x)", ""),
    "ufunc": ("f = np.frompyfunc(lambda t: VALUE, 1, 1)", "f(x).astype(float)", ""),
    "generator": ("import itertools\nsteps = (VALUE for k in itertools.count())", "next(steps)", ""),
    "computed import": ("import importlib", "importlib.import_module('helper').S", "S = VALUE"),
    "file": ("", "np.loadtxt('d.txt')", ""),
    "environment": ("import os", "float(os.environ['STEP'])", ""),
    "seed": ("np.random.seed(int(10 * VALUE))", "(s := locals().get('s') or [0.5, 0.1][np.random.rand() > 0.3])", ""),
    "other entry": ("@sb.algorithm\ndef other(F, B, x):\n    yield VALUE", "next(other(F, B, x))", ""),
}  # fmt: skip


@pytest.mark.parametrize("in_memory", [False, True])
@pytest.mark.parametrize("place", HIDING_PLACES)
def test_a_change_repeats_the_run_wherever_it_hides(folder, monkeypatch, capfd, place, in_memory):
    top, step, helper = HIDING_PLACES[place]
    monkeypatch.syspath_prepend(folder.path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    folder.write("g.toml", GRID.replace('load = "m.py"', "") if in_memory else GRID)
    for value, iterations in [("0.1", 132), ("0.5", 20)]:
        monkeypatch.setenv("STEP", value)
        folder.write("d.txt", value)
        folder.write("helper.py", helper.replace("VALUE", value))
        method = f"@sb.algorithm\ndef m(F, B, x):\n    while True:\n        x = x - ({step}) * F(x)\n        yield x\n"
        folder.python("m.py", f"import functools\n{top}\n{method}".replace("VALUE", value))
        if in_memory:
            exec(compile((folder.path / "m.py").read_text(), "<cell>", "exec"), {"__name__": "__main__"})
        assert sb.run("g.toml").iterations[0] == iterations
        sys.modules.pop("helper", None)
    capfd.readouterr()
    sb.run("g.toml")
    said = capfd.readouterr()
    is_opaque = in_memory and place in ("factorisation", "factorised data", "ufunc", "generator", "computed import")
    assert ("0 stored" if is_opaque else "1 stored") in said.out
    assert ("repeated every time" in said.err) == is_opaque


def test_a_changed_file_voids_the_copies_in_other_stores_too(folder):
    folder.python(
        "m.py",
        "@sb.algorithm\ndef m(F, B, x):\n    while True:\n        x = x - np.loadtxt('d') * F(x)\n        yield x",
    )
    folder.write("grid.toml", GRID)
    folder.write("d", "0.1")
    folder.command("run grid.toml")
    folder.write("d", "0.5")
    assert "the file d changed" in folder.command("run grid.toml --dry-run")
    for command in ("run grid.toml --shard 1/1", "merge .", "report grid.toml"):
        folder.command(command)
    assert folder.rows()[0]["iterations"] == "20"


@pytest.mark.parametrize(("fault", "status"), [("KeyError", "failed"), ("MemoryError", "crashed")])
def test_a_failure_is_tried_again(folder, fault, status):
    folder.python(
        "m.py",
        f"import os\n@sb.algorithm\ndef m(F, B, x):\n    if not os.path.exists('mended'):\n        raise {fault}\n"
        "    while True:\n        x = x - 0.5 * F(x)\n        yield x",
    )
    folder.write("g.toml", GRID)
    assert sb.run("g.toml").status[0] == status
    folder.write("mended", "")
    assert sb.run("g.toml").status[0] == "converged"


def test_run_says_when_stored_rows_were_made_with_other_versions(folder):
    folder.python(
        "m.py", "@sb.algorithm\ndef m(F, B, x):\n    import dial\n    while True:\n        yield dial.S + 0 * x"
    )
    folder.write("g.toml", GRID)
    (folder.path / "site-packages").mkdir()
    folder.write("site-packages/dial/__init__.py", "S = 1")
    folder.write("site-packages/dial-1.dist-info/METADATA", "Name: dial\nVersion: 1.0\n")
    environment = os.environ | {"PYTHONPATH": f"{folder.path / 'site-packages'}:{os.environ.get('PYTHONPATH', '')}"}
    folder.edit("g.toml", '"m"\n', '"m"\n[stop]\nmax_iterations = 2\n')
    for _ in range(2):
        assert "warning" not in folder.command("run g.toml", env=environment)
    folder.edit("site-packages/dial-1.dist-info/METADATA", "1.0", "2.0")
    with sqlite3.connect(folder.path / "results/g/runs.sqlite") as store:
        assert ("package numpy", np.__version__) in store.execute("SELECT name, value FROM provenance").fetchall()
        store.execute("UPDATE provenance SET value = '3.9.0' WHERE name = 'Python'")
    store.close()
    said = folder.command("run g.toml", env=environment)
    assert all(words in said for words in ("1 stored", "dial 1.0 (now 2.0)", "Python 3.9.0 (now 3."))


def test_installed_packages_get_their_bytecode_cached_and_the_users_modules_do_not(folder):
    (folder.path / "site-packages").mkdir()
    folder.write("site-packages/installed.py", "")
    folder.write("own.py", "")
    folder.python("m.py", "import installed, own")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    environment["PYTHONPATH"] = f"{folder.path / 'site-packages'}:{os.environ.get('PYTHONPATH', '')}"
    folder.command("list problems --load m.py", env=environment)
    assert [file.name.split(".")[0] for file in folder.path.rglob("*.pyc")] == ["installed"]


def test_a_notebooks_ordinary_objects_are_seen_into(folder, capfd):
    cell = {"__name__": "__main__", "sb": sb, "np": np, "scipy": scipy}
    code = """
import abc, dataclasses, enum, functools, logging, pathlib, re, pandas, scipy.stats
class Rule(enum.Enum): plain = 1
class Base(abc.ABC): pass
@dataclasses.dataclass
class Options(Base):
    step: float
    @functools.cached_property
    def twice(self): return 2 * self.step
things = [Options(0.25), Rule.plain, logging.getLogger("x"), pathlib.Path("."), re.compile("a"), {1, "b"}, np.sqrt,
          pandas.DataFrame({"a": [1.0]}), scipy.sparse.identity(2), scipy.stats.norm(0, 1), functools.partial(max, 1),
          sb.l1(2), np.random.default_rng(1), functools.lru_cache(lambda: 1)]
@sb.algorithm
def using(F, B, x):
    while True:
        x = x - things[0].twice * F(x)
        yield x
"""
    for stored in (0, 1):
        exec(compile(code, "<cell>", "exec"), cell)
        sb.run({"problem": [{"name": "rotation"}], "algorithm": [{"name": "using"}], "stop": {"max_iterations": 3}})
        said = capfd.readouterr()
        assert f"{stored} stored" in said.out
        assert not said.err
