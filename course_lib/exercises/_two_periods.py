"""Marking rules for lesson 6."""

from math import exp, expm1, log, sqrt

import numpy as np

from .. import Market, Option, black_scholes
from ._function import Function
from ._rules import Number, Rule, Slip
from ._working import weight_on_rise


def _yearly_weight(rate: float, volatility: float) -> float:
    return weight_on_rise(exp(volatility), exp(-volatility), exp(rate))


def _four_end_put(first: float, second: float, interest: float = 0.02 + 0.05) -> float:
    """The put struck at 90 on the tree with one step a year, given each year's probability of a rise."""
    ends = 100 * np.exp(np.add.outer([-0.15, 0.15], [-0.35, 0.35]))
    return exp(-interest) * float([1 - first, first] @ np.maximum(90 - ends, 0) @ [1 - second, second])


def _bounds(probabilities: list[float], interest: float = 0.04) -> list[float]:
    values = [2, 10, 28, 62]
    return [exp(-interest) * np.dot(probabilities, values[:-1]), exp(-interest) * np.dot(probabilities, values[1:])]


def _flat_call(spot: float, strike: float, lengths: np.ndarray, rate: float, volatility: float) -> float:
    call = Option(kind="call", strike=strike, expiry=float(np.sum(lengths)))
    return float(black_scholes(call, Market(spot=spot, rate=rate, volatility=volatility)))


def _mean(values: np.ndarray, lengths: np.ndarray | None = None) -> float:
    return float(np.average(values, weights=lengths))


def _weights(variance: float, jump: float = 0.2) -> list[float]:
    up = variance / (expm1(jump) ** 2 * (1 + exp(-jump)))
    return [up * exp(jump), 1 - up - up * exp(jump), up]


_Q1, _Q2 = _yearly_weight(0.02, 0.15), _yearly_weight(0.05, 0.35)
_PROBABILITIES = [0.25, 0.6, 0.15]
_LATER, _LEAST = sqrt((0.26**2 * 1.5 - 0.3**2) / 0.5), sqrt(0.3**2 / 1.5)
_DOWN, _MIDDLE, _UP = _weights(expm1(0.2**2 * 0.25))

EXERCISES: dict[str, Rule] = {
    "6.1": Number(
        right=_four_end_put(_Q1, _Q2),
        decimals=2,
        tolerance=0.01,
        slips=[
            Slip(_four_end_put(_Q1, _Q2, 0), "That is the expected payoff in two years. What is it worth today?"),
            Slip(_four_end_put(_Q1, _Q2, 0.02), "You discounted through the first year only."),
            Slip(_four_end_put(_Q1, _Q2, 0.05), "You discounted through the second year only."),
            Slip(_four_end_put(_Q1, _Q2, 2 * 0.02), "You discounted both years at the calm year's rate."),
            Slip(_four_end_put(_Q1, _Q2, 2 * 0.05), "You discounted both years at the stormy year's rate."),
            Slip(_four_end_put(_Q1, _Q1), "The second year has its own factors, and so its own q."),
            Slip(_four_end_put(0.5, 0.5), "The four paths are not equally likely. Each year has its own q."),
            Slip(_four_end_put(1 - _Q1, 1 - _Q2), "The probabilities are swapped: q belongs to the rise."),
        ],
        praise="The two paths that a recombining tree would merge gave different payoffs.",
    ),
    "6.2": Number(
        right=_bounds(_PROBABILITIES),
        names=("lower bound", "upper bound"),
        decimals=2,
        slips=[
            Slip(_bounds(_PROBABILITIES, 0), "Those are expected values a year from now. Discount them."),
            Slip(_bounds(_PROBABILITIES, -0.04), "Money due later is worth less today, not more."),
            Slip(_bounds(_PROBABILITIES, log(1.04)), "You divided by 1.04, but this rate compounds continuously."),
            Slip(_bounds([1 / 3] * 3), "The three intervals are not equally likely."),
            Slip([2 * exp(-0.04), 62 * exp(-0.04)], "True, but loose. Give each interval a step of its own."),
        ],
        praise="Four values and three probabilities bound the price, with no formula for the curve between them.",
    ),
    "6.3": Function(
        right=lambda s, k, t, r, v: _flat_call(s, k, t, _mean(r, t), sqrt(_mean(v**2, t))),
        cases=[
            {"spot": spot, "strike": strike}
            | {"lengths": np.array(lengths), "rates": np.array(rates), "volatilities": np.array(volatilities)}
            for spot, strike, lengths, rates, volatilities in (
                (100, 105, [1.0, 1.0], [0.02, 0.05], [0.15, 0.35]),
                (50, 45, [0.25, 0.5, 2.0], [0.06, 0.03, -0.01], [0.5, 0.2, 0.3]),
                (80, 80, [0.5], [0.04], [0.25]),
            )
        ],
        slips=[
            Slip(
                lambda s, k, t, r, v: _flat_call(s, k, t, _mean(r, t), _mean(v, t)),
                "You averaged the volatilities. What is it that adds up from period to period?",
            ),
            Slip(
                lambda s, k, t, r, v: _flat_call(s, k, t, _mean(r), sqrt(_mean(v**2))),
                "You gave each period the same weight, but a longer one counts for more.",
            ),
            Slip(
                lambda s, k, t, r, v: _flat_call(s, k, t, _mean(r), sqrt(_mean(v**2, t))),
                "The rates need weighting by the periods' lengths too.",
            ),
            Slip(
                lambda s, k, t, r, v: _flat_call(s, k, t, _mean(r, t), _mean(v**2, t)),
                "You passed a variance where a volatility belongs.",
            ),
            Slip(
                lambda s, k, t, r, v: _flat_call(s, k, t, _mean(r, t), sqrt(v**2 @ t)),
                "That is the standard deviation over the option's whole life. A volatility is per year.",
            ),
        ],
        may_use=["black_scholes"],
        praise="However many periods there are, a European price needs only two totals.",
    ),
    "6.4": Number(
        right=[_LATER, _LEAST],
        names=("the later volatility", "the lowest quote"),
        decimals=3,
        slips=[
            Slip([(0.26 * 1.5 - 0.3) / 0.5, 0.3 / 1.5], "You added volatilities over time. It is variances that add."),
            Slip([round(100 * _LATER, 1), round(100 * _LEAST, 1)], "Those are percentages. Write 20% as 0.2."),
            Slip([_LATER**2, _LEAST**2], "Those are variances. The question asks for volatilities."),
            Slip([_LATER * sqrt(0.5), _LEAST], "The first is a six-month standard deviation. Make it per year."),
            Slip([_LATER, 0], "The first is right. But can the last six months undo the first year's variance?"),
            Slip([_LATER, 0.3], "The first is right. A calm half-year can pull the average down: how far at most?"),
        ],
        praise="Total variance can only grow with the maturity, and that ties the quotes together.",
    ),
    "6.5": Number(
        right=[_DOWN, _MIDDLE, _UP],
        names=("down probability", "middle probability", "up probability"),
        decimals=3,
        tolerance=(0.0015, 0.002, 0.001),
        slips=[
            Slip([_UP, _MIDDLE, _DOWN], "Up and down are swapped. Which move is larger, and so less likely?"),
            Slip(
                [0.2**2 * 0.25 / (2 * 0.2**2), 1 - 0.2**2 * 0.25 / 0.2**2, 0.2**2 * 0.25 / (2 * 0.2**2)],
                "That is the approximation for tiny steps. Equal outer probabilities give an expected factor above R.",
            ),
            Slip(_weights(0.2**2 * 0.25), "Nearly. σ²Δt is the variance of the log return, not of the factor."),
            Slip(_weights(expm1(0.2**2)), "That is a whole year's variance, and the step is shorter."),
            Slip(_weights(expm1(0.2 * 0.25)), "The exponent needs the variance, not the volatility."),
        ],
        praise="A calm period gives most of its probability to the middle branch.",
    ),
}
