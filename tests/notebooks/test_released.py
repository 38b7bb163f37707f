"""A learner's copy of a released lesson still runs, and its worked solutions are still marked correct.

The archive beside this file holds the lessons of commit 12b7e70: their code, exercises and solutions, with no outputs.
"""

import re
import zipfile
from pathlib import Path

import nbformat
import pytest

from tests.notebooks.kernel import kernel
from tests.notebooks.lessons import exercise_id, tagged
from tests.notebooks.test_isolation import answer_all

HERE = Path(__file__).parent
ARCHIVES = [HERE.parent / "folders" / "folder-9952d42.zip", HERE / "lessons-12b7e70.zip"]
COPIES = [copy for archive in ARCHIVES for copy in zipfile.Path(archive).iterdir() if copy.suffix == ".ipynb"]


@pytest.mark.slow
@pytest.mark.parametrize("copy", COPIES, ids=lambda copy: f"{Path(copy.root.filename).stem}-{copy.stem}")
def test_a_released_lesson_with_every_exercise_answered(copy, tmp_path):
    path = tmp_path / copy.name
    path.write_bytes(copy.read_bytes())
    notebook = nbformat.read(path, as_version=4)
    assert answer_all(notebook)
    with kernel(tmp_path, notebook=path) as session:
        for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
            shown = session.run(cell.source, cell.metadata)
            assert not re.search(r"[A-Za-z](Error$|Warning:)", shown), cell.source
            assert not tagged(cell, "exercise") or f"Exercise {exercise_id(cell)}: correct." in shown
