"""A real Jupyter kernel."""

import pytest
from jupyter_client import KernelManager

METHOD = """
import os, time, splitbench as sb
@sb.algorithm
def method(F, B, x):
    while True:
        x = B.resolvent(STEP, x - STEP * F(x))
        {statement}
        yield x
"""
RUN = """
grid = {"problem": [{"name": "obstacle"}], "algorithm": [{"name": method}]}
grid["stop"] = {"tolerance": 0, "max_iterations": 5000}
print("residual", sb.run(grid).residual[0])
"""


class Notebook:
    def __init__(self, kernel):
        self.kernel, self.client = kernel, kernel.client()

    def cell(self, code, on_output=lambda text: None):
        """What it printed, and the name of its exception."""
        texts = []

        def hear(message):
            if message["msg_type"] == "stream":
                texts.append(message["content"]["text"])
                on_output(texts[-1])

        reply = self.client.execute_interactive(code, output_hook=hear, timeout=120, stop_on_error=False)
        return "".join(texts), reply["content"].get("ename")


@pytest.fixture
def notebook(folder, monkeypatch):
    monkeypatch.delenv("PYTEST_CURRENT_TEST")  # with it, the kernel would not be as a user has it
    monkeypatch.setenv("IPYTHONDIR", str(folder.path / "ipython"))
    kernel = KernelManager(transport="ipc", ip="kernel")
    kernel.start_kernel()
    opened = Notebook(kernel)
    opened.client.start_channels()
    opened.client.wait_for_ready(120)
    opened.cell("STEP = 1e-4")
    yield opened
    opened.client.stop_channels()
    kernel.shutdown_kernel(now=True)


@pytest.mark.parametrize("printing", ["print('step', 'x' * 30)", "os.write(1, b'step ' + b'x' * 30 + b'\\n')"])
def test_a_method_may_print_much(notebook, printing):
    said, error = notebook.cell(METHOD.format(statement=printing) + RUN + "time.sleep(1)")
    assert (said.count("step x"), error) == (5000, None)


@pytest.mark.parametrize(
    ("call", "progress"), [(RUN, "0 of 1 done"), ("sb.solve('obstacle', method, tolerance=0)", "iteration")]
)
def test_progress_shows_while_it_runs_and_an_interrupt_ends_it(notebook, call, progress):
    def interrupt(text):
        if progress in text:
            notebook.kernel.interrupt_kernel()

    assert notebook.cell(METHOD.format(statement="time.sleep(0.1)") + call, interrupt)[1] == "KeyboardInterrupt"
    assert "1 iteration-limit" in notebook.cell(METHOD.format(statement="") + RUN)[0]


def test_a_cell_that_is_run_again_repeats_only_after_a_change(notebook):
    code = METHOD.format(statement="") + RUN
    first, again = notebook.cell(code)[0], notebook.cell("# a remark\n" + code)[0]
    changed = notebook.cell("STEP = 2e-4" + code)[0]
    assert ["1 stored" in said for said in (first, again, changed)] == [False, True, False]
    assert first.split()[-1] == again.split()[-1] != changed.split()[-1]
