"""Marking rules for lesson 11."""

from itertools import product

import numpy as np
from scipy.special import ndtr

from ._function import Function
from ._rules import Choice, Number, Rule, Slip
from ._working import weight_on_rise

_RISES = np.array(list(product([1, 0], repeat=3)))
_PRICES = 80 * np.cumprod(np.where(_RISES, 1.5, 0.5), axis=1)
_HIGHEST = np.maximum(_PRICES.max(axis=1), 80)
_SETS_OF_PATHS = np.array(list(product([0, 1], repeat=8)))


def _probabilities(rise: float) -> np.ndarray:
    return np.where(_RISES, rise, 1 - rise).prod(axis=1)


def _averages(values: np.ndarray, rise: float) -> np.ndarray:
    """After a rise, after a fall, and today."""
    atoms = (slice(4), slice(4, 8), slice(8))
    return np.array([np.average(values[atom], weights=_probabilities(rise)[atom]) for atom in atoms])


def _best_probabilities(budget: float) -> list[float]:
    affordable = _SETS_OF_PATHS[100 * _SETS_OF_PATHS @ _probabilities(0.6) <= budget]
    return [(affordable @ _probabilities(rise)).max() for rise in (0.6, 0.75)]


def _three_state_prices(pays: list[float]) -> list[float]:
    """With a state price of 0 for the low state, then for the middle one, and then with the call quoted."""
    extras = (([1, 0, 0], 0), ([0, 1, 0], 0), ([0, 0, 22], 8.8))
    markets = ((np.array([[1.1] * 3, [80, 100, 130], row]), np.array([1, 100, cost])) for row, cost in extras)
    return [float(pays @ np.linalg.solve(*market)) for market in markets]


def _density(path: str, top: float, bottom: float) -> float:
    return (top / bottom) ** path.count("U") * ((1 - top) / (1 - bottom)) ** path.count("D")


_PUT = _three_state_prices([25, 5, 0])
_AHEAD = ndtr(0.3 / 0.75**0.5)

EXERCISES: dict[str, Rule] = {
    "11.1": Number(
        right=_averages(_HIGHEST, 0.6),
        names=("after a rise", "after a fall", "today"),
        decimals=2,
        slips=[
            Slip(_averages(_HIGHEST, 0.6) * [0.6, 0.4, 1], "Divide each atom's sum by the probability of that atom."),
            Slip(_averages(_HIGHEST, 0.5), "The paths are not equally likely. A rise has probability q."),
            Slip(_averages(_PRICES[:, -1], 0.6), "That averages the final price. Take the highest on each path."),
            Slip(_averages(_PRICES.max(axis=1), 0.6), "Today's price counts too, and on some paths it is the highest."),
            Slip(_averages(_HIGHEST, 0.6) / 1.1 ** np.array([2, 2, 3]), "An expected value needs no discounting."),
        ],
        praise="Today's answer is the expected value of the other two, as the tower property says.",
    ),
    "11.2": Choice(
        right="c",
        slips=[
            Slip("a", "Find the conditional expectation of the share's next price under Q. Is it today's price?"),
            Slip("b", "Its expected value is constant. But at date 1, after a rise, what do you expect next?"),
            Slip("d", "It never moves, which is promising. But is it adapted: is its value known at date 0?"),
        ],
        praise="Each move adds 0.4 or takes away 0.6, so under Q the expected change is 0 at every node.",
    ),
    "11.3": Number(
        right=_best_probabilities(20 * 1.1**3),
        names=("under q", "under p"),
        decimals=3,
        slips=[
            Slip(
                _best_probabilities(20),
                "Your 20 earns interest. A path's state price is its probability under Q over R³.",
            ),
            Slip([0.2 * 1.1**3, 0.75**3], "The first is an upper bound. Can whole paths have just that probability?"),
            Slip([0.6**3, 0.75**3], "Under Q, can you afford a set of paths that is likelier than UUU alone?"),
            Slip([0.256, 2 * 0.75 * 0.25**2 + 0.25**3], "Prices are the same under P, but the best set is not."),
        ],
        praise="In a complete market, to choose a strategy is to choose a payoff that you can afford.",
    ),
    "11.4": Number(
        right=_PUT,
        names=("lower bound", "upper bound", "price with the call quoted"),
        decimals=2,
        tolerance=0.01,
        slips=[
            Slip(np.multiply(_PUT, 1.1), "Those are expected payoffs under martingale measures. Discount them."),
            Slip(_three_state_prices([25, 0, 0]), "The put pays something in the middle state too."),
            Slip(_three_state_prices([28, 8, 0]), "That put has the call's strike. Read the strike again."),
            Slip([*_PUT[:2], np.mean(_PUT[:2])], "The quote need not pick the middle. Which state price does it fix?"),
        ],
        praise="One more asset completed the market, and the interval shrank to a point.",
    ),
    "11.5": Function(
        right=lambda path, p, u, d, r: _density(path, weight_on_rise(u, d, r), p) / r ** len(path),
        cases=[
            {"path": "UDU", "p": 0.75, "up": 1.5, "down": 0.5, "growth": 1.1},
            {"path": "D", "p": 0.9, "up": 1.3, "down": 0.8, "growth": 1.1},
            {"path": "UUDUD", "p": 0.3, "up": 1.2, "down": 0.9, "growth": 1.02},
            {"path": "", "p": 0.5, "up": 1.1, "down": 0.9, "growth": 1.01},
        ],
        slips=[
            Slip(
                lambda path, p, u, d, r: _density(path, weight_on_rise(u, d, r), p),
                "That is the Radon-Nikodym derivative. The stochastic discount factor also divides by R at each step.",
            ),
            Slip(
                lambda path, p, u, d, r: _density(path, p, weight_on_rise(u, d, r)) / r ** len(path),
                "The ratio is upside down. It must turn a real-world probability into a risk-neutral one.",
            ),
            Slip(
                lambda path, p, u, d, r: _density(path, weight_on_rise(u, d, r), p) / r**3,
                "Not every path has three moves. Discount once for each that it has.",
            ),
            Slip(
                lambda path, p, u, d, r: _density(path, 0.6, p) / r ** len(path),
                "That uses the puzzle's q. Work it out from the function's own arguments.",
            ),
        ],
        praise="It is the node's state price divided by its real-world probability: the state price density.",
    ),
    "11.6": Number(
        right=[0.3, 0.3**2 + 0.75, _AHEAD],
        names=("mean", "mean square", "probability"),
        decimals=3,
        tolerance=[0, 0, 0.002],
        slips=[
            Slip([0, 1, 0.5], "Those are the values as seen from time 0. You have seen part of the path since."),
            Slip([0.3, 0.3**2 + 1, ndtr(0.3)], "Only the rest of the year is still uncertain."),
            Slip(
                [0.3, 0.75, _AHEAD], "The second is the variance. The mean square also includes the square of the mean."
            ),
            Slip([0.3, 0.3**2 + 0.75, ndtr(0.3 / 0.75)], "For the probability, divide by the standard deviation."),
        ],
        praise="The expected increase in W² is the time that passes. So W² − t is a martingale too.",
    ),
}
