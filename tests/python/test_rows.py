"""A row is a function of its own settings, or `run` says that it is not."""

import random
import sys

import numpy as np
import pandas as pd
import pytest

import splitbench as sb

ENTRIES = """
import functools, random
import shared

rng = np.random.default_rng(0)
np.random.seed(1)
random.seed(2)
calls = []

@functools.cache
def data(n):
    return rng.normal(size=(2 * n, n))

@sb.problem
def drawn(*, n=3):
    return sb.Problem(F=sb.least_squares(rng.normal(size=(2 * n, n)), np.random.normal(size=2 * n)), A=sb.l1(n, 0.1))

@sb.problem
def cached(*, n=3):
    return sb.Problem(F=sb.least_squares(data(n), rng.normal(size=2 * n) + shared.rng.normal()))

@sb.problem
def noisy(*, n=3):
    own = np.random.default_rng(n)
    return sb.Problem(F=sb.mapping(lambda x: x - 1 + 0.1 * own.normal(size=n), n, lipschitz=1), solution=1)

@sb.algorithm
def shaky(F, B, x):
    while True:
        step = rng.uniform(0.1, 0.5) * random.uniform(0.5, 1) * np.random.uniform(0.5, 1) / F.lipschitz
        x = B.resolvent(step, x - step * F(x))
        yield x

@sb.algorithm
def counting(F, B, x):
    while True:
        calls.append(1)
        step = 1 / (F.lipschitz + len(calls))
        x = B.resolvent(step, x - step * F(x))
        yield x
"""
PROBLEMS = [{"name": name, "n": n} for name in ("drawn", "cached", "noisy") for n in (2, 3)] + [{"name": "obstacle"}]
METHODS = ["shaky", "counting", "extragradient", "tseng"]
COMPARED = ["status", "theory", "iterations", "measure", "residual", "oracle_calls"]


def by_settings(runs):
    sizes = runs["problem.n"].fillna(0) if "problem.n" in runs else 0 * runs.iterations
    return dict(zip(zip(runs.problem, sizes, runs.algorithm, strict=True), runs[COMPARED].values.tolist(), strict=True))


@pytest.mark.parametrize("from_file", [True, False])
def test_shuffled_split_and_extended_grids_give_the_same_rows(folder, capfd, monkeypatch, from_file):
    folder.write("shared.py", "import numpy as np\nrng = np.random.RandomState(3)\n")
    folder.python("entries.py", ENTRIES)
    if not from_file:
        monkeypatch.syspath_prepend(folder.path)
        exec(compile((folder.path / "entries.py").read_text(), "<cell>", "exec"), {"__name__": "__main__"})
        sys.modules.pop("shared")

    def run(problems, methods, measures=(), **options):
        grid = {"problem": problems, "algorithm": [{"name": methods}], "stop": {"max_iterations": 12}}
        grid |= {"load": ["entries.py"] * from_file, "record": {"measures": list(measures)}, "figure": [], "table": []}
        return by_settings(sb.run(grid, **options))

    alone = run(PROBLEMS, METHODS, out="all", jobs=1)
    chance = random.Random(5)
    for _ in range(8):
        problems, methods = (chance.sample(each, chance.randint(1, len(each))) for each in (PROBLEMS, METHODS))
        measures = chance.sample(["error", "residual-inf", "move"], chance.randint(0, 2))
        rows = run(problems, methods, measures, out=chance.choice("ab"), jobs=chance.choice([1, 2]))
        assert rows.items() <= alone.items()
    assert len({tuple(row) for row in alone.values()}) == len(alone)
    assert "not repeatable" not in capfd.readouterr().err


def test_a_row_is_what_a_script_or_solve_gets_from_the_top_of_the_file(folder):
    folder.write("shared.py", "")
    folder.python("entries.py", ENTRIES)
    grid = {"load": ["entries.py"], "problem": [{"name": "drawn", "n": [2, 3]}], "algorithm": [{"name": "shaky"}]}
    state = np.random.get_state()[1].tolist(), random.getstate()
    residual = sb.run(grid, jobs=1).residual[1]
    assert state == (np.random.get_state()[1].tolist(), random.getstate())
    folder.write("script.py", "from entries import *\nprint(sb.solve(drawn, shaky).residual)")
    assert float(folder.command("script.py", program=[sys.executable])) == residual
    assert f"{residual:.10g}" in folder.command("solve drawn shaky --load entries.py")


@pytest.mark.parametrize(
    ("top", "offset", "step"),
    [
        ("rng = np.random.default_rng()", "rng.normal()", "0.5"),
        ("import time\nb = time.time() % 1", "b", "0.5"),
        ("", "np.random.default_rng().normal()", "0.5"),
        ("import os", "1", "(1 + int.from_bytes(os.urandom(4), 'big') / 2**32) / 100"),
    ],
)
def test_run_says_when_rows_cannot_be_repeated(folder, top, offset, step):
    folder.python(
        "m.py",
        f"{top}\n@sb.problem\ndef p():\n    return sb.Problem(F=sb.isotropic(1, [{offset}]))\n"
        f"@sb.algorithm\ndef m(F, B, x):\n    while True:\n        x = x - {step} * F(x)\n        yield x\n",
    )
    folder.write(
        "g.toml", "load = 'm.py'\n[[problem]]\nname = 'p'\n[[algorithm]]\nname = 'm'\n[stop]\nmax_iterations = 9"
    )
    for command in ("run", "report"):
        assert "a new process got other numbers for m on p" in folder.command(f"{command} g.toml")


def test_a_default_formula_and_the_same_text_are_two_runs(folder):
    @sb.algorithm
    def scaled(F, B, x, *, step="1 / (L + 1)"):
        while True:
            x = B.resolvent(step, x - step * F(x))
            yield x

    def counts(*tables):
        problem = {"name": "custom", "A": {"kind": "l1"}, "start": [4]}
        return list(
            sb.run({"problem": [problem], "algorithm": [{"name": scaled, **each} for each in tables]}).iterations
        )

    typed = {"step": "1 / (L + 1)"}
    assert (counts({}), counts(typed), counts({}, typed), counts(typed, {})) == ([8], [4], [8, 4], [4, 8])


def test_capturing_an_operator_is_not_evaluating_it():
    @sb.algorithm
    def capturing(F, B, x):
        first = lambda z: F.resolvent(1, z)  # noqa: E731
        while True:
            y = [B.resolvent(1, z) for z in [x]][0]
            x = x + first(2 * y - x) - y
            yield y

    problem = sb.Problem(terms=[sb.l1(2), sb.box(2, 1, 2)])
    assert sb.solve(problem, capturing).route == sb.solve(problem, "douglas-rachford").route == "direct"


def test_seeds_are_whole_numbers_of_any_size(folder):
    @sb.problem
    def seeded(*, seed=1):
        return sb.Problem(F=sb.isotropic(1, np.random.default_rng(seed).normal(size=2)))

    def run(seeds):
        return sb.run({"problem": [{"name": seeded, "seed": seeds}], "algorithm": [{"name": "tseng"}]})

    assert list(run({"from": 1, "to": 21})["problem.seed"]) == list(range(1, 22))
    large = run([2**62 + 1, 2**62 + 2])
    assert list(large["problem.seed"]) == [2**62 + 1, 2**62 + 2]
    assert large.residual[0] != large.residual[1]
    between = run({"from": 1, "to": 2, "points": 3})
    assert list(between.status) == ["converged", "failed", "converged"]
    assert between.message[1].startswith("test_rows.py:")


def test_the_table_has_the_types_of_runs_csv_but_keeps_text(folder):
    grid = {
        "problem": [{"name": ["rotation", "obstacle"]}],
        "algorithm": [{"name": "tseng", "alpha": [0.1, "0.5 / L"]}, {"name": "fista"}],
    }
    runs = sb.run(grid)
    pd.testing.assert_frame_equal(runs, pd.read_csv("results/grid/runs.csv"))
    labels = ["007", "1e3", "nan", "true", "=1", "-x"]
    grid["algorithm"] = [{"name": "tseng", "label": label} for label in labels]
    assert list(sb.run(grid).label) == labels * 2
