"""Numbers that a problem gives as [date][node]. Rows of 1, 2, 3, ... recombine, and rows of 1, 2, 4, ... do not."""

import reprlib
from typing import Any

import numpy as np

from .._checks.inputs import real_numbers
from .._checks.limits import MAX_TREE_STEPS


def recombines(rows: list[np.ndarray]) -> bool:
    return len(rows) < 3 or rows[2].size != 4


def children(rows: list[np.ndarray]) -> tuple[slice, slice]:
    """Which nodes of the next date a date's nodes fall to, and which they rise to."""
    return (slice(0, -1), slice(1, None)) if recombines(rows) else (slice(0, None, 2), slice(1, None, 2))


def given_rows(name: str, table: Any, least: float = -np.inf) -> list[np.ndarray]:
    rows = [np.atleast_1d(row) for row in _rows(name, table, least)]
    for date, row in enumerate(rows):
        if row.shape != (width := date + 1 if recombines(rows) else 2**date,):
            raise ValueError(
                f"{name}[{date}]={reprlib.repr(row.tolist())} should be a list of {width}: give rows of 1, 2, 3, ... "
                "numbers if the tree recombines, or of 1, 2, 4, ... if it does not."
            )
        down, up = children(rows)
        if (swapped := row[down] > row[up]).any():
            node = np.argmax(swapped)
            raise ValueError(
                f"{name}[{date}] has {row[down][node]:g} before {row[up][node]:g}: of the two numbers that follow a "
                "node, give the lower first."
            )
    return rows


def at_each_node(name: str, value: Any, rows: list[np.ndarray]) -> list[np.ndarray]:
    """One number, one for each date, or one for each node, laid out like `rows`."""
    given = _rows(name, value if np.iterable(value) else [value] * len(rows), 0)
    if len(given) != len(rows):
        raise ValueError(f"{name} has {len(given)} rows: give one number, or a row for each of the {len(rows)} steps.")
    for date, (row, nodes) in enumerate(zip(given, rows, strict=True)):
        if np.shape(row) not in ((), nodes.shape):
            raise ValueError(f"{name}[{date}] should be one number, or a list of {nodes.size}: one for each node.")
    return [np.full(nodes.shape, row) for row, nodes in zip(given, rows, strict=True)]


def _rows(name: str, table: Any, least: float) -> list[Any]:
    if not isinstance(table, list | tuple | np.ndarray) or not 0 < len(table) <= MAX_TREE_STEPS + 1:
        raise ValueError(
            f"{name}={reprlib.repr(table)} must be a list with a row for each date, today first, and at most "
            f"{MAX_TREE_STEPS:,} steps."
        )
    return [real_numbers(f"{name}[{date}]", row, least) for date, row in enumerate(table)]
