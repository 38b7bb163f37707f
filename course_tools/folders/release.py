"""Which lessons and solutions a class has been given, and how a lesson reads without the rest."""

import json
import re
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from course_lib.learner._folder import RELEASE, Cell, editions, headings, read_lesson

_HELD = """\
<details><summary>Solution (not released yet)</summary>

Your teacher is holding back the solution to exercise {}. The hint and the marker still work.

</details>"""
_LINK = re.compile(r"\[(?P<words>[^\[\]]*)\]\((?P<lesson>\d\d)_\w+\.ipynb(?:#(?:\\.|[^)\s])*)?\)")


@dataclass(frozen=True)
class Release:
    """Kept in the folder, so that `start` and next week's `copy` give out no more than the teacher chose."""

    lessons: list[int] | None = None  # None is every lesson, even one that a later course adds
    solutions: list[int] | None = None
    in_place: bool = False
    written: dict[str, list[str]] = field(default_factory=dict)  # in place: digests of the original and of our file

    def has_lesson(self, number: int) -> bool:
        return self.lessons is None or number in self.lessons

    def has_solutions(self, number: int) -> bool:
        return self.solutions is None or number in self.solutions

    def among(self, lessons: list[Path]) -> list[Path]:
        return [lesson for lesson in lessons if self.has_lesson(number_of(lesson))]

    def cells_of(self, lesson: Path) -> list[Cell]:
        cells = read_lesson(lesson)["cells"]
        return cells if self.has_solutions(number_of(lesson)) else without_solutions(cells)

    def as_bytes(self) -> bytes:
        return json.dumps({"format": 1, **asdict(self)}, indent=1).encode("ascii") + b"\n"


def number_of(lesson: Path) -> int:
    """-1 for a reference page, which no option names and which has no solutions to hold back."""
    return int(lesson.name[:2]) if lesson.name[:2].isdigit() else -1


def read_release(folder: Path) -> Release:
    try:
        fields = json.loads((folder / RELEASE).read_bytes())
        if fields.pop("format") == 1:
            release = Release(**fields)
            numbers = [*(release.lessons or []), *(release.solutions or [])]
            if all(type(n) is int for n in numbers) and all(len(pair) == 2 for pair in release.written.values()):
                return release
    except (FileNotFoundError, NotADirectoryError):
        return Release()
    except (ValueError, LookupError, TypeError, AttributeError):
        pass
    raise ValueError(
        f"{folder / RELEASE}, which lists what has been released, is damaged or comes from a newer course. "
        "Restore it or update the course. Or delete it, and `copy` will give out every lesson and solution."
    )


def extended(course: list[Path], folder: Path, lessons: str | None, solutions: str | None, *, hold: bool) -> Release:
    """The folder's release, with what the command line adds. `hold` is --no-solutions."""
    release = read_release(folder)
    there = {number_of(lesson) for lesson in course if folder.is_dir() and editions(lesson, folder)}
    solved = {number for number in there if release.has_solutions(number)}
    if lessons is not None:
        release = replace(release, lessons=_adding("--lessons", lessons, course, {*there, *(release.lessons or [])}))
    if hold:
        # A file that is never rewritten cannot give its solutions back.
        solved = set() if release.in_place else solved
        release = replace(release, solutions=sorted(solved))
    if solutions == "all" and release.lessons:  # all so far: next week's stay hidden
        solutions = as_ranges(release.lessons)
    if solutions is not None:
        solved |= set(release.solutions or [])
        release = replace(release, solutions=_adding("--solutions", solutions, course, solved))
        if early := [n for n in release.solutions or [] if n not in solved and not release.has_lesson(n)]:
            raise ValueError(f"--solutions {solutions} goes past the lessons. Add --lessons {as_ranges(early)}.")
    return release


def _adding(option: str, text: str, course: list[Path], before: set[int]) -> list[int] | None:
    if text == "all":
        return None
    known, chosen = [number_of(lesson) for lesson in course], set(before)
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\d{1,3})(?:-(\d{1,3}))?\s*", part)
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not span or not set(span) <= set(known):
            raise ValueError(
                f"{option} cannot be {text!r}. The lessons are {as_ranges(known)}: write 3, or 0-2, or 0-2,5, or all."
            )
        chosen.update(span)
    return sorted(chosen)


def as_ranges(numbers: list[int]) -> str:
    """As the options take them.

    >>> as_ranges([0, 1, 2, 5])
    '0-2,5'
    """
    firsts, lasts = ([n for n in numbers if n + side not in numbers] for side in (-1, 1))
    return ",".join(f"{a}-{b}" if a < b else str(a) for a, b in zip(firsts, lasts, strict=True)) or "none"


def without_solutions(cells: list[Cell]) -> list[Cell]:
    """Each solution leaves its cell behind. Releasing it then changes only that cell's text, which git can merge."""
    held, exercise = [], ""
    for cell in cells:
        exercise = next(reversed(headings([cell])), exercise)
        held.append({**cell, "source": _HELD.format(exercise)} if is_solution(cell) else cell)
    return held


def is_solution(cell: Cell) -> bool:
    return "solution" in cell["metadata"].get("tags", [])


def unlinked(text: str, release: Release) -> str:
    """A link to a lesson that is not out becomes plain words. In the map and at a lesson's foot, they say why."""

    def plain(link: re.Match[str]) -> str:
        if release.has_lesson(int(link["lesson"])):
            return link[0]
        return link["words"] + (" (not released yet)" if re.match(r"\d+\. |← |.* →", link["words"]) else "")

    return _LINK.sub(plain, text)


def forget_course_tally(cells: list[Cell]) -> None:
    """The stored table of progress links to every lesson."""
    for cell in cells:
        if cell["cell_type"] == "code" and cell["source"].endswith("progress()"):
            cell["outputs"] = []


def notice(name: str, text: str) -> Cell:
    metadata = {"slideshow": {"slide_type": "skip"}}
    return {"cell_type": "markdown", "id": name, "metadata": metadata, "source": f"> {text}"}
