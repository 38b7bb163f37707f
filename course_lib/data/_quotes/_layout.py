"""Find a chain's header, and say what each of its columns and rows holds."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from course_lib.data.tables.dates import read_dates, split_date, unit_of
from course_lib.data.tables.errors import TableError, listed, quoted
from course_lib.data.tables.grid import SAMPLE_ROWS, Grid, cell_at
from course_lib.data.tables.numbers import is_missing, is_number
from course_lib.data.tables.words import same_name, words_of

HEADINGS = ("strike", "exercise", "bid", "ask", "last", "settlement", "call", "put", "calls", "puts")
# A heading's words, less "price" and the kind. After the bid and the ask come their stand-ins, best first.
_ROLES = {
    "strike": ("strike", "strikes", "strike pr", "exercise", "k"),
    "bid": ("bid", "best bid"),
    "ask": ("ask", "offer", "best ask", "best offer"),
    "settlement": ("settlement", "settle", "settle pr", "sett", "daily settlement", "prior settle"),
    "mid": ("mid", "midpoint", "mark"),
    "last": ("last", "last sale", "ltp", "last traded", "close", "closing", "premium"),
    "plain": ("",),
}
STAND_INS = tuple(_ROLES)[3:]
_KINDS = dict.fromkeys(("call", "calls", "c", "ce"), "call") | dict.fromkeys(("put", "puts", "p", "pe"), "put")
_PRICES = [f"{kind}{role}" for kind in ("", "call_", "put_") for role in ("bid", "ask", "last")]
TIMED = re.compile(r"(?:bid|ask|offer)(?:[ _]?price)?([ _]?\(?(?:\d\d:?\d\d|eod)\)?)$", re.IGNORECASE)
NAME_THEM = "Name your headings, as in columns={'strike': 'K', 'call_bid': 'cb', 'call_ask': 'ca'}."
_EXPIRY = re.compile(r"(?:option |contract )?(?:exp|ex|expiry|expires?|expiration|maturity|exdate)(?: date| dt)?")
_SYMBOL = re.compile(r"(?:O:)?([A-Z][A-Z0-9.]{0,5}) *(\d\d)(\d\d)(\d\d)([CP])\d{8}")  # as in SPX220715C03900000


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]
    kind: str | None  # what the row or its section says; of no account where calls and puts share a row
    expiry: str
    root: str


@dataclass(frozen=True)
class Chain:
    header: list[str]
    roles: dict[str, list[int]]
    rows: list[Row]
    skipped: int
    dayfirst: bool | None  # what the expiries show, taken together


def with_headings(grid: Grid, columns: Mapping[str, str]) -> Grid:
    """Put our headings in place of the file's. If any price is named, no other price is read."""
    keys = ["strike", "expiry", *_PRICES]
    if not isinstance(columns, Mapping) or any(key not in keys for key in columns):
        raise TableError(f"columns must be a dict whose keys are among {listed(keys)}. {NAME_THEM}", "columns")

    def key_of(cell: str) -> str | None:
        return next((key for key, heading in columns.items() if same_name(cell, str(heading))), None)

    header = max(grid.rows[:SAMPLE_ROWS], key=lambda row: len(set(map(key_of, row)) - {None}))
    if missing := [str(columns[key]) for key in columns if key not in map(key_of, header)]:
        raise TableError(f"Found no column of its own for {listed(missing)} among {listed(header)}.", "columns")
    replaced = {*columns, *(_ROLES.keys() - {"strike"} if columns.keys() & _PRICES else ())}
    rivals = [cell for cell in header if replaced & ({"bid"} if may_hold_quotes(cell) else _roles([cell]).keys())]
    ours = [key_of(cell) or ("" if cell in rivals else cell) for cell in header]
    return replace(grid, rows=[ours if row == header else row for row in grid.rows])


def find_chain(grid: Grid) -> Chain:
    start = next((at for at, row in enumerate(grid.rows[:SAMPLE_ROWS]) if _is_header(row)), None)
    if start is None:
        raise TableError(
            "Found no header with a strike and a price, such as Strike, Bid and Ask, or Strike and Last. "
            f"The file starts {quoted(' | '.join(grid.rows[0]), 100)}. {NAME_THEM}",
            "columns",
        )
    header, roles = grid.rows[start], _roles(grid.rows[start])
    expiries = [at for at, name in enumerate(header) if _EXPIRY.fullmatch(" ".join(words_of(name)))]
    dated = header.index("expiry") if "expiry" in header else next(iter(expiries), None)
    dayfirst = _is_day_first({cell_at(cells, dated) for cells in grid.rows[start:] if dated is not None})
    section = _section(grid.rows[start - 1]) if start else None
    rows, skipped, expiry = [], 0, ""
    for cells, line in zip(grid.rows[start + 1 :], grid.lines[start + 1 :], strict=True):
        strike = cell_at(cells, roles["strike"][0])
        if cells[0].lower() in ("total", "totals", "sum"):
            skipped += 1
            continue
        if not is_number(strike):
            prices = [cell_at(cells, at) for role, places in roles.items() if role != "strike" for at in places]
            if not is_missing(strike) and any(map(is_number, prices)):
                raise TableError(f"Line {line}: the strike {quoted(strike)} is not a number. Correct it.")
            if cells != header and _is_header(cells):
                raise TableError(f"Line {line} starts a table with other columns. Give both tables the same ones.")
            section, skipped = _section(cells) or section, skipped + (cells != header and not _section(cells))
            continue
        if grid.separator and any(cells[len(header) :]):
            raise TableError(f"Line {line} has more cells than the header. Put quotation marks round any with a comma.")
        if dated is not None:
            expiry = cell_at(cells, dated) or expiry  # some tables name it only where it changes
        symbol = next(filter(None, map(_SYMBOL.fullmatch, cells)), None)
        said = next(filter(None, (_KINDS.get(cell.lower().rstrip(".")) for cell in cells)), None)
        kind = said or (_KINDS[symbol[5].lower()] if symbol else section)
        day = as_day(expiry, dayfirst) if expiry or not symbol else "20{}-{}-{}".format(*symbol.groups()[1:4])
        rows.append(Row(line, cells, kind, day, symbol[1] if symbol else ""))
    # A short row has lost a cell, and there is no telling which.
    width = sorted(len(row.cells) for row in rows)[len(rows) // 2] if rows and grid.separator else 0
    if short := next((row for row in rows if len(row.cells) < min(width, len(header))), None):
        raise TableError(f"Line {short.line} has too few cells. Correct or delete it, or download the file again.")
    return Chain(header, roles, rows, skipped, dayfirst)


def kind_named(heading: str) -> str | None:
    return next((_KINDS[word] for word in words_of(heading) if word in _KINDS), None)


def may_hold_quotes(heading: str) -> bool:
    words = set(words_of(heading))
    return bool(words & {"bid", "ask", "offer"}) and not words & {"size", "qty", "volume"}


def _roles(header: list[str]) -> dict[str, list[int]]:
    roles: dict[str, list[int]] = {}
    for at, heading in enumerate(header):
        words = words_of(re.sub(r"\(.*\)", "", heading))
        name = " ".join(word for word in words if word != "price" and word not in _KINDS)
        for role, names in _ROLES.items():
            if words and name in names and "%" not in heading and not re.search(r"\d\d", heading):
                roles.setdefault(role, []).append(at)
    # Quotes may be headed with their time, as bid_1545 and bid_eod are. The first such set is read.
    if "bid" not in roles and (timed := next(filter(None, map(TIMED.search, header)), None)):
        return _roles([heading.removesuffix(timed[1]) for heading in header])
    return roles


def _is_header(row: list[str]) -> bool:
    roles = _roles(row[:200])
    return "strike" in roles and len(roles) > 1


def _section(row: list[str]) -> str | None:
    """The kind that a title such as "Puts" gives to the rows under it."""
    filled = [cell for cell in row if cell]
    kinds = {_KINDS[word] for word in words_of(filled[0]) if word in _KINDS and len(word) > 2}
    return kinds.pop() if len(filled) == len(kinds) == 1 else None


def _is_day_first(dates: set[str]) -> bool | None:
    """06/19/2026 shows that the month is first in 07/02/2026 too."""
    clear = [day for day in dates if _read_day(day, None)]
    fits = [dayfirst for dayfirst in (True, False) if all(_read_day(day, dayfirst) for day in clear)]
    return fits[0] if len(fits) == 1 else None


def as_day(written: str, dayfirst: bool | None) -> str:
    """An expiry as year-month-day, or as it is written if that would take a guess."""
    return _read_day(written, None) or _read_day(written, dayfirst) or written


@lru_cache(maxsize=256)
def _read_day(written: str, dayfirst: bool | None) -> str | None:
    parts = split_date(written, None, unit_of([written]))
    if parts and parts.day:
        if len(parts.year) == 2:  # unlike a price's date, it may lie years ahead
            parts = parts._replace(year="20" + parts.year)
        with suppress(TableError):
            return read_dates([parts], [written], [0], dayfirst).days[0].isoformat()
    return None
