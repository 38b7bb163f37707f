"""`lattice-course assign`: from a sheet and a roster to a hand-out and a key."""

import secrets
from collections import Counter
from pathlib import Path

from course_lib.classroom._ids import canonical, find_tag, tag
from course_lib.data.tables.errors import listed, quoted
from course_lib.questions import Question

from ..writing import Writer
from .amending import seed, take_changes
from .counter import with_progress
from .handout import handout
from .key import FORMAT, KEY, WRITTEN, Key, Setting, Student, as_format_1, counted, read_key, taking_turns, write_key
from .roster import read_roster
from .sheet import Sheet, read_sheet
from .spreadsheet import as_csv, inert


def assign(
    sheet_path: Path, roster_path: Path, folder: Path, *, column: str | None = None, amend: bool = False
) -> list[str]:
    """Write the files, and return what the teacher should be told. Whoever is in the key keeps their numbers."""
    sheet, roster = read_sheet(sheet_path), read_roster(roster_path, column)
    (folder / "private").mkdir(mode=0o700, parents=True, exist_ok=True)
    with taking_turns(folder):
        said = roster.notices
        if again := (folder / KEY).exists():
            key = read_key(folder)
            said += _compare(key, sheet, folder, amend)
        elif any(path for part in ("handout", "private") for path in (folder / part).glob("[!.]*")):
            raise ValueError(
                f"{folder} holds a homework but no {KEY}, and a new key would change everyone's numbers. "
                "Put the key back, or name a new folder."
            )
        else:
            settings = [Setting(item.use, item.points) for item in sheet.items]
            code, secret = secrets.token_hex(8), secrets.token_hex(16)
            key = Key(sheet.title, sheet_path.stem, code, secret, settings, [], sheet.instructions)

        joiners, notices = _joiners(key, roster.students)
        for student in with_progress("Drawing numbers", joiners):
            questions = [_pose(key, sheet, student, at) for at in range(len(sheet.items))]
            key.students.append(Student(student, roster.students[student], questions))

        write_key(key, folder)
        writer = Writer(folder / WRITTEN)
        writer.write(folder / "private" / "key.csv", _answers(key))
        notebook = writer.write(folder / "handout" / f"{key.name}.ipynb", handout(key))
    if again:
        said.append(f"Added: {listed(joiners, 10) or 'nobody'}. Everyone else keeps their numbers.")
    size = f"{counted(len(key.students), 'student')}, {counted(len(key.questions), 'question')}"
    ending = f"Hand out {notebook}. Keep {folder / 'private'} to yourself, and back it up: marking needs it."
    return [*said, *notices, *writer.notices, f"{key.title}: {size}, {counted(float(key.points), 'point')}.", ending]


def _pose(key: Key, sheet: Sheet, student: str, at: int) -> Question:
    """A late joiner is marked by the same rules as the class, so a key of format 1 gains none of the newer ones."""
    question = sheet.items[at].template.pose(seed(key, student, at))
    return as_format_1(question) if key.format == 1 else question


def _joiners(key: Key, roster: dict[str, list[str]]) -> tuple[list[str], list[str]]:
    """The ids that the key lacks, and notices. It also gives the key the roster's newest names."""
    on_roster = {tag(key.code, student) for student in roster}
    # The first releases kept Brightspace's # as part of an id.
    by_tag = {tag(key.code, student.id.removeprefix("#")): student for student in key.students}
    absent = {code: student for code, student in by_tag.items() if code not in on_roster}
    other_ids = {canonical(name): student.id for student in absent.values() for name in student.known_as}
    joiners, respelt = [], []
    for student, known_as in roster.items():
        known = by_tag.get(tag(key.code, student))
        if not known and (code := find_tag(key.code, student, absent)):
            known = absent.pop(code)
            respelt.append(known.id)
        if known:
            known.known_as[:] = dict.fromkeys([*known.known_as, *known_as])
        elif same := other_ids.get(canonical(student)):
            raise ValueError(
                f"{quoted(student)} is already in the key, as {quoted(same)}. "
                "Use --column to name the column that gave the ids before."
            )
        else:
            joiners.append(student)
    everyone = [*(student.id for student in key.students), *joiners]
    digits = Counter(canonical(student).lstrip("0") for student in everyone)
    notices = {
        "The roster has changed the leading zeros of these ids, which stay as they were": respelt,
        "Not on this roster, but kept in case they hand in": [student.id for student in absent.values()],
        "These ids differ only in leading zeros, and count as different students": [
            student for student in everyone if digits[canonical(student).lstrip("0")] > 1
        ],
    }
    return joiners, [f"{notice}: {listed(ids, 10)}." for notice, ids in notices.items() if ids]


def _compare(key: Key, sheet: Sheet, folder: Path, amend: bool) -> list[str]:
    """Refuse a sheet that has changed since the key was made, or with `amend` take its corrections."""
    afresh = f"If nothing has been handed out, delete {folder} and start again."
    if (uses := [question.use for question in key.questions]) != [item.use for item in sheet.items]:
        raise ValueError(
            f"{folder} was assigned with other questions: {', '.join(uses)}. "
            f"Put the sheet back as it was, or name a new folder. {afresh}"
        )
    if (changes := take_changes(key, sheet, bank_too=amend)) and not amend:
        raise ValueError(
            f"the homework has been edited since it was assigned, so nothing was written. {' '.join(changes)} "
            f"Undo the edit, or add --amend to accept it: nobody's numbers will change. {afresh}"
        )
    key.format = FORMAT if amend else key.format
    return changes


def _answers(key: Key) -> bytes:
    rows = (
        (inert(student.id), number, repr(question.answer))
        for student in key.students
        for number, question in enumerate(student.questions, 1)
    )
    return as_csv([("student", "question", "answer"), *rows])
