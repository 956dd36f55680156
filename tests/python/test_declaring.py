"""Methods and problems that are declared in a script."""

import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.linalg

import splitbench as sb


def test_parameters_arrive_checked_and_in_their_types():
    seen = {}

    @sb.algorithm(hypotheses={"alpha·L < 1": lambda F, alpha: sb.safely_less(alpha * F.lipschitz, 1)})
    def typed(F, B, x, *, alpha="0.5 / L", memory=3, gamma=1, rule="fixed", on=True, cap=None,
              theta=sb.real(0.5, above=0, below=1), side=sb.choice("left", "right"), k: int = 2):  # fmt: skip
        seen.update(alpha=alpha, memory=memory, gamma=gamma, rule=rule, on=on, cap=cap, theta=theta, side=side, k=k)
        while True:
            yield x

    run = sb.solve("rotation", typed, gamma=1.5, side="right", max_iterations=1)
    assert seen == dict(
        alpha=pytest.approx(0.5), memory=3, gamma=1.5, rule="fixed", on=True, cap=None, theta=0.5, side="right", k=2
    )
    assert type(seen["memory"]) is int
    assert run.theory == "proven"
    assert sb.solve("rotation", typed, alpha="2 / L", max_iterations=1).reason == "the theorem needs: alpha·L < 1"
    for bad, cause in [
        ({"theta": 1}, "outside its domain"),
        ({"k": 1.5}, "whole"),
        ({"side": "up"}, "up"),
        ({"alpah": 1}, "alpha"),
    ]:
        with pytest.raises(sb.InputError, match=cause):
            sb.solve("rotation", typed, **bad)


def test_sequences_and_measures_of_a_method():
    @sb.algorithm(
        hypotheses={"gamma < 2": lambda gamma: gamma.greatest < 2},
        measures={"step-size": "step", "length": lambda x: np.linalg.norm(x)},
    )
    def varying(F, B, x, *, gamma=sb.sequence(1.0, above=0)):
        for step in gamma:
            x = F.resolvent(step, x)
            yield x

    run = sb.solve("rotation", varying, gamma="1 / (k + 1)", record=["step-size", "length"], max_iterations=2)
    np.testing.assert_allclose(run.trace["step-size"], [np.nan, 1, 0.5])
    np.testing.assert_allclose(run.trace["length"], [1, 2**-0.5, 2.5**-0.5])
    assert (run.theory, run.resolvent_evaluations, list(run.trace.oracle_calls)) == ("proven", 2, [0, 1, 2])
    assert sb.solve("rotation", varying, gamma="3 / (k + 1)", max_iterations=1).theory == "unproven"


def test_slips_in_a_declaration_are_refused():
    def method(F, B, x, *, alpha="0.5 / l"):
        yield x

    with pytest.raises(sb.InputError, match="test_declaring.py"):
        sb.algorithm(method)
    with pytest.raises(TypeError, match=r"takes \(T, x\)"):
        sb.algorithm(form="single")(method)
    with pytest.raises(NameError, match="alpah"):
        sb.algorithm(measures={"step-size": "alpah"})(method)
    with pytest.raises(TypeError, match="must yield"):
        sb.algorithm(lambda F, B, x: x)


def test_a_parameter_that_is_never_used_fails_a_run_that_sets_it():
    @sb.algorithm
    def deaf(F, B, x, *, alpha=1.0):
        raise StopIteration
        yield x

    @sb.algorithm(name="deaf")
    def again(F, B, x, *, alpha=1.0):
        while True:
            x = 0 * x
            yield x

    assert sb.solve("rotation", "deaf").status == "converged"
    assert "never reads it" in sb.solve("rotation", "deaf", alpha=2).message


def test_arrays_are_the_methods_to_keep_or_change(folder):
    @sb.algorithm(form="system")
    def vandal(F, A, B, Q, q, x, u):
        values = [F(x + k) for k in range(100)]
        assert all(np.array_equal(value, F(x + k)) for k, value in enumerate(values))
        argument = x.copy()
        A.resolvent(1, argument)[:] = 7
        assert np.array_equal(argument, x)
        q[:], x[:] = np.nan, 3
        while True:
            yield x, u

    grid = {
        "problem": [{"name": "separable-program"}],
        "algorithm": [{"name": [vandal, "pd3o"]}],
        "stop": {"max_iterations": 9},
    }
    runs = sb.run(grid, jobs=1)
    assert list(runs.status) == ["iteration-limit"] * 2
    assert runs.residual[1] == sb.solve("separable-program", "pd3o", max_iterations=9).residual


@pytest.mark.parametrize(
    "form", [np.asarray, scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.linalg.aslinearoperator]
)
def test_a_map_may_be_an_array_a_sparse_matrix_or_a_linear_operator(form):
    D = form(np.array([[-1, 1, 0], [0, -1, 1]]))
    terms = [sb.least_squares(form(np.eye(3)), [0, 5, 1]), sb.Term(sb.l1(2), map=D)]
    for method in ["pd3o", "admm", "douglas-rachford", "three-operator-lipschitz"]:
        run = sb.solve(sb.Problem(terms=terms), method, tolerance=1e-9)
        assert (run.status, run.theory, run.objective) == ("converged", "proven", pytest.approx(6))
        np.testing.assert_allclose(run.x, [1, 3, 2], atol=1e-7)


def test_a_large_linear_operator_gets_no_matrix():
    n = 5000
    shift = scipy.sparse.linalg.LinearOperator((n, n), lambda x: np.roll(x, 1), lambda y: np.roll(y, -1))
    problem = sb.Problem(F=sb.least_squares(shift, np.arange(n) / n), solution=np.roll(np.arange(n) / n, -1))
    assert sb.solve(problem, "fista").error < 1e-5
    assert sb.solve(problem, "douglas-rachford").route == "inner-solve"
    with pytest.raises(ValueError, match="state its facts"):
        sb.affine(shift)


def test_functions_make_a_problem_for_the_built_in_methods():
    def gradient(x):
        x **= 3  # the argument is the function's own
        return x - 8

    def clipped(step, z):
        return np.clip(z, -1, [1, 3])

    @sb.problem(measures=["first"])
    def quartic(*, scale=12):
        F = sb.mapping(gradient, size=2, value=lambda x: np.sum(x**4 / 4 - 8 * x), scale=scale)
        A = sb.operator(2, resolvent=clipped, value=lambda x: 0, normal_cone=True)
        return sb.Problem(F=F, A=A, solution=[1, 2], measures={"first": lambda x, u: x[0] - 1})

    for method, settings in [("tseng", {}), ("fista", {"backtracking": True, "alpha": 5}), ("douglas-rachford", {})]:
        run = sb.solve(quartic, method, measure="error", record="first", **settings)
        assert (run.status, run.objective) == ("converged", pytest.approx(-19.75, abs=1e-4))
        assert (run.function_values > 0) == (method == "fista")
        assert run.trace["first"][0] == -1


def test_every_built_in_operator_is_at_hand():
    z = np.array([3.0, -4, -4, 0.5])
    cases = [
        (sb.box(4, -1, [1, 2, 3, 4]), [1, -1, -1, 0.5]),
        (sb.nonnegative(4), [3, 0, 0, 0.5]),
        (sb.l1(4, 2), [1, -2, -2, 0]),
        (sb.hinge(4), [3, -3, -3, 1]),
        (sb.huber(4), [2, -3, -3, 0.25]),
        (sb.simplex(4), [1, 0, 0, 0]),
        (sb.l1_ball(4), [0, -0.5, -0.5, 0]),
        (sb.half_space([1, 0, 0, 0], 1), [1, -4, -4, 0.5]),
        (sb.hyperplane([0, 0, 0, 2], 2), [3, -4, -4, 1]),
        (sb.product(sb.l2(2), sb.zero(2)), [2.4, -3.2, -4, 0.5]),
        (sb.product(sb.ball(2), sb.second_order_cone(2)), [0.6, -0.8, 0, 0]),
        (sb.inverse(sb.l1(4)), [1, -1, -1, 0.5]),
        (sb.shifted(sb.box(4, 0, 0), 2), [2, 2, 2, 2]),
        (sb.add(sb.isotropic(1, z), sb.affine(sb.identity(4))), [0, 0, 0, 0]),
    ]
    values, vectors = np.linalg.eigh(z.reshape(2, 2))
    for T, spectrum in [
        (sb.psd(2), np.maximum(values, 0)),
        (sb.nuclear(2, 2), values - np.sign(values)),
        (sb.log_det(2), (values + np.sqrt(values**2 + 4)) / 2),
    ]:
        cases.append((T, (vectors * spectrum @ vectors.T).ravel()))
    cases.append((sb.log_barrier(4), (z + np.sqrt(z**2 + 4)) / 2))
    for T, nearest in cases:
        run = sb.solve(sb.Problem(A=T, start=z), "ppa", c=1, max_iterations=1)
        np.testing.assert_allclose(run.x, nearest, atol=1e-12)


def test_an_image_is_held_in_the_order_f():
    clean = np.random.default_rng(1).random((12, 13, 3))
    x = clean.ravel(order="F")
    down = (sb.image_gradient(clean.shape) @ x)[::2].reshape(clean.shape, order="F")
    np.testing.assert_array_equal(down[:-1], np.diff(clean, axis=0))
    moved = (sb.convolution([[0, 0, 1]], clean.shape) @ x).reshape(clean.shape, order="F")
    np.testing.assert_array_equal(moved, np.roll(clean, 1, axis=1))
    run = sb.solve(sb.Problem(A=sb.zero(x.size), image=clean, start=clean + 0.1), "ppa", record="psnr")
    assert run.trace["psnr"][0] == pytest.approx(20)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: sb.Problem(F=sb.zero(2), A=sb.l1(3)), "A has size 3, not 2"),
        (lambda: sb.Problem(F=sb.zero(2), start=[1, 2, 3]), "start must have the shape (2,), not (3,)"),
        (lambda: sb.Problem(F=lambda x: x), "F must be an operator"),
        (lambda: sb.Problem(F=sb.affine([[1, np.nan], [0, 1]])), "finite"),
        (lambda: sb.Problem(F=sb.affine([[1j]])), "real numbers"),
        (lambda: sb.Problem(A=sb.l1(2, -1)), "weight must be finite and at least 0"),
        (lambda: sb.Problem(F=sb.mapping(lambda x: x[1:], 2)), "must have the shape (2,), not (1,)"),
        (lambda: sb.Problem(F=sb.mapping(lambda x: None, 2)), "not NoneType"),
        (lambda: sb.Problem(F=sb.mapping(abs, 2, lipshitz=1)), "unknown fact"),
        (lambda: 3, "must return a splitbench.Problem"),
    ],
)
def test_a_bad_problem_fails_with_its_line(make, cause):
    run = sb.solve(sb.problem(name="bad")(make), "tseng")
    assert run.status == "failed"
    assert run.message.startswith(f"test_declaring.py:{make.__code__.co_firstlineno}: ")
    assert cause in run.message


def test_a_default_in_l_serves_a_problem_without_one():
    @sb.algorithm
    def stepping(F, B, x, *, alpha="0.5 / L"):
        while True:
            x = B.resolvent(alpha, x - alpha * F(x))
            yield x

    assert sb.solve("nash-cournot", stepping).derived == {"alpha": 0.1}
    assert sb.solve(sb.Problem(A=sb.l1(1), start=2), stepping).iterations == 4
    assert sb.solve("nash-cournot", stepping, alpha="0.5 / L").status == "unavailable"
