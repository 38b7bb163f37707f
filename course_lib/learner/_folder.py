"""Read a learner's folder: the editions of each lesson, and the work saved in them."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..exercises._calls import checked_exercises, defines_check

Cell = dict[str, Any]

RECEIPTS = ".lattice-course"
RELEASE = ".lattice-release.json"
STATES = ("untouched", "tried", "right")  # from worst to best

# A line of an empty exercise, however an earlier edition worded it.
_UNFILLED = re.compile(r"(\w+ = \[?(\.\.\.(, )?)+\]?|return \.\.\.|def .*:)(\s+#.*)?")
_ENDS_IN_A_NAME = re.compile(r"[^,;=]*, [a-z]\w*\)(\s+#.*)?")


def editions(original: Path, folder: Path) -> dict[int, Path]:
    """The learner's files of one lesson, oldest first: NAME is 0, NAME_updated is 1, NAME_updated_2 is 2."""
    pattern = re.compile(rf"{re.escape(original.stem)}(_updated(?:_(\d+))?)?{re.escape(original.suffix)}")
    matches = filter(None, (pattern.fullmatch(path.name) for path in folder.iterdir()))
    return dict(sorted((int(match[2] or bool(match[1])), folder / match[0]) for match in matches))


def edition_name(original: Path, number: int) -> str:
    return original.stem + {0: "", 1: "_updated"}.get(number, f"_updated_{number}") + original.suffix


def read_notebook(path: Path) -> dict[str, Any] | None:
    """The notebook, with each cell's source as one string. None if it cannot be read."""
    try:
        notebook = json.loads(path.read_bytes())
        for cell in notebook["cells"]:
            cell["source"], cell["metadata"] = "".join(cell["source"]), dict(cell.get("metadata", {}))
            is_exercise(cell), is_added(cell), _shown_by(cell)  # so that a misshapen cell fails here
        return {**notebook, "metadata": dict(notebook.get("metadata", {}))}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None


def read_lesson(lesson: Path) -> dict[str, Any]:
    if notebook := read_notebook(lesson):
        return notebook
    raise ValueError(f"the lesson {lesson} is not a readable notebook. Install the course again.")


def exercise_cells(cells: list[Cell]) -> list[tuple[str, int]]:
    """Each exercise's number and the place of its cell, known by its `check` or else by its tag and heading."""
    found: list[tuple[str, int]] = []
    asked: list[str] = []
    has_own_check = False
    for index, cell in enumerate(cells):
        if cell["cell_type"] == "markdown":
            asked = list(headings([cell])) or asked
        elif is_exercise(cell) or (cell["cell_type"] == "code" and is_added(cell)):
            has_own_check |= defines_check(cell["source"])
            if is_exercise(cell):
                names = checked_exercises(cell["source"]) or asked[-1:]
            else:
                names = [] if has_own_check else checked_exercises(cell["source"])
            found += [(name, index) for name in dict.fromkeys(names)]
    return found


def headings(cells: list[Cell]) -> dict[str, str]:
    """Each question's heading, by its number."""
    prose = "\n".join(cell["source"] for cell in cells if cell["cell_type"] == "markdown")
    return {name: heading for heading, name in re.findall(r"^#+ (Exercise (\d+\.\d+).*)", prose, flags=re.MULTILINE)}


def is_added(cell: Cell) -> bool:
    """Whether the learner made this cell. Ours have a slide type; JupyterLab may give theirs an empty one."""
    return not cell["metadata"].get("slideshow", {}).get("slide_type") and bool(cell["source"].strip())


@dataclass
class Answer:
    state: str
    file: Path
    cells: list[Cell]  # the whole of that file
    index: int


def saved_answers(lesson: list[Cell], files: list[Path]) -> dict[str, Answer]:
    """The best attempt at each exercise that these editions hold, and of equals the newest."""
    starters = {name: lesson[index]["source"] for name, index in exercise_cells(lesson)}
    best: dict[str, Answer] = {}
    for file in files:
        cells = (read_notebook(file) or {}).get("cells", [])
        for name, index in exercise_cells(cells):
            state = _state(name, cells[index], starters.get(name, ""))
            if STATES.index(state) >= STATES.index(best[name].state if name in best else "untouched"):
                best[name] = Answer(state, file, cells, index)
    return best


def _state(name: str, cell: Cell, starter: str) -> str:
    given = {line.strip() for line in starter.splitlines()}
    lines = {line.strip() for line in cell["source"].splitlines()}
    unfilled = "..." in cell["source"] and all(map(_is_unfilled, lines - given - {""}))
    if unfilled or cell["source"] == starter:
        return "untouched"
    return "right" if any(text.startswith(f"Exercise {name}: correct.") for text in _shown_by(cell)) else "tried"


def _is_unfilled(line: str) -> bool:
    return bool((_ENDS_IN_A_NAME if checked_exercises(line) else _UNFILLED).fullmatch(line))


def is_exercise(cell: Cell) -> bool:
    return cell["cell_type"] == "code" and "exercise" in cell["metadata"].get("tags", [])


def _shown_by(cell: Cell) -> list[str]:
    return ["".join(output.get("data", {}).get("text/plain", "")) for output in cell.get("outputs", [])]
