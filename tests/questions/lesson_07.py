from itertools import combinations, product

import numpy as np
from scipy.optimize import brentq

from course_lib import Market, Option, price
from tests.questions.independent import pays, solves


@solves
def leisen_reimer_step(words, q, tilted, growth):
    up, down = np.linalg.solve([[q, 1 - q], [q, 0]], [growth, tilted * growth])
    assert 0 < down < growth < up
    return [up, down]


@solves
def order_and_limit(words, *quoted):
    prices, steps = np.reshape(quoted, (3, 2)).T
    fits = {order: np.polyfit((steps[0] / steps) ** order, prices, 1, full=True) for order in range(1, 5)}
    [order] = [order for order, fit in fits.items() if fit[1][0] < 1e-20]
    return [order, fits[order][0][1]]


@solves
def trigeorgis_step(words, months, steps, volatility, rate):
    dt = months / 12 / steps

    def jump(q):
        return volatility * np.sqrt(dt / (4 * q * (1 - q)))  # gives this coin the right variance

    q = brentq(lambda q: (2 * q - 1) * jump(q) - (rate - volatility**2 / 2) * dt, 0.01, 0.99)
    assert rate * dt < jump(q)
    return [np.exp(jump(q)), q]


@solves
def jarrow_rudd_gap(words, spot, volatility, rate, months, steps):
    market, years = Market(spot=spot, rate=rate, volatility=volatility), months / 12
    options = (Option(kind=kind, strike=90, expiry=years) for kind in ("call", "put"))
    call, put = (price(option, market, "jarrow_rudd", int(steps)) for option in options)
    gap = call - put - (spot - 90 * np.exp(-rate * years))
    return [(1 + gap / spot) ** (1 / steps), gap]


@solves
def three_futures(words, spot, low, middle, high, growth, strike):
    """The dearest portfolio that never pays more, and the cheapest that never pays less."""
    assert low < spot * growth < high
    ends = np.array([low, middle, high])
    payoffs, under, over = pays(words, strike)(ends), [], []
    for pair in map(list, combinations(range(3), 2)):
        shares, cash = np.polyfit(ends[pair], payoffs[pair], 1)
        (over if (shares * ends + cash - payoffs).sum() > 0 else under).append(shares * spot + cash / growth)
    return [max(under), min(over)]


@solves
def kamrad_ritchken_tree(words, spot, volatility, rate, strike, months, stretch):
    dt = months / 24
    moves = stretch * volatility * dt**0.5 * np.array([1, 0, -1])
    weights = np.linalg.solve([moves**0, moves, moves**2], [1, (rate - volatility**2 / 2) * dt, volatility**2 * dt])
    assert min(weights) > 0 and rate * dt < moves[0]

    def value(steps):
        paths, payoff = map(list, product(range(3), repeat=steps)), pays(words, strike)
        return sum(weights[p].prod() * payoff(spot * np.exp(moves[p].sum())) for p in paths) / np.exp(rate * dt * steps)

    return [weights[0], value(1), value(2)]
