"""Marking rules for lesson 4."""

from collections.abc import Callable
from math import exp, log, sqrt

from scipy.special import ndtr

from ._function import Function
from ._rules import Choice, Number, Rule, Slip
from ._working import weight_on_rise


def _step(move: float, interest: float) -> list[float]:
    """u and q, from one step's move in log price and its rΔt."""
    up, down = exp(move), exp(-move)
    return [up, weight_on_rise(up, down, exp(interest))]


def _corridor(
    *, tilt: float = -0.5, discounted: bool = True, root: bool = True, upper: bool = True
) -> Callable[..., float]:
    """The price of 1 paid between two levels. Each keyword, when changed, makes one slip."""

    def corridor(spot: float, low: float, high: float, rate: float, volatility: float, expiry: float) -> float:
        mean, deviation = (rate + tilt * volatility**2) * expiry, volatility * (sqrt(expiry) if root else expiry)
        above_low, above_high = (ndtr((mean - log(level / spot)) / deviation) for level in (low, high))
        return (above_low - above_high * upper) * (exp(-rate * expiry) if discounted else 1)

    return corridor


def _expected_payoff(sign: int, spot: float, strike: float, mean: float, deviation: float) -> float:
    """Of a call (+1) or a put (-1), when the log return is normal."""
    distance = (mean - log(strike / spot)) / deviation
    share = spot * exp(mean + deviation**2 / 2)
    return sign * (share * ndtr(sign * (distance + deviation)) - strike * ndtr(sign * distance))


def _ahold(sign: int = -1, rate: float = -0.0051, volatility: float = 0.2162, expiry: float = 100 / 365) -> float:
    mean = (rate - volatility**2 / 2) * expiry
    return exp(-rate * expiry) * _expected_payoff(sign, 27.5, 29, mean, volatility * sqrt(expiry))


_DT = 0.5 / 6
_UP, _Q = _step(0.3 * sqrt(_DT), 0.08 * _DT)
_DISCOUNT = exp(-0.05)
_FAIR = _expected_payoff(1, 100, 110, 0, 0.2)

EXERCISES: dict[str, Rule] = {
    "4.1": Number(
        right=[_UP, _Q],
        names=("u", "q"),
        decimals=4,
        tolerance=(0.0002, 0.001),
        slips=[
            Slip(_step(0.3 * _DT, 0.08 * _DT), "Your move shrinks like Δt. Which adds up over steps: h, or h²?"),
            Slip(_step(0.09 * sqrt(_DT), 0.08 * _DT), "You used the variance σ² where the volatility belongs."),
            Slip(_step(0.3 * sqrt(0.5), 0.08 * 0.5), "That is one step for the whole life. Δt is T divided by n."),
            Slip(_step(0.3 * sqrt(1 / 6), 0.08 / 6), "That is six steps in a year. What is T?"),
            Slip(_step(0.3, 0.08), "You took Δt = 1. Time is in years, not months."),
            Slip(_step(0.3 * sqrt(_DT), 0.08), "u is right. R should hold one step's interest, not a year's."),
            Slip([_UP, 1 - _Q], "u is right, but that is the probability of a fall."),
        ],
        praise="Even with steps of a month, q is not far from one half.",
    ),
    "4.2": Function(
        right=_corridor(),
        cases=[
            {"spot": 100, "low": 90, "high": 110, "rate": 0.05, "volatility": 0.2, "expiry": 1},
            {"spot": 36, "low": 40, "high": 60, "rate": 0.03, "volatility": 0.45, "expiry": 2.5},
            {"spot": 27.5, "low": 20, "high": 26, "rate": -0.01, "volatility": 0.3, "expiry": 0.25},
        ],
        slips=[
            Slip(
                _corridor(discounted=False),
                "That is the risk-neutral probability of being paid. The 1 is paid at expiry.",
            ),
            Slip(_corridor(tilt=0.5), "That uses d₁, which prices a payment in shares. This claim pays cash."),
            Slip(_corridor(tilt=0), "The mean log return under q is not rT. What does the volatility take off?"),
            Slip(_corridor(root=False), "Variance grows in proportion to T. How does the standard deviation grow?"),
            Slip(_corridor(upper=False), "That pays above the upper level too. Take that part away."),
        ],
        may_use=["black_scholes"],
        praise="A narrow range digital is like an Arrow-Debreu security: the discounted density gives state prices.",
    ),
    "4.3": Number(
        right=_ahold(),
        decimals=3,
        tolerance=0.006,  # no more: a table read without interpolating gives much the same as the slip r = 0
        slips=[
            Slip(_ahold(sign=1), "That is the call. Parity turns it into the put."),
            Slip(-_ahold(sign=1), "A put pays on the other side of the strike. Look at the signs inside Φ."),
            Slip(_ahold(expiry=100), "You gave the time in days. T is in years."),
            Slip(_ahold(expiry=100 / 252), "That counts 252 days to the year. The calls above count 365."),
            Slip(_ahold(rate=0.0051), "Look at the sign of the interest rate."),
            Slip(_ahold(rate=0), "The interest rate is small, but it still shows in the price."),
            Slip(_ahold(volatility=0.2162**2), "You used the variance σ² where the volatility belongs."),
            Slip(_ahold(volatility=21.62), "Write a volatility of 20% as 0.2."),
        ],
        praise="The put is 1.50 in the money. The rest of its price is what the 100 days are worth.",
    ),
    "4.4": Number(
        right=_DISCOUNT * _FAIR,
        decimals=2,
        tolerance=0.02,
        slips=[
            Slip(
                _DISCOUNT * _expected_payoff(1, 100, 110, 0.05 - 0.2**2 / 2, 0.2),
                "That is Black-Scholes. With a fair coin, what is the mean log return?",
            ),
            Slip(exp(-(0.2**2) / 2) * _FAIR, "Your expected payoff is right. But the program still discounts at 5%."),
            Slip(
                _DISCOUNT * (100 * ndtr(0.2 - log(1.1) / 0.2) - 110 * ndtr(-log(1.1) / 0.2)),
                "Your two areas are right. Completing the square also leaves a factor in front of the share's term.",
            ),
            Slip(_FAIR, "That is the expected payoff. The program still discounts it."),
            Slip(
                _expected_payoff(1, 100, 110, -(0.2**2) / 2, 0.2),
                "That is Black-Scholes with r = 0, whose mean log return is −σ²T/2. Keep the discounting, too.",
            ),
            Slip(
                100 * ndtr(0.2 - log(1.1) / 0.2) - 110 * _DISCOUNT * ndtr(-log(1.1) / 0.2),
                "Your two areas are right. But with a fair coin the share's expected growth is not e^(rT).",
            ),
            Slip(
                _DISCOUNT * _expected_payoff(-1, 100, 110, 0, 0.2) + 100 - 110 * _DISCOUNT,
                "Your put is right, but parity fails for this program: its share does not earn the risk-free rate.",
            ),
        ],
        praise="The bias in q tends to 0, and yet it accounts for over a fifth of this call's price.",
    ),
    "4.5": Choice(
        right="c",
        slips=[
            Slip("a", "Agreement shows that the two errors are alike. Does it show that they are small?"),
            Slip("b", "Press 36 steps and 38 steps in the lab, and look at the sign of the error."),
            Slip("d", "Press 39 steps in the lab, and compare."),
        ],
        praise="Two trees that agree may only be sharing an error. Try an odd count and an even one.",
    ),
}
