"""Marking rules for lesson 14."""

from functools import partial

import numpy as np
from scipy.special import ndtr

from ._function import Function
from ._rules import Choice, Number, Rule, Slip

_GAP = 12.32 - 3.50  # call minus put at 95, in exercise 14.1
_D = (_GAP - (3.62 - 9.50)) / (110 - 95)
_F, _RATE = 95 + _GAP / _D, -100 * np.log(_D) / 0.5
_FLY = 8.40 - 2 * 5.20 + 2.90


def _digital(F: float, K: float, T: float, sigma: float, slope: float, times: float = 1, shift: float = 1) -> float:
    """Φ(d2) less `times` the smile's term. With no `shift` it takes Φ(d1)."""
    spread = sigma * np.sqrt(T)
    d1 = np.log(F / K) / spread + spread / 2
    vega = F * np.sqrt(T) * np.exp(-d1 * d1 / 2) / np.sqrt(2 * np.pi)
    return float(ndtr(d1 - shift * spread) - times * vega * slope)


def _put(passed_back: float = 0.3 / 2, growth: float = 1.02, early: bool = True) -> float:
    """Exercise 14.6. Only the lower node of date 1 can pay, and the middle node hands it `passed_back`."""
    reach = 0.2 + passed_back
    share, hold = (0.2 * 70 + passed_back * 100) / reach / growth, 0.2 * 30 / reach / 1.02
    return reach * max(hold, early * (100 - share)) / 1.02


EXERCISES: dict[str, Rule] = {
    "14.1": Number(
        right=[_F, _RATE],
        names=("forward price", "rate in %"),
        decimals=2,
        slips=[
            Slip([95 + _GAP, _RATE], "Call minus put is D times F − K. Divide by D before you add the strike."),
            Slip([_D * _F, _RATE], "That is DF, the forward price discounted to today."),
            Slip([_F, _RATE / 2], "That is the interest for six months. The rate is for a year."),
            Slip([_F, 100 * (1 - _D) / 0.5], "The rate compounds continuously, so it takes a logarithm."),
            Slip([_F, _RATE / 100], "That is a fraction. Give the rate in per cent."),
        ],
        praise="Four option prices, and you needed neither the share's price nor its dividends.",
    ),
    "14.2": Number(
        right=[_FLY / 5, _FLY / 5 / 0.98],
        names=("state price", "risk-neutral probability"),
        decimals=3,
        slips=[
            Slip([_FLY, _FLY / 0.98], "That butterfly pays 5 at its peak. An Arrow-Debreu security pays 1."),
            Slip([_FLY / 25, _FLY / 25 / 0.98], "You divided by h², as for a density. A state price divides by h."),
            Slip([_FLY / 5, _FLY / 5 * 0.98], "The state price is D times the probability, so divide by D."),
            Slip([_FLY / 10, _FLY / 10 / 0.98], "h is the gap between neighbours, not between the two wings."),
        ],
        praise="The probability came from three prices, and from no model.",
    ),
    "14.3": Function(
        right=_digital,
        cases=[
            {"F": 100, "K": 100, "T": 0.25, "sigma": 0.2, "slope": -0.004},
            {"F": 1963, "K": 1900, "T": 0.07, "sigma": 0.148, "slope": -0.0006},
            {"F": 50, "K": 60, "T": 2, "sigma": 0.35, "slope": 0.002},
        ],
        slips=[
            Slip(partial(_digital, times=0), "That holds σ still. When K moves, σ moves too, and the price with it."),
            Slip(partial(_digital, times=-1), "Check the sign of the smile's term. The price is −C′(K)."),
            Slip(partial(_digital, shift=0), "Φ(d1) is the call's delta. You want its slope in the strike."),
        ],
        praise="A digital option depends on the smile's slope, as well as on the volatility at its strike.",
    ),
    "14.4": Number(
        right=0.75 * 12.60 + 0.25 * 0.60,
        decimals=2,
        slips=[
            Slip(0.75 * 12.40 + 0.25 * 0.40, "Those are mid prices, and nobody offers them. What must a buyer pay?"),
            Slip(0.75 * 12.20 + 0.25 * 0.20, "Those are the bids. The hedge has to be bought."),
            Slip(0.5 * 12.60 + 0.5 * 0.60, "Half of each hedges a call at 110. The strike 100 is not midway."),
            Slip(0.25 * 12.60 + 0.75 * 0.60, "The amounts are swapped. The nearer strike gets the larger one."),
        ],
        praise="That is the test by which the library finds a stale quote.",
    ),
    "14.5": Choice(
        right="c",
        slips=[
            Slip("a", "The 0.45% is risk-neutral. What did lesson 2 say about reading q as a forecast?"),
            Slip("b", "An arbitrage cannot lose. What happens to that seller in a crash?"),
            Slip("d", "The bound came from the quotes alone, with no model of how the index moves."),
        ],
        praise="Insurance can cost more than it pays on average, and still be worth buying.",
    ),
    "14.6": Number(
        right=_put(),
        decimals=2,
        tolerance=0.01,
        slips=[
            Slip(_put(early=False), "That is the European put. Compare with exercise at the lower node of date 1."),
            Slip(_put(passed_back=0.3), "Two paths lead to the middle node, so each parent gets half its probability."),
            Slip(_put() * 1.02, "That is a value at date 1. Discount it to today."),
        ],
        praise="Three probabilities gave a whole tree, and backward induction did the rest.",
    ),
}
