"""`lattice-course mark`: from the key and the submissions to marks and feedback."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from course_lib.classroom._ids import find_tag, tag
from course_lib.data.tables.errors import quoted

from ..writing import Writer
from .collecting import LARGEST_FILE, File, Unreadable, collect, inside
from .counter import with_progress
from .feedback import feedback
from .key import WRITTEN, Key, Student, counted, read_key
from .owners import Owners, is_late
from .script import Script, score
from .spreadsheet import as_csv, inert
from .submission import Submission, read_submission, salvage


class Upload(NamedTuple):
    """One file. If it has a `fault`, its `work` holds an id at most."""

    name: str
    saved: tuple[int, ...]
    work: Submission
    fault: str = ""

    @property
    def label(self) -> str:
        return quoted(self.name, 150)


class Placed(NamedTuple):
    """An upload that has been placed with a student."""

    upload: Upload
    is_named: bool  # for this student
    typed: Student | None  # whose id is in it


@dataclass
class Pile:
    """What bears on one student's mark."""

    uploads: list[Placed] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def mark(folder: Path, submissions: Path) -> list[str]:
    """Write the marks and the feedback, and return what the teacher should be told."""
    key, private, writer = read_key(folder), folder / "private", Writer(folder / WRITTEN)
    with collect(submissions, folder) as files:
        uploads = [upload for file in with_progress("Reading", files) for upload in _uploads(file, key)]
    piles, unplaced = _sort(uploads, key)

    rows, marked = [], 0
    for student in with_progress("Marking", key.students):
        script, notes = _mark_pile(key, student, piles[student.id])
        writer.write(private / "feedback" / f"{_file_name(student.id)}.html", feedback(key, student, script))
        points = (f"{number:g}" for number in (*script.points, script.total))
        rows.append([inert(student.id), *points, inert(" ".join([*script.notes, *notes]))])
        marked += script.is_handed_in
    header = ["student", *(f"q{number}" for number in range(1, len(key.questions) + 1)), "total", "note"]
    marks = writer.write(private / "marks.csv", as_csv([header, *rows]))

    said = [f"{key.title}: marked the work of {marked} of {counted(len(rows), 'student')}."]
    if unplaced or (private / "unplaced.csv").exists():
        listing = as_csv([("file", "note"), *((inert(upload.label[1:-1]), inert(why)) for upload, why in unplaced)])
        path = writer.write(private / "unplaced.csv", listing)
    if unplaced:
        said.append(f"{counted(len(unplaced), 'file')} could not be placed with a student, as listed in {path}:")
        said += [f"  {upload.label}: {why}" for upload, why in unplaced[:10]]
        said.append("To place one, put the student's id in its name, and mark again.")
    if writer.is_edited(private / "key.csv"):
        said.append("Your edits to key.csv change no marks. Correct the question, and run `assign` with --amend.")
    noted = counted(sum(bool(row[-1]) for row in rows), "note")
    return [
        *said,
        *writer.notices,
        f"Marks are in {marks}, with {noted} to read. Feedback is in {private / 'feedback'}.",
    ]


def _uploads(file: File, key: Key, may_be_zip: bool = True) -> Iterator[Upload]:
    content = b""
    try:
        if len(content := file.read()) > LARGEST_FILE:
            raise Unreadable(f"is too large: the limit is {LARGEST_FILE // 10**6} MB")
        if may_be_zip and file.name.lower().endswith(".zip") and content.startswith(b"PK"):
            if not (members := inside(file, content)):
                raise Unreadable("is empty")
            for member in members:
                yield from _uploads(member, key, may_be_zip=False)
            return
        work = read_submission(content)
        if work.codes and key.code not in work.codes:
            raise Unreadable("is for another homework")
        if not work.codes and not work.cells.keys() - {0}:
            raise Unreadable("is not the hand-out")
        yield Upload(file.name, file.saved, work)
    except Unreadable as error:
        yield Upload(file.name, file.saved, salvage(content), str(error))


def _sort(uploads: list[Upload], key: Key) -> tuple[dict[str, Pile], list[tuple[Upload, str]]]:
    """A file goes to the student that its name points to, or else to the one whose id is in it."""
    owners, by_tag = Owners(key), {tag(key.code, student.id): student for student in key.students}
    piles: dict[str, Pile] = defaultdict(Pile)
    unplaced, names = [], [owners.named_by(upload.name) for upload in uploads]
    most_are_named = 2 * sum(map(bool, names)) > len(names)
    for upload, named in zip(uploads, names, strict=True):
        work = upload.work
        typed = by_tag.get(find_tag(key.code, work.typed_id, by_tag) or "")
        if not typed and len(work.shown_for) == 1:
            typed = by_tag.get(min(work.shown_for))
        if len(named) == 1:
            (owner,) = named
        elif typed and (typed.id in named or not named):
            owner = typed.id
        else:
            about = f"Its id, {quoted(work.typed_id)}, is not {'theirs' if named else 'on the roster'}."
            why = f"It {upload.fault}." if upload.fault else about if work.typed_id else "It has no id."
            unplaced.append((upload, f"Its name fits {len(named)} students. {why}" if named else why))
            for student in named:
                piles[student].notes.append(f"{upload.label} may be theirs, and could not be placed.")
            continue
        piles[owner].uploads.append(Placed(upload, owner in named, typed))
        if most_are_named and not named:  # as when someone who is not on the roster borrows an id
            piles[owner].notes.append(f"{upload.label} is named for nobody on the roster, and was placed by its id.")
        if typed and typed.id != owner:
            piles[typed.id].notes.append(f"Their id is in {upload.label}, which was placed with {quoted(owner)}.")
    return piles, unplaced


def _mark_pile(key: Key, student: Student, pile: Pile) -> tuple[Script, list[str]]:
    """The marks, and notes for the teacher alone: these may name other students."""
    scripts = [(claim, score(key, student, claim.upload.work)) for claim in pile.uploads if not claim.upload.fault]
    faulty = [claim.upload for claim in pile.uploads if claim.upload.fault]
    if not scripts:
        script = score(key, student, None)
        if faulty:
            script.notes[:] = ["Nothing could be marked."]
        return script, [*(f"{upload.label} {upload.fault}." for upload in faulty[:5]), *pile.notes]

    def rank(pair: tuple[Placed, Script]) -> tuple[object, ...]:
        (upload, is_named, typed), script = pair
        # Of files saved together, "week3 (2)" was the later download.
        stem = re.sub(r"\d+", lambda digits: digits[0].zfill(20), upload.name.removesuffix(".ipynb"))
        return script.answered > 0, is_named, typed is student, upload.saved, script.answered, stem

    (claim, script), *others = sorted(scripts, key=rank, reverse=True)
    work, notes = claim.upload.work, []
    if claim.typed and claim.typed is not student:
        script.notes.insert(0, "The notebook has another student's id, and was marked on its owner's own numbers.")
        theirs = score(key, claim.typed, work).total
        notes.append(f"The id is {quoted(claim.typed.id)}, on whose numbers it would earn {theirs:g}.")
    elif not find_tag(key.code, work.typed_id, {tag(key.code, student.id)}):
        found = f"The id {quoted(work.typed_id)} is not on the roster" if work.typed_id else "No id was filled in"
        script.notes.insert(0, f"{found}, so the work was placed by its {'name' if claim.is_named else 'outputs'}.")
    elif work.shown_for - {tag(key.code, student.id)}:
        script.notes.insert(0, "The notebook shows questions for another student's id. It was marked on this id's.")
    if others:
        passed = ", ".join(f"{other.upload.label} would earn {theirs.total:g}" for other, theirs in others[:5])
        notes.append(f"Duplicates: {claim.upload.label} was marked, of {len(scripts)} notebooks. {passed}.")
    notes += [f"{upload.label} {upload.fault}." for upload in faulty[:5] if upload.name.endswith((".ipynb", ".zip"))]
    return script, [*notes, *(["Canvas says that it was late."] if is_late(claim.upload.name) else []), *pile.notes]


def _file_name(student: str) -> str:
    """One that any system allows, and that no other id has."""
    unsafe = r"[^\w@+.-]|^\.|^(?=(?i:con|prn|aux|nul|com\d|lpt\d)(\.|$))."
    return re.sub(unsafe, lambda sign: f"%{ord(sign[0]):02X}", student)
