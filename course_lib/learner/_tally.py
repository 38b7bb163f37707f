"""What a learner has done in one lesson. The saved notebooks are the only record."""

import re
from dataclasses import dataclass
from pathlib import Path

from ._folder import RECEIPTS, RELEASE, editions, exercise_cells, headings, read_lesson, read_notebook, saved_answers

_MARKS = {"untouched": "○", "tried": "✗", "right": "✓"}


@dataclass
class Tally:
    number: int
    title: str
    name: str  # of the newest edition that the learner has
    states: dict[str, str]
    headings: dict[str, str]
    worked_at: float = 0  # when the learner last saved it, or 0
    trouble: str = ""
    in_folder: bool = True

    def having(self, *states: str) -> list[str]:
        return [name for name, found in self.states.items() if found in states]

    @property
    def score(self) -> str:
        return f"{len(self.having('right'))} of {len(self.states)} right"

    def link(self, words: str, exercise: str = "") -> str:
        anchor = re.sub(r"([()])", r"\\\1", self.headings.get(exercise, "").replace(" ", "-"))
        return f"[{words}]({self.name}{'#' if anchor else ''}{anchor})"

    def marks(self) -> str:
        return " · ".join(f"{_MARKS[found]} {self.link(name, name)} {found}" for name, found in self.states.items())

    def paragraph(self) -> str:
        return f"**Lesson {self.number}: {self.score}.**\n\n{self.marks()}"


def read_tally(lesson: Path, folder: Path) -> Tally:
    cells, files = read_lesson(lesson)["cells"], list(editions(lesson, folder).values())
    answers, notebooks = saved_answers(cells, files), {file: read_notebook(file) for file in files}
    readable = {file: notebook["cells"] for file, notebook in notebooks.items() if notebook}
    newest = next(reversed(readable), lesson)
    theirs = readable.get(newest, cells)
    # A learner who has not updated is asked only for what their edition asks.
    asked = headings(theirs).keys() | answers.keys()
    names = [name for name, _ in exercise_cells(cells) if name in asked or not asked]
    states = {name: answers[name].state if name in answers else "untouched" for name in names}

    saves = [file.stat().st_mtime for file in readable]
    if set(states.values()) <= {"untouched"}:
        # With no answer to go by, a file as old as a receipt has only been copied.
        copies = [receipt.stat().st_mtime for receipt in (folder / RECEIPTS).glob(f"{lesson.stem}.*")]
        saves = [saved for saved in saves if all(abs(saved - copied) > 3 for copied in copies)]
        if not copies and (folder / RELEASE).exists():  # git brought it, and its time may be git's
            saves = []
    troubles = [f"{file.name} is not a readable notebook" for file in files if file not in readable]
    return Tally(
        number=int(lesson.name[:2]),
        title=cells[0]["source"].partition("\n")[0].partition(": ")[2],
        name=newest.name,
        states=states,
        headings=headings(theirs),
        worked_at=max(saves, default=0),
        trouble="; ".join(troubles),
        in_folder=bool(files),
    )


def last_worked_on(tallies: list[Tally]) -> Tally:
    """The first lesson in the folder, if none has been."""
    return max(at_hand(tallies), key=lambda tally: (tally.worked_at, tally.number if tally.worked_at else 0))


def at_hand(tallies: list[Tally]) -> list[Tally]:
    return [tally for tally in tallies if tally.in_folder] or tallies
