"""Count the days from a chain's quotes to its expiry, where the file gives both dates."""

import re
from datetime import date, timedelta

from course_lib.data._quotes._layout import Chain, as_day
from course_lib.data.tables.grid import Grid, cell_at
from course_lib.data.tables.numbers import is_missing
from course_lib.data.tables.words import words_of

# Best first. The latest trade in a whole chain is nearly always on the day of its quotes.
_HEADINGS = (r"(?:quote|data|trade|as of)? ?(?:date|date ?time|timestamp)", r"last ?trade ?date")
_IN_A_TITLE = re.compile(r"(?:^date:|\bas of) *(\d{4}-\d\d-\d\d|.{1,30}?\d{4})", re.IGNORECASE)
_FRIDAY = 4


def days_to_expiry(grid: Grid, chain: Chain) -> int | None:
    """Calendar days, or None if a date is missing, could be read in two ways, or is not before the expiry."""
    expires, quoted = _latest({chain.rows[0].expiry}), _in_a_column(chain) or _in_a_title(grid)
    return (expires - quoted).days if expires and quoted and quoted < expires else None


def _in_a_column(chain: Chain) -> date | None:
    names = [" ".join(words_of(name)) for name in chain.header]
    for at in (at for heading in _HEADINGS for at, name in enumerate(names) if re.fullmatch(heading, name)):
        return _latest({cell for row in chain.rows if not is_missing(cell := cell_at(row.cells, at))}, chain.dayfirst)
    return None


def _in_a_title(grid: Grid) -> date | None:
    cells = (cell for row in (*grid.rows[:5], grid.rows[-1]) for cell in row)
    day = _latest({found[1] for cell in cells if (found := _IN_A_TITLE.search(cell))})
    # This is the day of the download. At a weekend, the quotes are Friday's.
    return day and day - timedelta(max(day.weekday() - _FRIDAY, 0))


def _latest(written: set[str], dayfirst: bool | None = None) -> date | None:
    try:
        return max(date.fromisoformat(as_day(each, dayfirst)) for each in written)
    except ValueError:
        return None
