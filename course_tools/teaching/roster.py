"""Read a class list, as Moodle, Canvas or a spreadsheet saved it."""

import re
from pathlib import Path
from typing import NamedTuple

from course_lib.classroom._ids import canonical
from course_lib.data.tables import Grid, TableError, cell_at, read_table
from course_lib.data.tables.errors import listed, quoted
from course_lib.data.tables.header import letter
from course_lib.data.tables.words import same_name, words_of

MOST_STUDENTS = 10_000
_LONGEST_ID = 80

# Headings, without case, accents or spaces. The kinds of id come best first.
_IDS = (
    r"(student|candidate|registration|matric(ulation)?|roll|exam|university)s?(id|idnumber|number|num|no|nr)|sid"
    r"|id(number|nummer)|sisuserid|orgdefinedid|matrikel(nummer|nr)|matric[ou]l[ae]|n(ume)?r(albumu|indeksu)"
    r"|n(umero)?d?(etudiant|identification)|numerodeid|studentnummer",
    r"(user)?id",
    r"user(name)?|(sis)?login(id)?|netid|benutzername|anmeldename",
    r"(student)?e?mail(add?ress?e?)?",
    r"students?",
)
_OTHER = r"identifier|canvasuserid"
_FIRST = r"(first|given|fore)names?|first|vorname|prenom|nombre|imie"
_LAST = r"(last|family|sur)name|last|nachname|nom(defamille)?|apellidos?|nazwisko"
_NAME = rf"(full|student)?name|students?|{_FIRST}|{_LAST}"
_ANY = "|".join([*_IDS, _OTHER, _NAME])
_CLUES = ["id", "student", "name", "surname", "username", "email", "number", "matrikelnummer", "nachname", "nom"]
_NOTHING = re.compile(r"[-–—.?`*=_ ]+|n/a|NaN|NULL|None")
_NOBODY = re.compile(r"points possible|student, test|test student|(total|average)s?:?|# .*", re.I)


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
    chosen = _named_column(labels, column) if column else _id_column(header, labels, list(rows.values()))
    first, last, names, others = (_headed(header, kind) for kind in (_FIRST, _LAST, _NAME, _ANY))
    has_spaced_ids = 2 * sum(" " in cell_at(row, chosen) for row in rows.values()) >= len(rows)

    students: dict[str, list[str]] = {}
    seen: dict[str, tuple[int, str]] = {}
    notices = [f"All above the header, on line {grid.lines[start - 1]}, is left out."] if start > 1 else []
    for line, row in rows.items():
        student = _id(cell_at(row, chosen), line)
        is_remark = " " in student and sum(map(bool, row)) == 1 and not has_spaced_ids
        if not canonical(student) or is_remark or _NOBODY.fullmatch(student) or _NOBODY.fullmatch(row[0]):
            words = quoted(" ".join(filter(None, row)))
            notices.append(f"Line {line} is left out, as it has no student's id: {words}.")
            continue
        known_as = [cell_at(row, at) for at in others if at != chosen and at not in first + last]
        if given := [cell_at(row, at) for at in first[:1] + (last or [at for at in names if at not in first])[:1]]:
            known_as.append(", ".join(reversed(given)))
        known_as = list(dict.fromkeys(name for name in known_as if name.strip(", ")))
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


def _headed(row: list[str], kind: str) -> list[int]:
    """The places of the headings of this kind. A cell such as student7 is an id, and no heading."""
    bare = (re.sub(r"\(.*\)|\[.*\]", "", cell.replace("#", " no") if cell[:1] != "#" else cell) for cell in row)
    words = ("" if re.search(r"[\d@]", cell) else "".join(words_of(cell)) for cell in bare)
    return [at for at, word in enumerate(words) if re.fullmatch(kind, word)]


def _first_student(rows: list[list[str]], column: str | None) -> int:
    """The row after the header, which may lie under a title, or be missing."""
    fits = [len(_headed(row, _ANY)) + sum(same_name(cell, column) for cell in row if column) for row in rows[:30]]
    if best := max(fits):
        start = fits.index(best) + 1
        return start + (fits[start : start + 1] == [best])  # a title, such as "Students", may look like a header
    # Unknown headings have no digit or @, and stand above rows that all do.
    marked = [bool(re.search(r"[\d@]", "".join(row))) for row in rows]
    return int(len(rows) > 1 and not marked[0] and all(marked[1:]))


def _named_column(labels: list[str], column: str) -> int:
    places = [at for at, label in enumerate(labels) if same_name(label, column)]
    places = places or [at for at in range(len(labels)) if letter(at) == column.upper()]
    if len(places) != 1:
        raise TableError(f"--column {quoted(column)} must name one of {listed(labels)}, or give its letter.")
    return places[0]


def _id_column(header: list[str], labels: list[str], rows: list[list[str]]) -> int:
    columns = [[cell_at(row, at) for row in rows] for at in range(len(labels))]
    # Canvas adds rows of its own, and Moodle keeps a column of ids even where nobody has one.
    people = sum(not _NOBODY.fullmatch(row[0]) for row in rows if row[0])
    filled = [at for at, cells in enumerate(columns) if 2 * sum(map(bool, cells)) > people]
    coded = [at for at in filled if all(re.fullmatch(r"(\S*[\d@]\S*)?", cell) for cell in columns[at])]
    kinds = [[at for at in _headed(header, kind) if at in filled] for kind in _IDS]
    if set(kinds[-1]) & set(coded):  # "Student" heads ids in some files, and names in others
        kinds.insert(1, kinds[-1])
    unknown = [at for at in filled if at not in _headed(header, _NAME)]
    places = next(filter(None, [*kinds, [] if header and len(unknown) > 1 else coded, unknown]), [])
    if len({tuple(columns[at]) for at in places}) != 1:
        offered = places or filled or [0]
        choices = ", ".join(f"{quoted(labels[at])} (such as {quoted(columns[at][-1])})" for at in offered[:12])
        raise TableError(f"Which column holds the id that a student will type? Add --column with one of: {choices}.")
    return places[0]


def _id(cell: str, line: int) -> str:
    """The id, without what a spreadsheet adds to a number or to keep one as text."""
    if re.fullmatch(r"\d([.,]\d+)?[eE]\+\d+|#[A-Z/0]+[!?]?|#+", cell):
        raise TableError(
            f"Line {line}: a spreadsheet has turned an id into {quoted(cell)}. "
            "Download the list again, and use it without opening it."
        )
    if len(cell) > _LONGEST_ID:
        raise TableError(f"Line {line}: {quoted(cell)} is too long for an id. Name the ids' column with --column.")
    cell = " ".join(cell.removeprefix("'").split())
    if number := re.fullmatch(r"(\d+|[1-9]\d{0,2}([,.' ])\d{3}(?:\2\d{3})*)(?:[.,]00?)?", cell):
        return re.sub(r"\D", "", number[1])
    return cell
