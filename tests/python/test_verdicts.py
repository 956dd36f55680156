"""What `proven` and `converged` promise of a user's code, and input that could be misread."""

import functools
import itertools

import numpy as np
import pytest
import scipy.sparse.linalg

import splitbench as sb

DIAGONAL = sb.Problem(F=sb.affine(np.diag([0.7, 2.0]), -1))
SMALL_STEP = {"step·L < 2": lambda F, step: step * F.lipschitz < 2}


@pytest.mark.parametrize("iterations", [10, 11])
def test_a_hypothesis_must_hold_at_every_step(iterations):
    @sb.algorithm(hypotheses=SMALL_STEP)
    def alternating(F, B, x, *, long=5.0):
        yield x  # before `step` is set
        for step in itertools.cycle([long, 0.1]):
            x = x - step * F(x)
            yield x

    assert sb.solve(DIAGONAL, alternating, max_iterations=iterations).theory == "unproven"
    assert sb.solve(DIAGONAL, alternating, max_iterations=iterations, long=0.9).theory == "proven"
    assert sb.solve(DIAGONAL, alternating, max_iterations=1, long=0.9).theory == "unproven"


def delegating(method):
    @functools.wraps(method)
    def wrapper(*arguments, **keywords):
        yield from method(*arguments, **keywords)

    return wrapper


def looping(method):
    @functools.wraps(method)
    def wrapper(*arguments, **keywords):
        for step, x in enumerate(method(*arguments, **keywords)):  # noqa: B007
            yield x

    return wrapper


def mapping(method):
    return functools.wraps(method)(lambda *arguments, **keywords: map(np.asarray, method(*arguments, **keywords)))


@pytest.mark.parametrize("decorator", [delegating, looping, mapping, lambda method: looping(delegating(method))])
def test_variables_are_seen_through_a_decorator(decorator):
    @sb.algorithm(measures={"step-size": "step"}, hypotheses=SMALL_STEP)
    @decorator
    def growing(F, B, x, *, step=0.25):
        while True:
            step *= 2
            x = x - step * F(x)
            yield x

    run = sb.solve(DIAGONAL, growing, max_iterations=4, record="step-size")
    assert (run.theory, list(run.trace["step-size"])) == ("unproven", [0.25, 0.5, 1, 2, 4])
    assert sb.solve(DIAGONAL, growing, max_iterations=1).theory == "proven"


D = np.diff(np.eye(6), axis=0)
HALVED = scipy.sparse.linalg.LinearOperator(D.shape, matvec=lambda x: D @ x, rmatvec=lambda y: D.T @ y / 2)
WEIGHTS = np.linspace(1, 4, 6)
NOISE = np.random.default_rng(0)


def soft(step, z):
    return np.sign(z) * np.maximum(np.abs(z) - step, 0)


@pytest.mark.parametrize(
    ("parts", "untrue"),
    [
        ({"B": sb.l1(5), "Q": HALVED}, "wrong adjoint"),
        ({"F": sb.least_squares(HALVED, np.ones(5))}, "wrong adjoint"),
        ({"F": sb.mapping(lambda x: WEIGHTS * x, 6, lipschitz=3)}, "states the Lipschitz constant 3"),
        ({"F": sb.mapping(lambda x: x, 6, strong_monotonicity=2)}, "states the strong monotonicity 2"),
        ({"F": sb.mapping(lambda x: -x, 6)}, "F has a pair of points"),
        ({"F": sb.mapping(lambda x: x, 6, value=lambda x: x @ x)}, "F has values"),
        ({"F": sb.mapping(lambda x: x, 6, resolvent=lambda step, z: z / 2)}, "does not fit its values"),
        ({"F": sb.mapping(lambda x: x + 0.01 * NOISE.normal(size=6), 6)}, "different results"),
        ({"A": sb.operator(6, resolvent=lambda step, z: soft(0.1, z))}, "disagrees with itself"),
        ({"solution": np.arange(6)}, "the stated solution has a residual"),
    ],
)
def test_what_a_user_states_is_spot_checked(parts, untrue):
    with pytest.warns(RuntimeWarning, match=untrue):
        run = sb.solve(
            sb.Problem(**{"F": sb.isotropic(1, np.ones(6))} | parts), "three-operator-uniform", max_iterations=5
        )
    assert untrue in run.message
    assert (untrue in run.reason) == ("solution" not in parts)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("unit", [1e-8, 1, 1e8])
@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_true_statements_pass_in_any_unit_and_in_single_precision(unit, precision):
    random = np.random.default_rng(1)
    for n in (1, 3, 50, 400):
        M, b = random.normal(size=(n + 2, n)).astype(precision), random.normal(size=n + 2).astype(precision)
        Q = scipy.sparse.linalg.LinearOperator(
            M.shape, lambda x, M=M: M @ x.astype(M.dtype), lambda y, M=M: M.T @ y.astype(M.dtype)
        )
        singular = np.linalg.svd(M.astype(float), compute_uv=False)
        F = sb.mapping(
            lambda x, M=M, b=b: unit * (M.T @ (M @ x.astype(M.dtype) - b)),
            n,
            value=lambda x, M=M, b=b: unit * float(np.sum((M @ x.astype(M.dtype) - b) ** 2)) / 2,
            lipschitz=unit * singular[0] ** 2,
            strong_monotonicity=unit * singular[-1] ** 2,
        )
        A = sb.operator(
            n, resolvent=lambda step, z: soft(step * unit, z).astype(precision), value=lambda x: unit * abs(x).sum()
        )
        assert sb.solve(sb.Problem(F=F, A=A, B=sb.l1(n + 2), Q=Q), "pd3o", max_iterations=1).theory == "proven"
    entropy = sb.mapping(np.log, 3)  # which has no value beyond the constraint
    assert "spot" not in sb.solve(sb.Problem(F=entropy, A=sb.simplex(3), start=1 / 3, solution=1 / 3), "tseng").message


def test_a_grid_warns_of_a_false_statement(folder, capfd):
    halved = sb.problem(name="halved")(lambda: sb.Problem(F=sb.isotropic(1, np.ones(6)), B=sb.l1(5), Q=HALVED))
    assert sb.run({"problem": [{"name": halved}], "algorithm": [{"name": "vu-condat"}]}).theory[0] == "unproven"
    assert "wrong adjoint" in capfd.readouterr().err


def test_a_reference_run_is_announced_and_is_no_hang_of_the_method(folder):
    folder.python(
        "slow.py",
        """
        import time
        d = np.logspace(-7, 0, 200)
        def F(x):
            time.sleep(0.002)
            return d * (x - 1)
        @sb.problem
        def slow():
            return sb.Problem(F=sb.mapping(F, 200, value=lambda x: d @ (x - 1) ** 2 / 2, lipschitz=1))
        """,
    )
    folder.write(
        "grid.toml",
        "load = 'slow.py'\n[[problem]]\nname = 'slow'\n[[algorithm]]\nname = 'tseng'\n"
        "[record]\nmeasures = 'objective-gap'\n"
        "[stop]\nmax_iterations = 5\nhang_seconds = 1\nreference_seconds = 2\n",
    )
    assert "a reference run looks for the solution of slow" in folder.command("run grid.toml")
    (row,) = folder.rows()
    assert (row["status"], row["final.objective-gap"]) == ("iteration-limit", "")
    assert "its reference run ran out of time" in folder.command("run grid.toml --dry-run")


def test_a_problems_measures_need_no_listing(folder):
    @sb.problem
    def measured(*, n=2):
        return sb.Problem(
            F=sb.isotropic(1, -np.ones(n)), measures={f"x{i}": lambda x, u, i=i: x[i] - 1 for i in range(n)}
        )

    assert sb.solve(measured, "tseng", measure="x1", record="x0").trace.x0[0] == -1
    grid = {"problem": [{"name": measured, "n": [2, 3]}], "algorithm": [{"name": "tseng"}], "figure": [{"y": "x2"}]}
    assert list(sb.run(grid | {"record": {"measures": ["x2"]}})["final.x2"].isna()) == [True, False]
    with pytest.raises(sb.InputError, match='unknown measure "x3"'):
        sb.run(grid | {"record": {"measures": ["x3"]}})


def test_a_kernel_on_a_signal_may_lie_either_way_and_on_an_image_must_say_which():
    for kernel in ([1, 2, 4], [[1, 2, 4]], [[1], [2], [4]]):
        np.testing.assert_allclose(sb.convolution(kernel, (5,)) @ np.eye(5)[2], [0, 1, 2, 4, 0], atol=1e-14)
    for kernel, shape in [([1, 2, 4], (3, 3)), (np.ones((2, 2)), (5,))]:
        with pytest.raises(ValueError, match="flat kernel"):
            sb.convolution(kernel, shape)


def test_an_image_of_grey_levels_and_masked_entries_are_refused():
    with pytest.raises(ValueError, match="image must lie between 0 and 1, not from 0 to 143"):
        sb.Problem(A=sb.zero(144), image=np.arange(144, dtype=np.uint8).reshape(12, 12))
    masked = np.ma.masked_equal([1.0, -999], -999)
    for use in (sb.mask, lambda b: sb.least_squares(np.eye(2), b), lambda row: sb.affine([row, row])):
        with pytest.raises(ValueError, match="masked entries"):
            use(masked)
    with pytest.raises(sb.InputError, match="masked entries"):
        sb.solve("rotation", "tseng", start=masked)
    assert "masked entries" in sb.solve(sb.Problem(F=sb.mapping(lambda x: masked, 2)), "tseng").message
    assert sb.isotropic(1, np.ma.masked_equal([1.0, 2], -999)).size == 2


def test_bad_arguments_of_solve_are_named():
    for keywords, cause in [
        ({"record": [lambda x: x[0]]}, "take names"),
        ({"callback": print}, 'unknown parameter "callback"'),
        ({"alpha": print}, "alpha must be a number"),
        ({"start_seed": 2**70}, "too large"),
    ]:
        with pytest.raises(sb.InputError, match=cause):
            sb.solve("rotation", "tseng", **keywords)
