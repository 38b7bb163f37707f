import numpy as np
from scipy.optimize import brentq

from tests.questions.independent import crr, pays, priced_paths, quantlib, rise_weight, solves


def cover(payoff, spot, factors, steps, reinvested=1):
    """The cost of what covers an American option, when a share grows into `reinvested` shares each step."""
    if not steps:
        return payoff(spot)
    up, down, growth = factors
    assert down * reinvested < growth < up * reinvested, "the market has an arbitrage"
    needed = [cover(payoff, spot * move, factors, steps - 1, reinvested) for move in (up, down)]
    shares, bank = np.linalg.solve([[spot * move * reinvested, growth] for move in (up, down)], needed)
    return max(shares * spot + bank, payoff(spot))


@solves
def dividend_too_small(words, strike, months, paid, rate):
    spot, left = 50 * strike, (months - paid) / 12

    def gain(dividend):
        return spot - strike - quantlib(words, spot - dividend, strike, rate * left, 0.04 * left).value()

    return [brentq(gain, 0, strike)]


@solves
def exercise_or_hold(words, strike, months, spot, dividend, put, rate):
    def priced(kind, variance):
        return quantlib(f"{kind} with", spot - dividend, strike, rate * months / 12, variance).value()

    hold = priced("call", brentq(lambda variance: priced("put", variance) - put, 1e-6, 1, xtol=1e-14))
    return [hold, "hold" if hold > spot - strike else "exercise"]


@solves
def step_with_a_yield(words, spot, volatility, rate, strike, months, dividend_yield):
    (up, down, growth), reinvested = crr(volatility, rate, months / 12), np.exp(dividend_yield * months / 12)
    ends = spot * np.array([up, down])
    shares, bank = np.linalg.solve([[end * reinvested, growth] for end in ends], pays(words, strike)(ends))
    return [rise_weight(up, down, growth / reinvested), shares * spot + bank, shares]


@solves
def american_put(words, spot, up, down, growth, strike):
    payoff, (_, ends, prices) = pays(words, strike), priced_paths(spot, up, down, growth, 2)
    fall, today = (cover(payoff, start, (up, down, growth), n) for start, n in [(spot * down, 1), (spot, 2)])
    return [fall, today, today - prices @ payoff(ends)]


@solves
def american_call_with_a_yield(words, spot, volatility, rate, dividend_yield, strike, months):
    up, down, growth = factors = crr(volatility, rate, months / 36)
    reinvested, starts = np.exp(dividend_yield * months / 36), [(spot * up**2, 1), (spot, 3)]
    values = (cover(pays(words, strike), start, factors, n, reinvested) for start, n in starts)
    return [rise_weight(up, down, growth / reinvested), *values]
