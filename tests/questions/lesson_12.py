import numpy as np
from scipy.optimize import brentq
from scipy.stats import lognorm

from tests.questions.independent import copy_of, pays, solves
from tests.questions.lesson_08 import cover


@solves
def perpetual_put(words, spot, volatility, rate, strike):
    """The falling power that solves the Black-Scholes equation, joined to the payoff without a corner."""
    power = min(np.roots([volatility**2 / 2, rate - volatility**2 / 2, -rate]))
    level = brentq(lambda level: (strike - level) * power / level + 1, 1e-6, strike, xtol=1e-13)
    return [level, (strike - level) * (spot / level) ** power]


@solves
def volatility_from_spreads(words, value, rate, first, second, later):
    def variance(spread, time):
        def gap(total):
            return lognorm.std(total**0.5, scale=value * np.exp(rate * time - total / 2)) - spread

        return brentq(gap, 1e-4, 3)

    near, far = variance(first, 1), variance(second, later)
    return [near**0.5, ((far - near) / (later - 1)) ** 0.5]


@solves
def worth_of_a_rule(words, spot, up, down, growth, strike):
    def banked(path):
        date = next((n for n in (1, 2) if path[n] < path[n - 1]), 3)
        return pays(words, strike)(path[date]) * growth ** (3 - date)

    return [copy_of(banked, [spot], up, down, growth, 3)[2]]


@solves
def sleeping_holder(words, spot, up, down, growth, strike):
    payoff, factors = pays(words, strike), (up, down, growth)
    fall, today = (
        cover(payoff, start, factors, n) - copy_of(lambda path: payoff(path[-1]), [start], *factors, n)[2]
        for start, n in [(spot * down, 1), (spot, 2)]
    )
    return [fall * growth, today]


@solves
def invest_or_wait(words, value, up, down, growth, cost):
    needed = [cover(lambda s: max(s - cost, 0), value * move, (up, down, growth), 1, growth) for move in (up, down)]
    wait = np.linalg.solve([[value * move * growth, growth] for move in (up, down)], needed) @ [value, 1]
    return [wait, "wait" if wait > value - cost else "invest"]
