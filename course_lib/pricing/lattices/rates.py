"""A tree of short rates, and the bonds and options priced on it."""

import math
import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._checks.inputs import one_of, positive_number, real_number
from ..contracts import Contract, Option
from ..engine.claims import changed, ready
from ..engine.nodes import Altered, Rewritten
from ..induction import Level, roll_back, roll_forward
from ..lattice import Branch
from .given import at_each_node, children, given_rows, recombines

# The discount factor over one step, from that step's interest r dt.
DISCOUNT = {"simple": lambda interest: 1 / (1 + interest), "continuous": lambda interest: np.exp(-interest)}
LOWEST_INTEREST = -0.9  # over one step; at -1 the discount factor 1/(1 + r dt) has no meaning


@dataclass(frozen=True, kw_only=True)
class Bond:
    """Pays `face` at `maturity`, and the cash `coupon` then and at every whole year before it, but not today."""

    maturity: float
    coupon: float = 0.0
    face: float = 100.0

    def __post_init__(self) -> None:
        vars(self).update(
            maturity=positive_number("maturity", self.maturity),
            coupon=real_number("coupon", self.coupon, least=0),
            face=real_number("face", self.face, least=0),
        )


@dataclass(frozen=True, eq=False)
class RateTree:
    """`rates`, `state_prices` and `q`, the probability of a rise, are indexed [date][node], lowest rate first."""

    dt: float
    rates: list[np.ndarray] = field(repr=False)
    state_prices: list[np.ndarray] = field(repr=False)
    q: list[np.ndarray] = field(repr=False)
    compounding: str = field(repr=False)

    @property
    def times(self) -> list[float]:
        return [date * self.dt for date in range(len(self.rates) + 1)]

    def states(self, date: int) -> np.ndarray:
        """The rate for the step that begins at each node. The last date has nodes, but no step."""
        if date < len(self.rates):
            return self.rates[date]
        return np.full(date + 1 if recombines(self.rates) else 2**date, np.nan)

    def branches(self, date: int) -> list[Branch]:
        (down, up), discount = children(self.rates), DISCOUNT[self.compounding](self.rates[date] * self.dt)
        return [(down, (1 - self.q[date]) * discount), (up, self.q[date] * discount)]

    def price(self, claim: Bond | Contract, on: Bond | None = None) -> float:
        """Today's price of a bond, of an option or claim `on` a bond, or of a claim on the short rate."""
        return float(self.values(claim, on)[0][0])

    def values(self, claim: Bond | Contract, on: Bond | None = None) -> list[np.ndarray]:
        """The same at every node, as [date][node]. A bond's is its price just after that date's coupon."""
        if isinstance(claim, Bond) and on is None:
            return self._bond_prices(claim)
        if not isinstance(claim, Contract) or not (on is None or isinstance(on, Bond)):
            raise ValueError(
                f"A rate tree cannot price {claim!r} with on={on!r}: give a Bond alone, or an Option or a Claim "
                "with on=Bond(...)."
            )
        if isinstance(claim, Option):
            real_number("strike", claim.strike)
            if on is None:
                raise ValueError("An Option needs on=Bond(...). For a payoff of the short rate, use a Claim.")
        seen = self.rates if on is None else self._bond_prices(on)
        last = self._date("expiry", claim.expiry)
        if last >= len(seen):
            end = "the tree's last rate: give the tree more dates" if on is None else "the bond's maturity: shorten it"
            raise ValueError(f"expiry={claim.expiry:g} is after {end}.")
        claim = changed(claim, expiry=last * self.dt)
        if not isinstance(claim.exercise, str):
            claim = changed(claim, exercise=[self._date("exercise", time) * self.dt for time in claim.exercise])
        levels = self._roll_back(ready(claim, self.times[: last + 1]), last, seen.__getitem__)
        return [level.value for level in levels]

    def _bond_prices(self, bond: Bond) -> list[np.ndarray]:
        last = self._date("maturity", bond.maturity)
        years = range(1, math.ceil(round(bond.maturity, 9))) if bond.coupon else ()
        times = {self._date("a coupon's date", bond.maturity - year) * self.dt for year in years}
        payments = Rewritten(  # there is nothing to decide, and a coupon to collect at some times
            lambda rates: np.full(rates.shape, bond.face + bond.coupon),
            lambda time, rates, hold: hold + bond.coupon * (time in times),
        )
        levels = self._roll_back(payments, last, self.states)
        return [level.hold for level in levels[:-1]] + [np.full_like(levels[-1].value, bond.face)]

    def _roll_back(self, claim: Contract, last: int, states: Callable[[int], np.ndarray]) -> list[Level]:
        """Today's level first, on this tree cut short at the date `last`, with `states` for the claim to look at."""
        part = Altered(self.times[: last + 1], states, self.branches)
        return list(roll_back(claim, part))[::-1]

    def _date(self, name: str, time: float) -> int:
        steps = time / self.dt
        if steps > len(self.rates) + 1e-9:
            raise ValueError(
                f"{name}={time:g} is after the tree's end at {self.times[-1]:g}: give the tree more dates."
            )
        if abs(steps - round(steps)) > 1e-9:
            raise ValueError(
                f"{name}={time:.12g} falls between steps of dt={self.dt:.12g}: use a tree whose dt divides it."
            )
        return round(steps)


def given_rates(
    rates: Sequence[Sequence[float]], dt: float = 1.0, q: float | Sequence[Any] = 0.5, compounding: str = "simple"
) -> RateTree:
    """The tree with the short rates that a problem gives: `rates[date][node]`, lowest first, for steps of `dt` years.

    `q` is the risk-neutral probability of the higher rate: one number, one for each date, or one for each node.

    >>> round(given_rates([[0.05], [0.04, 0.07]]).price(Bond(maturity=2)), 4)
    90.2913
    """
    rows, dt = given_rows("rates", rates), positive_number("dt", dt)
    rises = at_each_node("q", q, rows)
    tree = RateTree(dt, rows, [np.ones(1)], rises, one_of("compounding", compounding, DISCOUNT))
    for date, (row, rise) in enumerate(zip(rows, rises, strict=True)):
        if row.min() >= 1 or row.min() * dt < LOWEST_INTEREST:
            raise ValueError(f"rates[{date}] has {row.min():g}, which is {row.min():.0%} a year: write 5% as 0.05.")
        if not ((rise > 0) & (rise < 1)).all():
            raise ValueError(f"q={reprlib.repr(q)} is not allowed: give probabilities strictly between 0 and 1.")
        tree.state_prices.append(roll_forward(tree.state_prices[date], tree, date))
    return tree
