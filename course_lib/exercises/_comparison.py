"""Marking rules for lesson 7."""

from collections.abc import Callable

import numpy as np

from .. import Market, Option, Step
from ..pricing.step import Model
from ._function import Function
from ._rules import Number, Rule, Slip
from ._working import weight_on_rise


def _trigeorgis(mean: float, variance: float) -> list[float]:
    jump = np.sqrt(variance + mean**2)
    return [np.exp(jump), 0.5 + mean / (2 * jump)]


def _share_on_a_coin(mean: float, jump: float, interest: float) -> float:
    return 100 * np.exp(mean - interest) * np.cosh(jump)


def _two_state_price(low: float, high: float, growth: float = 1.05) -> float:
    """The claim that pays |share - 100|, if only these two states could happen to a share that costs 100."""
    q = weight_on_rise(high, low, 100 * growth)
    return (q * abs(high - 100) + (1 - q) * abs(low - 100)) / growth


def _coin(factors: Callable[[float, float], tuple[float, float]], whole_life: bool = False) -> Model:
    """An equal-probability model whose factors are a function of one step's growth R and log variance h²."""

    def model(option: Option, market: Market, steps: int) -> Step:
        dt = option.expiry / (1 if whole_life else steps)
        return Step(factors(float(market.growth(dt)), market.volatility**2 * dt), (0.5, 0.5))

    return model


def _either_side(centre: float, distance: float) -> tuple[float, float]:
    return centre - distance, centre + distance


def _fair_factors(growth: float, variance: float) -> tuple[float, float]:
    return _either_side(growth, growth * np.sqrt(np.expm1(variance)))


def _case(strike: float, expiry: float, rate: float, volatility: float, steps: int) -> dict[str, object]:
    option = Option(kind="call", strike=strike, expiry=expiry)
    return {"option": option, "market": Market(spot=100, rate=rate, volatility=volatility), "steps": steps}


_MEAN, _VARIANCE = (0.1 - 0.2**2 / 2) * 0.5, 0.2**2 * 0.5
_UP, _Q = _trigeorgis(_MEAN, _VARIANCE)
_LOG_MEAN, _JUMP = (0.05 - 0.6**2 / 2) * 2, 0.6 * np.sqrt(2)
_FLOOR, _CEILING = _two_state_price(70, 110), _two_state_price(70, 140)
_ROUGH, _MIDDLE, _BEST = 7.7, 7.22, 7.1
_RATIO = (_ROUGH - _MIDDLE) / (_MIDDLE - _BEST)
_ORDER = np.log2(_RATIO)
_NO_ROOT = "Your branches are a variance away from the mean. They should be a standard deviation away."
_NO_STEP = "Those are the right factors. Hand them back in a Step, as coin_in_logs does."
_NO_EXPONENT = "Your first number is the factor by which a doubling cuts the error. The order is an exponent."

EXERCISES: dict[str, Rule] = {
    "7.1": Number(
        right=[_UP, _Q],
        names=("u", "q"),
        decimals=4,
        tolerance=0.0002,
        slips=[
            Slip([_UP, 1 - _Q], "That is the probability of a fall. With a positive ν, which branch is the likelier?"),
            Slip([np.log(_UP), _Q], "Your first number is the move in log price. What factor does that make?"),
            Slip(_trigeorgis(0.1 * 0.5, _VARIANCE), "The drift of the log price is less than r. Look again at ν."),
            Slip(_trigeorgis(2 * _MEAN, 2 * _VARIANCE), "That step is a whole year long. What is Δt here?"),
            Slip(_trigeorgis(_MEAN, 0.2 * 0.5), "You used σ where the variance needs σ²."),
            Slip(
                [np.exp(np.sqrt(_VARIANCE)), 0.5 + _MEAN / (2 * np.sqrt(_VARIANCE))],
                "You moved by h, as CRR does. Trigeorgis's move size x depends on ν too.",
            ),
        ],
        praise="The move is a little larger than CRR's, which keeps q inside (0, 1) however strong the drift.",
    ),
    "7.2": Number(
        right=_share_on_a_coin(_LOG_MEAN, _JUMP, 0.1),
        decimals=2,
        tolerance=0.015,
        slips=[
            Slip(100.0, "That is what the share does cost. Give each of the tree's two prices probability 1/2."),
            Slip(_share_on_a_coin(_LOG_MEAN, _JUMP, 0), "That is the expected price at expiry. Now discount it."),
            Slip(_share_on_a_coin(_LOG_MEAN, _JUMP, 0.05), "You discounted for one year, and the step lasts two."),
            Slip(_share_on_a_coin(0.1, _JUMP, 0.1), "The drift of the log price is less than r. Look again at ν."),
            Slip(_share_on_a_coin(_LOG_MEAN, 1.2, 0.1), "The move size grows with the square root of Δt, not with Δt."),
            Slip(_share_on_a_coin(_LOG_MEAN / 2, 0.6, 0.05), "That step is one year long. What is Δt here?"),
            Slip(100 * (1 - _JUMP**4 / 12), "That is the Taylor estimate, and this step is too long for it."),
            Slip(_share_on_a_coin(_LOG_MEAN, _JUMP, 0.1) - 100, "That is the parity gap. What is the price itself?"),
        ],
        praise="Buying the claim at that price and shorting the share at 100 would be an arbitrage.",
    ),
    "7.3": Number(
        right=[_FLOOR, _CEILING],
        names=("lower bound", "upper bound"),
        decimals=2,
        tolerance=0.006,
        slips=[
            Slip([_FLOOR * 1.05, _CEILING * 1.05], "Those are expected payoffs a year from now. Discount them."),
            Slip(
                [_two_state_price(110, 140), _CEILING],
                "Your lower bound needs a negative probability: 110 and 140 both exceed RS. Which q reaches 0 first?",
            ),
            Slip(
                [10 / 1.05, 40 / 1.05],
                "Those bounds use the bank account alone. Portfolios that also hold shares give tighter ones.",
            ),
            Slip(
                [_two_state_price(70, 110, 1), _two_state_price(70, 140, 1)],
                "That takes R = 1. Under risk-neutral probabilities, the share must earn the risk-free rate.",
            ),
        ],
        praise="Each bound is a binomial price, from a pair of states that lie on either side of RS.",
    ),
    "7.4": Function(
        right=_coin(_fair_factors),
        cases=[_case(110, 1, 0.05, 0.2, 4), _case(90, 2, 0.0, 0.4, 5), _case(100, 0.5, -0.01, 0.3, 1)],
        slips=[
            Slip(_coin(lambda r, v: _fair_factors(r, v)[::-1]), "Up and down are swapped."),
            Slip(_coin(_fair_factors, whole_life=True), "Your step lasts until expiry. Divide that time by the steps."),
            Slip(
                _coin(lambda r, v: _either_side(r, r * np.sqrt(v))),
                "That is near, but h² is the variance of ln X. Find the variance of X itself from R and W.",
            ),
            Slip(_coin(lambda r, v: _either_side(r, r**2 * np.expm1(v))), _NO_ROOT),
            Slip(_coin(lambda r, v: _either_side(r, r * np.expm1(v))), _NO_ROOT),
            Slip(lambda *case: _coin(_fair_factors)(*case).factors, _NO_STEP),
            Slip(lambda *case: _coin(_fair_factors)(*case).factors[::-1], _NO_STEP),
            Slip(
                _coin(lambda r, v: _either_side(r, np.sqrt(np.expm1(v)))),
                "The mean is right, but the variance of X has a factor R² in it.",
            ),
            Slip(
                _coin(lambda r, v: (r * np.exp(-v / 2 - np.sqrt(v)), r * np.exp(-v / 2 + np.sqrt(v)))),
                "That is Jarrow-Rudd's step, which matches the moments of ln X. Match those of X.",
            ),
        ],
        praise="Your model has equal probabilities and satisfies put-call parity. Enter it in the race below.",
    ),
    "7.5": Number(
        right=[_ORDER, _BEST + (_BEST - _MIDDLE) / (_RATIO - 1)],
        names=("order of convergence", "limit"),
        decimals=2,
        slips=[
            Slip([_RATIO, _BEST + (_BEST - _MIDDLE) / (_RATIO - 1)], _NO_EXPONENT),
            Slip([_RATIO, _BEST + (_BEST - _MIDDLE) / (2**_RATIO - 1)], _NO_EXPONENT),
            Slip([1, 2 * _BEST - _MIDDLE], "At order 1 each change in price would be half of the one before. Is it?"),
            Slip([_ORDER, 2 * _BEST - _MIDDLE], "The order is right, but you extrapolated as if it were 1."),
            Slip(
                [_ORDER, _BEST - (_BEST - _MIDDLE) / (_RATIO - 1)],
                "The correction points the wrong way. The prices are still falling, so where is the limit?",
            ),
            Slip([_ORDER, _BEST], "That is the last price, and it still has an error. Extrapolate beyond it."),
        ],
        praise="You needed no Black-Scholes price, so this is a check that you can run where there is no formula.",
    ),
}
