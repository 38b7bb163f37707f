"""The American induction again, compiled by numba. Read induction.py instead: this one is only faster.

It prices a put with strike 1, and visits only a window of each date's nodes. It leaves out those that a
path hardly ever reaches, those worth under 1e-16, and those that are provably exercised.
"""

from math import ceil, exp, floor, log, nan, sqrt

import numpy as np
from numba import njit

_BLOCK = 16  # dates that share one window
_LANES = 16  # windows are a multiple of this, so the vectorised loop has no remainder


def _american_puts(table: np.ndarray, roots: int, reach: float) -> np.ndarray:
    """The values at each tree's starting nodes, or NaN if its window would overflow.

    A row is steps, log(S/K) at the lowest of them, the lowest move, the spacing, and the weights. The window covers
    `reach` × √n nodes on each side of the mean path.
    """
    values = np.full((len(table), roots), nan)
    span = table.shape[1] - 5
    most = int(table[:, 0].max())
    nodes = np.empty(span * most + roots + 2 * _LANES)
    ladder = np.empty(int(2 * reach * sqrt(most)) + span * _BLOCK + roots + 2 * _LANES)
    for row, contract in enumerate(table):
        steps, start, down, spacing = int(contract[0]), contract[1], contract[2], contract[3]
        if row == 0 or spacing != table[row - 1, 3]:
            _fill_ladder(ladder, spacing)
        if len(ladder) * spacing + _BLOCK * abs(down) < 600:
            _put(steps, start, down, spacing, contract[4:], reach, nodes, ladder, values[row])
    return values


@njit
def _fill_ladder(ladder: np.ndarray, spacing: float) -> None:
    """e^{j × spacing}, with one exponential for each _LANES rungs."""
    for rung in range(len(ladder)):
        within = rung % _LANES
        ladder[rung] = ladder[rung - within] * ladder[within] if within and rung > _LANES else exp(rung * spacing)


@njit(fastmath={"contract"})
def _put(
    steps: int,
    start: float,
    down: float,
    spacing: float,
    weights: np.ndarray,
    stray: float,
    value: np.ndarray,
    ladder: np.ndarray,
    opening: np.ndarray,
) -> None:
    extra = len(opening) - 1
    span = len(weights) - 1
    w0, w1, w2 = weights[0], weights[1], weights[2] if span == 2 else 0.0
    total, back = w0 + w1 + w2, exp(-down)
    mean = (w1 + 2 * w2) / total if total > 0 else 0.0
    # A node at price s whose children are all exercised holds total - s × grown, against 1 - s now. So it is
    # exercised too when log s <= certain.
    grown = (w0 + w1 * ladder[1] + w2 * ladder[2]) / back
    certain = -np.inf if total >= 1 else 0.0 if grown >= total else log((1 - total) / (1 - grown))

    # Nodes under `low` are worth their payoff, and nodes from `high` up nothing.
    value[:] = 0.0
    date = steps
    low = high = _node(-(start + steps * down) / spacing + 1, span * steps + extra + 1)
    while date > 0:
        block = min(_BLOCK, date)
        reach, lowest = stray * sqrt(date), start + date * down
        first = _node((date - block) * mean - reach, span * date)
        last = _node(date * mean + reach + 1, span * date) + extra + 1
        least, most = min(lowest, lowest - block * down), max(lowest, lowest - block * down)
        # A node that is held on can keep `span` more from being exercised on each earlier date.
        bottom = min(max(first, min(low, _node((certain - most) / spacing, last)) - block * span), last - 1)
        high = min(max(high, _node(-least / spacing + 1, last), bottom + 1), last)
        count = _LANES * ceil((high - bottom) / _LANES)

        window, price = value[bottom:], exp(lowest + bottom * spacing)
        for j in range(min(low - bottom, count + span)):
            window[j] = max(1 - price * ladder[j], 0.0)
        for _ in range(block):
            price *= back
            if span == 1:
                for j in range(count):
                    hold, exercise = w0 * window[j] + w1 * window[j + 1], 1 - price * ladder[j]
                    window[j] = hold if hold > exercise else exercise
            else:
                for j in range(count):
                    hold, exercise = w0 * window[j] + w1 * window[j + 1] + w2 * window[j + 2], 1 - price * ladder[j]
                    window[j] = hold if hold > exercise else exercise
        date -= block

        low = bottom
        while low < high and date > 0 and value[low] <= 1 - price * ladder[low - bottom]:
            low += 1
        while high > low and date > 0 and value[high - 1] < 1e-16:
            high -= 1
            value[high] = 0.0
    for root in range(extra + 1):
        opening[root] = value[root] if root >= bottom else max(1 - exp(start + root * spacing), 0.0)


@njit
def _node(place: float, last: int) -> int:
    return floor(min(max(place, 0.0), last))


_SIGNATURE = "float64[:, ::1](float64[:, ::1], int64, float64)"
try:
    american_puts = njit(_SIGNATURE, cache=True, nogil=True)(_american_puts)
except Exception:  # the cache cannot be written or read, as on a full disk
    american_puts = njit(_SIGNATURE, nogil=True)(_american_puts)
