"""Read the sheets of an .xlsx workbook as rows of cells."""

import io
import warnings
import zipfile
from datetime import date
from typing import Any

from course_lib.data.tables.errors import TableError, listed
from course_lib.data.tables.grid import Grid
from course_lib.data.tables.numbers import Stored

# A small file can place cells far apart, and the gaps take memory too.
_MAX_CELLS = 20_000_000
_MAX_ROWS = 1_048_576
_STRICT_NAMES = {
    b"purl.oclc.org/ooxml/spreadsheetml/": b"schemas.openxmlformats.org/spreadsheetml/2006/",
    b"purl.oclc.org/ooxml/officeDocument/": b"schemas.openxmlformats.org/officeDocument/2006/",
}


def read_workbook(content: bytes, sheet: str | None) -> dict[str, Grid]:
    """The named sheet, or else every visible one."""
    import openpyxl  # slow to import, and most files are text

    # openpyxl warns of styles and extensions that it drops; only values matter here. The filter is left in place,
    # because a lab reads on a thread of its own, where swapping the filters back could undo another thread's.
    warnings.filterwarnings("ignore", module="openpyxl")
    try:
        book = openpyxl.load_workbook(_without_strict_names(content), read_only=True, data_only=True)
        try:
            return _grids(_choose(book.worksheets, sheet))
        finally:
            book.close()
    except TableError:
        raise
    except Exception as error:  # openpyxl has no exception of its own for a malformed file
        raise TableError(
            "The file is damaged, or is not an .xlsx workbook. Download it again, or save it as CSV."
        ) from error


def _without_strict_names(content: bytes) -> io.BytesIO:
    """Strict Open XML holds the same cells under other namespaces, in which openpyxl sees no sheets."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if not any(b"purl.oclc.org" in archive.read(name) for name in archive.namelist() if name.endswith(".rels")):
            return io.BytesIO(content)
        with zipfile.ZipFile(renamed := io.BytesIO(), "w") as copy:
            for name in set(archive.namelist()):
                part = archive.read(name)
                for strict, usual in _STRICT_NAMES.items():
                    part = part.replace(strict, usual)
                copy.writestr(name, part)
    return renamed


def _choose(pages: list[Any], sheet: str | None) -> list[Any]:
    if not (titles := [page.title for page in pages]):
        raise TableError("The workbook has no sheet of cells that can be read. Save the table as CSV.")
    if sheet is None:
        return [page for page in pages if page.sheet_state == "visible"] or pages
    chosen = [page for page in pages if page.title.casefold() == str(sheet).casefold()]
    if not chosen:
        raise TableError(f"sheet={sheet!r} is not one of the sheets: {listed(titles)}.", "sheet", titles)
    return chosen


def _grids(pages: list[Any]) -> dict[str, Grid]:
    grids = {}
    cells = 0
    for page in pages:
        page.reset_dimensions()  # exporters often declare the wrong size
        grid = grids[page.title] = Grid([], [])
        for line, values in enumerate(page.iter_rows(), start=1):
            cells += len(values) or 1
            if cells > _MAX_CELLS or line > _MAX_ROWS:
                raise TableError("The workbook spans too many cells. Copy the table to a new one.")
            if any(row := list(map(_text, values))):
                grid.rows.append(row)
                grid.lines.append(line)
    return grids


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A format such as 000000 shows a code's leading zeros.
        is_padded = isinstance(value, int) and set(cell.number_format) == {"0"}
        return Stored(str(value).zfill(len(cell.number_format)) if is_padded else value)
    return str(value).strip()
