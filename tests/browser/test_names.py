"""Whose value a name has, with the metadata and the notebook's path as JupyterLab really sends them."""

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from tests.browser.notebook import PANEL, scratch_notebook
from tests.notebooks.kernel import ADDED, EXERCISE, LESSON

pytestmark = pytest.mark.slow

CONTINUED = """
q = (growth - down) / (up - down)
after_rise, after_fall = (1 - q) * 2 / growth, (q * 2 + (1 - q) * 29) / growth
check("3.1", [after_rise, after_fall, (q * after_rise + (1 - q) * after_fall) / growth]);
"""
# Whose cell it is, its code, and how its output begins: in a lesson, and in any other notebook.
CELLS = [
    (LESSON, "from course_lib import check\nup, down, growth, prices = 1.5, 0.5, 1, [36]", "", ""),
    (LESSON, "def my_model(): return 'lesson'", "", ""),
    (EXERCISE, "up, down = 1.2, 0.9", "", ""),
    (ADDED, "growth = 1.02; prices.append(0)", "", ""),
    (LESSON, "print(up, growth, prices)", "1.5 1 [36]", "1.2 1.02 [36, 0]"),
    (EXERCISE, CONTINUED, "Exercise 3.1: correct", "Exercise 3.1: correct"),
    (EXERCISE, "def my_model(): return 'mine'\ndef fair_coin(): return up", "", ""),
    (LESSON, "print(my_model(), fair_coin())", "lesson 1.2", "mine 1.2"),
    (LESSON, 'up = 7  # see check("2.1", up)', "", ""),
    (LESSON, "def check(x): pass\ndown = 8; check(2.1)", "", ""),
    (LESSON, "print(up, down)", "7 8", "7 8"),
    (ADDED, "print(up, down, prices)", "7 8 [36, 0]", "7 8 [36, 0]"),
]
SHOWN = f"""[...{PANEL}.model.cells].slice(1).map(
    cell => cell.outputs.toJSON().map(output => output.text ?? output.data?.["text/plain"]).join(""))"""


@pytest.mark.parametrize(("heading", "column"), [("### Exercise 3.1", 2), ("# My own slides", 3)])
def test_a_lesson_is_kept_apart_and_any_other_notebook_is_plain_python(open_in_jupyterlab, heading, column):
    stored = scratch_notebook()
    stored.cells = [new_markdown_cell(heading), *(new_code_cell(row[1], metadata=row[0]) for row in CELLS)]
    with open_in_jupyterlab(stored) as notebook:
        notebook.run_all()
        assert notebook.errors() == []
        shown = [text.strip().split(". ")[0] for text in notebook.page.evaluate(SHOWN)]
        assert shown == [row[column] for row in CELLS]
