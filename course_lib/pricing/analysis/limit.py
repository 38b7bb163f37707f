"""The price that the trees tend to. Where no formula gives it, three estimates must agree, or it is refused."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from scipy.special import log_ndtr as log_normal_cdf

from .._checks.inputs import Numbers, plain, whole_number
from .._checks.limits import MAX_INDUCTION_STEPS, finite_result
from ..contracts import Contract, Market
from ..engine.arguments import (
    check_arguments,
    dividends_due,
    for_each_contract,
    is_european,
    is_vanilla,
    refuse_own_rule,
)
from ..engine.certain import has_no_spread, is_certain
from ..engine.claims import changed, ready
from ..engine.closed_form import black_scholes
from ..engine.dividends import after_todays_dividends, before_todays_dividend, drops, first_stage
from ..engine.escrowed import less_escrow
from ..engine.memory import WithMemory
from ..engine.nodes import safe_price
from ..engine.price import price
from ..engine.requests import check_request, limit_induction
from ..lattices.barriers import Barrier
from ..lattices.lookbacks import Lookback
from ..lattices.sliding import american_limit
from ..models import trigeorgis  # its nodes keep to fixed price levels, and its probabilities are always in range

_OF_SPOT, _OF_PAYOFF = 1e-4, 2e-4  # the error allowed, as a share of the spot and of the largest payoff


@finite_result
def limit_price(option: Contract | WithMemory, market: Market, steps: int = 2_000) -> Numbers:
    """Any contract's price as the steps shrink to nothing, to 0.01% of the spot. More `steps` buy accuracy.

    >>> from course_lib import Option
    >>> put = Option(kind="put", strike=110, expiry=1, exercise="american")
    >>> round(limit_price(put, Market(spot=100, rate=0.05, volatility=0.2)), 3)
    11.973
    """
    steps = whole_number("steps", steps, MAX_INDUCTION_STEPS, "a backward induction", least=8)
    if isinstance(option, WithMemory):
        check_request(option, market, trigeorgis, 1, "auto")
        return plain(_with_memory(option, market, steps))
    shape = check_arguments(option, market)
    refuse_own_rule(option, "limit_price() cannot tell what that tends to", "use price(), or a Barrier")
    if is_vanilla(option) and is_european(option) and not drops(option, market):
        return black_scholes(option, market)
    if is_vanilla(option) and option.is_american and not dividends_due(option, market):
        return plain(american_limit(option, market, steps, shape))
    limit_induction(steps, shape, len(dividends_due(option, market)))
    return plain(for_each_contract(partial(_of_claim, steps=steps), option, market))


def _of_claim(claim: Contract, market: Market, steps: int) -> float:
    if after := after_todays_dividends(claim, market, trigeorgis):
        return before_todays_dividend(claim, market, _of_claim(claim, after, steps))
    if has_no_spread(market.volatility, claim.expiry, trigeorgis) or is_certain(claim, market, trigeorgis):
        return float(price(claim, market, trigeorgis, steps))
    payoff, risky = ready(changed(claim, exercise="european")).payoff, less_escrow(claim, market)
    spread = market.volatility * claim.expiry**0.5

    def paid(z: np.ndarray) -> np.ndarray:
        """The payoff at expiry, z standard deviations above the mean log price."""
        return payoff(risky.spot * np.exp(market.log_drift * claim.expiry + spread * z))

    def by_integral(points: int, reach: float) -> float:
        mean = _integral(lambda z: paid(z) * np.exp(-(z**2) / 2), -reach, reach, points) / np.sqrt(2 * np.pi)
        return mean * market.discount(claim.expiry)

    def on_tree(count: int) -> float:
        return safe_price(*first_stage(claim, market, trigeorgis, count, smooth=True))[0]

    if is_european(claim) and not drops(claim, market):  # each estimate looks further out, and more closely
        estimates = [by_integral(2**18 + more * 30_011, 9 + spread + more) for more in (0, 2, 4)]
    else:
        unit = _steps_that_meet_the_dates(claim)
        counts = [unit * (count // unit + more) for more, count in enumerate(_counts(steps // 2), start=1)]
        estimates = [2 * on_tree(2 * count) - on_tree(count) for count in counts]
    largest = abs(paid(np.linspace(-9, 9, 10_001))).max() or np.inf
    value = _agreed(estimates, min(_OF_SPOT * market.spot, _OF_PAYOFF * largest))
    return max(value, payoff(np.array([market.spot]))[0]) if claim.is_american else value


def _steps_that_meet_the_dates(claim: Contract) -> int:
    """The fewest that put each exercise date on a step, or 1 if that is too many. Moved dates add erratic errors."""
    dates = () if isinstance(claim.exercise, str) else claim.exercise
    fewest = math.lcm(*(Fraction(date / claim.expiry).limit_denominator().denominator for date in dates))
    return fewest if fewest <= 400 else 1


def _with_memory(contract: WithMemory, market: Market, steps: int) -> Numbers:
    if isinstance(contract, Barrier):
        contract = replace(contract, watch="always")
        if not (is_european(contract.option) or contract.option.is_american):
            raise ValueError("The trees of a barrier with exercise dates do not settle closely enough: use price().")
    if not isinstance(contract, Lookback) or has_no_spread(market.volatility, contract.expiry, trigeorgis):
        estimates = [price(contract, market, trigeorgis, count) for count in _counts(steps // 3)]
    elif contract.exercise == "european":
        return for_each_contract(_european_lookback, contract, market)
    elif contract.strike is None:
        # Monitoring only at the steps leaves an error in powers of 1/√n, so follow a parabola in that to 0.
        counts = np.array(_counts(steps, 5, ratio=0.6))
        prices = np.array([price(contract, market, trigeorgis, int(count)) for count in counts])
        weights = [np.linalg.inv(np.vander(counts[i : i + 3] ** -0.5))[-1] for i in range(3)]
        estimates = [np.tensordot(row, prices[i : i + 3], 1) for i, row in enumerate(weights)]
    else:
        raise ValueError("A lookback with a strike and early exercise needs too many nodes for its limit: use price().")
    return np.maximum(_agreed(estimates, _OF_SPOT * market.spot), 0.0)


def _european_lookback(lookback: Lookback, market: Market) -> Numbers:
    """The mean of the extreme is an integral of its distribution, which the reflection principle gives."""
    sign, strike, time = 1 if lookback.kind == "call" else -1, lookback.strike, lookback.expiry
    way = -sign if strike is None else sign  # +1 if the extreme is a maximum
    drift, spread = way * market.log_drift * time, market.volatility * time**0.5

    def gain(x: np.ndarray) -> np.ndarray:
        """The probability that the log price gets x from its start, times the slope of the price there."""
        ends_beyond, reflected = log_normal_cdf((drift - x) / spread), log_normal_cdf((-drift - x) / spread)
        return np.exp(way * x + ends_beyond) + np.exp(way * x + reflected + 2 * drift * x / spread**2)

    reach = abs(drift) + spread * (spread + 9)
    start = 0.0 if strike is None else np.fmin(np.fmax(way * np.log(np.divide(strike, market.spot)), 0), reach)
    assured = (
        sign * market.spot * (market.growth(time) - 1) if strike is None else max(sign * (market.spot - strike), 0)
    )
    return market.discount(time) * (assured + market.spot * _integral(gain, start, reach, 2**16))


def _integral(function: Callable[[np.ndarray], np.ndarray], low: float, high: float, points: int) -> float:
    """The midpoint rule, which a jump in a payoff harms no more than any other rule."""
    return function(low + (high - low) * (np.arange(points) + 0.5) / points).mean() * (high - low)


def _counts(most: int, how_many: int = 3, ratio: float = 0.73) -> list[int]:
    """Step counts that are unrelated, so that their errors do not agree by design."""
    return [round(max(most, 100) * ratio**power) for power in reversed(range(how_many))]


def _agreed(estimates: list[Any], tolerance: Numbers) -> Any:
    gap = np.ptp(estimates, axis=0)
    if np.any(gap > tolerance / 3 + 1e-12 * abs(estimates[-1])):
        raise ValueError(
            f"limit_price() cannot reach its accuracy here: three estimates differ by {np.max(gap):.2g}. More steps= "
            "may mend that, unless the payoff jumps where it is exercised early, which a Barrier's rebate can "
            "describe. price() gives the value on any one tree."
        )
    return estimates[-1]
