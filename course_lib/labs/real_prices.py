"""Labs for lesson 10, from prices to a price."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import DateFormatter, YearLocator, date2num
from scipy import stats

from .. import Market, Option, black_scholes, hedge_ledger
from ..data import estimate, google_closes
from ..figures import BLUE, GREY, INK, ORANGE, RED, SKY
from . import Lab, Menu, Slider
from ._real_prices_own import your_own_prices

__all__ = ["more_data", "sell_and_hedge", "your_own_prices"]

_YEAR, _QUARTER = 252, 63  # trading days


def more_data() -> Lab:
    drift, histories = 0.08, 20
    rows = np.arange(1, histories + 1)
    # The mean and the variance of normal returns are independent, with known laws. Drawing them from those laws
    # stands in for millions of returns, and keeps each history's luck the same at every setting.
    luck_of_mean, luck_of_variance = np.random.default_rng(4).random((2, histories))

    def frame(left: Axes, right: Axes) -> None:
        left.set_xticks([-1, 0, 1])
        left.set(xlim=(-1.55, 1.85), xlabel="Drift: 95% confidence interval", ylabel="Simulated history")
        right.set(xlim=(0, 0.95), xlabel="σ: 95% confidence interval")
        left.set_title("The drift needs more years")
        right.set_title("σ needs only more prices")
        for ax in (left, right):
            ax.set(ylim=(0, histories + 1), yticks=[1, 10, 20])
            ax.xaxis.set_major_formatter("{x:.0%}")

    def draw(left: Axes, right: Axes, years: int, per_year: int, volatility: float) -> dict[str, str]:
        freedom = years * per_year - 1
        drifts = drift + volatility / np.sqrt(years) * stats.norm.ppf(luck_of_mean)
        sigmas = volatility * np.sqrt(stats.chi2.ppf(luck_of_variance, freedom) / freedom)
        margins = stats.t.ppf(0.975, freedom) * sigmas / np.sqrt(years)
        lows, highs = np.outer(np.sqrt(freedom / stats.chi2.ppf([0.975, 0.025], freedom)), sigmas)
        for ax, truth, middle, low, high in (
            (left, drift, drifts, drifts - margins, drifts + margins),
            (right, volatility, sigmas, lows, highs),
        ):
            hit = (low <= truth) & (truth <= high)
            ax.axvline(truth, color=INK, ls="--", lw=1.5)
            ax.hlines(rows, low, high, color=[BLUE if good else RED for good in hit], lw=2)
            ax.plot(middle[hit], rows[hit], "o", color=BLUE, ms=5)
            ax.plot(middle[~hit], rows[~hit], "X", color=RED, ms=9)
        return {
            "Returns in each history": f"{freedom + 1:,}",
            "True drift": f"{drift:.0%}",
            "Average margin of error for the drift": f"±{100 * margins.mean():.1f} points",
            "for σ": f"±{100 * (highs - lows).mean() / 2:.1f} points",
        }

    often = {"month": 12, "week": 52, "day": _YEAR, "minute": _YEAR * 390}
    return Lab(
        title="More data",
        alt="Twenty simulated histories. Their intervals for the drift are wide, and those for the volatility narrow.",
        controls={
            "years": Slider("Years", 1, 1, 100),
            "per_year": Menu("A price every", _YEAR, often),
            "volatility": Slider("True σ", 0.3, 0.1, 0.4, 0.01, ".0%"),
        },
        presets={
            "Every month": {"per_year": often["month"]},
            "Every minute": {"per_year": often["minute"]},
            "A century of months": {"years": 100, "per_year": often["month"]},
        },
        panels=2,
        frame=frame,
        draw=draw,
    )


def sell_and_hedge() -> Lab:
    google, rate = google_closes(), float(np.log(1.033))
    closes, days = google.to_numpy(), date2num(google.index.to_numpy())

    def frame(history: Axes, books: Axes) -> None:
        history.plot(days, closes, color=GREY, lw=1.2)
        history.set(xlim=days[[0, -1]], ylim=(0, 950), xlabel="Date", ylabel="Google's close")
        history.set_title("σ comes from the past")
        history.xaxis.set(major_locator=YearLocator(), major_formatter=DateFormatter("%Y"))
        books.set(
            xlim=(0, _QUARTER + 2), ylim=(-52, 52), xlabel="Trading days since the sale", ylabel="Profit and loss"
        )
        books.set_title("The hedged sale")
        books.axhline(0, color=INK, lw=1)

    def draw(history: Axes, books: Axes, day: int, window: int, every: int) -> dict[str, str]:
        path = closes[day : day + _QUARTER + 1]
        market = Market(spot=path[0], rate=rate, volatility=estimate(closes[day - window : day + 1]).volatility)
        strike = round(path[0] / 20) * 20
        ledger = hedge_ledger(Option(kind="call", strike=strike, expiry=0.25), market, path, every=every)
        owed = [
            black_scholes(
                Option(kind="call", strike=strike, expiry=0.25 - time),
                Market(spot=spot, rate=rate, volatility=market.volatility),
            )
            for time, spot in zip(ledger.times, path, strict=True)
        ]
        history.axvspan(days[day - window], days[day], color=ORANGE, alpha=0.3, lw=0, label="window")
        history.axvspan(days[day], days[day + _QUARTER], fc="none", ec=SKY, hatch="///", label="the call's life")
        history.legend(loc="upper left")
        books.plot(ledger.cash + ledger.shares * path - owed, "o-", color=BLUE, markevery=[_QUARTER], ms=9)
        return {
            "Sold on": str(google.index[day].date()),
            "Strike": str(strike),
            "Premium": f"{ledger.premium:.2f}",
            "Estimated σ": f"{market.volatility:.1%}",
            "Realised σ": f"{estimate(path).volatility:.1%}",
            "Profit": f"{ledger.profit:+z.2f}",
        }

    place = google.index.get_loc
    return Lab(
        title="Sell and hedge",
        alt="Left: Google's closes, with the estimation window and the call's life marked. Right: the seller's "
        "running profit and loss over the call's 63 trading days.",
        controls={
            "day": Slider("Day of sale", place("2007-12-31"), _YEAR, len(closes) - _QUARTER - 1),
            "window": Slider("Window", _YEAR, 21, _YEAR),
            "every": Slider("Days per hedge", 1, 1, 5),
        },
        presets={
            "A shorter window": {"window": _QUARTER},
            "A calm spring": {"day": place("2007-03-01")},
            "Results day": {"day": place("2008-03-20")},
        },
        former_names={"Shorter memory": "A shorter window", "σ that followed": "Realised σ"},
        panels=2,
        frame=frame,
        draw=draw,
    )
