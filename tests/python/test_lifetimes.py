"""What outlives a run, what must not, and Ctrl-C."""

import gc
import os
import signal
import subprocess
import traceback
import weakref

import numpy as np
import pytest

import splitbench as sb


@pytest.mark.parametrize("m", [5, 30])
def test_what_a_method_keeps_cannot_be_called_after_its_run(m):
    kept = {}

    def bounded(x, at):
        kept.update(at=at, copy=at.F)
        return 0.0

    @sb.algorithm(unconditional=True, bounds=[sb.Bound("b", "", bounded, lambda: 1.0)])
    def keeping(F, B, x):
        kept.update(F=F, inverse=B.inverse())
        while True:
            yield x

    x = sb.solve("obstacle", keeping, m=m, max_iterations=1, record="bound").x
    for use in (kept["F"], kept["copy"], kept["inverse"].project, kept["at"].error):
        with pytest.raises(sb.Failure, match="a run that has ended"):
            use(x)
    assert kept["F"].size == x.size


def test_an_object_that_keeps_an_operator_of_its_own_method_is_freed():
    class Model:
        def __init__(self):
            self.F = sb.shifted(sb.mapping(self.gradient, 2, lipschitz=1), 1)

        def gradient(self, x):
            return x

    model = Model()
    assert sb.solve(sb.Problem(F=model.F), "tseng").status == "converged"
    left = weakref.ref(model)
    del model
    gc.collect()
    assert left() is None


def test_an_operator_keeps_its_function_and_its_data_as_they_were():
    M = np.eye(2)
    problem = sb.problem(name="fleeting")(lambda: sb.Problem(F=sb.add(sb.mapping(lambda x: x - 4, 2), F)))
    F = sb.affine(M)
    M *= 3
    np.testing.assert_allclose(sb.solve(problem, "tseng").x, [2, 2], atol=1e-5)


def test_a_failed_run_has_its_exception_with_the_traceback():
    @sb.algorithm(form="triple")
    def dividing(F, A, B, x, u):
        B.resolvent(1.0, x)
        yield 1 / len([])

    run = sb.solve("fused-lasso", dividing)
    assert (run.status, type(run.exception)) == ("failed", ZeroDivisionError)
    assert traceback.extract_tb(run.exception.__traceback__)[-1].name == "dividing"
    assert run.seconds >= 0
    assert isinstance(sb.solve(sb.Problem(F=sb.mapping(lambda x: {}[0], 1)), "tseng").exception, KeyError)
    assert isinstance(sb.solve(sb.Problem(F=sb.zero(2), A=sb.l1(3)), "tseng").exception, sb.Failure)
    assert sb.solve("rotation", "tseng").exception is None


@sb.algorithm
def stuck(F, B, x):
    while x.size:
        pass
    yield x


@sb.algorithm(form="single")
def resolving(T, x):
    while True:
        yield T.resolvent(1e4, x)


ENDLESS = {"tolerance": 0, "max_iterations": 10**12}
APART = [{"kind": "ball"}, {"kind": "ball", "shift": 5}]
LONG_CALLS = {
    "method": lambda: sb.solve("rotation", stuck),
    "built-in": lambda: sb.solve("rotation", "peaceman-rachford", **ENDLESS),
    "grid": lambda: sb.run({"problem": [{"name": "rotation"}], "algorithm": [{"name": stuck}]}),
    "inner solver": lambda: sb.solve("deblurring", "ppa", m=200, c=1e4, **ENDLESS),
    "inner solver of a method": lambda: sb.solve("deblurring", resolving, m=200, **ENDLESS),
    "reference": lambda: [sb.solve("custom", "tseng", terms=APART, size=2000, measure="error") for _ in range(10**6)],
}


@pytest.fixture
def ctrl_c():
    """Comes soon, from a process whose output stays open."""
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job starts with it ignored
    senders = []

    def send():
        command = f"sleep 0.7; kill -{signal.SIGINT:d} {os.getpid()}; exec sleep 3600"
        senders.append(subprocess.Popen(["sh", "-c", command], stdout=subprocess.PIPE))
        return senders[-1].stdout

    yield send
    for sender in senders:
        sender.kill()
        sender.communicate()


@pytest.mark.parametrize("where", LONG_CALLS)
def test_ctrl_c_interrupts_and_leaves_the_process_usable(where, folder, ctrl_c):
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        LONG_CALLS[where]()
    assert sb.solve("rotation", "tseng").status == "converged"


def test_ctrl_c_still_interrupts_a_blocking_read_after_a_grid(folder, ctrl_c):
    sb.run({"problem": [{"name": "rotation"}], "algorithm": [{"name": "tseng"}]})
    with pytest.raises(KeyboardInterrupt):
        ctrl_c().read()
