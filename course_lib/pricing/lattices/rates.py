"""A tree of short rates, fitted to today's discounts one date at a time, and the bonds and options priced on it."""

import math
import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._checks.inputs import Numbers, numbers_with_gaps, one_of, positive_number, real_number, real_numbers
from .._checks.limits import MAX_TREE_STEPS
from ..contracts import Contract, Option
from ..engine.claims import changed, ready
from ..engine.nodes import Altered, Rewritten
from ..induction import Level, roll_back, roll_forward
from ..lattice import Branch

_LOWEST_INTEREST = -0.9  # over one step; at -1 the discount 1/(1 + r dt) has no meaning
_LEAST_FIRST_DISCOUNT = 0.25  # 300% over one step. A smaller number is most likely a yield.
_WIDEST_LOG_RATIO = 600  # of a date's highest rate to its lowest; floating point ends soon after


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
    """`rates` and `state_prices` are indexed [date][node], with the lowest rate first."""

    dt: float
    rates: list[np.ndarray] = field(repr=False)
    state_prices: list[np.ndarray] = field(repr=False)

    @property
    def times(self) -> list[float]:
        return [date * self.dt for date in range(len(self.rates) + 1)]

    def states(self, date: int) -> np.ndarray:
        """The rate for the step that begins at each node. The last date has nodes, but no step."""
        return self.rates[date] if date < len(self.rates) else np.full(date + 1, np.nan)

    def branches(self, date: int) -> list[Branch]:
        weight = 0.5 / (1 + self.rates[date] * self.dt)
        return [(slice(0, date + 1), weight), (slice(1, date + 2), weight)]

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
            end = "the tree's last rate: fit more discounts" if on is None else "the bond's maturity: shorten it"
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
        return [level.hold for level in levels[:-1]] + [np.full(last + 1, bond.face)]

    def _roll_back(self, claim: Contract, last: int, states: Callable[[int], np.ndarray]) -> list[Level]:
        """Today's level first, on this tree cut short at the date `last`, with `states` for the claim to look at."""
        part = Altered(self.times[: last + 1], states, self.branches)
        return list(roll_back(claim, part))[::-1]

    def _date(self, name: str, time: float) -> int:
        steps = time / self.dt
        if steps > len(self.rates) + 1e-9:
            raise ValueError(f"{name}={time:g} is after the curve's end at {self.times[-1]:g}: fit more discounts.")
        if abs(steps - round(steps)) > 1e-9:
            raise ValueError(
                f"{name}={time:.12g} falls between steps of dt={self.dt:.12g}: fit a tree whose dt divides it."
            )
        return round(steps)


def rate_tree(
    discounts: Sequence[float] | np.ndarray,
    volatility: Sequence[float] | Numbers,
    dt: float = 1.0,
    model: str = "ho_lee",
) -> RateTree:
    """The tree on which 1 due at (i + 1) dt costs `discounts[i]`. Each branch has probability 1/2.

    For "ho_lee", `volatility` is that of the rate itself: 0.01 is one percentage point. For "bdt" it is that of the
    logarithm of each discount's yield: one number, or one for each discount, of which the first plays no part.

    >>> rate_tree([1 / 1.10, 1 / 1.11**2], 0.19, model="bdt").rates[1].round(4)
    array([0.0979, 0.1432])
    """
    curve, sigmas = _checked(discounts, volatility, one_of("model", model, ("ho_lee", "bdt")))
    tree = RateTree(positive_number("dt", dt), rates=[], state_prices=[np.ones(1)])
    after_first = list(np.eye(2))  # the state prices as seen from date 1, after a fall and after a rise
    for date, (discount, sigma) in enumerate(zip(curve, sigmas, strict=True)):
        prices, spacing = tree.state_prices[date], 2 * sigma * math.sqrt(tree.dt)
        try:
            if model == "ho_lee":
                interest = _evenly_spaced(prices, discount, spacing * tree.dt)
            else:
                interest = _with_yield_volatility(prices, discount, spacing, after_first)
        except _NoFit as reason:
            raise ValueError(
                f"model={model!r} cannot fit discounts[{date}]={discount:g}, due at time {(date + 1) * tree.dt:g}, "
                f"with volatility={sigma:g}. The rates at date {date} {reason}."
            ) from None
        tree.rates.append(interest / tree.dt)
        tree.state_prices.append(roll_forward(prices, tree, date))
        if date and model == "bdt":
            after_first = [roll_forward(seen, tree, date) for seen in after_first]
    return tree


class _NoFit(Exception):
    pass


# These three return one date's interest over a step, r dt, given that date's state prices.
def _evenly_spaced(prices: np.ndarray, discount: float, spacing: float) -> np.ndarray:
    def excess(lowest: float) -> float:
        return prices @ (1 / (1 + lowest + ladder)) - discount

    ladder = spacing * np.arange(prices.size)
    if excess(_LOWEST_INTEREST) < 0:
        raise _NoFit(f"would go below {_LOWEST_INTEREST:.0%} a step: give each discount as the price of 1, not of 100")
    return _root(excess, _LOWEST_INTEREST, 2 * prices.sum() / discount) + ladder


def _in_proportion(prices: np.ndarray, discount: float, spacing: float) -> np.ndarray:
    def excess(log_middle: float) -> float:
        return prices @ (1 / (1 + np.exp(log_middle + ladder))) - discount

    ladder, forward = spacing * (np.arange(prices.size) - (prices.size - 1) / 2), prices.sum() / discount - 1
    if forward < 1e-12:
        raise _NoFit("would not all be positive: give discounts that fall steadily from 1, or use model='ho_lee'")
    return np.exp(_root(excess, math.log(forward) - ladder[-1] - 1, math.log(forward) + ladder[-1] + 1) + ladder)


def _with_yield_volatility(prices: np.ndarray, discount: float, spacing: float, seen: list[np.ndarray]) -> np.ndarray:
    """Spread the rates until the discount's two yields at date 1 are `spacing` apart in their logarithms."""

    def excess(trial: float) -> float:
        discounts = 1 / (1 + _in_proportion(prices, discount, trial))
        low, high = ((start @ discounts) ** (-1 / date) - 1 for start in seen)
        return high * math.exp(-spacing) - low

    date = prices.size - 1
    if date == 0 or abs(excess(0)) < 1e-15:
        return _in_proportion(prices, discount, 0)
    if excess(0) > 0:
        raise _NoFit("would need a negative spread: raise this volatility, or lower the earlier ones")
    wide = max(spacing, 1e-6)
    while wide * date < _WIDEST_LOG_RATIO:
        if excess(wide) > 0:
            return _in_proportion(prices, discount, _root(excess, 0, wide))
        wide *= 2
    raise _NoFit("cannot spread far enough: lower this volatility, as long yields move less than short ones")


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq  # slow to import

    return brentq(function, low, high, xtol=1e-16, maxiter=500, disp=False)


def _checked(discounts: Any, volatility: Any, model: str) -> tuple[np.ndarray, np.ndarray]:
    curve = np.asarray(numbers_with_gaps("discounts", discounts))
    if curve.ndim != 1 or not 0 < curve.size <= MAX_TREE_STEPS:
        raise ValueError(
            f"discounts={reprlib.repr(discounts)} must be a list of 1 to {MAX_TREE_STEPS:,} prices, one for each step."
        )
    if not (usable := np.isfinite(curve) & (curve >= 1e-100)).all():
        first = np.argmin(usable)
        raise ValueError(f"discounts[{first}]={curve[first]:g} is not allowed: give the price of 1, which is above 0.")
    if curve[0] < _LEAST_FIRST_DISCOUNT:
        raise ValueError(f"discounts[0]={curve[0]:g} looks like a yield: give the price of 1, such as 1 / (1 + y)**t.")
    sigmas = real_numbers("volatility", volatility, least=0)
    if np.ndim(sigmas) and (model == "ho_lee" or np.shape(sigmas) != curve.shape):
        raise ValueError(
            f"volatility={reprlib.repr(volatility)} must be one number or, with model='bdt', one for each of the "
            f"{curve.size} discounts."
        )
    return curve, np.broadcast_to(sigmas, curve.shape)
