"""Marking rules for lesson 15."""

import numpy as np

from ._function import Function
from ._rules import Choice, Number, Rule, Slip

_CURVE = (1 + np.array([0.04, 0.05, 0.055, 0.058, 0.06])) ** -np.arange(1, 6)
_FLOATING, _FIXED = 100 * (_CURVE[0] - _CURVE[-1]), 7 * _CURVE[1:].sum()


def _state_prices(today: float, low: float, high: float) -> list[float]:
    by_low, by_high = (0.25 / (1 + today) / (1 + rate) for rate in (low, high))
    return [by_low, by_low + by_high, by_high]


_PSI, _METAL = np.array(_state_prices(0.05, 0.03, 0.09)), np.array([100, 90, 70])
_FUTURES, _TODAY = _METAL @ [0.25, 0.5, 0.25], _METAL @ _PSI
_FORWARD = _TODAY / _PSI.sum()


def _puttable(rates: list[np.ndarray], coupon: float, sell_at: float, *, mistake: str = "") -> float:
    values = np.full(len(rates) + 1, max(100.0, sell_at) if mistake == "maturity" else 100.0)
    for date in reversed(range(len(rates))):
        values = (coupon + (values[:-1] + values[1:]) / 2) / (1 + rates[date])
        if (date or mistake == "today") and mistake != "never":
            floor = sell_at - coupon * (mistake == "coupon")
            values = np.minimum(values, floor) if mistake == "issuer" else np.maximum(values, floor)
    return values[0]


def _tree(*levels: list[float]) -> list[np.ndarray]:
    return [np.array(level) for level in levels]


EXERCISES: dict[str, Rule] = {
    "15.1": Number(
        right=[100 * (0.92 / 0.87 - 1), 107 * 0.87 - 92],
        names=("forward rate in %", "profit today"),
        decimals=2,
        slips=[
            Slip([0.92 / 0.87 - 1, 107 * 0.87 - 92], "Give the rate in per cent."),
            Slip([100 * (0.92 / 0.87 - 1), 107 - 92 / 0.87], "That profit arrives at date 3. What is it worth today?"),
            Slip(
                [100 * (1 - 0.87 / 0.92), 107 * 0.87 - 92],
                "Interest is a fraction of what you put in, and not of what you get back.",
            ),
            Slip([100 * (0.92 / 0.87 - 1), 7 * 0.87], "That is all the interest. The 100 has to be paid for too."),
        ],
        praise="You never had to know what the rate would be at date 2.",
    ),
    "15.2": Number(
        right=_PSI.tolist(),
        names=("lowest node", "middle node", "highest node"),
        decimals=4,
        tolerance=0.0001,
        slips=[
            Slip([0.25, 0.5, 0.25], "Those are the risk-neutral probabilities. A state price is discounted too."),
            Slip(
                _state_prices(0.05, 0.05, 0.05), "The second year is discounted at the rate of the node that you pass."
            ),
            Slip(_state_prices(0.05, 0.06, 0.06), "You used the average rate. Discount each path by its own."),
            Slip(_state_prices(0, 0.03, 0.09), "That discounts only the second year."),
        ],
        praise="The outer nodes are equally likely under Q, but the path through low rates is discounted less.",
    ),
    "15.3": Choice(
        right="c",
        slips=[
            Slip("a", "That would be so if rates were certain. Is a discount factor linear in the rate?"),
            Slip("b", "Convexity raises a bond's price. Which way must the rates move to bring it back?"),
            Slip("d", "With no risk premium, p = q. The lab opens on just that case."),
        ],
        praise="Paths with high rates are discounted more, so they count for less in the forward rate.",
    ),
    "15.4": Number(
        right=[_FUTURES, _FORWARD],
        names=("futures price", "forward price"),
        decimals=2,
        tolerance=[0, 0.02],
        slips=[
            Slip([_FUTURES, _FUTURES], "They are equal only if the price and the discount factor are uncorrelated."),
            Slip([_FUTURES, _TODAY], "That is today's value of the metal. The forward price is paid at date 2."),
            Slip([_FUTURES, _TODAY * 1.05**2], "Today's rate lasts for one year only. What is 1 due at date 2 worth?"),
            Slip([_METAL.mean(), _FORWARD], "Two paths lead to the middle node."),
        ],
        praise="A long position gains when rates are low and loses when they are high, so its price is lower.",
    ),
    "15.5": Number(
        right=3 - _FLOATING + _FIXED,
        decimals=2,
        tolerance=0.02,
        slips=[
            Slip(3 + _FLOATING - _FIXED, "Check the sign. Is it the cap or the floor that receives the floating rate?"),
            Slip(3, "They would cost the same only at the strike that makes the swap worth 0."),
            Slip(3 - _FLOATING + 7 * _CURVE[:-1].sum(), "The rate that is set at date n is paid at date n + 1."),
            Slip(
                3 - 100 * (1 - _CURVE[-1]) + 7 * _CURVE.sum(), "Today's rate is not covered: there are four payments."
            ),
        ],
        praise="This is put-call parity for rates, and it holds in every model.",
    ),
    "15.6": Function(
        right=lambda rates, coupon, sell_at: _puttable(rates, coupon, sell_at),
        cases=[
            {"rates": _tree([0.05], [0.03, 0.09]), "coupon": 6, "sell_at": 100},
            {"rates": _tree([0.12], [0.08, 0.14], [0.05, 0.10, 0.16]), "coupon": 5, "sell_at": 98},
            {"rates": _tree([0.0], [-0.01, 0.03], [-0.02, 0.02, 0.06]), "coupon": 0, "sell_at": 95},
            {"rates": _tree([0.04], [0.02, 0.08]), "coupon": 7, "sell_at": 102},
        ],
        slips=[
            Slip(
                lambda *terms: _puttable(*terms, mistake="issuer"), "This choice is the holder's, who takes the larger."
            ),
            Slip(lambda *terms: _puttable(*terms, mistake="today"), "The bond cannot be sold back today."),
            Slip(
                lambda *terms: _puttable(*terms, mistake="maturity"), "At maturity the bond pays only its face value."
            ),
            Slip(
                lambda *terms: _puttable(*terms, mistake="never"),
                "That is the straight bond. Where does the holder decide?",
            ),
            Slip(
                lambda *terms: _puttable(*terms, mistake="coupon"),
                "A holder who sells back keeps that date's coupon too.",
            ),
        ],
        praise="A puttable bond is a bond plus a put, so a higher volatility raises its price.",
    ),
}
