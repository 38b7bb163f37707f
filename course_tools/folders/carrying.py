"""Move a learner's answers into a new edition of a lesson, and say what moved."""

from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path

from course_lib.learner._folder import Answer, Cell, exercise_cells, is_added, is_exercise, read_notebook, saved_answers


@dataclass
class Carried:
    answers: dict[str, str] = field(default_factory=dict)  # whether each is "right" or "tried"
    left: list[str] = field(default_factory=list)  # each a phrase that names its file

    def __str__(self) -> str:
        said = [f"Answers carried over: {', '.join(self.answers)}."] if self.answers else []
        return " ".join(said + ([f"Left behind: {'; '.join(self.left)}."] if self.left else []))


def carry_answers(lesson: list[Cell], files: list[Path]) -> tuple[list[Cell], Carried]:
    """The lesson's cells with the answers from `files` in them, matched by each exercise's number."""
    answers = {name: found for name, found in saved_answers(lesson, files).items() if found.state != "untouched"}
    places = {index: name for name, index in exercise_cells(lesson)}
    cells, carried, moved = [], Carried(), set()
    for index, ours in enumerate(lesson):
        if not (answer := answers.pop(places.get(index, ""), None)):
            cells.append(ours)
            continue
        carried.answers[places[index]] = answer.state
        for place in _with_rough_work(answer):
            cell = dict(answer.cells[place])
            if place == answer.index:
                cell = {**ours, "source": cell["source"], "outputs": cell.get("outputs", [])}
            elif (answer.file, place) in moved:
                continue
            else:
                cell["id"] = f"added-{len(cells)}"
            if cell["cell_type"] == "code":
                cell["execution_count"] = None
            cells.append(cell)
            moved.add((answer.file, place))

    carried.left = [f"{name}, which this edition lacks, in {answer.file.name}" for name, answer in answers.items()]
    kept = {cell["source"] for cell in cells}
    for file in files:
        if (notebook := read_notebook(file)) is None:
            carried.left.append(f"all of {file.name}, which is not a readable notebook")
        elif count := sum(is_added(cell) and cell["source"] not in kept for cell in notebook["cells"]):
            carried.left.append(f"{count} {'cell' if count == 1 else 'cells'} that you added to {file.name}")
    return cells, carried


def _with_rough_work(answer: Answer) -> list[int]:
    """An answer may need the cells that the learner put next to it, or split off it."""
    found = exercise_cells(answer.cells)
    other_answers = {place for name, place in found if (name, answer.index) not in found}

    def belongs(place: int) -> bool:
        cell = answer.cells[place]
        is_ours = cell["metadata"].get("slideshow", {}).get("slide_type")
        return place not in other_answers and (not is_ours or is_exercise(cell))

    above = takewhile(belongs, reversed(range(answer.index)))
    return sorted([*above, answer.index, *takewhile(belongs, range(answer.index + 1, len(answer.cells)))])
