"""`lattice-course mark`: from the key and the submissions to marks, feedback and a report."""

import hashlib
import io
import json
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from course_lib.data.tables import cell_at, read_table
from course_lib.data.tables.errors import listed, quoted

from ..writing import Writer, create_file, replace_file
from .collecting import LARGEST_FILE, File, Unreadable, collect, inside
from .corrections import COLUMNS, CORRECTIONS, OWNERS, Correction, read_corrections, read_owners
from .counter import with_progress
from .feedback import feedback
from .key import KEY, WRITTEN, Key, counted, read_key, rounded, taking_turns
from .owners import Placed, Upload, place
from .piles import Result, mark_pile
from .report import report, to_do
from .spreadsheet import as_csv, inert
from .submission import read_submission, salvage

MARKS, TOTALS = Path("private", "marks.csv"), Path("private", ".totals.json")  # the second is for `gradebook`


def mark(folder: Path, submissions: Path) -> list[str]:
    """Write the marks, the feedback and the report, and return what the teacher should be told."""
    with taking_turns(folder):
        key = read_key(folder)
        corrections = read_corrections(folder, key)
        with collect(submissions, folder) as files:
            uploads = [upload for file in with_progress("Reading", files) for upload in _uploads(file, key)]
        placed = list(place(uploads, key, read_owners(folder, key, [upload.name for upload in uploads])))
        results = _results(key, placed, corrections)
        writer = Writer(folder / WRITTEN)
        said = _keep_earlier_marks(folder, submissions, results, writer)
        said += _write(folder, key, results, placed, writer)
        totals = {
            result.script.student.id: {
                "total": rounded(result.script.total),
                "is_handed_in": result.script.is_handed_in,
                "is_pending": bool(result.script.pending),
                "is_disputed": result.is_disputed,
                "participant": result.participant,
            }
            for result in results
        }
        replace_file(folder / TOTALS, json.dumps({"sources": digest_of_sources(folder), "students": totals}).encode())
    marked = sum(result.script.is_handed_in for result in results)
    return [f"{key.title}: marked the work of {marked} of {counted(len(results), 'student')}.", *said]


def digest_of_sources(folder: Path) -> str:
    """It changes when marking again might change a total."""
    paths = (folder / name for name in (KEY, CORRECTIONS, OWNERS))
    return hashlib.sha256(b"/".join(path.read_bytes() if path.exists() else b"" for path in paths)).hexdigest()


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
        if not work.codes and not work.attempts.keys() - {0}:
            raise Unreadable("is not the hand-out")
        yield Upload(file.name, file.saved, work)
    except Unreadable as error:
        yield Upload(file.name, file.saved, salvage(content), str(error))


def _results(key: Key, placed: Sequence[Placed], corrections: dict[str, dict[str, Correction]]) -> list[Result]:
    piles, notes = defaultdict(list), defaultdict(list)
    for each in placed:
        piles[each.owner].append(each)
        outcome = f"was placed with {quoted(each.owner)}" if each.owner else "could not be placed"
        for other in each.others:
            opening = "Their id is in" if other == each.typed else "Their name may be on"
            notes[other].append(f"{opening} {each.upload.label}, which {outcome}.")
        if each.owner and each.doubt:
            notes[each.owner].append(f"Conflict over {each.upload.label}: {each.doubt}")
    results = []
    for student in with_progress("Marking", key.students):
        results.append(mark_pile(key, student, piles[student.id], corrections.get(student.id, {})))
        results[-1].notes.extend(notes[student.id])
    return results


def _keep_earlier_marks(folder: Path, submissions: Path, results: Sequence[Result], writer: Writer) -> list[str]:
    """Stop if most of the work that earned marks last time has gone, and keep a copy of the marks if any has."""
    if not (marks := folder / MARKS).exists():
        return []
    rows = read_table(marks, ["student", "total"]).rows
    at = len(results[0].script.questions) + 1
    earned = {row[0].lstrip("'0") for row in rows if re.search("[1-9]", cell_at(row, at))}
    gone = [result.script for result in results if not result.script.is_handed_in and not result.script.total]
    lost = [script.student.id for script in gone if script.student.id.lstrip("'0") in earned]
    is_settling = any(result.file and result.file.is_settled for result in results)
    if 2 * len(lost) > len(earned) and not is_settling:
        raise ValueError(
            f"{submissions} has no work from {len(lost)} of the {counted(len(earned), 'student')} who had marks, so "
            "nothing was written. Put all the submissions in one folder, and mark that. "
            f"To start afresh, delete {marks}."
        )
    if not lost:
        return []
    copy = writer.write(marks.with_name("marks_before.csv"), marks.read_bytes())
    return [f"These students had marks, and now have no work: {listed(lost, 10)}. The earlier marks are in {copy}."]


def _write(folder: Path, key: Key, results: Sequence[Result], placed: Sequence[Placed], writer: Writer) -> list[str]:
    private, pages, rows, said = folder / "private", {}, [], []
    for result in results:
        script, student = result.script, result.script.student.id
        pages[student] = feedback(key, script, result.is_disputed)
        writer.write(private / "feedback" / f"{_file_name(student)}.html", pages[student])
        pending = [f"Still to be marked: {', '.join(script.pending)}."] if script.pending else []
        points = (rounded(each) for each in (*(question.points for question in script.questions), script.total))
        rows.append([inert(student), *points, inert(" ".join([*pending, *script.notes, *result.notes]))])
    header = ["student", *(f"q{number}" for number in range(1, len(key.questions) + 1)), "total", "note"]
    marks = writer.write(folder / MARKS, as_csv([header, *rows]))
    if (unplaced := [each for each in placed if not each.owner]) or (private / "unplaced.csv").exists():
        listing = ((inert(each.upload.label[1:-1]), inert(each.doubt)) for each in unplaced)
        writer.write(private / "unplaced.csv", as_csv([("file", "note"), *listing]))
    if any(result.participant for result in results) or (private / "feedback.zip").exists():
        said.append(f"For Moodle, upload {writer.write(private / 'feedback.zip', _for_moodle(results, pages))}.")
        if rest := [each.script.student.id for each in results if each.script.is_handed_in and not each.participant]:
            said.append(f"It lacks the feedback of {listed(rest, 10)}, whose number in Moodle is not known.")
    waiting = [(inert(each.script.student.id), part, "", "") for each in results for part in each.script.pending]
    if not (folder / CORRECTIONS).exists():
        create_file(folder / CORRECTIONS, as_csv([COLUMNS, *waiting]))
    if writer.is_edited(private / "key.csv"):
        said.append("Your edits to key.csv change no marks. Correct the question, and run `assign` with --amend.")
    tasks = to_do(folder, results, placed)
    page = writer.write(private / "report.html", report(key, results, tasks))
    noted = counted(sum(bool(row[-1]) for row in rows), "note")
    return [
        *(line for task, items in tasks.items() for line in (task, *(f"  {item}" for item in _first_ten(items)))),
        *writer.notices,
        f"Marks are in {marks}, with {noted} to read. Feedback is in {private / 'feedback'}.",
        *said,
        f"The class's report is {page}.",
    ]


def _first_ten(items: list[str]) -> list[str]:
    return items if len(items) <= 10 else [*items[:10], f"The report lists {len(items) - 10} more."]


def _for_moodle(results: Sequence[Result], pages: dict[str, bytes]) -> bytes:
    """Moodle goes by the number alone, and the name before it must hold no underscore."""
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for result in filter(lambda result: result.participant, results):
            student = result.script.student.id
            name = f"{re.sub('[^A-Za-z0-9]', '-', student)}_{result.participant}_assignsubmission_file/feedback.html"
            archive.writestr(zipfile.ZipInfo(name), pages[student], zipfile.ZIP_DEFLATED, compresslevel=1)
    return content.getvalue()


def _file_name(student: str) -> str:
    """One that any system allows, and that no other id has."""
    unsafe = r"[^\w@+.-]|^\.|^(?=(?i:con|prn|aux|nul|com\d|lpt\d)(\.|$))."
    return re.sub(unsafe, lambda sign: f"%{ord(sign[0]):02X}", student)
