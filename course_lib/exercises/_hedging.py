"""Marking rules for lesson 9."""

from functools import partial

import numpy as np

from .. import Market, Option, black_scholes, implied_volatility
from ._function import Function
from ._rules import Number, Rule, Slip


def _theta(carry: float = 0.04 - 0.01, variance: float = 0.3**2, half: float = 0.5, interest: float = 0.04) -> float:
    """The Black-Scholes equation for exercise 9.2's put: S = 80, V = 6.06, Δ = -0.43, Γ = 0.023."""
    return interest * 6.06 - carry * 80 * -0.43 - half * variance * 80**2 * 0.023


def _implied(quote: float, S: float, K: float, T: float, r: float, most: float = np.inf) -> float:
    option, market = Option(kind="call", strike=K, expiry=T), Market(spot=S, rate=r, volatility=0)
    return min(float(implied_volatility(quote, option, market)), most)


def _quoted(S: float, K: float, T: float, r: float, volatility: float) -> dict[str, float]:
    value = black_scholes(Option(kind="call", strike=K, expiry=T), Market(spot=S, rate=r, volatility=volatility))
    return {"quote": round(float(value), 2), "S": S, "K": K, "T": T, "r": r}


def _both_hedges(puts: float, puts_delta: float = -0.25) -> list[float]:
    """The puts to buy, and the shares that then cancel the delta of exercise 9.5's book."""
    return [puts, 1000 * 0.57 - puts * puts_delta]


_PUTS = 1000 * 0.039 / 0.026

EXERCISES: dict[str, Rule] = {
    "9.1": Number(
        right=200 * (9 / 252 - 0.05 * 2**2 / 2),
        decimals=2,
        tolerance=0.06,
        slips=[
            Slip(200 * (9 / 252 - 0.05 * 2**2), "Taylor's second-order term has a factor of one half."),
            Slip(200 * (9 - 0.05 * 2**2 / 2), "Theta is per year, and only one trading day has passed."),
            Slip(200 * (9 / 365 - 0.05 * 2**2 / 2), "This lesson counts 252 trading days to the year."),
            Slip(200 * (-9 / 252 - 0.05 * 2**2 / 2), "The calls lose value with time. Is that bad for their seller?"),
            Slip(200 * (9 / 252 + 0.05 * 2**2 / 2), "The move is squared, so a fall hurts the seller as a rise does."),
            Slip(200 * (9 / 252 - 0.05 * 2**2 / 2 + 0.4 * 2), "The shares that you hold cancel the delta term."),
            Slip(9 / 252 - 0.05 * 2**2 / 2, "That is for one call. How many did you sell?"),
        ],
        praise="A move of 2 either way costs more than a day's time decay brings in.",
    ),
    "9.2": Number(
        right=_theta(),
        decimals=2,
        slips=[
            Slip(_theta(carry=0.04), "You left out the yield. At what rate does the share's price grow under q?"),
            Slip(_theta(carry=0.04 + 0.01), "The yield holds the share's price back, so subtract it from r."),
            Slip(_theta(carry=0.01 - 0.04), "Check the sign of the delta term. This Δ is negative."),
            Slip(_theta(variance=0.3), "The gamma term needs the variance σ², not σ."),
            Slip(_theta(half=1), "The gamma term has a factor of one half."),
            Slip(_theta(interest=0), "The right-hand side is rV, not 0."),
            Slip(_theta(interest=0.04 - 0.01), "The option pays no dividend, so the right-hand side is rV."),
            Slip(_theta() / 252, "That is per trading day. The question asks for a year."),
        ],
        praise="You needed neither the strike nor the expiry: every European claim obeys the same equation.",
    ),
    "9.3": Number(
        right=100 * 0.45 * 50 / 2.5 * -0.02,
        decimals=1,
        slips=[
            Slip(100 * 0.45 * -0.02, "Delta relates changes in price. For percentages, scale by S and V as well."),
            Slip(100 * 50 / 2.5 * -0.02, "That takes the call to move one for one with the share. Use Δ."),
            Slip(0.45 * 50 / 2.5, "That is the leverage. Now apply it to the share's move."),
            Slip(0.45 * 50 * -0.02, "That is the change in money. What percentage of the call's price is it?"),
            Slip(0.45 * 50 / 2.5 * -0.02, "That is a fraction. Give it in per cent."),
        ],
        praise="The call behaves like shares bought mostly with borrowed money, which is how it is replicated.",
    ),
    "9.4": Number(
        right=20 * (0.9 / 0.15) ** 2,
        decimals=0,
        slips=[
            Slip(20 * 0.9 / 0.15, "That would be right if the risk fell as 1/n. It falls more slowly."),
            Slip(np.round(20 * (0.9 / 0.15) ** 0.5), "The square root is on n, so undo it by squaring."),
            Slip((0.9 / 0.15) ** 2, "That is how many times more often. You already rebalance 20 times."),
        ],
        praise="Dividing the hedging error by 6 takes 6² times the trades.",
    ),
    "9.5": Number(
        right=_both_hedges(_PUTS),
        names=("puts", "shares"),
        decimals=0,
        slips=[
            Slip([_PUTS, 1000 * 0.57], "The gamma is gone, but the puts have brought a delta of their own."),
            Slip(
                _both_hedges(_PUTS, 0.25), "A put's delta is negative, so buying puts adds to the delta you are short."
            ),
            Slip(_both_hedges(-_PUTS), "Selling puts adds to your negative gamma. A put's gamma is positive too."),
            Slip(_both_hedges(1000), "One put does not cancel one call: their gammas differ."),
            Slip([_PUTS, -_both_hedges(_PUTS)[1]], "That is the options' delta. The shares must cancel it."),
        ],
        praise="Shares have no gamma, so an option must offset it. The shares then make you delta-neutral.",
    ),
    "9.6": Function(
        right=_implied,
        cases=[_quoted(100, 110, 1, 0.05, 0.25), _quoted(27.5, 26, 0.2, -0.005, 0.18), _quoted(50, 50, 0.5, 0.03, 1.6)],
        decimals=5,
        slips=[
            Slip(lambda *_: 0.0, "The search ran to the bottom. If the price is too low, which half holds σ?"),
            Slip(lambda *_: 5.0, "The search ran to the top. If the price is too high, which half holds σ?"),
            Slip(partial(_implied, most=1.0), "Volatility can be over 100%. Start from the interval in the question."),
            Slip(lambda *case: _implied(*case) ** 2, "That is the variance. Return σ itself."),
        ],
        may_use=["black_scholes"],
        praise="With a tree in place of the formula, the same search finds an American option's implied volatility.",
    ),
}
