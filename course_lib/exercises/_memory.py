"""Marking rules for lesson 13."""

from collections.abc import Callable
from functools import partial

import numpy as np

from .. import Market, Option, black_scholes
from ._function import Function
from ._rules import Choice, Number, Rule, Slip


def _out_and_in(q: float = 0.4, dead: int = 1) -> list[float]:
    """Exercise 13.1. Three paths end at 72 and pay 48, and `dead` of them touch. Three falls pay 88."""
    one_path = q * (1 - q) ** 2 * 48
    return [(3 - dead) * one_path + (1 - q) ** 3 * 88, dead * one_path]


def _put(S: float, K: float, T: float, r: float, sigma: float) -> float:
    return float(black_scholes(Option(kind="put", strike=K, expiry=T), Market(spot=S, rate=r, volatility=sigma)))


def _up_and_out(
    power: Callable[[float], float] = lambda ratio: ratio - 1, own: int = 1, reflected: int = -1
) -> Callable[..., float]:
    """`power` makes the exponent from 2r/σ². `own` and `reflected` are the signs of the two puts."""

    def value(S: float, K: float, H: float, T: float, r: float, sigma: float) -> float:
        mirrored = (H / S) ** power(2 * r / sigma**2) * _put(H**2 / S, K, T, r, sigma)
        return own * _put(S, K, T, r, sigma) + reflected * mirrored

    return value


def _count_and_level(steps: int, falls: int, expiry: float = 0.5) -> list[float]:
    """A count for exercise 13.3, and the price that many falls down on a tree with one more step."""
    return [steps, 100 * np.exp(-falls * 0.3 * np.sqrt(expiry / (steps + 1)))]


def _good_count(falls: int, expiry: float = 0.5) -> int:
    return int(falls**2 * 0.3**2 * expiry / np.log(100 / 92) ** 2)


def _lookback_call(S: float, u: float, R: float, n: int, unit: int = -1, swapped: bool = False) -> float:
    """In units of the running minimum, of which a new one is u ** `unit` times the old."""
    q = (R - 1 / u) / (u - 1 / u)
    q = 1 - q if swapped else q
    value = u ** np.arange(n + 1.0) - 1
    for _ in range(n):
        value = (q * value[1:] + (1 - q) * np.append(u**unit * value[0], value[:-2])) / R
    return S * value[0]


def _asian_put(dates: tuple[float, ...] = (0.25, 0.5, 0.75, 1), discount: float = np.exp(-0.08)) -> float:
    return 5.27 - discount * (np.mean(60 * np.exp(0.08 * np.array(dates))) - 62)


EXERCISES: dict[str, Rule] = {
    "13.1": Number(
        right=_out_and_in(),
        names=("knock-out", "knock-in"),
        decimals=2,
        slips=[
            Slip(_out_and_in(dead=0), "You looked at the barrier only at expiry. One path passes it and comes back."),
            Slip(_out_and_in(dead=3), "Three paths end at 72. Do they all reach the barrier on the way?"),
            Slip(_out_and_in()[::-1], "The knock-out pays on the paths that never touch. Give it first."),
            Slip(_out_and_in(q=0.5), "The paths are not equally likely: a rise has probability q."),
            Slip(_out_and_in(q=0.6), "The probabilities are swapped: q goes with the rise."),
        ],
        praise="Together they make the plain put.",
    ),
    "13.2": Function(
        right=_up_and_out(),
        cases=[
            {"S": 100, "K": 100, "H": 110, "T": 1, "r": 0.08, "sigma": 0.2},
            {"S": 50, "K": 45, "H": 56, "T": 0.5, "r": -0.01, "sigma": 0.35},
            {"S": 80, "K": 90, "H": 95, "T": 2, "r": 0.03, "sigma": 0.3},
        ],
        slips=[
            Slip(_up_and_out(own=0, reflected=1), "That is the knock-in. Parity gives the knock-out."),
            Slip(_up_and_out(lambda _: 0), "A path and its reflection differ in probability. You need the factor."),
            Slip(
                _up_and_out(lambda ratio: 1 - ratio),
                "Your factor is upside down. The reflection now has more falls, but ln(H/S) has changed its sign too.",
            ),
            Slip(_up_and_out(lambda ratio: ratio), "The log price's risk-neutral drift is r − σ²/2, not r."),
        ],
        may_use=["black_scholes"],
        praise="Two signs change and cancel, so one formula serves for both barriers.",
    ),
    "13.3": Number(
        right=_count_and_level(_good_count(5), 6),
        names=("step count", "effective barrier with one more step"),
        decimals=2,
        tolerance=[0, 0.03],
        slips=[
            Slip(_count_and_level(_good_count(5), 5), "That level is now just above 92, so the option survives there."),
            Slip(_count_and_level(_good_count(5) + 1, 6), "Round the count down: the level must not rise past 92."),
            Slip(_count_and_level(_good_count(6), 7), "That count is a good one, but it is over 200."),
            Slip(_count_and_level(_good_count(3, 1), 4, 1), "The option has half a year to run, not a whole one."),
        ],
        praise="One step too many moves the effective barrier by a whole price level.",
    ),
    "13.4": Function(
        right=_lookback_call,
        cases=[
            {"S": 108, "u": 1.5, "R": 1.02, "n": 3},
            {"S": 50, "u": 1.1, "R": 1.01, "n": 1},
            {"S": 95, "u": 1.06, "R": 1.005, "n": 14},
        ],
        slips=[
            Slip(partial(_lookback_call, unit=0), "A new minimum changes the unit that you work in. By what factor?"),
            Slip(partial(_lookback_call, unit=1), "A new minimum is smaller than the old one, not larger."),
            Slip(partial(_lookback_call, swapped=True), "A rise, with probability q, moves away from the minimum."),
            Slip(lambda S, *rest: _lookback_call(1, *rest), "That is in units of the minimum. What is it today?"),
        ],
        praise="One row of numbers does the work of all the paths.",
    ),
    "13.5": Number(
        right=_asian_put(),
        decimals=2,
        slips=[
            Slip(_asian_put(dates=(1,)), "That is parity for the final price. The earlier fixings grow for less time."),
            Slip(_asian_put(dates=(0,)), "A fixing's risk-neutral mean is its forward price, not today's price."),
            Slip(_asian_put(discount=1), "The average less the strike is paid in a year. Discount it."),
            Slip(
                _asian_put(dates=(0, 0.25, 0.5, 0.75)), "The first fixing is in three months, and the last at expiry."
            ),
            Slip(2 * 5.27 - _asian_put(), "Check the sign: it is the call less the put that pays A − K."),
        ],
        praise="You needed no volatility and no tree: the average is a linear function of the prices.",
    ),
    "13.6": Choice(
        right="c",
        slips=[
            Slip("a", "Two paths can share a minimum, though one has been under 90 for a day and the other for four."),
            Slip("b", "Four separate days under 90 and four in a row have the same total, but different prospects."),
            Slip("d", "That is enough, but it is more than you need. Does a dip matter once the share has recovered?"),
        ],
        praise="With the price, that count is a Markov state, and it takes only five values.",
    ),
}
