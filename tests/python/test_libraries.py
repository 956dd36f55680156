"""Entries that call libraries with threads of their own, which a forked worker would wait for in vain."""

import importlib.util
import sys

import pytest
from test_notebook import notebook  # noqa: F401

# Each defines gradient(x), of ½‖Ax − b‖², and has started the library's threads before any worker.
LIBRARIES = {
    "jax": """
import jax, jax.numpy as jnp
jax.config.update("jax_enable_x64", True)
matrix = jnp.asarray(A)
gradient = jax.jit(jax.grad(lambda x: jnp.sum((matrix @ x - b) ** 2) / 2))
""",
    "torch": """
import torch
torch.set_default_dtype(torch.float64)
torch.ones(600, 600) @ torch.ones(600, 600)
layer = torch.nn.Linear(20, 30, bias=False)
layer.weight.data = torch.tensor(A)
def gradient(x):
    x = torch.tensor(x.tolist(), requires_grad=True)
    return torch.autograd.grad(((layer(x) - torch.tensor(b)) ** 2).sum() / 2, x)[0].numpy()
""",
    "numba": """
import numba
@numba.njit(parallel=True)
def gradient(x):
    result = np.zeros(20)
    for j in numba.prange(20):
        for i in range(30):
            result[j] += A[i, j] * (np.sum(A[i] * x) - b[i])
    return result
""",
    "sklearn": """
from sklearn.cluster import KMeans
model = KMeans(2, n_init=1, random_state=0).fit(np.arange(2000.0).reshape(-1, 1))
def gradient(x):
    assert model.predict(np.zeros((2000, 1))).size == 2000
    return A.T @ (A @ x - b)
""",
}
ENTRIES = """
import functools, numpy as np, splitbench as sb
rng = np.random.default_rng(0)
A, b = rng.normal(size=(30, 20)), rng.normal(size=30)
{library}
gradient(np.zeros(20))
penalty = sb.l1(20)

@functools.cache
def lipschitz():
    return np.linalg.norm(A, 2) ** 2

@sb.problem
def fit():
    F = sb.mapping(gradient, 20, lipschitz=lipschitz(), gradient=True)
    return sb.Problem(F=F, A=penalty, start=rng.normal(size=20))

@sb.algorithm
def own(F, B, x, *, alpha="1 / L"):
    while True:
        x = B.resolvent(alpha, x - alpha * gradient(x))
        yield x
"""
RUN = """
grid = {"problem": [{"name": "fit"}], "algorithm": [{"name": ["own", "fista"]}]}
grid["stop"] = {"tolerance": 1e-10, "hang_seconds": 100}
for _ in range(2):
    print(*sb.run(grid | {"load": LOAD}, jobs=2).status)
"""


@pytest.fixture(params=LIBRARIES)
def entries(request):
    if importlib.util.find_spec(request.param) is None:
        pytest.skip(f"{request.param} is not installed; see `make test-libraries`")
    return ENTRIES.format(library=LIBRARIES[request.param])


def require_double_precision_and_reuse(said):
    assert said.count("converged converged") == 2, said
    assert "2 stored" in said, said
    assert "warning" not in said.lower(), said


def test_from_a_file(folder, entries):
    folder.write("entries.py", entries)
    folder.write("script.py", "import splitbench as sb\nLOAD = ['entries.py']" + RUN)
    require_double_precision_and_reuse(folder.command("script.py", program=[sys.executable]))


def test_from_a_notebook(notebook, entries):  # noqa: F811
    require_double_precision_and_reuse(notebook.cell(entries + "LOAD = []" + RUN)[0])


@pytest.mark.parametrize("from_file", [True, False])
def test_a_new_interpreter_as_a_worker_is_watched_like_a_forked_one(folder, from_file):
    folder.write("cupy.py", "")  # by its name alone, it rules out a fork
    folder.write("helper.py", "STEP = 0.1")
    folder.python(
        "entries.py",
        """
        import ctypes, cupy, helper
        helper.STEP = 0.5
        F = sb.affine(np.diag([1.0, 2.0]), -1)
        diagonal = sb.problem(name="diagonal")(lambda: sb.Problem(F=F))
        @sb.algorithm
        def m(F, B, x, *, crashes=False):
            import helper
            if crashes:
                ctypes.string_at(0)
            while True:
                x = x - helper.STEP * F(x)
                yield x
        """,
    )
    folder.write(
        "script.py",
        f"""
        import sys, splitbench as sb{"" if from_file else ", entries"}
        sys.modules["cupy"] = sys
        grid = {{"problem": [{{"name": "diagonal"}}], "algorithm": [{{"name": "m", "crashes": [True, False]}}]}}
        sb.run(grid | {{"load": {["entries.py"] * from_file}}}, jobs=1)
        """,
    )
    assert "warning" not in folder.command("script.py", program=[sys.executable])
    crashed, sound = folder.rows()
    assert "(Segmentation fault), at entries.py:11" in crashed["message"]
    assert sound["iterations"] == "20"


def test_a_library_that_draws_as_it_is_imported_changes_no_data(folder):
    folder.write("site-packages/drawing.py", "import numpy\nnumpy.random.rand()")
    folder.python(
        "entries.py",
        """
        np.random.seed(3)
        import drawing
        b = np.random.rand(2)
        shifted = sb.problem(name="shifted")(lambda: sb.Problem(F=sb.affine(np.eye(2), -b)))
        """,
    )
    folder.write(
        "script.py",
        """
        import sys, splitbench as sb
        sys.path.append("site-packages")
        for _ in range(2):
            sb.run({"load": ["entries.py"], "problem": [{"name": "shifted"}], "algorithm": [{"name": "ppa"}]})
        """,
    )
    assert "1 stored" in folder.command("script.py", program=[sys.executable])
