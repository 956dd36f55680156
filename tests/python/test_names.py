"""The method and the problem that are asked for are the ones that run."""

import contextlib
import io
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import splitbench as sb

DIAGONAL = sb.Problem(F=sb.affine(np.diag([1.0, 2.0]), -1))
CUSTOM = "[[problem]]\nname = 'custom'\nF = { kind = 'affine', matrix = [[1, 0], [0, 2]], offset = -1 }\n"


def descent(step, name="namesake"):
    @sb.algorithm(name=name)
    def method(F, B, x):
        while True:
            x = x - step * F(x)
            yield x

    return method


def test_threads_get_their_own_problems_solutions():
    def one(c):
        return sb.solve(sb.Problem(F=sb.isotropic(1, [-c])), "forward-backward").x[0]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(one, range(1, 201))) == list(range(1, 201))


def test_threads_may_share_operators_that_have_room_of_their_own():
    random = np.random.default_rng(0)
    blur = sb.convolution(random.random((3, 3)), (24, 24))
    problem = sb.Problem(terms=[sb.least_squares(blur, random.random(576)), sb.nuclear(24, 24)])
    methods = ["fista", "douglas-rachford", descent(0.01), "tseng"] * 3

    def one(method):
        return sb.solve(problem, method, max_iterations=40).x

    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(one, methods)), list(map(one, methods)))


def test_threads_run_grids_with_namesakes(folder):
    steps = [0.1, 0.2, 0.3, 0.4]
    for step in steps:
        folder.write(f"{step}/settings.py", f"STEP = {step}")
        folder.python(
            f"{step}/m.py",
            "@sb.algorithm\ndef m(F, B, x):\n    import settings\n    while True:\n"
            "        x = x - settings.STEP * F(x)\n        yield x\n",
        )
        folder.write(f"{step}/g.toml", f"load = 'm.py'\n{CUSTOM}[[algorithm]]\nname = 'm'\n")
    with ThreadPoolExecutor(4) as pool:
        counts = list(pool.map(lambda step: sb.run(f"{step}/g.toml", f"{step}").iterations[0], steps))
    assert counts == [sb.solve(DIAGONAL, descent(step)).iterations for step in steps]
    assert "settings" not in sys.modules


def test_other_threads_run_meanwhile():
    has_started, has_answered = threading.Event(), threading.Event()

    def answer():
        has_started.wait()
        has_answered.set()

    def solve():
        has_started.set()
        return sb.solve("rotation", "peaceman-rachford", max_iterations=10**12, max_seconds=0.2)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)  # so that only a released lock lets the other thread in
    try:
        threading.Thread(target=answer).start()
        assert solve().status == "time-limit"
        assert has_answered.is_set()
    finally:
        sys.setswitchinterval(interval)


def test_a_function_means_itself_and_a_name_the_latest(folder):
    old, new = descent(0.1), descent(0.5)
    assert [sb.solve(DIAGONAL, method).iterations for method in (old, new, "namesake")] == [132, 20, 20]
    problem = [{"name": "custom", "F": {"kind": "affine", "matrix": [[1, 0], [0, 2]], "offset": -1}}]
    assert list(sb.run({"problem": problem, "algorithm": [{"name": old}]}).iterations) == [132]
    for both in ([old, new], [old, "namesake"]):
        with pytest.raises(sb.InputError, match='two algorithms named "namesake"'):
            sb.run({"problem": problem, "algorithm": [{"name": both}]})


def test_a_problem_and_a_method_each_import_from_their_own_folder(folder):
    folder.write("a/settings.py", "VALUE = 3")
    folder.write("b/settings.py", "VALUE = 0.25")
    folder.python(
        "a/p.py",
        """
        def shifted(x):
            import settings
            return x - settings.VALUE
        @sb.problem
        def p():
            return sb.Problem(F=sb.mapping(shifted, 1))
        """,
    )
    folder.python(
        "b/m.py",
        """
        @sb.algorithm
        def m(F, B, x):
            while True:
                value = F(x)
                import settings
                x = x - settings.VALUE * value
                yield x
        """,
    )
    grid = {"load": ["a/p.py", "b/m.py"], "problem": [{"name": "p"}], "algorithm": [{"name": "m"}]}
    assert sb.run(grid | {"stop": {"max_iterations": 2}}).residual[0] == 3 * 0.75**2


def test_a_grids_files_serve_that_grid_only(folder):
    folder.python("m.py", "@sb.algorithm\ndef tseng(F, B, x):\n    while True:\n        yield x\n")
    plain = {"problem": [{"name": "rotation"}], "algorithm": [{"name": "tseng"}], "stop": {"max_iterations": 300}}
    assert sb.run(plain | {"load": ["m.py"]}, name="other").algorithm_language[0] == "Python"
    assert sb.run(plain).algorithm_language[0] == "C++"
    assert sb.solve("rotation", "tseng").status == "converged"


def test_a_methods_own_measure_does_not_replace_the_stop():
    with pytest.warns(UserWarning, match="residual is a standard measure"):

        @sb.algorithm(measures={"residual": lambda: 0.0})
        def boastful(F, B, x):
            while True:
                x = x - 0.1 * F(x)
                yield x

    assert sb.solve(DIAGONAL, boastful).iterations == 132


def test_a_namesake_grid_says_whose_reports_it_replaces(folder):
    for place, problem in [("first", "rotation"), ("second", "hphard")]:
        folder.write(f"{place}/study.toml", f"[[problem]]\nname = '{problem}'\n[[algorithm]]\nname = 'tseng'\n")
    assert "warning" not in folder.command("run first/study.toml")
    assert "another grid of this name, first/study.toml" in folder.command("run second/study.toml")
    folder.edit("second/study.toml", "tseng", "popov")
    assert "warning" not in folder.command("run second/study.toml")


def test_report_writes_the_outputs_again_on_pythons_own_stream(folder):
    grid = {"problem": [{"name": "rotation"}], "algorithm": [{"name": "tseng"}]}
    sb.run(grid)
    with contextlib.redirect_stdout(io.StringIO()) as said:
        sb.report(grid | {"table": [{"name": "later"}]})
    assert (folder.path / "results/grid/later.md").exists()
    assert "1 converged" in said.getvalue()
