"""Grids that load Python files, through the command."""

import os
import sys

import numpy as np
import pytest

import splitbench as sb

METHODS = """
import helpers

WEIGHTS = np.array([1.0, 2.0])

def damped(x):
    return 0.5 * x

@sb.algorithm
def first(F, B, x, *, alpha=0.25):
    \"\"\"The first.\"\"\"
    while True:
        x = B.resolvent(alpha, x - alpha * F(x))
        yield x

@sb.algorithm
def second(F, B, x):
    while True:
        x = x - helpers.step() * damped(F(x))
        yield x

@sb.problem
def weighted(*, n=2):
    from more import offset
    return sb.Problem(F=sb.affine(np.diag(WEIGHTS[:n]), offset))
"""
GRID = """
load = ["methods.py"]
[[problem]]
name = ["weighted", "obstacle"]
[[algorithm]]
name = ["first", "second", "tseng"]
[stop]
max_iterations = 20
[[table]]
name = "times"
values = "seconds"
[[table]]
name = "counts"
[[figure]]
name = "clock"
x = "seconds"
"""


@pytest.fixture
def study(folder):
    folder.python("methods.py", METHODS)
    folder.write("helpers.py", "def step():\n    return 0.125\n\ndef unused():\n    return 1\n")
    folder.write("more.py", "offset = 3\n")
    folder.write("grid.toml", GRID)
    return folder


def test_an_edit_of_an_entry_repeats_its_runs_and_any_other_edit_those_in_python(study):
    assert "6 runs, 0 stored" in study.command("run grid.toml")
    for file, old, new, affected in [
        ("methods.py", "The first.", "The very first.", None),
        ("methods.py", "WEIGHTS = ", "# a remark\n\nWEIGHTS = ", None),
        ("methods.py", "x - alpha * F(x)", "x - F(x) * alpha", "first"),
        ("methods.py", "x - helpers.step()", "1 * x - helpers.step()", "second"),
        ("methods.py", "WEIGHTS[:n]", "2 * WEIGHTS[:n]", "weighted"),
        ("methods.py", "0.5 * x", "0.6 * x", ""),
        ("helpers.py", "0.125", "0.126", ""),
        ("methods.py", "2.0]", "2.5]", ""),
        ("more.py", "3", "4", ""),
    ]:
        study.edit(file, old, new)
        due = study.command("run grid.toml --dry-run").splitlines()[:-1]
        assert len(due) == {None: 0, "weighted": 3, "": 5}.get(affected, 2), (old, due)
        assert all(affected in line for line in due)
        study.edit(file, new, old)


def test_reports_say_which_language_was_timed(study):
    study.command("time grid.toml --repetitions 2")
    languages = {
        (row["algorithm"], row["problem"]): (row["algorithm_language"], row["problem_language"]) for row in study.rows()
    }
    assert languages["first", "obstacle"] == ("Python", "C++")
    assert languages["tseng", "weighted"] == ("C++", "Python")
    assert "In Python: first, second" in (study.path / "results/grid/timed/times.md").read_text()
    assert "In Python: weighted" in (study.path / "plots/grid/timed/clock.svg").read_text()
    assert "Python" not in (study.path / "results/grid/counts.md").read_text()


def test_shards_and_the_cpp_program_share_one_store(study):
    program = [os.environ["SPLITBENCH_PROGRAM"]]
    assert "pip install" in study.command("run grid.toml", 2, program, env=os.environ | {"SPLITBENCH_PYTHON": "false"})
    study.command("run grid.toml --shard 1/2", 0, program, env=os.environ | {"SPLITBENCH_PYTHON": sys.executable})
    study.command("run grid.toml --shard 2/2")
    study.command("merge .", 0, program)
    assert "6 stored, 0 would run" in study.command("run grid.toml --dry-run")

    study.write("plain.toml", "[[problem]]\nname = 'rotation'\n[[algorithm]]\nname = '*'\n[stop]\nmax_iterations = 1\n")
    study.command("run plain.toml", 0, program)
    assert study.command("run grid.toml plain.toml --dry-run").count(", 0 would run") == 2
    study.edit("plain.toml", "'*'", "'first'")
    assert 'unknown algorithm "first"' in study.command("run grid.toml plain.toml", 2)


def test_each_fault_of_a_method_costs_one_row_and_names_its_line(folder):
    faults = {
        "1 / 0": "bad.py:7: ZeroDivisionError: division by zero",
        "yield x[:1]": "bad.py:7: the x that is yielded must have the shape (2,), not (1,)",
        "yield None": "bad.py:7: the x that is yielded must be a vector of real numbers, not NoneType",
        "yield x * 1j": "not an array of complex128",
        "yield ['1', '2']": "must be a vector of real numbers, not list",
        "yield x, x": "not (2, 2)",
        "return": "bad.py:3: the method has ended",
        "raise SystemExit": "bad.py:7: SystemExit",
        "F(x[:1])": "bad.py:7: ValueError: the argument must have the shape (2,)",
        "B(x)": 'bad.py:7: the method calls an undeclared oracle: B needs oracles=["evaluate", ...]',
        "while True: pass": "one step took over 0.5 s, at bad.py:7",
        "ctypes.string_at(0)": "(Segmentation fault), at bad.py:7",
    }
    for i, statement in enumerate(faults):
        folder.python(
            f"{i}/bad.py",
            f"@sb.algorithm(name='m{i}')\ndef m(F, B, x):\n    import ctypes\n    yield x\n    {statement}\n",
        )
    names = [f"m{i}" for i in range(len(faults))]
    files = [f"{i}/bad.py" for i in range(len(faults))]
    folder.write(
        "grid.toml",
        f"load = {files}\n"
        f"[[problem]]\nname = 'rotation'\n[[algorithm]]\nname = {[*names, 'tseng']}\n[stop]\nhang_seconds = 0.5\n",
    )
    folder.command("run grid.toml", 1)
    *rows, last = folder.rows()
    assert last["status"] == "converged"
    for row, message in zip(rows, faults.values(), strict=True):
        assert row["status"] in ("failed", "crashed")
        assert message in row["message"]


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("def f(:", "methods.py:3: SyntaxError"),
        ("import nowhere", "methods.py:3: ModuleNotFoundError"),
        ("raise SystemExit(0)", "methods.py:3: SystemExit"),
        ("sb.run('grid.toml')", "__main__"),
        (
            "@sb.problem\ndef p(): ...\n@sb.problem\ndef p(): ...",
            'ValueError: the problem "p" is declared twice',
        ),
    ],
)
def test_a_file_that_does_not_import_is_bad_input(study, code, message):
    study.python("methods.py", code)
    assert message in study.command("run grid.toml", 2)
    assert not (study.path / "results").exists()


def test_new_writes_files_that_pass_check(folder):
    for kind, name in [("algorithm", "fresh-method"), ("problem", "fresh-problem")]:
        advice = folder.command(f"new {kind} {name} --python").split("splitbench ")[-1]
        assert f"{name} passes" in folder.command(advice)
    both = "--load fresh_method.py --load fresh_problem.py"
    assert "converged" in folder.command(f"solve fresh-problem fresh-method n=5 {both}")
    assert "0.7 / L" in folder.command(f"describe fresh-method {both}")
    folder.edit("fresh_method.py", 'name="fresh-method"', 'name="ryu"')
    assert "replaces the built-in one" in folder.command(f"list algorithms {both}")
    folder.edit("fresh_method.py", "x = y - alpha", "x = 3 * y - alpha")
    assert "FAILED  convergence" in folder.command(f"check ryu {both}", 1)
    assert "there is no file" in folder.command("list algorithms --load none.py", 2)


def test_a_notebook_runs_a_dict_and_sees_its_own_changes(folder, capfd):
    cell = {"sb": sb, "factor": 0.5}
    code = "@sb.algorithm\ndef shrink(F, B, x):\n    while True:\n        x = factor * x\n        yield x\n"
    grid = {
        "problem": [{"name": "rotation"}],
        "algorithm": [{"name": "shrink"}],
        "record": {"measures": ["error"]},
        "stop": {"tolerance": np.float64(0.01)},
    }
    for change, iterations, stored in [
        (code, 7, 0),
        (code, 7, 1),
        ("factor = 0.25", 4, 0),
        (code.replace("* x", "* x / 2"), 3, 0),
    ]:
        exec(compile(change, "<cell>", "exec"), cell)
        assert list(sb.run(grid, "out", name="try").iterations) == [iterations]
        assert f"{stored} stored" in capfd.readouterr().out
    assert list(sb.traces("try", "out").error) == [1, 1 / 8, 1 / 64, 1 / 512]
    assert all("<svg" in figure._repr_svg_() for figure in sb.figures("try", "out").values())
    assert sb.figures("try", "out")
    with pytest.raises(sb.InputError, match="did you mean"):
        sb.run(grid | {"sotp": {}})
