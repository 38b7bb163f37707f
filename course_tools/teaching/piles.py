"""Choose which of a student's files is marked, and say what the teacher should know of the choice."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from course_lib.classroom._ids import find_tag, tag
from course_lib.data.tables.errors import quoted

from .corrections import Correction
from .key import Key, Student, rounded
from .owners import Placed
from .script import Script, score

# How to tell the later of two files, best first, with the least gap that means anything. A download or a copy stamps
# all its files with one time, give or take the seconds that it took.
_CLOCKS: dict[str, tuple[Callable[[Placed], float], float]] = {
    "uploaded": (lambda placed: placed.uploader.order if placed.uploader else 0, 0),
    "saved": (lambda placed: placed.upload.saved, 60),
    "run": (lambda placed: placed.upload.work.last_run, 0),
}


class Result(NamedTuple):
    script: Script
    file: Placed | None  # that was marked, or that could not be
    notes: list[str]  # for the teacher alone: these may name other students
    participant: str  # Moodle's number for the student, if it is known
    query: str = ""  # a choice between files that the teacher should check

    @property
    def is_disputed(self) -> bool:
        return bool(self.file and self.file.doubt)


def mark_pile(key: Key, student: Student, pile: Sequence[Placed], corrections: Mapping[str, Correction]) -> Result:
    faulty = [each for each in pile if each.upload.fault]
    scripts = [(each, score(key, student, each.upload.work, corrections)) for each in pile if not each.upload.fault]
    worth_noting = [each.upload for each in faulty if not scripts or each.upload.name.endswith((".ipynb", ".zip"))]
    notes = [f"{upload.label} {upload.fault}." for upload in worth_noting[:5]]
    own = (each.uploader for each in pile if each.is_own_upload)
    participant = next((by.number for by in own if by and by.vle == "Moodle"), "")
    if not scripts:
        script = score(key, student, None, corrections)
        if faulty:
            script.notes[:] = ["Nothing could be marked."]
        return Result(script, faulty[0] if faulty else None, notes, participant)

    (placed, script), reason = _choose(scripts)
    work, query = placed.upload.work, ""
    if placed.typed and placed.typed != student.id:
        script.notes.insert(0, "The notebook has another student's id, and was marked on its owner's own numbers.")
        theirs = score(key, next(each for each in key.students if each.id == placed.typed), work, {})
        notes.append(f"The id is {quoted(placed.typed)}, on whose numbers it would earn {rounded(theirs.total)}.")
    elif not find_tag(key.code, work.typed_id, {tag(key.code, student.id)}):
        found = f"The id {quoted(work.typed_id)} is not on the roster" if work.typed_id else "No id was filled in"
        script.notes.insert(0, f"{found}, so the work was placed by its {'outputs' if placed.typed else 'name'}.")
    elif work.shown_for - {tag(key.code, student.id)}:
        script.notes.insert(0, "The notebook shows questions for another student's id. It was marked on this id's.")
    if placed.doubt:
        script.notes.insert(0, "Your teacher has still to confirm whose file this is, so its answers are not shown.")
    if others := [(other.upload, each) for other, each in scripts if other is not placed]:
        others.sort(key=lambda pair: -pair[1].total)
        passed = ", ".join(f"{upload.label} would earn {rounded(each.total)}" for upload, each in others[:5])
        notes.append(f"Duplicates: {placed.upload.label} was marked, of {len(scripts)} notebooks{reason}. {passed}.")
        query = notes[-1] if reason and any(each.total != script.total for _, each in others) else ""
    if placed.uploader and placed.uploader.is_late:
        notes.append("Canvas says that it was late.")
    return Result(script, placed, notes, participant, query)


def _choose(scripts: list[tuple[Placed, Script]]) -> tuple[tuple[Placed, Script], str]:
    """The teacher's choice, or else the latest of the surest that have answers; and any reason to doubt it."""

    def standing(pair: tuple[Placed, Script]) -> tuple[bool, bool, bool]:
        return pair[0].is_settled, not pair[0].doubt, pair[1].answered > 0

    def fullness(pair: tuple[Placed, Script]) -> tuple[int, str]:  # "week3 (2)" was a later download than "week3"
        return pair[1].answered, re.sub(r"\d+", lambda n: n[0].zfill(20), pair[0].upload.name.removesuffix(".ipynb"))

    best = max(map(standing, scripts))
    left = [pair for pair in scripts if standing(pair) == best]
    for event, (clock, gap) in _CLOCKS.items():
        if all(times := [clock(placed) for placed, _ in left]) or len(left) == 1:
            left = [pair for pair, time in zip(left, times, strict=True) if time >= max(times) - gap]
            if len(left) == 1:
                return left[0], " that have no times of upload, since it was run last" if event == "run" else ""
    return max(left, key=fullness), ", but nothing shows which is the latest"
