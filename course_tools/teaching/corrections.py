"""What the teacher overrules: points in corrections.csv, and whose a file is in owners.csv."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from course_lib.classroom._ids import find_tag, tag
from course_lib.data.tables import TableError, read_table
from course_lib.data.tables.errors import listed, quoted

from .key import Key, Student, rounded
from .roster import bare_id

CORRECTIONS, OWNERS = Path("private", "corrections.csv"), Path("private", "owners.csv")
COLUMNS = ("student", "question", "points", "comment")


class Correction(NamedTuple):
    points: Fraction | None = None
    comment: str = ""


def read_corrections(folder: Path, key: Key) -> dict[str, dict[str, Correction]]:
    """By student, then by label. A row with neither points nor a comment is still to be filled in."""
    corrections: dict[str, dict[str, Correction]] = defaultdict(dict)

    def add(student: Student, part: str, points: str, comment: str) -> None:
        label, most = _target(key, student, part)
        if label in corrections[student.id] and (points or comment):
            raise ValueError(f"{quoted(student.id)} has an earlier row for {label}. Keep one of the two.")
        if most and (points or comment):  # a void question takes no corrections
            corrections[student.id][label] = Correction(_points(points, label, most) if points else None, comment)

    _read(folder / CORRECTIONS, COLUMNS, key, add)
    return corrections


def read_owners(folder: Path, key: Key, names: Sequence[str]) -> dict[str, Student]:
    """By the file's full name. The teacher may give any run of its folders that fits just one file."""
    owners: dict[str, Student] = {}

    def add(student: Student, name: str) -> None:
        name = name.removeprefix("'").replace("\\", "/").strip("/")
        fitting = [name] if name in names else [each for each in names if f"/{name}/" in f"/{each}/"]
        if len(fitting) != 1:
            found = listed(fitting, 3) or "none of the submissions"
            raise ValueError(
                f"{quoted(name, 150)} must name one file, and fits {found}. Copy its name from the report."
            )
        if owners.setdefault(fitting[0], student) is not student:
            raise ValueError(f"An earlier row gives {quoted(name, 150)} to another student. Keep one of the two.")

    _read(folder / OWNERS, ("student", "file"), key, add)
    return owners


def _read(path: Path, columns: Sequence[str], key: Key, add: Callable[..., None]) -> None:
    """Call `add` with each row's student and its other cells."""
    if not path.exists() or not path.stat().st_size:
        return
    try:
        grid = read_table(path, columns)
    except TableError as error:
        raise ValueError(f"{path}: {error}") from error
    headings = [[cell.lower() for cell in row] for row in grid.rows]
    start = next((at for at, row in enumerate(headings) if {*row} >= {*columns} - {"comment"}), None)
    if start is None:
        raise ValueError(f"{path} needs a first line with these headings: {','.join(columns)}")
    header, by_tag = headings[start], {tag(key.code, student.id): student for student in key.students}
    for line, row in zip(grid.lines[start + 1 :], grid.rows[start + 1 :], strict=True):
        try:
            *cells, last = (row + [""] * len(header))[: len(header)]
            if extra := list(filter(None, row[len(header) :])):  # the last cell holds commas, and was not quoted
                if last.isdecimal():
                    raise ValueError("It has more cells than there are headings. Write decimals with a point.")
                last = f"{grid.separator or ','} ".join([last, *extra])
            named = dict(zip(header, [*cells, last], strict=True))
            typed, *others = (named.get(column, "") for column in columns)
            if not (code := find_tag(key.code, typed, by_tag) or find_tag(key.code, bare_id(typed), by_tag)):
                raise ValueError(f"No student has the id {quoted(typed)}. Use the one in marks.csv.")
            add(by_tag[code], *others)
        except ValueError as error:
            raise ValueError(f"{path}, line {line}: {error} Nothing was written.") from None


def _target(key: Key, student: Student, typed: str) -> tuple[str, Fraction]:
    """The label of a question or a part, and the most that it can earn."""
    found = re.fullmatch(r"q? ?(\d{1,3})[ .]?\(?([a-z]?)\)?", typed.lower())
    if not found or not 1 <= (number := int(found[1])) <= len(key.questions):
        raise ValueError(f"There is no question {quoted(typed)}. Give 1 to {len(key.questions)}, or a part such as 2b.")
    points, statement = key.questions[number - 1].exact, student.questions[number - 1].statement
    if not found[2]:
        return str(number), points
    if (at := ord(found[2]) - ord("a")) >= len(statement.asks):
        raise ValueError(f"Question {number} has no part ({found[2]}): it has {len(statement.asks)} in all.")
    return f"{number}{statement.letters[at].strip()}", points * statement.shares[at]


def _points(typed: str, label: str, most: Fraction) -> Fraction:
    if re.fullmatch(r"[0-9]{0,9}[.,]?[0-9]{1,20}", typed):
        if (points := Fraction(typed.replace(",", "."))) == Fraction(rounded(most)):  # as 0.67 is for two thirds
            return most
        if points <= most:
            return points
    raise ValueError(f"The points for {label} must be a number from 0 to {rounded(most)}, and are {quoted(typed)}.")
