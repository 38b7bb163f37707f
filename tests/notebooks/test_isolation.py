"""Whatever a learner does in an exercise cell, the rest of the lesson comes out as stored."""

import nbformat
import pytest
from nbclient import NotebookClient

from tests.folders.released import WORKED, released_folder
from tests.notebooks.lessons import LESSONS, tagged

SPOIL = """
import numpy
for name, value in list(globals().items()):
    if name[0] != "_" and name not in get_ipython().user_ns_hidden and name not in ("numpy", "name", "value"):
        if isinstance(value, list | dict):
            value.clear()
        elif isinstance(value, numpy.ndarray) and value.flags.writeable:
            value[...] = 0
        elif isinstance(value, numpy.random.Generator):
            value.random()
        globals()[name] = None
print = max = min = sum = round = abs = len = range = None
"""


def run(notebook, folder):
    options = {"timeout": 300, "kernel_name": "python3", "coalesce_streams": True, "shutdown_kernel": "immediate"}
    return NotebookClient(notebook, resources={"metadata": {"path": str(folder)}}, **options).execute()


def printed(notebook):
    return [[out.get("text") or out.data["text/plain"] for out in cell.get("outputs", [])] for cell in notebook.cells]


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_every_name_may_be_rebound_in_every_exercise(lesson):
    notebook = nbformat.read(lesson, as_version=4)
    stored = printed(notebook)
    for cell in notebook.cells:
        if tagged(cell, "exercise"):
            cell.source += SPOIL
    assert printed(run(notebook, lesson.parent)) == stored


def test_a_copy_from_the_last_release_is_cured_too(tmp_path):
    notebook = nbformat.read(released_folder(tmp_path) / WORKED, as_version=4)
    assert "q = 1.25, put price = -5.19" in str(printed(notebook))
    again = str(printed(run(notebook, tmp_path)))
    assert "q = 1.10, put price = -2.07" in again
    assert "Exercise 2.2: correct" in again and "Exercise 2.3: correct" in again
