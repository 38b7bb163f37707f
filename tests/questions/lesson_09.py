import mpmath
import numpy as np
from scipy.optimize import brentq

from tests.questions.independent import copy_of, crr, pays, quantlib, solves


@solves
def leverage(words, spot, value, delta, move):
    moved = spot * (1 + move if "rises" in words else 1 - move)
    return [100 * ((value + delta * (moved - spot)) / value - 1)]


@solves
@mpmath.workdps(50)
def missing_theta(words, spot, volatility, rate, dividend_yield, value, delta, gamma):
    """The decay that makes one very short CRR step price the option at `value`."""
    dt = mpmath.mpf(10) ** -20
    up = mpmath.exp(volatility * mpmath.sqrt(dt))
    q = (mpmath.exp((rate - dividend_yield) * dt) - 1 / up) / (up - 1 / up)
    rise, fall = (value + delta * move + gamma * move**2 / 2 for move in (spot * up - spot, spot / up - spot))
    return [float((value * mpmath.exp(rate * dt) - q * rise - (1 - q) * fall) / dt)]


@solves
def hedged_day(words, count, delta, gamma, theta, shares, days, size):
    def profit(move):
        return shares * move - count * np.polyval([gamma / 2, delta, theta / days], move)

    return [profit(size if "rises" in words else -size), brentq(profit, 0, 20)]


@solves
def hedge_the_bend(words, sold, delta, gamma, its_delta, its_gamma):
    return np.linalg.solve([[its_delta, 1], [its_gamma, 0]], [sold * delta, sold * gamma])


@solves
def greeks_from_a_tree(words, spot, volatility, rate, strike, months):
    factors, payoff = crr(volatility, rate, months / 24), pays(words, strike)
    shares, _, today = copy_of(lambda path: payoff(path[-1]), [spot], *factors, 2)
    ends = spot * factors[0] ** np.array([-2, 0, 2])
    return [shares, 2 * np.polyfit(ends, payoff(ends), 2)[0], (payoff(spot) - today) * 12 / months]


@solves
def newton_step(words, spot, volatility, rate, strike, months, quote):
    years = months / 12
    found = quantlib(words, spot, strike, rate * years, volatility**2 * years)
    assert quote > pays(words, strike * np.exp(-rate * years))(spot), "the quote is under its floor"
    return [
        found.value(),
        found.delta(spot),
        found.vega(years),
        volatility + (quote - found.value()) / found.vega(years),
    ]
