"""Marking rules for lesson 10."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from .. import Market, Option, black_scholes
from ._function import Function
from ._rules import Number, Rule, Slip


def _volatility(closes: Sequence[float], per_year: float, ddof: int = 1, logs: bool = True) -> float:
    ratios = np.divide(closes[1:], closes[:-1])
    return float(np.std(np.log(ratios) if logs else ratios, ddof=ddof) * np.sqrt(per_year))


def _call_from_closes(
    closes: Sequence[float], per_year: float, quoted: float, strike: float, expiry: float,
    *, spot_at: int = -1, power: int = 1, convert: bool = True, **estimator: Any,
) -> float:  # fmt: skip
    volatility = _volatility(closes, estimator.pop("year", per_year), **estimator) ** power
    market = Market(spot=closes[spot_at], rate=np.log1p(quoted) if convert else quoted, volatility=volatility)
    return float(black_scholes(Option(kind="call", strike=strike, expiry=expiry), market))


_WEEKS = [50, 56, 51, 58, 55]
_GROWTH = 1 + 0.12 * 182 / 360
_YEARS = (1.96 * 0.2 / 0.03) ** 2
_RESULTS = 0.08**2  # the variance of a results day
_QUIET = (0.32**2 - 4 * _RESULTS) / 248  # and of any other day


def _month(quiet_day: float, quiet_days: int = 20, results: int = 1) -> float:
    return float(np.sqrt(12 * (quiet_days * quiet_day + results * _RESULTS)))


EXERCISES: dict[str, Rule] = {
    "10.1": Number(
        right=_volatility(_WEEKS, 52),
        decimals=3,
        tolerance=0.002,
        slips=[
            Slip(_volatility(_WEEKS, 52) ** 2, "That is the variance per year. One step remains."),
            Slip(_volatility(_WEEKS, 52, ddof=0), "You divided by the number of returns. Divide by one fewer."),
            Slip(_volatility(_WEEKS, 252), "You scaled as if the closes were daily. These are a week apart."),
            Slip(_volatility(_WEEKS, 1), "That is the standard deviation of one week. Annualise it."),
            Slip(_volatility(_WEEKS, 52**2), "It is the variance that grows 52-fold, not the standard deviation."),
            Slip(_volatility(_WEEKS, 52, logs=False), "Those are percentage changes. Take logarithms of the ratios."),
        ],
        praise="From only four returns, though, it could easily be out by a factor of two.",
    ),
    "10.2": Number(
        right=np.log(_GROWTH) * 365 / 182,
        decimals=4,
        tolerance=0.0002,
        slips=[
            Slip(0.12, "That is the quote itself. Find what 1 grows to, and match it with continuous growth."),
            Slip(np.log(1.12), "That converts a rate with annual compounding. This deposit lasts 182 days."),
            Slip(
                np.log(_GROWTH) * 360 / 182, "You used one length of year twice. The bank counts 360 days, and T 365."
            ),
            Slip(np.log(_GROWTH), "That is rT. Divide by the time in years."),
            Slip(np.log(_GROWTH) / 182, "That is a rate per day. Measure T in years."),
        ],
        praise="Whatever the convention, find what 1 grows to, take the logarithm and divide by T.",
    ),
    "10.3": Number(
        right=_YEARS,
        decimals=0,
        slips=[
            Slip(_YEARS / 252, "Daily closes do not shorten the wait. Does N appear in the drift's standard error?"),
            Slip(_YEARS * 252, "That is the number of daily returns. The question asks for years."),
            Slip(np.sqrt(_YEARS), "That is the square root of the years. The error falls like 1/√L."),
            Slip(_YEARS / 1.96**2, "That makes one standard error 3 points. The margin of error is 1.96 of them."),
            Slip(_YEARS / 2, "That uses the volatility's standard error, with its factor of 2. Use the drift's."),
            Slip(_YEARS * 4, "The margin is 3 points on each side, not 3 points from end to end."),
        ],
        praise="Few companies last that long, and none keeps one drift throughout.",
    ),
    "10.4": Number(
        right=_month(_QUIET),
        decimals=3,
        tolerance=0.0031,
        slips=[
            Slip(0.32, "That suits a period in which 1 day in 63 is a results day. This month has more."),
            Slip(_month(0.32**2 / 252), "The 32% already holds four results days. Take them out of the ordinary days."),
            Slip(
                _month(0.32**2 / 252, 21),
                "The 32% already holds four results days, and the results day is one of the 21.",
            ),
            Slip(_month(_QUIET, 21), "The results day is one of the 21, not an extra day."),
            Slip(_month(_QUIET, 21, 0), "That is a month with no results day. Put one in."),
            Slip(_month(_QUIET) ** 2, "That is the variance per year. One step remains."),
            Slip(_month(_QUIET) / np.sqrt(12), "That is the standard deviation of the month. Annualise it."),
            Slip(
                (20 * np.sqrt(252 * _QUIET) + np.sqrt(252 * _RESULTS)) / 21,
                "You averaged the days' volatilities. It is variances that add.",
            ),
        ],
        praise="This is why implied volatility climbs before a company reports, and drops the morning after.",
    ),
    "10.5": Function(
        right=_call_from_closes,
        cases=[
            {"closes": [50, 56, 51, 58, 55], "per_year": 52, "quoted": 0.05, "strike": 55, "expiry": 0.5},
            {"closes": [100, 101, 99.5, 100.5, 102, 101], "per_year": 252, "quoted": -0.005, "strike": 98, "expiry": 1},
            {"closes": [20, 22, 21, 24], "per_year": 12, "quoted": 0.12, "strike": 26, "expiry": 2},
        ],
        slips=[
            Slip(partial(_call_from_closes, ddof=0), "NumPy divides by n unless you pass ddof=1."),
            Slip(partial(_call_from_closes, power=2), "You passed the variance where Market wants the volatility."),
            Slip(partial(_call_from_closes, convert=False), "The quote compounds annually. Convert it to continuous."),
            Slip(partial(_call_from_closes, spot_at=0), "The spot is the newest close, not the oldest."),
            Slip(partial(_call_from_closes, year=252), "Not all closes are daily. Use per_year."),
            Slip(partial(_call_from_closes, year=1), "That is one period's volatility. Annualise it."),
            Slip(partial(_call_from_closes, logs=False), "Those are percentage changes. Use log returns."),
        ],
        may_use=["black_scholes"],
        praise="Closes go in and a price comes out, and the drift appears nowhere.",
    ),
}
