"""Drift and volatility from a history of prices, with confidence intervals."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from course_lib.data._index import dates_of
from course_lib.data.tables import TableError

_USUAL_PERIODS = {365: "every day", 252: "trading days", 52: "weeks", 12: "months", 4: "quarters", 1: "years"}


class EstimateWarning(UserWarning):
    """The prices suggest that an estimate does not mean what it seems to."""


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """Annualised estimates from `count` log returns. Each interval is (low, high) at level `confidence`."""

    drift: float
    volatility: float
    variance: float
    drift_interval: tuple[float, float]
    volatility_interval: tuple[float, float]
    count: int
    periods_per_year: float
    confidence: float


def estimate(
    prices: pd.Series | Sequence[float] | NDArray[np.float64],
    periods_per_year: float = 252,
    ddof: int = 1,
    *,
    confidence: float = 0.95,
) -> Estimate:
    """Estimate drift and volatility per year from prices, oldest first, one period apart.

    The drift is the mean log return times `periods_per_year`; it estimates mu - sigma^2 / 2, not mu. The
    variance is the log returns' sum of squared deviations over (count - `ddof`), times `periods_per_year`.
    The intervals (Student's t, chi-squared) are exact for independent normal returns, whatever `ddof` is.

    Dates in a Series' index must ascend, even if they are text.
    An `EstimateWarning` says when dates contradict `periods_per_year`, or a jump looks like a share split.

    >>> result = estimate([100, 102, 101, 103, 102])
    >>> round(result.volatility, 4), result.count
    (0.2705, 4)
    """
    found, doubts = estimate_with_doubts(prices, periods_per_year, ddof, confidence)
    for doubt in doubts:
        warnings.warn(doubt, EstimateWarning, stacklevel=2)
    return found


def estimate_with_doubts(
    prices: object, periods_per_year: float, ddof: int = 1, confidence: float = 0.95
) -> tuple[Estimate, list[str]]:
    """`estimate`, with its warnings returned as text. A lab may run on a thread where it is unsafe to catch them."""
    from scipy import stats  # slow to import, and every command that reads a table loads this file

    _check_settings(periods_per_year, ddof, confidence)
    try:
        dates, unread = dates_of(prices), None
    except TableError:
        dates = None
        unread = (
            "The index looks like dates, but they are unclear, so the prices are taken to run from oldest to newest. "
            "To have that checked, convert it with pd.to_datetime(prices.index, format=...)."
        )
    returns = np.diff(np.log(_values_of(prices, dates)))
    count = len(returns)
    doubts = unread, _doubt_spacing(dates, periods_per_year), _doubt_split(returns, dates)

    drift = float(returns.mean() * periods_per_year)
    squares = float(((returns - returns.mean()) ** 2).sum() * periods_per_year)
    variance = squares / (count - ddof)
    tail = (1 - confidence) / 2
    standard_error = math.sqrt(squares / (count - 1) * periods_per_year / count)
    margin = float(stats.t.isf(tail, count - 1)) * standard_error
    found = Estimate(
        drift=drift,
        volatility=math.sqrt(variance),
        variance=variance,
        drift_interval=(drift - margin, drift + margin),
        volatility_interval=(
            math.sqrt(squares / stats.chi2.isf(tail, count - 1)),
            math.sqrt(squares / stats.chi2.ppf(tail, count - 1)),
        ),
        count=count,
        periods_per_year=periods_per_year,
        confidence=confidence,
    )
    return found, [doubt for doubt in doubts if doubt]


def _check_settings(periods_per_year: object, ddof: object, confidence: object) -> None:
    if not (isinstance(periods_per_year, Real) and 0 < float(periods_per_year) < math.inf):
        raise ValueError(
            f"periods_per_year must be a positive number, such as 252 for trading days, not {periods_per_year!r}."
        )
    if ddof not in (0, 1):
        raise ValueError(f"ddof must be 1 (unbiased variance) or 0 (maximum likelihood), not {ddof!r}.")
    if not (isinstance(confidence, Real) and 0 < float(confidence) < 1):
        raise ValueError(f"confidence must lie between 0 and 1, such as 0.95 for 95%, not {confidence!r}.")


def _values_of(prices: object, dates: pd.DatetimeIndex | None) -> NDArray[np.float64]:
    try:
        values = np.asarray(prices, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"prices must hold numbers only, and this {type(prices).__name__} does not. "
            "To use a file, pass read_prices(path)."
        ) from error
    if values.ndim != 1:
        raise ValueError(f"prices must be one series of numbers, not of shape {values.shape}. Pick one column.")
    if len(values) < 3:
        raise ValueError(f"prices has {len(values)} values, but a variance needs at least 3. Use a longer window.")
    if len(bad := np.flatnonzero(~np.isfinite(values) | (values <= 0))):
        raise ValueError(
            f"The price {_where(bad[0], dates)} is {values[bad[0]]}, but a log return needs finite prices "
            "above zero. Correct or drop it."
        )
    return values


def _where(position: int, dates: pd.DatetimeIndex | None) -> str:
    return f"at position {position}" if dates is None else f"on {dates[position].date()}"


def _doubt_spacing(dates: pd.DatetimeIndex | None, periods_per_year: float) -> str | None:
    if dates is None:
        return None
    gaps = np.asarray((dates[1:] - dates[:-1]) / pd.Timedelta(days=1))
    period = 365.25 / periods_per_year
    expected = len(gaps) * period
    # 15% passes 250 for 261 but not 252 for 365; five days pass a long weekend in a short window.
    if abs(gaps.sum() - expected) <= 0.15 * expected + 5:
        return None
    seen = 365.25 / gaps.mean()
    problem = f"periods_per_year is {periods_per_year:g}, but the dates have about {seen:,.0f} prices a year."
    longest = int(gaps.argmax())
    if gaps[longest] > max(10, 5 * np.median(gaps)) and 0.5 < np.median(gaps) / period < 1.5:
        return (
            f"{problem} The {gaps[longest]:.0f} days after {dates[longest].date()} count as one period. "
            "Use a window without gaps."
        )
    for usual, meaning in _USUAL_PERIODS.items():
        if abs(seen / usual - 1) < 0.15:
            return f"{problem} Pass periods_per_year={usual} ({meaning})."
    return f"{problem} Pass periods_per_year={seen:.4g}, or use evenly spaced prices."


def _doubt_split(returns: NDArray[np.float64], dates: pd.DatetimeIndex | None) -> str | None:
    """Look for a move far outside the usual ones that is close to 3-for-2, 5-for-2 or n-for-1."""
    sizes = np.abs(returns)
    usual = 1.4826 * np.quantile(sizes, 0.5, method="lower")  # a standard deviation that jumps do not inflate
    for at in np.flatnonzero(sizes > max(6 * usual, math.log(1.4))):
        factor = math.exp(min(sizes[at], 50))
        splits = [(3, 2), (5, 2), (max(2, round(factor)), 1)]
        miss, more, fewer = min((abs(math.log(factor * fewer / more)), more, fewer) for more, fewer in splits)
        if miss < (slack := max(0.05, 3 * usual)):
            # The day's own move blurs a large ratio, and 10-for-1 is far likelier than 11-for-1.
            if more > 7 and abs(math.log(factor / (rounder := 5 * round(factor / 5)))) < slack:
                more = rounder
            kind = f"{more}-for-{fewer} split" if returns[at] < 0 else f"{fewer}-for-{more} reverse split"
            return (
                f"The price {'falls' if returns[at] < 0 else 'rises'} by a factor of {factor:.2f} "
                f"{_where(int(at) + 1, dates)}, which looks like an unadjusted {kind}. If it is one, "
                "the volatility "
                "is overstated: use adjusted closes, or a window on one side of the jump."
            )
    return None
