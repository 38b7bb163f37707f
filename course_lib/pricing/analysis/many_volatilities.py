"""Implied volatilities for a whole array at once. A quote that does not settle gets NaN, and is solved alone."""

from functools import reduce

import numpy as np
from scipy.special import ndtr as normal_cdf

from ..contracts import Market, Option
from ..engine.admissible import step_tests
from ..engine.claims import changed
from ..engine.many import american_prices
from ..engine.tails import TAILS
from ..formula import european_price
from ..lattice import Regular
from ..step import Model

_ROOT_2_PI = np.sqrt(2 * np.pi)


def black_scholes_spreads(time_values: np.ndarray, shares: np.ndarray, cash: np.ndarray) -> np.ndarray:
    """The σ√T of each out-of-the-money price, given today's values of the share and the strike at expiry.

    The price's logarithm is concave in σ√T, so Halley's method climbs to it safely from a guess that is too low.
    """
    x, target = np.abs(np.log(shares / cash)), time_values / np.minimum(shares, cash)
    ratio, log_target = np.exp(x), np.log(target)
    # The price is under both Φ(d1) < e^{-d1²/2} and the price at the money, and each of those can be inverted.
    depth = np.sqrt(-2 * log_target)
    spread = np.maximum(2 * x / (depth + np.sqrt(depth**2 + 2 * x)), _ROOT_2_PI * target)
    for _ in range(12):
        half, centre = spread / 2, x / spread
        d1, d2 = half - centre, -half - centre
        value = normal_cdf(d1) - ratio * normal_cdf(d2)
        slope = np.exp(d1 * d1 / -2) / (_ROOT_2_PI * value)
        newton = (log_target - np.log(value)) / slope
        change = newton / np.maximum(1 + newton * (d1 * d2 / spread - slope) / 2, 0.4)
        spread += change
        if not (unsettled := abs(change) > 2e-5 * spread).any():
            break
    return np.where(unsettled | ~(spread > 0), np.nan, spread)


def tree_volatilities(option: Option, market: Market, model: Model, steps: int, *columns: np.ndarray) -> np.ndarray:
    """The secant method, kept between the volatilities known to be too low and too high.

    It works on the square root of the price less its lower bound, which is nearly linear even near early exercise.
    """
    quotes, strikes, spots, floors, guesses = columns
    dt, found = option.expiry / steps, np.full(quotes.size, np.nan)

    def misses(which: np.ndarray, volatilities: np.ndarray) -> np.ndarray:
        these, there = (
            changed(option, strike=strikes[which]),
            changed(market, spot=spots[which], volatility=volatilities),
        )
        step = model(these, there, steps)
        sound = reduce(np.logical_and, [passed for passed, _ in step_tests(step, market.growth(dt), steps)[1]])
        if not sound.all():
            some = np.full(which.size, np.nan)
            some[sound] = misses(which[sound], volatilities[sound]) if sound.any() else 0.0
            return some
        lattice = Regular(there.spot, step, steps, dt, market.discount(dt))
        if option.is_american:
            prices = american_prices(these, lattice, which.shape)
        else:
            prices = european_price(these, there, lattice, TAILS[len(step.factors)])
        return np.sqrt(np.maximum(prices - floors[which], 0.0)) - np.sqrt(quotes[which] - floors[which])

    highest = min(4.0, np.sqrt(steps) / 4) / np.sqrt(option.expiry)  # beyond it, a tree's price may turn down
    left = np.flatnonzero(guesses < highest)
    now, low, high = guesses[left], np.zeros(left.size), np.full(left.size, highest)
    before = missed_before = None
    for _ in range(30):
        if not left.size:
            break
        missed = misses(left, now)
        low, high = np.where(missed < 0, now, low), np.where(missed > 0, now, high)
        if before is None:  # at the money, that square root grows as √σ
            guess = now * (1 + missed / np.sqrt(quotes[left] - floors[left])) ** -2
        else:
            guess = now - missed * (now - before) / (missed - missed_before)
        settled = (abs(guess - now) < 1e-9 * now) & (abs(missed) < 1e-5 * np.sqrt(quotes[left] - floors[left]))
        found[left[settled]] = guess[settled]
        guess = np.where((low < guess) & (guess < high), guess, np.minimum((low + high) / 2, 2 * now))
        going = ~settled & ~np.isnan(missed)
        left, before, missed_before, now, low, high = (x[going] for x in (left, now, missed, guess, low, high))
    return found
