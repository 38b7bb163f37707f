"""Read a class list, as Moodle, Canvas or a spreadsheet saved it."""

import re
from pathlib import Path
from typing import NamedTuple

from course_lib.classroom._ids import canonical
from course_lib.data.tables import Grid, TableError, cell_at, read_table
from course_lib.data.tables.errors import listed, quoted
from course_lib.data.tables.header import letter
from course_lib.data.tables.words import same_name, words_of

from .columns import ANY_HEADING, NOBODY, Columns, headed, read_columns

MOST_STUDENTS = 10_000
_LONGEST_ID = 80
_CLUES = ["id", "student", "name", "surname", "username", "email", "number", "matrikelnummer", "nachname", "nom"]
_NOTHING = re.compile(r"[-–—.?`*=_ ]+|n/a|NaN|NULL|None")


class Roster(NamedTuple):
    students: dict[str, list[str]]  # by id: what else each is known as
    notices: list[str]


def read_roster(path: Path, column: str | None = None) -> Roster:
    """`column` is the heading or the letter of the ids' column, for when it cannot be told."""
    try:
        return _read(read_table(path, [*_CLUES, *words_of(column or "")]), column)
    except TableError as error:
        raise ValueError(f"the roster {path}: {error}") from error


def _read(grid: Grid, column: str | None) -> Roster:
    start = _first_student(grid.rows, column)
    header = grid.rows[start - 1] if start else []
    below = zip(grid.lines[start:], grid.rows[start:], strict=True)
    rows = {line: ["" if _NOTHING.fullmatch(cell) else cell for cell in row] for line, row in below if row != header}
    if not rows:
        raise TableError("It lists no students.")
    if len(rows) > MOST_STUDENTS:
        raise TableError(f"It has {len(rows):,} rows, and the limit is {MOST_STUDENTS:,}. Split the class.")
    labels = [cell_at(header, at) or letter(at) for at in range(max(map(len, [header, *rows.values()])))]
    found = read_columns(header, list(rows.values()))
    chosen = _named_column(labels, column) if column else _id_column(found, labels, list(rows.values()), bool(header))
    others = [at for at in range(len(labels)) if at == found.own or at in {*found.ids} - {chosen, *found.names}]
    has_spaced_ids = 2 * sum(" " in cell_at(row, chosen) for row in rows.values()) >= len(rows)

    students: dict[str, list[str]] = {}
    seen: dict[str, tuple[int, str]] = {}
    notices = [f"All above the header, on line {grid.lines[start - 1]}, is left out."] if start > 1 else []
    for line, row in rows.items():
        student = _id(cell_at(row, chosen), line)
        is_remark = " " in student and sum(map(bool, row)) == 1 and not has_spaced_ids
        if not canonical(student) or is_remark or NOBODY.match(student) or NOBODY.match(row[0]):
            words = quoted(" ".join(filter(None, row)))
            notices.append(f"Line {line} is left out, as it has no student's id: {words}.")
            continue
        name = ", ".join(cell_at(row, at) for at in reversed(found.names) if at != chosen)
        known_as = [each for each in dict.fromkeys([*(found.cell(row, at) for at in others), name]) if each.strip(", ")]
        earlier, spelt = seen.setdefault(canonical(student), (line, student))
        if earlier == line:
            students[student] = known_as
        elif students[spelt] == known_as and spelt == student and (header or rows[earlier] == row):
            notices.append(f"{quoted(student)} is a duplicate, on lines {earlier} and {line}. It is counted once.")
        else:
            both = listed(dict.fromkeys([spelt, student]))
            raise TableError(f"Lines {earlier} and {line} differ, but have a duplicate id: {both}. Correct one.")
    if not students:
        raise TableError(f"Column {quoted(labels[chosen])} holds no ids. Name another with --column.")
    example = quoted(next(iter(students)))
    source = f"Students will type their id from column {quoted(labels[chosen])}, such as {example}."
    return Roster(students, [source, *notices])


def _first_student(rows: list[list[str]], column: str | None) -> int:
    """The row after the header, which may lie under a title, or be missing."""

    def fit(row: list[str]) -> int:
        """A data row is never a header: it has an email address or a long number, or cells that other rows share."""
        places = headed(row, ANY_HEADING) + [at for at, cell in enumerate(row) if column and same_name(cell, column)]
        if re.search(r"\w@\w", " ".join(row)) or (
            len(places) < 2 and re.search(r"\d{3}", row[0] + cell_at(row, 1)) and headed(row, "students?")
        ):
            return 0
        return sum(all(other == row or cell_at(other, at) != row[at] for other in rows[:30]) for at in places)

    fits = [fit(row) for row in rows[:30]]
    if best := max(fits):
        at = fits.index(best)
        is_title = sum(map(bool, rows[at])) == 1 and fits[at + 1 : at + 2] == [best]  # such as "Students"
        return at + 1 + is_title
    # Unknown headings lack an @, or else a digit, that the rows below them have.
    signs = ([bool(re.search(sign, "".join(row))) for row in rows] for sign in ("@", r"[\d@]"))
    return int(len(rows) > 1 and any(not first and all(rest) for first, *rest in signs))


def _named_column(labels: list[str], column: str) -> int:
    places = [at for at, label in enumerate(labels) if same_name(label, column)]
    places = places or [at for at in range(len(labels)) if letter(at) == column.upper()]
    if len(places) != 1:
        raise TableError(f"--column {quoted(column)} must name one of {listed(labels)}, or give its letter.")
    return places[0]


def _id_column(found: Columns, labels: list[str], rows: list[list[str]], has_header: bool) -> int:
    columns = [[cell_at(row, at) for row in rows] for at in range(len(labels))]
    # Canvas adds rows of its own, and Moodle keeps a column of ids even where nobody has one.
    people = sum(not NOBODY.match(row[0]) for row in rows if row[0])
    filled = [at for at, cells in enumerate(columns) if 2 * sum(map(bool, cells)) > people]
    unknown = [at for at in filled if at != found.own and (at not in found.names or len(filled) == 1)]
    coded = [at for at in unknown if all(re.fullmatch(r"(\S*[\d@]\S*)?", cell) for cell in columns[at])]
    kinds = [[at for at in kind if at in filled] for kind in found.kinds if has_header]
    guesses = [] if found.vle else [[] if has_header and len(unknown) > 1 else coded, unknown]
    places = next(filter(None, [*kinds, *guesses]), [])
    if len({tuple(columns[at]) for at in places}) != 1:
        offered = places or filled or [0]
        choices = ", ".join(f"{quoted(labels[at])} (such as {quoted(columns[at][-1])})" for at in offered[:12])
        raise TableError(f"Which column holds the id that a student will type? Add --column with one of: {choices}.")
    return places[0]


def _id(cell: str, line: int) -> str:
    if re.fullmatch(r"\d([.,]\d+)?[eE]\+\d+|#[A-Z/0]+[!?]|#N/A|##+", cell):
        raise TableError(
            f"Line {line}: a spreadsheet has turned an id into {quoted(cell)}. "
            "Download the list again, and use it without opening it."
        )
    if len(cell) > _LONGEST_ID:
        raise TableError(f"Line {line}: {quoted(cell)} is too long for an id. Name the ids' column with --column.")
    return bare_id(cell)


def bare_id(cell: str) -> str:
    """Without what a spreadsheet adds to a number, or what it or Brightspace adds to keep one as text."""
    cell = " ".join(re.sub(r"^'|^#(?! )", "", cell).split())
    if number := re.fullmatch(r"(\d+|[1-9]\d{0,2}([,.' ])\d{3}(?:\2\d{3})*)(?:[.,]00?)?", cell):
        return re.sub(r"\D", "", number[1])
    return cell
