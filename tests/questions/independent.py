"""What the modules `lesson_NN` here share. They solve each question of the bank again, from its words alone."""

import math
import re
from itertools import product

import numpy as np
import QuantLib as ql
from scipy.integrate import quad

SOLVERS = {}


def solves(solve):
    """Mark the function as the second calculation of the question with its name.

    It is handed the question's words, and then each number in its text and labels (5% as 0.05), and returns the
    answers.
    """
    SOLVERS[solve.__name__] = solve
    return solve


def numbers_in(words):
    found = re.findall(r"(?<![\w.])([-−]?\d+(?:\.\d+)?)(%?)", words)
    return [float(digits.replace("−", "-")) / (100 if percent else 1) for digits, percent in found]


def pays(words, strike):
    """The payoff of the first kind of option that the words name."""
    sign = {"call": 1, "put": -1}[re.search(r"\b(call|put) with", words).group(1)]
    return lambda stock: np.maximum(sign * (stock - strike), 0)


def copy_of(claim, path, up, down, growth, steps):
    """Shares, bank and cost of the copy of `claim(path)`, by solving two equations at each fork. No q is used."""
    assert 0 < down < growth < up, "the market has an arbitrage"
    if not steps:
        return 0, 0, claim(path)
    ends = [path[-1] * up, path[-1] * down]
    needed = [copy_of(claim, [*path, end], up, down, growth, steps - 1)[2] for end in ends]
    shares, bank = np.linalg.solve([[end, growth] for end in ends], needed)
    return shares, bank, shares * path[-1] + bank


def priced_paths(spot, up, down, growth, steps):
    """For every path, its count of rises, its final share price and its state price."""
    assert 0 < down < growth < up, "the market has an arbitrage"
    rise, fall = np.linalg.solve([[up, down], [growth, growth]], [1, 1])
    rises = np.array([sum(path) for path in product((0, 1), repeat=steps)])
    return rises, spot * up**rises * down ** (steps - rises), rise**rises * fall ** (steps - rises)


def crr(volatility, rate, dt, drift=0):
    """Up, down and growth."""
    return *np.exp(drift * dt + volatility * dt**0.5 * np.array([1, -1])), math.exp(rate * dt)


def rise_weight(up, down, growth):
    """What a claim to 1 after a rise costs, grown at the bank's rate."""
    return growth * copy_of(lambda path: path[-1] > 1, [1], up, down, growth, 1)[2]


def lognormal_price(payoff, spot, interest, variance, low=1e-9, high=1e9):
    """The price of `payoff` if the share ends between `low` and `high`, by numerical integration."""
    centre, spread = math.log(spot) + interest - variance / 2, variance**0.5
    ends = np.clip((np.log([low, high]) - centre) / spread, -10, 10)
    total, _ = quad(lambda z: payoff(math.exp(centre + spread * z)) * math.exp(-z * z / 2), *ends)
    return total * math.exp(-interest) / math.sqrt(2 * math.pi)


def quantlib(words, spot, strike, interest, variance):
    """QuantLib's Black-Scholes calculator, for the first kind of option that the words name."""
    payoff = ql.PlainVanillaPayoff(ql.Option.Call if pays(words, 0)(1) else ql.Option.Put, strike)
    return ql.BlackCalculator(payoff, spot * math.exp(interest), variance**0.5, math.exp(-interest))
