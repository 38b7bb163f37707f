import numpy as np
from scipy.optimize import brentq
from scipy.stats import norm

from course_lib import FiniteMarket
from tests.questions.independent import copy_of, priced_paths, solves


@solves
def tower_rule(words, coin, *pays):
    chances, pays = np.outer([coin, 1 - coin], [coin, 1 - coin]), np.reshape(pays, (2, 2))
    return [*np.average(pays, axis=1, weights=chances), (chances * pays).sum()]


@solves
def cost_of_a_system(words, spot, up, down, growth, wins):
    def cost(debt):
        return copy_of(lambda path: wins if path[-1] > spot * down**2 + 1e-9 else -debt, [spot], up, down, growth, 2)[2]

    return [priced_paths(spot, up, down, growth, 2)[2][0] * growth**2, brentq(cost, 0, 1e5)]


@solves
def brownian_forecast(words, seen, now, later, level):
    # Condition the joint normal law of the two values, whose covariance is the earlier time.
    covariance = min(now, later)
    law = norm(seen * covariance / now, (later - covariance**2 / now) ** 0.5)
    return [law.moment(2), law.sf(level)]


@solves
def price_by_deflator(words, spot, up, down, growth, chance, pays):
    ticket = priced_paths(spot, up, down, growth, 2)[2][-1]
    return [ticket * growth**2 / chance**2, ticket / chance**2, ticket * pays]


@solves
def complete_the_market(words, spot, low, middle, high, strike, quote, put_strike):
    ends = np.array([low, middle, high])
    call = np.maximum(ends - strike, 0)
    tickets = np.linalg.solve([[1, 1, 1], ends, call], [1, spot, quote])
    assert tickets.min() > 0
    ceiling = FiniteMarket([1, spot], [[1, 1, 1], ends]).price_bounds(call).upper
    return [ceiling, tickets[0], tickets @ np.maximum(put_strike - ends, 0)]
