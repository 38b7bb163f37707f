"""However a learner answers the exercises, the verdicts are right and the rest of the lesson comes out as stored."""

import ast
import re

import nbformat
import pytest
from nbclient import NotebookClient

from tests.folders.released import WORKED, released_folder
from tests.notebooks.kernel import kernel
from tests.notebooks.lessons import LESSONS, exercise_id, solution_code, tagged

every_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)

SPOIL = """
import numpy
from builtins import *
from course_lib import check
check("0.1", ...)
for name, value in list(globals().items()):
    if name[0] != "_" and name not in get_ipython().user_ns_hidden and name not in dir(__builtins__):
        if isinstance(value, list | dict):
            value.clear()
        elif isinstance(value, numpy.ndarray) and value.flags.writeable:
            value[...] = 0
        elif isinstance(value, numpy.random.Generator):
            value.random()
        if name not in ("numpy", "name", "value"):
            globals()[name] = None
print = max = min = sum = round = abs = len = range = "spoilt"
"""


def run(notebook, folder):
    options = {"timeout": 300, "kernel_name": "python3", "coalesce_streams": True, "shutdown_kernel": "immediate"}
    return NotebookClient(notebook, resources={"metadata": {"path": str(folder)}}, **options).execute()


def printed(cell):
    return "".join(out.get("text") or out.data["text/plain"] + "\n" for out in cell.get("outputs", [])).rstrip()


def is_fixed(cell):
    """Whether this is a lesson's cell whose output owes nothing to the answers, as a tally of them does."""
    return cell.cell_type == "code" and not tagged(cell, "exercise") and "progress(" not in cell.source


def fixed_outputs(notebook):
    return [printed(cell) for cell in notebook.cells if is_fixed(cell)]


def answer_all(notebook):
    """Put each worked solution in its exercise, below any data that the cell gives, and return those cells."""
    exercises = [cell for cell in notebook.cells if tagged(cell, "exercise")]
    for cell in exercises:
        solution = next(later for later in notebook.cells[notebook.cells.index(cell) :] if tagged(later, "solution"))
        *starter, check_line = cell.source.splitlines()
        cell.source = "\n".join([*starter, solution_code(solution), check_line])
    return exercises


def names_in(tree, use):
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, use)}


def set_by(cell):
    """The names that the cell may set, those inside its functions included."""
    tree = ast.parse(cell.source)
    imported = {node.asname or node.name for node in ast.walk(tree) if isinstance(node, ast.alias)}
    return names_in(tree, ast.Store) | imported | set(re.findall(r"def (\w+)", cell.source))


def needed_by_answers(code):
    """The names that an answer may read, itself or through a function of the lesson's."""
    trees = [(ast.parse(cell.source), tagged(cell, "exercise")) for cell in code]
    readers = [
        node
        for tree, is_answer in trees
        for node in ast.walk(tree)
        if is_answer or isinstance(node, ast.FunctionDef | ast.Lambda)
    ]
    return set().union(*(names_in(node, ast.Load) for node in readers))


@pytest.mark.slow
@every_lesson
def test_every_exercise_answered_with_the_lessons_names(lesson):
    notebook = nbformat.read(lesson, as_version=4)
    stored, exercises = fixed_outputs(notebook), answer_all(notebook)
    assert fixed_outputs(run(notebook, lesson.parent)) == stored
    for cell in exercises:
        assert f"Exercise {exercise_id(cell)}: correct." in printed(cell)


@pytest.mark.slow
@every_lesson
def test_every_exercise_answered_with_names_carried_from_the_one_before(lesson):
    """An added cell keeps each answer under names that the lesson also uses. The next exercise marks it again."""
    notebook = nbformat.read(lesson, as_version=4)
    answer_all(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    needed, lessons, carried, before = needed_by_answers(code), set(), set(), None
    with kernel(lesson.parent, notebook=lesson) as session:
        for cell in code:
            if not tagged(cell, "exercise"):
                shown = session.run(cell.source, cell.metadata)
                assert shown == printed(cell) or not is_fixed(cell)
                lessons, carried = lessons | set_by(cell), carried - set_by(cell)
                continue
            if before:
                again = f"assert {' is '.join(carried)} is kept\ncheck('{before}', {min(carried)})"
                assert f"Exercise {before}: correct." in session.run(again, cell.metadata)
            before, carried = exercise_id(cell), {name for name in lessons - needed if name.isidentifier()}
            assert f"Exercise {before}: correct." in session.run(cell.source, cell.metadata)
            answer = ast.unparse(ast.parse(cell.source).body[-1].value.args[1])
            assert session.added(f"{' = '.join(carried)} = kept = {answer}") == ""


@pytest.mark.slow
@every_lesson
def test_every_name_may_be_spoilt_in_every_exercise(lesson):
    notebook = nbformat.read(lesson, as_version=4)
    stored = fixed_outputs(notebook)
    for cell in notebook.cells:
        if tagged(cell, "exercise"):
            cell.source = SPOIL
    assert fixed_outputs(run(notebook, lesson.parent)) == stored


def test_a_copy_from_the_first_release_keeps_the_rule_too(tmp_path):
    notebook = nbformat.read(released_folder(tmp_path) / WORKED, as_version=4)
    assert "q = 1.25, put price = -5.19" in "".join(map(printed, notebook.cells))
    again = "".join(map(printed, run(notebook, tmp_path).cells))
    assert "q = 1.10, put price = -2.07" in again
    assert "Exercise 2.2: correct" in again and "Exercise 2.3: correct" in again
