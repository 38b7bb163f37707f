"""`lattice-course gradebook`: fill the totals into the grade file that a VLE gave, and change nothing else in it."""

import codecs
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from course_lib.classroom._ids import canonical
from course_lib.data.tables import cell_at
from course_lib.data.tables.errors import listed, quoted
from course_lib.data.tables.header import letter
from course_lib.data.tables.words import same_name

from ..writing import Writer, write_new
from .columns import NOBODY, Columns, read_columns
from .key import WRITTEN, Key, counted, read_key, rounded, taking_turns
from .marking import MARKS, TOTALS, digest_of_sources
from .naming import own_number

_NUMBER = r"\d+(?:[.,]\d+)?"
# The heading of a column that takes grades. Moodle's grading worksheet is translated, and is known by its shape.
_HEADINGS = {
    "Brightspace": rf".+ Points Grade(?: <.*?(?:MaxPoints:(?P<most>{_NUMBER}).*)?>)?",
    "Blackboard": rf"(?!(?:Weighted )?Total \[|.*Pts: up to).+?(?:\[Total Pts: (?P<most>{_NUMBER}).*\])? ?\|\d+",
    "Canvas": r".+ \(\d+\)",
    "Moodle's gradebook": r"(?!.* total \(|.*\((?:Percentage|Letter|Feedback|submission|grade)\)).+ \(\D+\)",
}
_MARKS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


class _Download(NamedTuple):
    """A file's text, and where in it each cell is. Writing it as a table would change its quotation marks."""

    text: str
    encoding: str
    cells: list[list[re.Match[str]]]

    @property
    def rows(self) -> list[list[str]]:
        return [
            [(cell["quoted"] or cell["bare"] or "").replace('""', '"').strip() for cell in row] for row in self.cells
        ]

    def with_column(self, at: int, values: dict[int, str]) -> bytes:
        text = self.text
        for row, value in sorted(values.items(), reverse=True):
            cell = self.cells[row][at]
            is_quoted = cell["quoted"] is not None or cell.re.match(value)["bare"] != value  # type: ignore[index]
            text = text[: cell.start()] + (f'"{value}"' if is_quoted else value) + text[cell.start("end") :]
        return text.encode(self.encoding, _keeping_bytes(self.encoding))


def gradebook(folder: Path, download_path: Path, upload_path: Path, column: str | None = None) -> list[str]:
    """Write the filled file, and return what the teacher should be told."""
    with taking_turns(folder):
        key, totals = read_key(folder), _totals(folder)
        is_edited = Writer(folder / WRITTEN).is_edited(folder / MARKS)
    download = _read(download_path)
    header, *rows = download.rows
    columns = read_columns(header, rows)
    at, most = _grade_column(header, rows, columns, column)
    if most and Fraction(most.replace(",", ".")) != key.points:
        raise ValueError(
            f"{quoted(header[at])} is out of {most}, and this homework is out of {rounded(key.points)}, so nothing was "
            "written. Change the maximum in the VLE and download again, or change the sheet's points and use --amend."
        )
    owners = _owners(key, totals, rows, columns, at)
    if not owners:
        raise ValueError(f"no row of {download_path} has an id from this homework's roster. Is it this class's file?")
    # A student who handed in nothing may have been excused, or marked on paper.
    absent = {student for student, its in totals.items() if not its["is_handed_in"] and its["total"] == "0"}
    kept = {row for row, student in owners.items() if student in absent and rows[row][at] not in ("", "-")}
    mark = "," if any("," in cell for cell in (most, *(rows[row][at] for row in owners))) else "."
    values = {
        row + 1: totals[student]["total"].replace(".", mark) for row, student in owners.items() if row not in kept
    }
    write_new({upload_path: download.with_column(at, values)})

    strangers = (row for place, row in enumerate(rows) if place not in owners and row[0] and not NOBODY.match(row[0]))
    notices = {
        "Not in the download, so their totals are left out": sorted(totals.keys() - owners.values()),
        "Not on the roster, so their rows are unchanged": [" ".join(row[:3]).strip() for row in strangers],
        "Given 0, with no work to mark": [each for row, each in owners.items() if each in absent and row not in kept],
        "Left with the grade that they had, with no work to mark": [owners[row] for row in sorted(kept)],
        "Not final, as a written part is still to be marked": [each for each in totals if totals[each]["is_pending"]],
        "Not final, as a conflict is still to be settled": [each for each in totals if totals[each]["is_disputed"]],
    }
    return [
        *(f"{notice} ({len(names)}): {listed(names, 20)}." for notice, names in notices.items() if names),
        *[f"The file gives no maximum. Check that the VLE's is {rounded(key.points)}."] * (not most),
        *["Your edits to marks.csv are not used. Put them in corrections.csv, and mark again."] * is_edited,
        f"Filled in {counted(len(values), 'total')} under {quoted(header[at])}. Upload {upload_path}.",
    ]


def _totals(folder: Path) -> dict[str, dict[str, Any]]:
    try:
        data = json.loads((folder / TOTALS).read_bytes())
    except (FileNotFoundError, ValueError):
        raise ValueError(f"{folder} has no totals yet. Run `lattice-course mark` first.") from None
    if data["sources"] != digest_of_sources(folder):
        raise ValueError(f"the key or your corrections have changed since {folder} was marked. Mark it again first.")
    return dict(data["students"])


def _read(path: Path) -> _Download:
    if not path.is_file():
        raise ValueError(f"there is no file {path}. Name the grade file that you downloaded from the VLE.")
    content = path.read_bytes()
    encoding = _MARKS.get(content[:2], "utf-8")
    text = content[: len(content) // 2 * 2 if encoding != "utf-8" else None].decode(encoding, _keeping_bytes(encoding))
    first = re.sub('"[^"]*"', "", text[:100_000]).partition("\n")[0]
    separator = max(",;\t", key=first.count)
    if separator not in first or "\0" in text:
        raise ValueError(f"{path} is not a VLE's grade file. Download it as CSV or plain text, and do not open it.")
    cell = rf'(?:"(?P<quoted>(?:[^"]|"")*+)"|(?P<bare>[^{separator}\r\n]*))(?P<end>{separator}|\r\n?|\n|\Z)'
    cells: list[list[re.Match[str]]] = [[]]
    for found in re.compile(cell).finditer(text, text.startswith("\ufeff")):
        cells[-1].append(found)
        cells += [[]] * (found["end"] != separator)
    return _Download(text, encoding, [row for row in cells if len(row) > 1])


def _keeping_bytes(encoding: str) -> str:
    """The handler with which text in any code page comes back as the bytes that it was."""
    return "surrogateescape" if encoding == "utf-8" else "surrogatepass"


def _grade_columns(header: list[str], rows: list[list[str]], columns: Columns) -> Iterator[tuple[int, str]]:
    """Each column that takes grades, with its maximum or else ""."""
    if columns.vle == "Moodle":  # a column of grades or blanks, and then one that repeats the maximum
        cells = [{cell_at(row, at) for row in rows} for at in range(len(header))]
        for at in reversed(range(1, len(header) - 1)):
            is_maximum = len(cells[at + 1]) == 1 and re.fullmatch(_NUMBER, most := min(cells[at + 1]))
            if is_maximum and all(re.fullmatch(f"({_NUMBER})?", cell) for cell in cells[at]):
                yield at, most
                return
        yield from ((at, "") for at, heading in enumerate(header) if heading == "Grade")
        return
    possible = next((row for row in rows if row[0] == "Points Possible"), [])
    for pattern in _HEADINGS.values():
        if fitting := {at: found for at, heading in enumerate(header) if (found := re.fullmatch(pattern, heading))}:
            for at, found in fitting.items():
                most = found.groupdict().get("most") or cell_at(possible, at)
                yield at, most if re.fullmatch(_NUMBER, most) else ""
            return


def _grade_column(header: list[str], rows: list[list[str]], columns: Columns, column: str | None) -> tuple[int, str]:
    maxima = dict(_grade_columns(header, rows, columns))
    places = list(maxima)
    if column:
        free = [at for at in range(len(header)) if at not in (columns.own, *columns.names, *columns.ids)]
        partly = [at for at in places if re.search(rf"(?<!\w){re.escape(column)}(?!\w)", header[at], re.IGNORECASE)]
        wholly = [at for at in free if same_name(header[at], column)]
        places = wholly or partly or [at for at in free if letter(at) == column.upper()]
    if len(places) != 1:
        choices = ", ".join(f"{letter(at)} for {quoted(header[at], 100)}" for at in maxima or range(len(header)))
        raise ValueError(f"which column takes this homework's grades? Add --column with a name or a letter: {choices}.")
    return places[0], maxima.get(places[0], "")


def _owners(key: Key, totals: dict[str, Any], rows: list[list[str]], columns: Columns, grades: int) -> dict[int, str]:
    """Whose each row is. The ids that students type are tried first, then their others, and last the VLE's numbers."""
    tables: list[dict[str, set[str]]] = [defaultdict(set) for _ in range(3)]
    for student in key.students:
        numbers = [own_number("Moodle", number) for number in [totals[student.id]["participant"]] if number]
        tables[0][_spelling(student.id)].add(student.id)
        for name in (*student.known_as, *numbers):
            tables[1][_spelling(name)].add(student.id)
        tables[2][_spelling(student.id).lstrip("0")].add(student.id)  # for a file that has been through a spreadsheet

    def found(at: int, table: dict[str, set[str]]) -> dict[int, str]:
        fits = (table.get(_spelling(columns.cell(row, at)), set()) if len(row) > grades else set() for row in rows)
        return {place: min(students) for place, students in enumerate(fits) if len(students) == 1}

    places = dict.fromkeys([*columns.ids, *(at for at in range(grades) if at not in (columns.own, *columns.names))])
    matches = [(at, found(at, table)) for table in tables for at in places]
    most = max([2, *(len(each) for _, each in matches)])
    # In a column that may hold anything, a few matches are chance.
    trusted = [each for at, each in matches if at in columns.ids or 2 * len(set(each.values())) > most]
    owners: dict[int, str] = {}
    for each in [*trusted, {} if columns.own is None else found(columns.own, tables[1])]:
        taken = set(owners.values())
        owners |= {row: student for row, student in each.items() if row not in owners and student not in taken}
    return dict(sorted(owners.items()))


def _spelling(name: str) -> str:
    return canonical(name).removeprefix("#")
