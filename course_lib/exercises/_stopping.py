"""Marking rules for lesson 12."""

from collections.abc import Sequence

import numpy as np

from .. import replicate
from ._function import Function
from ._rules import Choice, Number, Rule, Slip

_PUT = replicate(lambda stock: np.maximum(108 - stock, 0), 100, 1.3, 0.8, 1.1, 3, exercise="american")


def _second_fall(q: float = 0.6, sooner: float = 1.1**2, later: float = 1.1**3, paths: int = 2) -> float:
    """Exercise 12.2's rule is paid 44 at DD, and 24.8 at UDD and DUD."""
    return (1 - q) ** 2 * (44 / sooner + paths * q * 24.8 / later)


def _losses(growth: float = 1.1, middle_paths: int = 2) -> np.ndarray:
    """Exercise 12.4's rule is early at UD and DU, and late at D."""
    hold = (0.6 * _PUT.value[2][1] + 0.4 * _PUT.value[2][0]) / 1.1
    return np.array([middle_paths * 0.24 * (_PUT.value[2][1] - 4) / growth**2, 0.4 * (28 - hold) / growth])


def _licence(level: float, power: float = 2.5) -> list[float]:
    return [level, (level - 90) * (100 / level) ** power]


def _totals(value: float, rate: float, times: Sequence[float], spreads: Sequence[float]) -> np.ndarray:
    return np.log1p((np.array(spreads) / (value * np.exp(rate * np.array(times)))) ** 2)


def _volatilities(value: float, rate: float, times: Sequence[float], spreads: Sequence[float]) -> np.ndarray:
    return np.sqrt(np.diff(_totals(value, rate, times, spreads), prepend=0) / np.diff(times, prepend=0))


_TOP = 100 * 1.25**3

EXERCISES: dict[str, Rule] = {
    "12.1": Choice(
        right="c",
        slips=[
            Slip("a", "After one fall, do you know that no other will come? Compare DUU with DUD."),
            Slip("b", "Compare UUU with UDD. Today they look alike. Does the plan treat them alike?"),
            Slip("d", "To act a year before something happens, you must know that it will. Compare DDU with DUU."),
        ],
        praise="A stopping time may use all of the past, and none of the future.",
    ),
    "12.2": Number(
        right=_second_fall(),
        decimals=2,
        tolerance=0.01,
        slips=[
            Slip(_second_fall(sooner=1, later=1), "Discount each payoff from the date on which it is paid."),
            Slip(_second_fall(sooner=1.1**3), "After two falls running you are paid in year 2, not year 3."),
            Slip(_second_fall(paths=0), "The two falls need not come together. Follow UDD and DUD too."),
            Slip(_second_fall(paths=1), "Two paths have their second fall in year 3."),
            Slip(_second_fall(paths=3), "On DDU you have already stopped, so it cannot pay again in year 3."),
            Slip(_second_fall(q=0.5), "You used probabilities of one half. A rise has probability q."),
            Slip(_PUT.price, "That is the optimal rule's value. This rule continues at a node where that one stops."),
        ],
        praise="Better than holding to expiry, and well short of the optimal rule.",
    ),
    "12.3": Number(
        right=(100 - 64) / (_TOP - 64),
        decimals=3,
        slips=[
            Slip((_TOP - 100) / (_TOP - 64), "That is the probability of selling at the lower price."),
            Slip(2 / 5, "That treats rises and falls as equally likely. Under Q it is the price that is a martingale."),
            Slip((4 / 9) ** 3, "That is three rises running. The share may wander before it gets there."),
            Slip(4 / 9, "That is the probability of one rise. What is the expected price at which you sell?"),
        ],
        praise="Optional stopping did the work of a sum over infinitely many paths.",
    ),
    "12.4": Number(
        right=_losses(),
        decimals=2,
        names=["loss from being early", "loss from being late"],
        slips=[
            Slip(_losses(growth=1), "Discount each loss from the date on which it is made."),
            Slip(_losses(middle_paths=1), "Two of the nodes in year 2 have the share at 104."),
            Slip(_losses() / [0.48, 0.4], "Those are the losses at the nodes. Multiply by each node's probability."),
            Slip(
                _losses() + [0, 0.16 * (108 - 108 / 1.1) / 1.1**2],
                "This holder does exercise at DD, and so loses nothing there.",
            ),
        ],
        praise="Take both from the put's price, and what is left is the value of the rule.",
    ),
    "12.5": Number(
        right=_licence(90 * 2.5 / 1.5),
        decimals=2,
        tolerance=[0, 0.01],
        names=["level H", "value of the licence"],
        slips=[
            Slip([90, 10], "That opens the mine as soon as it breaks even. What would a higher level be worth?"),
            Slip(_licence(90 * 2.5 / 3.5), "That is the put's level. Here you receive H − 90, and wait for a rise."),
            Slip(_licence(150, power=0), "The level is right. The gain comes later, if ever: what is it worth today?"),
            Slip(_licence(150, power=-2.5), "The level is right. A payment of 1 later must be worth less than 1."),
        ],
        praise="With no deadline, the mine must be worth two thirds more than it costs.",
    ),
    "12.6": Function(
        right=_volatilities,
        cases=[
            {"value": 100, "rate": 0.05, "times": [0.5, 2, 5], "spreads": [30, 55, 90]},
            {"value": 40, "rate": 0.02, "times": [2], "spreads": [18]},
            {"value": 250, "rate": 0.08, "times": [1, 1.25, 3, 4], "spreads": [40, 90, 130, 160]},
        ],
        slips=[
            Slip(
                lambda *case: np.sqrt(np.diff(_totals(*case), prepend=0)),
                "A period adds σ² times its length to the total, and these periods are not a year long.",
            ),
            Slip(
                lambda *case: np.sqrt(_totals(*case) / case[2]),
                "Those are averages from today to each date. Each period wants only what it adds to the total.",
            ),
            Slip(
                lambda *case: np.sqrt(np.diff(_totals(*case), prepend=0) / case[2]),
                "Divide by the period's own length, not by the date on which it ends.",
            ),
            Slip(lambda *case: _volatilities(*case) ** 2, "Those are variances. Take their square roots."),
            Slip(
                lambda value, rate, *rest: _volatilities(value, 0, *rest),
                "Compare each standard deviation with the mean on its own date, which has grown at the rate r.",
            ),
        ],
        praise="Those and the lengths are all that Haahtela's tree needs.",
    ),
}
