"""The route that Fraszka-Sobczyk and Chojnowska-Michalik (2019) take to the two-period price.

A nested sum, step functions above and below it, and the integral that they squeeze.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr as normal_cdf

from .._checks.inputs import Numbers, positive_number, whole_number
from .._checks.limits import MAX_ARRAY_SIZE, MAX_TREE_STEPS, finite_result
from ..contracts import Option, Period
from ..engine.admissible import admissible_step
from ..engine.arguments import check_call_or_put, require_european, require_single
from ..engine.closed_form import black_scholes
from ..engine.tails import distribution
from ..lattices.periods import average_market
from ..models import crr
from .bounds import price_ceiling


class StepBounds(NamedTuple):
    """Between neighbouring `edges` (prices at the change), the option's value lies from `below` to `above`."""

    lower: float
    upper: float
    edges: np.ndarray
    below: np.ndarray
    above: np.ndarray


@finite_result
def two_period_sum(option: Option, spot: float, periods: Sequence[Period], steps: int) -> float:
    """The paper's equations 2.1 and 2.2, with all (n + 1)² terms written out."""
    _check(option, spot, periods, "two_period_sum()")
    n = whole_number("steps", steps, MAX_TREE_STEPS, "the sum term by term (price_periods() goes further)")
    rises, factors, weights = np.arange(n + 1), [], []
    for period in periods:
        step = admissible_step(replace(option, expiry=period.length, exercise="european"), period.market(spot), crr, n)
        factors.append(np.exp(rises * step.moves[1] + (n - rises) * step.moves[0]))
        weights.append(np.exp(-period.rate * period.length) * distribution(step.probabilities, n))
    inner = np.maximum(option.sign * (spot * np.outer(factors[0], factors[1]) - option.strike), 0.0) @ weights[1]
    return float(weights[0] @ inner)


@finite_result
def two_period_integral(option: Option, spot: float, periods: Sequence[Period]) -> float:
    """The paper's Theorem 3.1: the second period's Black-Scholes value, averaged over the first period."""
    from scipy.integrate import quad  # slow to import, and needed only here

    _check(option, spot, periods, "two_period_integral()")
    first, second = periods
    spread = first.volatility * np.sqrt(first.length)

    def integrand(z: float) -> float:
        return _value_at_change(option, _price_at_change(spot, first, z), second) * np.exp(-z * z / 2)

    # The integrand bends sharply where the forward price meets the strike, so the rule is told of that point.
    forward = _price_at_change(spot, first, 0.0) * second.market(spot).growth(second.length)
    bend = np.log(np.divide(option.strike, forward)) / spread
    points = [z for z in (0.0, spread, bend) if -12 < z < 12 + spread]
    area = quad(integrand, -12, 12 + spread, points=points, epsabs=1e-12 * spot, epsrel=1e-11, limit=200)[0]
    return float(np.exp(-first.rate * first.length) * area / np.sqrt(2 * np.pi))


@finite_result
def two_period_bounds(
    option: Option, spot: float, periods: Sequence[Period], pieces: int, *, reach: float = 6.0
) -> StepBounds:
    """The paper's Lemmas 3.1 and 3.2: prices of step functions under and over the value at the change.

    The `pieces` are equally wide in log price, and span `reach` standard deviations each side of its mean.
    Beyond them the lower function is 0, and the upper one is the most that the option can be worth.
    """
    _check(option, spot, periods, "two_period_bounds()")
    first, second = periods
    reach = positive_number("reach", reach)
    z = np.linspace(-reach, reach, whole_number("pieces", pieces, MAX_ARRAY_SIZE - 1, "a step function") + 1)
    edges = np.asarray(_price_at_change(spot, first, z))
    values = np.asarray(_value_at_change(option, edges, second))
    below, above = np.minimum(values[:-1], values[1:]), np.maximum(values[:-1], values[1:])
    probabilities, discount = np.diff(normal_cdf(z)), np.exp(-first.rate * first.length)
    # The probability of ending outside the pieces; for a call, weighted by the share price.
    shift = first.volatility * np.sqrt(first.length) if option.kind == "call" else 0.0
    outside = normal_cdf(-reach - shift) + normal_cdf(-reach + shift)
    most = price_ceiling(option, average_market(option, spot, periods))
    lower, upper = discount * probabilities @ below, discount * probabilities @ above + most * outside
    return StepBounds(float(lower), float(upper), edges, below, above)


def _check(option: Option, spot: float, periods: Sequence[Period], job: str) -> None:
    require_single(check_call_or_put(option, average_market(option, spot, periods)), job)
    require_european(option, job, "price_periods()")
    if len(periods) != 2:
        raise ValueError(f"{job} takes two periods, not {len(periods)}: use price_periods() for any number.")


def _price_at_change(spot: float, first: Period, z: Numbers) -> Numbers:
    return spot * np.exp(first.market(spot).log_drift * first.length + first.volatility * np.sqrt(first.length) * z)


def _value_at_change(option: Option, spot: Numbers, second: Period) -> Numbers:
    return black_scholes(replace(option, expiry=second.length, exercise="european"), second.market(spot))
