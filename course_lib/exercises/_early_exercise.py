"""Marking rules for lesson 8."""

from functools import partial

import numpy as np

from .. import Market, Option, price
from ._function import Function
from ._rules import Choice, Number, Rule, Slip
from ._working import weight_on_rise


def _two_step_put(q: float, growth: float, may_stop: bool = True) -> float:
    """Exercise 8.1's put: S = 50, K = 54, u = 1.2, d = 0.8."""

    def value(stock: float, left: int) -> float:
        if not left:
            return max(54 - stock, 0)
        continuation = (q * value(1.2 * stock, left - 1) + (1 - q) * value(0.8 * stock, left - 1)) / growth
        return max(continuation, 54 - stock) if may_stop else continuation

    return value(50, 2)


def _crr_call(
    S: float, K: float, T: float, r: float, y: float, sigma: float, n: int, exercise: str = "american"
) -> float:
    option = Option(kind="call", strike=K, expiry=T, exercise=exercise)
    market = Market(spot=S, rate=r, volatility=sigma, dividend_yield=y)
    return float(price(option, market, "crr", n, method="induction"))


def _crr_put(S: float, K: float, T: float, r: float, y: float, sigma: float, n: int) -> float:
    return _crr_call(K, S, T, y, r, sigma, n)  # on a CRR tree, a put is a call with the share and the cash exchanged


_european = partial(_crr_call, exercise="european")
_Q = weight_on_rise(1.2, 0.8, 1.05)


def _interest(years: float) -> float:
    """Today's value of the interest on exercise 8.5's strike."""
    return 60 * (1 - np.exp(-0.06 * years))


EXERCISES: dict[str, Rule] = {
    "8.1": Number(
        right=_two_step_put(_Q, 1.05),
        decimals=2,
        tolerance=0.01,
        slips=[
            Slip(
                _two_step_put(_Q, 1.05, may_stop=False),
                "That is the European price. At each node, compare the continuation and exercise values.",
            ),
            Slip(54 - 50, "That is today's exercise value. Is the continuation value higher?"),
            Slip(_two_step_put(_Q, 1.0), "Each step back needs a division by R."),
            Slip(_two_step_put(_Q, 1.05) * 1.05, "The last step, back to today, needs discounting too."),
            Slip(_two_step_put(1 - _Q, 1.05), "The probabilities are swapped: q belongs to the rise."),
            Slip(_two_step_put(0.5, 1.05), "You used 1/2. The risk-neutral probability comes from u, d and R."),
        ],
        praise="One node of early exercise is enough to lift today's price.",
    ),
    "8.2": Choice(
        right="c",
        slips=[
            Slip(
                "a", "The gain on paper is real, but the put that you give up is worth at least that. Check the rate."
            ),
            Slip("b", "Even if you are sure of a fall, compare exercising with selling the call. Which brings more?"),
            Slip("d", "Exercising a put brings the strike in early. What does cash earn at a negative rate?"),
        ],
        praise="When the risk-free rate is negative, paying the strike early is a gain.",
    ),
    "8.3": Function(
        right=_crr_call,
        cases=[
            {"S": 100, "K": 90, "T": 1, "r": 0.03, "y": 0.08, "sigma": 0.25, "n": 4},
            {"S": 40, "K": 42, "T": 0.5, "r": 0.05, "y": 0.12, "sigma": 0.3, "n": 25},
            {"S": 150, "K": 100, "T": 2, "r": 0.02, "y": 0.1, "sigma": 0.2, "n": 10},
            {"S": 110, "K": 100, "T": 2, "r": -0.02, "y": 0.0, "sigma": 0.15, "n": 30},
        ],
        slips=[
            Slip(_european, "That is the European price. Take the maximum at every date."),
            Slip(
                lambda S, K, *rest: max(_european(S, K, *rest), S - K),
                "You allow exercise today only. The maximum belongs inside the loop.",
            ),
            Slip(lambda S, K, T, r, y, sigma, n: _crr_call(S, K, T, r, 0, sigma, n), "The yield is missing from q."),
            Slip(
                lambda S, K, T, r, y, sigma, n: _crr_call(S, K, T, r - y, 0, sigma, n),
                "The yield belongs in q only. Discount at the risk-free rate r.",
            ),
            Slip(
                lambda S, K, T, r, y, sigma, n: _crr_call(S, K, T, r, -y, sigma, n),
                "The yield has the wrong sign. Do dividends speed the share price up, or hold it back?",
            ),
            Slip(_crr_put, "That prices the put. Use the call's payoff, at expiry and in the loop."),
        ],
        praise="The same function prices options on an index or a currency.",
    ),
    "8.4": Number(
        right=80 * 0.03 / 0.08,
        decimals=2,
        slips=[
            Slip(80, "That holds with no yield. Here, handing over the share also gives up its dividends."),
            Slip(80 * 0.08 / 0.03, "The ratio is upside down. A put is never exercised above its strike."),
            Slip(80 * (1 - 0.03 / 0.08), "That is what the put pays there. The question asks for the share price."),
            Slip(80 * np.exp(0.03 - 0.08), "That compounds over a whole year. Compare the two incomes over a moment."),
            Slip(80 * np.expm1(-0.03) / np.expm1(-0.08), "The right two terms, but with a year left. Let τ tend to 0."),
        ],
        praise="With no insurance left to lose, the decision is interest against dividends.",
    ),
    "8.5": Number(
        right=_interest(5 / 12),
        decimals=2,
        slips=[
            Slip(_interest(4 / 12), "That uses the time up to the dividend. How much later would you pay the strike?"),
            Slip(_interest(9 / 12), "You used the call's whole life. The decision is made on the ex-dividend date."),
            Slip(_interest(5), "Time is in years here, not months."),
            Slip(60 * 0.06 * 5 / 12, "That is simple interest. Use continuous discounting, to the ex-dividend date."),
            Slip(
                _interest(5 / 12) * np.exp(0.06 * 5 / 12),
                "That is the interest as of expiry. The dividend comes sooner.",
            ),
            Slip(0, "Exercising has a cost even far in the money: you pay the strike early."),
        ],
        praise="Neither the share price nor the volatility enters, so this test needs no model.",
    ),
}
