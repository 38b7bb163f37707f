"""What lesson 14's figures and labs both draw."""

import numpy as np
from scipy.special import ndtr

from .. import Market, Option, implied_volatility
from ..pricing._checks.inputs import Numbers
from ..pricing.analysis.implied_tree import ImpliedTree
from ..pricing.analysis.smile import Smile


def volatilities_of(curve: Smile, prices: np.ndarray) -> Numbers:
    """The implied volatilities of other prices for the curve's options, such as their bids."""
    calls = prices / curve.discount + np.maximum(curve.forward - curve.strikes, 0)
    option = Option(kind="call", strike=curve.strikes, expiry=curve.expiry)
    return implied_volatility(calls, option, Market(spot=curve.forward, rate=0, volatility=0), errors="nan")


def density(fitted: ImpliedTree) -> np.ndarray:
    return fitted.weights / np.gradient(fitted.nodes[-1])


def lognormal_below(curve: Smile, levels: Numbers) -> Numbers:
    """The probability of ending below each level, if the volatility at the money held for every strike."""
    deviation = curve.at_the_money * np.sqrt(curve.expiry)
    return ndtr(np.log(levels / curve.forward) / deviation + deviation / 2)


def lognormal_density(curve: Smile, levels: np.ndarray) -> np.ndarray:
    deviation = curve.at_the_money * np.sqrt(curve.expiry)
    z = np.log(levels / curve.forward) / deviation + deviation / 2
    return np.exp(-z * z / 2) / (np.sqrt(2 * np.pi) * deviation * levels)
