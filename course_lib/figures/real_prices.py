"""Figures for lesson 10, from prices to a price."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import DateFormatter, YearLocator
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy import stats

from .. import Market, Option, black_scholes
from ..data import Estimate
from . import BLUE, GREY, INK, ORANGE, RED, SKY, new_figure, picture

__all__ = ["fat_tails", "floor_gives_way", "hedged_sales", "intervals", "premiums", "prices_and_returns", "rolling"]


def _returns(closes: pd.Series) -> pd.Series:
    return np.log(closes).diff().dropna()


def _trailing_volatility(closes: pd.Series, window: int) -> pd.Series:
    return _returns(closes).rolling(window).std() * np.sqrt(252)


def _years_along(*axes: Axes) -> None:
    for ax in axes:
        ax.xaxis.set(major_locator=YearLocator(), major_formatter=DateFormatter("%Y"))
        ax.set_xlabel("Date")


@picture("Left: daily closes that climb sevenfold. Right: their log returns, a level band of noise with a few spikes.")
def prices_and_returns(closes: pd.Series) -> Figure:
    figure, (left, right) = new_figure(2, height=3.5)
    left.plot(closes, color=BLUE, lw=1.5)
    left.set(ylabel="Close", title="Prices wander off", ylim=(0, None))
    right.plot(_returns(closes), color=BLUE, lw=0.7)
    right.set(ylabel="Daily log return", title="Returns stay in a band")
    right.yaxis.set_major_formatter("{x:.0%}")
    _years_along(left, right)
    return figure


@picture("Intervals from monthly, weekly and daily closes. The drift's are equally wide, and the volatility's shrink.")
def intervals(estimates: Mapping[str, Estimate]) -> Figure:
    figure, (left, right) = new_figure(2, height=3.0, sharey=True)
    for row, found in enumerate(estimates.values()):
        for ax, middle, ends in (
            (left, found.drift, found.drift_interval),
            (right, found.volatility, found.volatility_interval),
        ):
            ax.plot(ends, [row, row], "|-", color=BLUE, ms=14, mew=2)
            ax.plot(middle, row, "o", color=INK, ms=9)
    labels = [f"{name}\n{found.count} returns" for name, found in estimates.items()]
    left.set(yticks=range(len(labels)), yticklabels=labels, ylim=(len(labels) - 0.5, -0.5))
    left.set(xlabel="Drift: 95% confidence interval", title="The drift stays uncertain")
    right.set(xlabel="σ: 95% confidence interval", title="σ becomes more precise")
    for ax in (left, right):
        ax.set_xlim(left=0)
        ax.xaxis.set_major_formatter("{x:.0%}")
    return figure


@picture("Volatility over a moving window. It swings far outside the band in which a constant volatility would stay.")
def rolling(closes: pd.Series, window: int) -> Figure:
    figure, ax = new_figure()
    overall = _returns(closes).std() * np.sqrt(252)
    low, high = overall * np.sqrt(stats.chi2.ppf([0.025, 0.975], window - 1) / (window - 1))
    trailing = _trailing_volatility(closes, window)
    ax.plot(trailing, color=BLUE, label=f"estimate from the last {window} returns")
    ax.axhspan(low, high, color=ORANGE, alpha=0.3, lw=0, label=f"95% of estimates, if σ were always {overall:.0%}")
    ax.set(
        ylim=(0, 1.15 * trailing.max()),
        ylabel="Historical volatility",
        title="Sampling error alone does not explain the swings",
    )
    ax.yaxis.set_major_formatter("{x:.0%}")
    ax.legend(loc="lower left", ncols=2)
    _years_along(ax)
    return figure


@picture("A histogram of daily returns on a log scale. A few lie far out in the tails, beyond the normal curve.")
def fat_tails(closes: pd.Series) -> Figure:
    figure, ax = new_figure()
    scores = stats.zscore(_returns(closes).to_numpy(), ddof=1)
    reach, width = np.ceil(abs(scores).max()), 0.5
    counts, _, _ = ax.hist(
        scores, np.arange(-reach, reach + width, width), color=SKY, ec="white", label="observed returns"
    )
    grid = np.linspace(-reach, reach, 400)
    ax.plot(grid, len(scores) * width * stats.norm.pdf(grid), color=INK, ls="--", label="normal distribution")
    ax.set(yscale="log", ylim=(0.1, 2 * np.max(counts)), ylabel="Number of days (log scale)")
    ax.set(xlabel="Daily log return, in standard deviations", title="Real returns have fat tails")
    ax.yaxis.set_major_formatter("{x:g}")
    ax.legend(loc="upper right")
    return figure


@picture("Left: the euro lies flat at 1.20 francs and then drops in a day. Right: the estimate leaps only afterwards.")
def floor_gives_way(rates: pd.Series, since: str, window: int = 252) -> Figure:
    figure, (left, right) = new_figure(2, height=3.6)
    left.plot(rates.loc[since:], color=BLUE, lw=1.5)
    left.set(ylabel="Francs for one euro", title="The floor gives way")
    right.plot(_trailing_volatility(rates, window).loc[since:], color=RED)
    right.set(ylabel=f"σ from the last {window} returns", ylim=(0, None), title="The estimate gives no warning")
    right.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    right.yaxis.set_major_formatter("{x:.0%}")
    _years_along(left, right)
    return figure


@picture("Left: the share falls far below the strike. Right: the call fades to nothing while the put climbs.")
def premiums(option: Option, market: Market, path: Sequence[float]) -> Figure:
    figure, (left, right) = new_figure(2, height=3.5)
    prices = np.asarray(path, dtype=float)
    left.plot(prices, color=INK, label="share")
    left.axhline(option.strike, color=GREY, ls=":", label="strike")
    left.set(ylabel="Close", title="The path that followed")
    left.legend(loc="lower left")
    for kind, colour, line in (("call", BLUE, "-"), ("put", RED, "--")):
        values = [
            black_scholes(replace(option, kind=kind, expiry=float(time_left)), replace(market, spot=spot))
            for time_left, spot in zip(np.linspace(option.expiry, 0, len(prices)), prices, strict=True)
        ]
        right.plot(values, color=colour, ls=line, label=kind)
    right.set(ylabel="Premium", title="The put gains, the call loses")
    right.legend(loc="upper left")
    for ax in (left, right):
        ax.set_xlabel("Trading days since the sale")
    return figure


@picture("A scatter of hedged sales. The more the realised volatility exceeds the estimate, the greater the loss.")
def hedged_sales(surprises: Sequence[float], profits: Sequence[float]) -> Figure:
    figure, ax = new_figure(height=3.6)
    ax.axhline(0, color=GREY, lw=1)
    ax.axvline(0, color=GREY, lw=1)
    ax.plot(100 * np.asarray(surprises), profits, "o", color=BLUE, ms=9)
    ax.set(xlabel="Realised minus estimated volatility, in percentage points", ylabel="Profit ÷ premium")
    ax.set_title("A delta-hedged seller is short volatility")
    ax.yaxis.set_major_formatter("{x:.0%}")
    return figure
