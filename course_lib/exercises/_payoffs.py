"""Marking rules for lesson 1."""

import numpy as np

from ._function import Function
from ._rules import Choice, Number, Rule, Slip

_ENDINGS = np.array([72.0, 97.0, 125.0])
_PUT = np.maximum(90 - _ENDINGS, 0) - 2.31  # the holder's profit
_CALL = np.maximum(_ENDINGS - 110, 0) - 6.04
_COST = 6.04 - 2 * 2.31

# Table 2 of Domaradzki, Zoryk and Lusic (2021).
_STRIKES, _DAYS = np.repeat([26, 28], 3), np.tile([25, 45, 65], 2)
_CALLS = np.array([1.6206, 1.7589, 1.8846, 0.4042, 0.6068, 0.7690])
_PUTS = np.array([0.1296, 0.1369, 0.1442, 0.9140, 2.2765, 2.2843])


def _ahold_puts(rate: float = -0.0051, year: float = 365) -> np.ndarray:
    return _CALLS - 27.5 + _STRIKES * np.exp(-rate * _DAYS / year)


def _mix(at_40: float, at_60: float) -> list[float]:
    return [at_40, at_60, at_40 * 12.40 + at_60 * 2.00]


_LOW_PAIR, _HIGH_PAIR = 9.20 - 1.10, 3.40 - 5.00  # C - P at the strikes 40 and 50
_DISCOUNT = (_LOW_PAIR - _HIGH_PAIR) / (50 - 40)
_SHARE = _LOW_PAIR + 40 * _DISCOUNT
_RATE = -np.log(_DISCOUNT) / 0.5
_AT_40 = (60 - 55) / (60 - 40)

EXERCISES: dict[str, Rule] = {
    "1.1": Number(
        right=_CALL - 2 * _PUT,
        names=("the profit at 72", "the profit at 97", "the profit at 125"),
        decimals=2,
        slips=[
            Slip(_CALL - 2 * _PUT + _COST, "Those are the payoffs. A profit also counts the premiums."),
            Slip(_CALL - 2 * _PUT + 2 * _COST, "The premiums go the wrong way. A buyer pays, and a writer is paid."),
            Slip(_CALL + 2 * _PUT, "You bought the puts. Their writer takes the premium and owes the payoff."),
            Slip(_CALL - 2 * _PUT - 4 * 2.31, "You paid for the puts. Their writer is paid the premium."),
            Slip(_CALL - _PUT, "That is the profit with one put, and you wrote two."),
            Slip(
                _ENDINGS - 110 - 2 * (90 - _ENDINGS) - _COST,
                "You exercised options that are out of the money. Their holders would let them expire.",
            ),
        ],
        praise="The written puts paid for most of the call, and the loss at 72 shows the risk that you took on.",
    ),
    "1.2": Number(
        right=80 * np.exp(0.04 * 0.75),
        decimals=2,
        slips=[
            Slip(80 * np.exp(-0.04 * 0.75), "You discounted. The seller's loan grows until the day of delivery."),
            Slip(80 * np.exp(0.04 * 9), "The rate is for a year, so measure the time in years, not months."),
            Slip(80 * np.exp(0.04), "That is for delivery in a whole year."),
            Slip(80 * (1 + 0.04 * 0.75), "That adds the interest once, at the end. Ours compounds continuously."),
            Slip(80 * 1.04**0.75, "That compounds yearly. Our rates compound continuously."),
            Slip(80 * np.exp(4 * 0.75), "That is a rate of 400%. Write 4% as 0.04."),
            Slip(95, "That is the analysts' forecast. What would it cost a seller to have the share ready?"),
            Slip(95 * np.exp(-0.04 * 0.75), "You started from the forecast. The seller can buy the share today."),
        ],
        praise="A seller who buys the share today with borrowed money does not care what the analysts think.",
    ),
    "1.3": Choice(
        right="c",
        slips=[
            Slip("a", "The strike is not paid until expiry. Work out the lower bound with its present value."),
            Slip("b", "Try that trade with the share ending at 40. An arbitrage cannot lose."),
            Slip("d", "That trade sells the call. Is this call too expensive, or too cheap?"),
        ],
        praise="The call is worth more than S − K, because the strike earns interest until you pay it.",
    ),
    "1.4": Function(
        right=lambda c, s, k, r, t: c - s + k * np.exp(-r * t),
        cases=[
            {"call_price": 6.04, "spot": 100, "strike": 110, "rate": 0.05, "expiry": 1},
            {"call_price": 4.76, "spot": 42, "strike": 40, "rate": 0.1, "expiry": 0.5},
            {"call_price": 3.7, "spot": 27.5, "strike": 28, "rate": -0.005, "expiry": 3},
        ],
        slips=[
            Slip(lambda c, s, k, r, t: c - s + k, "The strike is paid at expiry. What is its present value?"),
            Slip(
                lambda c, s, k, r, t: c - s + k * np.exp(r * t), "You grew the strike. Money due later is discounted."
            ),
            Slip(lambda c, s, k, r, t: c - s + k * np.exp(-r), "That suits one year only. Use the expiry."),
            Slip(lambda c, s, k, r, t: c + s - k * np.exp(-r * t), "That turns a put into a call. Solve for P again."),
            Slip(lambda c, s, k, r, t: c - s + k / (1 + r) ** t, "That compounds yearly, not continuously."),
            Slip(
                lambda c, s, k, r, t: c + (k - s) * np.exp(-r * t),
                "You discounted the share too. Its price is in today's money already.",
            ),
        ],
        praise="From now on, a formula for a European call gives you the put for nothing.",
    ),
    "1.5": Number(
        right=_ahold_puts(),
        names=[f"the put at {strike}, {days} days" for strike, days in zip(_STRIKES, _DAYS, strict=True)],
        decimals=3,
        tolerance=0.002,
        slips=[
            Slip(_PUTS, "Those are the puts as printed. Work out each one from its call, and compare."),
            Slip(_ahold_puts(rate=0.0051), "Look at the sign of the rate: it was negative."),
            Slip(_ahold_puts(rate=0), "The rate is small, but it shows in 3 decimals. Discount the strike."),
            Slip(_ahold_puts(rate=-0.51), "That is a rate of −51%. Divide a percentage by 100."),
            Slip(_ahold_puts(year=1), "The table counts days, and the rate is for a year."),
            Slip(_ahold_puts(year=252), "That takes 252 trading days to the year. The question asks for 365."),
            Slip(_ahold_puts() - _PUTS, "Those are the gaps, and they show which rows are off. Now give the prices."),
        ],
        praise="You have checked a table of option prices without knowing how any of them was worked out.",
    ),
    "1.6": Number(
        right=[_SHARE, 100 * _RATE],
        names=("the share price", "the rate in per cent"),
        decimals=2,
        tolerance=(0, 0.015),
        slips=[
            Slip([_SHARE, _RATE], "The share price is right. Give the rate in per cent this time."),
            Slip([_SHARE, 50 * _RATE], "That is the interest for six months. Rates are quoted for a year."),
            Slip([_SHARE, -100 * _RATE], "The rate has the wrong sign. Is your discount factor below 1 or above?"),
            Slip([_SHARE, 200 * (1 / _DISCOUNT - 1)], "That rate adds interest once. Undo the exponential with a log."),
            Slip([_LOW_PAIR + 40, 100 * _RATE], "The rate is right. Use it to discount the strike when you find S."),
        ],
        praise="The four options together pay a fixed sum, so their prices reveal the risk-free rate.",
    ),
    "1.7": Number(
        right=_mix(_AT_40, 1 - _AT_40),
        names=("calls at 40", "calls at 60", "the upper bound"),
        decimals=2,
        slips=[
            Slip(_mix(1, 0), "That never pays less, so it gives an upper bound. A cheaper portfolio will do."),
            Slip(_mix(0.5, 0.5), "That is the cheapest portfolio for a strike of 50. Ours is higher, so less will do."),
            Slip(
                _mix(1 - _AT_40, _AT_40),
                "That pays enough, but is not the cheapest. Which listed strike is nearer to 55?",
            ),
            Slip(_mix(_AT_40, 0), "That is enough if the share ends at 60. What if it ends at 100?"),
            Slip(_mix(_AT_40, 1), "That pays enough, but above 60 it climbs faster than it needs to."),
            Slip(_mix(0, 1), "That pays too little if the share ends at 60, so it gives only a lower bound."),
        ],
        praise="Options put bounds on each other, still with no forecast and no model.",
    ),
}
