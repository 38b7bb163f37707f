"""Calibrate a tree of short rates to today's discount factors, one date at a time."""

import math
import reprlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._checks.inputs import Numbers, numbers_with_gaps, one_of, positive_number, real_numbers
from .._checks.limits import MAX_TREE_STEPS
from ..induction import roll_forward
from .rates import DISCOUNT, LOWEST_INTEREST, RateTree

_INTEREST = {"simple": lambda factor: 1 / factor - 1, "continuous": lambda factor: -np.log(factor)}  # undoes DISCOUNT
_LEAST_FIRST_DISCOUNT = 0.25  # 300% over one step. A smaller number is most likely a yield.
_STEEPEST_RISE = 1.1  # of the discount factors in a year. More is a forward rate below -9%: most likely a percentage.
_WIDEST_LOG_RATIO = 600  # of a date's highest rate to its lowest; floating point ends soon after


def rate_tree(
    discounts: Sequence[float] | np.ndarray,
    volatility: Sequence[float] | Numbers,
    dt: float = 1.0,
    model: str = "ho_lee",
    compounding: str = "simple",
) -> RateTree:
    """The tree on which 1 due at (i + 1) dt costs `discounts[i]`. Each branch has probability 1/2.

    `volatility` is that of the short rate itself for "ho_lee", where 0.01 is one percentage point; of its logarithm
    for "lognormal"; and of the logarithm of each zero-coupon yield for "bdt". The last two also take one for each
    discount factor, of which the first plays no part. `compounding` is "simple" or "continuous".

    >>> rate_tree([1 / 1.10, 1 / 1.11**2], 0.19, model="bdt").rates[1].round(4)
    array([0.0979, 0.1432])
    """
    tree = RateTree(positive_number("dt", dt), [], [np.ones(1)], [], one_of("compounding", compounding, DISCOUNT))
    curve, sigmas = _checked(discounts, volatility, one_of("model", model, ("ho_lee", "lognormal", "bdt")), tree.dt)
    after_first = list(np.eye(2))  # the state prices as seen from date 1, after a fall and after a rise
    for date, (discount, sigma) in enumerate(zip(curve, sigmas, strict=True)):
        prices, spacing = tree.state_prices[date], 2 * sigma * math.sqrt(tree.dt)
        fit = _Date(prices, discount, compounding)
        try:
            if model == "ho_lee":
                interest = fit.evenly_spaced(spacing * tree.dt)
            elif model == "lognormal":
                interest = fit.in_proportion(spacing)
            else:
                interest = fit.with_yield_volatility(spacing, after_first)
        except _NoFit as reason:
            raise ValueError(
                f"model={model!r} cannot match discounts[{date}]={discount:g}, due at time {(date + 1) * tree.dt:g}, "
                f"with volatility={sigma:g}. The rates at date {date} {reason}."
            ) from None
        tree.rates.append(interest / tree.dt)
        tree.q.append(np.full(date + 1, 0.5))
        tree.state_prices.append(roll_forward(prices, tree, date))
        if date and model == "bdt":
            after_first = [roll_forward(seen, tree, date) for seen in after_first]
    return tree


class _NoFit(Exception):
    pass


class _Date(NamedTuple):
    """One date's state prices, and the discount factor to match. Each public method gives its nodes' interest, r dt."""

    prices: np.ndarray
    target: float
    compounding: str

    def _excess(self, interest: np.ndarray) -> float:
        return self.prices @ DISCOUNT[self.compounding](interest) - self.target

    def evenly_spaced(self, spacing: float) -> np.ndarray:
        ladder, most = spacing * np.arange(self.prices.size), 2 * self.prices.sum() / self.target
        if self._excess(LOWEST_INTEREST + ladder) < 0:
            raise _NoFit(f"would go below {LOWEST_INTEREST:.0%} a step: lower the volatility, where 0.01 is one point")
        return _root(lambda lowest: self._excess(lowest + ladder), LOWEST_INTEREST, most) + ladder

    def in_proportion(self, spacing: float) -> np.ndarray:
        ladder = spacing * (np.arange(self.prices.size) - (self.prices.size - 1) / 2)
        if (forward := _INTEREST[self.compounding](self.target / self.prices.sum())) < 1e-12:
            raise _NoFit("would not all be positive: give discount factors that fall from 1, or use model='ho_lee'")
        if 2 * ladder[-1] > _WIDEST_LOG_RATIO:
            raise _NoFit("would lie too far apart for floating point: lower the volatility, where 0.1 is 10%")
        low, high = math.log(forward) - ladder[-1] - 1, math.log(forward) + ladder[-1] + 1
        return np.exp(_root(lambda middle: self._excess(np.exp(middle + ladder)), low, high) + ladder)

    def with_yield_volatility(self, spacing: float, seen: list[np.ndarray]) -> np.ndarray:
        """Spread the rates until the bond's two yields at date 1 are `spacing` apart in their logarithms."""

        def excess(trial: float) -> float:
            discounts = DISCOUNT[self.compounding](self.in_proportion(trial))
            low, high = (_INTEREST[self.compounding]((start @ discounts) ** (1 / date)) for start in seen)
            return high * math.exp(-spacing) - low

        date = self.prices.size - 1
        if date == 0 or abs(excess(0)) < 1e-15:
            return self.in_proportion(0)
        if excess(0) > 0:
            raise _NoFit("would need a negative spacing: raise this volatility, or lower the earlier ones")
        wide = max(spacing, 1e-6)
        while wide * date < _WIDEST_LOG_RATIO:
            if excess(wide) > 0:
                return self.in_proportion(_root(excess, 0, wide))
            wide *= 2
        raise _NoFit("cannot spread far enough: lower this volatility, as long yields move less than short ones")


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq  # slow to import

    return brentq(function, low, high, xtol=1e-16, maxiter=500, disp=False)


def _checked(discounts: Any, volatility: Any, model: str, dt: float) -> tuple[np.ndarray, np.ndarray]:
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
    if (steep := curve > np.append(1, curve[:-1]) * _STEEPEST_RISE ** np.clip(dt, 1, 100)).any():
        raise ValueError(
            f"discounts[{np.argmax(steep)}]={curve[steep][0]:g} looks like a percentage, as it would need a rate far "
            "below zero. Give the price of 1, not of 100: for a yield of 4% and t years, that is 1 / 1.04**t."
        )
    sigmas = real_numbers("volatility", volatility, least=0)
    if np.ndim(sigmas) and (model == "ho_lee" or np.shape(sigmas) != curve.shape):
        raise ValueError(
            f"volatility={reprlib.repr(volatility)} must be one number or, with model='lognormal' or 'bdt', one "
            f"for each of the {curve.size} discount factors."
        )
    return curve, np.broadcast_to(sigmas, curve.shape)
