"""The smile: the forward price, the discount factor and each strike's implied volatility, from one expiry's quotes."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._checks.inputs import numbers_with_gaps, positive_number
from ..contracts import Market, Option
from .implied_volatility import implied_volatility

_COLUMNS = ("call_bid", "call_ask", "put_bid", "put_ask")
_MOST_STRIKES = 2_000
_LEAST_ROOM = 5e-5  # of the forward: a quote with no spread has still been rounded


class LeftOut(NamedTuple):
    strike: float
    kind: str
    reason: str


@dataclass(frozen=True, eq=False, repr=False)
class Smile:
    """`bids`, `asks` and `volatilities` are the put's below the forward, and the call's from there up."""

    expiry: float
    forward: float
    discount: float
    strikes: np.ndarray
    bids: np.ndarray
    asks: np.ndarray
    volatilities: np.ndarray
    left_out: tuple[LeftOut, ...]

    @property
    def at_the_money(self) -> float:
        """The volatility at the forward price."""
        return float(np.interp(self.forward, self.strikes, self.volatilities))

    def __repr__(self) -> str:
        return (
            f"Smile(forward={self.forward:.6g}, discount={self.discount:.5f}, at_the_money={self.at_the_money:.4f}; "
            f"{self.strikes.size} strikes, {len(self.left_out)} left out)"
        )


def smile(quotes: Any, expiry: float) -> Smile:
    """Read European quotes that expire in `expiry` years. For American ones, parity and so all of this is approximate.

    `quotes` is what `read_quotes` gives, or any table or dict with strike, call_bid, call_ask, put_bid and put_ask.

    >>> calls, puts = [12.3, 6.0, 2.5], [2.5, 6.0, 12.3]
    >>> smile(dict(strike=[90, 100, 110], call_bid=calls, call_ask=calls, put_bid=puts, put_ask=puts), expiry=0.5)
    Smile(forward=100, discount=0.98000, at_the_money=0.2172; 3 strikes, 0 left out)
    """
    expiry = positive_number("expiry", expiry)
    strikes, bids, asks = _columns(quotes)  # the calls are row 0, and the puts row 1
    faults = np.select(
        [np.isnan(bids) & np.isnan(asks), ~(bids > 0), ~(asks > 0), bids > asks],
        ["no quote", "no bid", "no ask", "bid above ask"],
        "",
    ).astype(object)
    mids, paired = (bids + asks) / 2, (faults == "").all(axis=0)
    forward, discount = _parity(strikes[paired], (mids[0] - mids[1])[paired])

    side = (strikes < forward).astype(int), np.arange(strikes.size)  # picks the option that is out of the money
    faults[1 - side[0], side[1]] = [fault.replace("no quote", "") for fault in faults[1 - side[0], side[1]]]
    bid, ask, mid, fault = bids[side], asks[side], mids[side], faults[side]
    # By parity a put is a call in disguise, so one curve of calls must pass through every spread.
    as_call = mid + discount * np.maximum(forward - strikes, 0)
    sound, room = np.flatnonzero(fault == ""), half_spreads(bid, ask, forward)
    stale = _stale(strikes[sound], (as_call - room)[sound], (as_call + room)[sound], forward, discount)
    fault[sound[stale]] = "arbitrage with other strikes"

    market = Market(spot=discount * forward, rate=-np.log(discount) / expiry, volatility=0)
    volatilities = np.full(strikes.size, np.nan)
    for row, kind in enumerate(("call", "put")):
        these = (side[0] == row) & (fault == "")
        option = Option(kind=kind, strike=strikes[these], expiry=expiry)
        volatilities[these] = implied_volatility(mid[these], option, market, errors="nan")
    fault[(fault == "") & np.isnan(volatilities)] = "no volatility gives this price"
    faults[side], kept = fault, fault == ""
    if not kept.any():
        raise ValueError("No quote that is out of the money gives a volatility. Check that strikes share their unit.")
    left_out = (LeftOut(float(strikes[at]), ("call", "put")[row], faults[row, at]) for at, row in np.argwhere(faults.T))
    return Smile(expiry, forward, discount, strikes[kept], bid[kept], ask[kept], volatilities[kept], tuple(left_out))


def half_spreads(bids: np.ndarray, asks: np.ndarray, forward: float) -> np.ndarray:
    """How far a price may lie from the middle of each quote."""
    return np.where(asks - bids > 1e-9 * forward, (asks - bids) / 2, _LEAST_ROOM * forward)


def _columns(quotes: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    try:
        columns = quotes if "strike" in quotes else {**quotes, "strike": quotes.index}
        given = {name: columns[name] for name in (*_COLUMNS, "strike")}
    except (KeyError, IndexError, TypeError, AttributeError):
        raise ValueError(
            f"quotes must be a table with strike, {', '.join(_COLUMNS)}. Make one from a file with read_quotes(path)."
        ) from None
    columns = [np.asarray(numbers_with_gaps(name, column)) for name, column in given.items()]
    if len({column.shape for column in columns}) > 1 or columns[0].ndim != 1 or np.isinf(columns).any():
        raise ValueError("Each column of quotes must hold one finite number for each strike, or NaN for no quote.")
    table = np.array(columns)[:, np.argsort(columns[-1])]
    if not (np.diff(table[-1], prepend=0) > 0).all():
        raise ValueError("The strikes in quotes must be above 0, and each must come once: keep to one expiry.")
    if table.shape[1] > _MOST_STRIKES:
        raise ValueError(f"quotes has {table.shape[1]:,} strikes: keep {_MOST_STRIKES:,} or fewer.")
    return table[-1], table[[0, 2]], table[[1, 3]]


def _parity(strikes: np.ndarray, gaps: np.ndarray) -> tuple[float, float]:
    """F and D from the line call - put = D (F - K). Medians fit it (Theil and Sen), so stale quotes cannot tilt it."""
    if strikes.size < 2:
        raise ValueError(
            f"Parity needs two strikes at which both the call and the put have a bid and an ask, and quotes has "
            f"{strikes.size}. Use a chain with both kinds, taken while the market is open."
        )
    distances = abs(strikes / np.median((strikes + gaps)[np.argsort(abs(gaps))[:5]]) - 1)
    near = distances <= max(0.1, np.sort(distances)[:5][-1])
    strikes, gaps = strikes[near], gaps[near]
    low, high = np.triu_indices(strikes.size, 1)
    discount = float(np.median((gaps[low] - gaps[high]) / (strikes[high] - strikes[low])))
    if not 0.1 < discount < 1.5 or (forward := float(np.median(strikes + gaps / discount))) <= 0:
        raise ValueError(
            f"Call less put should fall by about 1 for each 1 of strike, and in quotes it falls by {discount:.3g}. "
            "Check that calls and puts are not swapped, and that prices and strikes are in the same unit."
        )
    return forward, discount


def _stale(strikes: np.ndarray, bids: np.ndarray, asks: np.ndarray, forward: float, discount: float) -> np.ndarray:
    """Which calls to drop, so that none can be sold for more than it costs to cover it with others."""
    # The share is a call with strike 0, and a call is covered by any with a lower strike, however far.
    strikes, asks = np.r_[0, strikes, 1e9 * forward], np.r_[discount * forward, asks, 0]
    bids = np.r_[0, bids, 0]

    def profits(kept: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        corners = np.flatnonzero(kept)[_lower_hull(strikes[kept].tolist(), asks[kept].tolist())]
        profit = bids - np.interp(strikes, strikes[corners], asks[corners])
        return np.where(kept & (profit > 1e-7 * forward), profit, 0), corners

    kept, places = np.ones(strikes.size, dtype=bool), np.arange(strikes.size)
    while (found := profits(kept))[0].any():
        worst, corners = found[0].argmax(), found[1]
        # Either that bid is too high, or the ask of a call that covers it is too low.
        suspects = [worst, corners[corners < worst][-1], corners[corners > worst][0]]
        quoted = [at for at in suspects if 0 < at < strikes.size - 1]
        kept[min(quoted, key=lambda at: profits(kept & (places != at))[0].sum())] = False
    return ~kept[1:-1]


def _lower_hull(x: list[float], y: list[float]) -> list[int]:
    """The corners of the highest convex curve that passes under every point."""
    hull: list[int] = []
    for c in range(len(x)):
        while len(hull) > 1:
            a, b = hull[-2:]
            if (y[b] - y[a]) * (x[c] - x[a]) < (y[c] - y[a]) * (x[b] - x[a]):
                break
            hull.pop()
        hull.append(c)
    return hull
