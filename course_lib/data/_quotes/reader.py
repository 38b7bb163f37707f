"""`read_quotes`: the steps from a downloaded option chain to a table of bids and asks."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from course_lib.data._quotes import _layout as layout
from course_lib.data._quotes._days import days_to_expiry
from course_lib.data._quotes._layout import Chain
from course_lib.data.tables import Source, TableError, cell_at, read_table
from course_lib.data.tables.errors import PriceFileError, counted, listed, quoted
from course_lib.data.tables.numbers import is_missing, is_number, mark_shown_by, readings
from course_lib.data.tables.words import words_of


def read_quotes(
    path: Source,
    expires: str | date | None = None,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    quiet: bool = False,
    columns: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Read one expiry's option quotes from a CSV or .xlsx file, as it was downloaded.

    The result has call_bid, call_ask, put_bid and put_ask on ascending strikes, with NaN where there is no quote.
    `expires` chooses among several expiries. `columns` names unusual headings, as in {"call_bid": "cBidPx", ...}.
    The other arguments, and the errors, are those of `read_prices`.
    `attrs["days"]` counts the days to expiry if the file gives both dates, and is otherwise None.

    >>> quotes = read_quotes(b"Bid,Ask,Strike,Bid,Ask\\n6.1,6.3,95,0.9,1.1\\n2.9,3.1,100,2.7,2.9\\n")
    Read 2 calls and 2 puts at 2 strikes, 95 to 100; skipped 0 rows.
    >>> quotes["put_ask"].tolist()
    [1.1, 2.9]
    """
    try:
        if decimal not in (None, ".", ","):
            raise TableError(f"decimal must be '.' or ',', not {decimal!r}.", "decimal", ".,")
        headings = [*layout.HEADINGS, *words_of(str(columns or ""))]
        grid = read_table(path, headings, sheet=sheet, encoding=encoding)
        chain = _one_expiry(layout.find_chain(layout.with_headings(grid, columns) if columns else grid), expires)
        quotes = _read(chain, decimal)
        quotes.attrs["days"] = days_to_expiry(grid, chain)
    except TableError as error:
        raise PriceFileError(str(error), error.argument, error.choices) from error.__cause__
    if not quiet:
        print(quotes.attrs["summary"])
    return quotes


def is_chain(content: bytes, sheet: str | None, encoding: str | None) -> bool:
    """Whether a file holds several strikes, and not one option's history."""
    try:
        return len(read_quotes(content, sheet=sheet, encoding=encoding, quiet=True)) > 1
    except PriceFileError as error:
        return error.argument == "expires"


def _one_expiry(chain: Chain, expires: object) -> Chain:
    if not chain.rows:
        raise TableError("No row under the header has a strike. Download the file again.")
    # Two series can share a date and still expire hours apart, as SPX and SPXW do.
    series = {(row.expiry, row.root) for row in chain.rows}
    days = [day for day, root in series if root]
    labels = {(day, root): f"{day} {root}".strip() if days.count(day) > 1 else day for day, root in series}
    offered = sorted(set(labels.values()))
    if expires is None and len(offered) > 1:
        raise TableError(
            f"The file has several expiries: {listed(offered)}. Choose one with expires=...", "expires", offered
        )
    written = offered[0] if expires is None else str(expires)
    wanted = written if written in offered else layout.as_day(written, chain.dayfirst)
    if offered == [""] and wanted:
        raise TableError(f"expires={expires!r} was given, but the file names no expiry. Leave expires out.")
    if wanted not in offered:
        raise TableError(f"expires={expires!r} is not in the file, which has {listed(offered)}.", "expires", offered)
    return replace(chain, rows=[row for row in chain.rows if labels[row.expiry, row.root] == wanted])


def _read(chain: Chain, decimal: str | None) -> pd.DataFrame:
    role, bids, asks = _price_columns(chain)
    strikes, *prices = _numbers(chain, [chain.roles["strike"][0], *bids, *asks], decimal)
    pairs = list(zip(prices[: len(bids)], prices[len(bids) :], strict=True))
    found: dict[tuple[str, float], tuple[int, np.ndarray]] = {}
    for kind, pair in zip(_kinds(chain, bids, strikes, pairs), pairs, strict=True):
        for row, strike, quote in zip(chain.rows, strikes.tolist(), np.transpose(pair), strict=True):
            if not (this := kind or row.kind):
                raise TableError(f"Line {row.line} does not say if it is a call or a put. Add a column that does.")
            if not strike > 0 or (quote < 0).any():
                raise TableError(f"Line {row.line} has a negative price, or a strike that is not above 0. Correct it.")
            line, first = found.setdefault((this, strike), (row.line, quote))
            if line != row.line and not np.array_equal(first, quote, equal_nan=True):
                raise TableError(
                    f"The {this} at {strike:g} has different quotes on lines {line} and {row.line}. Keep one share, "
                    "one day and one expiry in the file, or add a column headed Expiry."
                )
    index = pd.Index(np.unique(strikes), name="strike")
    nothing = 0, np.full(2, np.nan)
    table = [[*found.get(("call", strike), nothing)[1], *found.get(("put", strike), nothing)[1]] for strike in index]
    quotes = pd.DataFrame(table, index=index, columns=["call_bid", "call_ask", "put_bid", "put_ask"])
    quotes.attrs = _report(quotes, chain, role, chain.header[bids[0]])
    return quotes


def _price_columns(chain: Chain) -> tuple[str, list[int], list[int]]:
    """The best kind of price that the file gives for a fair share of its options, and its bid and ask columns."""
    unread = [name for name in chain.header if layout.may_hold_quotes(name)]
    if len(unread) > 1 and not {"bid", "ask"} <= chain.roles.keys():
        raise TableError(f"It is unclear which of {listed(unread)} are the quotes. {layout.NAME_THEM}", "columns")
    bids, asks = chain.roles.get("bid", []), chain.roles.get("ask", [])
    found = {"bid": (bids, asks if len(asks) == len(bids) else [])}
    for role in layout.STAND_INS:  # a column headed only "Calls" may hold names
        places = [at for at in chain.roles.get(role, []) if role != "plain" or _count_prices(chain, [at], "[0-9]")]
        found[role] = places, places
    counts = {role: min(_count_prices(chain, places) for places in pair) for role, pair in found.items()}
    if not any(counts.values()):
        raise TableError(f"Found no bids and asks, and no other prices, above zero. {layout.NAME_THEM}", "columns")
    # Out of hours, some sites give nearly every bid as 0.
    return next((role, *found[role]) for role in found if 4 * counts[role] >= max(counts.values()))


def _count_prices(chain: Chain, columns: list[int], digit: str = "[1-9]") -> int:
    cells = (cell_at(row.cells, at) for at in columns for row in chain.rows)
    return sum(bool(re.search(digit, cell)) and is_number(cell) for cell in cells)


def _numbers(chain: Chain, columns: list[int], decimal: str | None) -> np.ndarray:
    """A row for each of the columns. One decimal mark serves them all."""
    cells = [(cell_at(row.cells, at), row.line) for at in columns for row in chain.rows]
    filled = [at for at, (cell, _) in enumerate(cells) if not is_missing(cell)]
    values = readings([cells[at][0] for at in filled], [cells[at][1] for at in filled], decimal)
    mark: str | None = next(iter(values))
    if len(values) > 1 and values["."] != values[","]:
        mark = mark_shown_by(cell for row in chain.rows for cell in row.cells)
    if mark is None:
        unclear = next(cells[at][0] for at, one, other in zip(filled, *values.values(), strict=True) if one != other)
        raise TableError(f"The decimal mark in {quoted(unclear)} is unclear. Pass decimal='.' or ','.", "decimal", ".,")
    numbers = np.full(len(cells), np.nan)
    numbers[filled] = values[mark]
    return numbers.reshape(len(columns), -1)


def _kinds(
    chain: Chain, columns: list[int], strikes: np.ndarray, pairs: list[tuple[np.ndarray, np.ndarray]]
) -> list[str | None]:
    """What each column of bids is for, or None if each row must say."""
    named = [layout.kind_named(chain.header[at]) for at in columns]
    if len(named) == 1 or named in (["call", "put"], ["put", "call"]):
        return named
    if len(named) == 2:  # side by side: as the strike rises, the call loses on the put
        lead = (np.fmax(*pairs[0]) - np.fmax(*pairs[1]))[np.argsort(strikes)]
        if trend := np.sign(np.diff(lead[~np.isnan(lead)])).sum():
            return ["call", "put"] if trend < 0 else ["put", "call"]
    raise TableError(
        f"There is no telling the calls from the puts among {listed(chain.header[at] for at in columns)}. "
        "Keep one set of prices for each, and start their headings with Call and Put."
    )


def _report(quotes: pd.DataFrame, chain: Chain, role: str, heading: str) -> dict[str, object]:
    calls, puts = (quotes.filter(like=kind).notna().any(axis=1).sum() for kind in ("call", "put"))
    expires = chain.rows[0].expiry
    summary = (
        f"Read {counted(calls, 'call')} and {counted(puts, 'put')} at {counted(len(quotes), 'strike')}, "
        f"{quotes.index[0]:g} to {quotes.index[-1]:g}{f', expiring {quoted(expires)}' if expires else ''}; "
        f"skipped {counted(chain.skipped, 'row')}."
    )
    if role != "bid":
        summary += f" With few or no bids and asks, {quoted(heading)} stands for both. Such prices may be stale."
    elif layout.TIMED.search(heading):
        summary += f" The quotes are those of {quoted(heading)} and its ask."
    return {"summary": summary, "expires": expires or None, "skipped": chain.skipped}
