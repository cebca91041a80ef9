"""The kernel and its notebooks, as Jupyter's own clients see them. `.ci/jupyter` runs this."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import jupyter_kernel_test
import nbformat
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

FOCAL = Path(os.environ["FOCAL"]).resolve()
SESSIONS = Path(__file__).resolve().parents[2] / "sessions"
HOME = tempfile.TemporaryDirectory()
ENDLESS = ":models (E(x,y)) 9 12"


def focal(*arguments: str) -> str:
    return subprocess.check_output([FOCAL, *arguments], cwd=HOME.name, encoding="utf-8")


def setUpModule() -> None:
    for name in ["JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "FOCAL_HOME"]:
        os.environ[name] = str(Path(HOME.name, name))
    os.environ["JUPYTER_PATH"] = os.environ["JUPYTER_DATA_DIR"]
    focal("--install-kernel")


def tearDownModule() -> None:
    HOME.cleanup()


def execute(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    resources = {"metadata": {"path": HOME.name}}
    return NotebookClient(notebook, kernel_name="focal", resources=resources).execute()


class Conformance(jupyter_kernel_test.KernelTests):
    """focal has no streams, pager or clearing of output, so those four tests are skipped."""

    kernel_name = "focal"
    language_name = "focal"
    file_extension = ".focal"
    completion_samples = [
        {"text": ":bsn", "matches": {":bsnf"}},
        {"text": "p := \\forall", "matches": {"∀"}},
    ]
    complete_code_samples = ["p := forall x. L(x)", ":help", "A := cycle(3)\n:draw A"]
    incomplete_code_samples = ["p := forall x.", "A := graph { a-b,"]
    invalid_code_samples = ["p := L(x))"]
    code_generate_error = "p := L(x) & & M(x)"
    code_execute_result = [
        {"code": ":eval (forall x. exists y. E(x,y)) cycle(5)", "result": "true"},
        {"code": "p := forall x. L(x)", "result": "p := ∀x L(x)"},
        {"code": "q := exists x. L(x)", "mime": "text/latex"},
        {"code": ":draw cycle(5)", "mime": "image/svg+xml"},
    ]
    code_display_data = [{"code": "p := L(x)\nq := !p", "mime": "text/latex"}]
    code_history_pattern = ":eval (f*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = ":bsnf"


class Lifetime(unittest.TestCase):
    def setUp(self) -> None:
        self.manager, self.client = start_new_kernel(kernel_name="focal")
        self.addCleanup(self.manager.shutdown_kernel)
        self.addCleanup(self.client.stop_channels)

    def status(self, code: str) -> str:
        reply = self.client.execute_interactive(code, timeout=60, output_hook=lambda _: None)
        return reply["content"]["status"]

    def start_endless_cell(self) -> None:
        self.client.execute(ENDLESS)
        while self.client.get_iopub_msg(timeout=60)["msg_type"] != "execute_input":
            pass

    def test_an_interrupt_stops_the_cell_and_keeps_the_names(self) -> None:
        self.status("A := cycle(5)")
        for mode in ["message", "signal"]:
            with self.subTest(mode):
                self.manager.kernel_spec.interrupt_mode = mode
                self.start_endless_cell()
                self.manager.interrupt_kernel()
                reply = self.client.get_shell_msg(timeout=30)
                self.assertEqual(reply["content"]["ename"], "interrupted")
                self.assertEqual(self.status("A"), "ok")

    def test_a_restart_ends_a_busy_kernel_and_forgets_the_names(self) -> None:
        self.status("A := cycle(5)")
        process = self.manager.provisioner.process
        self.start_endless_cell()
        self.manager.restart_kernel()
        self.assertEqual(process.returncode, 0)
        self.client.wait_for_ready(timeout=60)
        self.assertEqual(self.status("A"), "error")


class Notebooks(unittest.TestCase):
    def test_a_written_notebook_is_valid_and_runs_to_the_same_outputs(self) -> None:
        plot = ":for k in 3..6 :count (E(x,y)) cycle(k)"
        focal(str(SESSIONS / "tour.focal"), "-e", plot, "-e", ":notebook tour.ipynb")
        written, again = (nbformat.read(Path(HOME.name, "tour.ipynb"), 4) for _ in range(2))
        nbformat.validate(written)
        nbformat.validate(execute(again))
        # The table of the `:for` has times in it, but its plot has none.
        for notebook in [written, again]:
            del notebook.cells[-1].outputs[:-1]
        self.assertIn("image/svg+xml", written.cells[-1].outputs[0].data)
        for old, new in zip(written.cells, again.cells, strict=True):
            self.assertEqual(old.get("outputs"), new.get("outputs"), old.source)

    def test_a_notebook_that_jupyter_saved_runs_in_focal(self) -> None:
        cells = [new_markdown_cell("# Five"), new_code_cell("A := cycle(5)\nB := A + A")]
        nbformat.write(execute(new_notebook(cells=cells)), Path(HOME.name, "five.ipynb"))
        focal("five.ipynb", "-e", ":count (E(x,y)) B == 20")

    def test_a_failed_expectation_stops_the_notebook(self) -> None:
        notebook = new_notebook(cells=[new_code_cell(":count (E(x,y)) cycle(5) == 5")])
        with self.assertRaisesRegex(CellExecutionError, "expected 5, but the result is 10"):
            execute(notebook)


if __name__ == "__main__":
    unittest.main()
