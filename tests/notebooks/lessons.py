"""Find the lessons, and lift their labs and solutions out of them, so that no test keeps a list of its own."""

import ast
import contextlib
import io
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import nbformat

from course_lib.exercises._calls import checked_exercises

ROOT = Path(__file__).resolve().parents[2]
LESSONS = sorted((ROOT / "notebooks").glob("[0-9]*.ipynb"))
PAPERS = ROOT / "notebooks" / "papers.ipynb"
REFERENCE = [*sorted((ROOT / "notebooks").glob("*.md")), PAPERS]
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


@cache
def cells(lesson):
    return nbformat.read(lesson, as_version=4).cells


def number(lesson):
    return int(lesson.name[:2])


def tagged(cell, tag):
    return tag in cell.metadata.get("tags", [])


def shows(cell, kind):
    """Whether the cell's stored output is a "Lab" or a "Figure"."""
    return any(out.get("data", {}).get("text/plain", "").startswith(f"{kind}: ") for out in cell.get("outputs", []))


def exercise_id(cell):
    return checked_exercises(cell.source)[0]


def solution_code(cell):
    return "\n".join(re.findall(r"```python\n(.*?)```", cell.source, flags=re.DOTALL))


def run_cell(source, names):
    """Run code as a notebook would, and return the value of its last line."""
    *body, last = ast.parse(source).body
    with contextlib.redirect_stdout(io.StringIO()):
        if not isinstance(last, ast.Expr):
            return exec(source, names)
        exec(compile(ast.Module(body, []), "<cell>", "exec"), names)
        return eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)


@dataclass
class Walkthrough:
    labs: dict = field(default_factory=dict)  # the line in the notebook -> a function that runs it again
    opened: list = field(default_factory=list)  # the labs as first shown, for tests that only look
    pictures: list = field(default_factory=list)
    untouched: dict = field(default_factory=dict)  # exercise id -> verdict
    solved: dict = field(default_factory=dict)


@cache
def walk_through(lesson):
    """Run the lesson as a learner who copies each worked solution into its exercise, and so changes its names."""
    from course_lib.figures import Picture
    from course_lib.labs import Lab

    found, names = Walkthrough(), {}
    for cell in cells(lesson):
        if cell.cell_type == "code":
            shown = run_cell(cell.source, names)
            if isinstance(shown, Lab):
                found.labs[cell.source] = lambda source=cell.source, names=dict(names): run_cell(source, names)
                found.opened.append(shown)
            elif isinstance(shown, Picture):
                found.pictures.append(shown)
            elif tagged(cell, "exercise"):
                exercise = cell
                found.untouched[exercise_id(cell)] = shown
        elif tagged(cell, "solution"):
            check_line = exercise.source.splitlines()[-1]
            found.solved[exercise_id(exercise)] = run_cell(f"{solution_code(cell)}\n{check_line}", names)
    return found
