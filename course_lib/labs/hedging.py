"""Labs for lesson 9, Greeks and hedging."""

import numpy as np
from matplotlib.axes import Axes

from .. import Market, Option, black_scholes, greeks, simulate_hedge
from ..figures import BLUE, GREY, INK, RED
from ..pricing._checks.inputs import Numbers
from . import Lab, Menu, Slider
from ._off_scale import flag_off_scale

__all__ = ["greek_curves", "hedging_desk"]

_STRIKE, _RATE, _YEAR = 100, 0.05, 252

# The axis label, the divisor that gives its unit, and the range that holds a call's curve and a put's.
_GREEKS = {
    "delta": ("Delta", 1, (-0.05, 1.05), (-1.05, 0.05)),
    "gamma": ("Gamma", 1, (0, 0.2), (0, 0.2)),
    "theta": ("Theta per trading day", _YEAR, (-0.25, 0.04), (-0.25, 0.04)),
    "vega": ("Vega per point of σ", 100, (0, 0.45), (0, 0.45)),
    "rho": ("Rho per point of r", 100, (-0.05, 1), (-1, 0.05)),
}


def _even_width(tick: float, _position: float) -> str:
    """The first picture fixes the margins, so its labels must leave room for a minus sign."""
    return f"{tick: z.2f}".replace("-", "−").replace(" ", "\N{EM SPACE}")


def greek_curves() -> Lab:
    spots = np.linspace(70, 130, 241)
    days_left = np.geomspace(5, _YEAR, 20)

    def frame(by_spot: Axes, by_time: Axes) -> None:
        by_spot.set(xlim=(70, 130), xticks=[80, 100, 120], xlabel="Share price (dashed: a year left)")
        by_time.set(xlim=(_YEAR, 0), xticks=[200, 100, 0], xlabel="Trading days left")
        for ax in (by_spot, by_time):
            ax.locator_params(axis="y", nbins=4, steps=[1, 2, 5, 10])  # few ticks: a new Greek repaints them all
        by_spot.yaxis.set_major_formatter(_even_width)
        by_time.tick_params(labelleft=False)

    def draw(
        by_spot: Axes, by_time: Axes, greek: str, kind: str, spot: int, days: int, volatility: float
    ) -> dict[str, str]:
        label, divisor, *ranges = _GREEKS[greek]

        def contract(spot: Numbers, days: float) -> tuple[Option, Market]:
            option = Option(kind=kind, strike=_STRIKE, expiry=days / _YEAR)
            return option, Market(spot=spot, rate=_RATE, volatility=volatility)

        def height(spot: Numbers, days: float) -> Numbers:
            return getattr(greeks(*contract(spot, days)), greek) / divisor

        by_spot.plot(spots, height(spots, _YEAR), color=GREY, ls="--", lw=1.5)
        by_spot.plot(spots, height(spots, days), color=BLUE)
        by_time.plot(days_left, [float(height(spot, left)) for left in days_left], color=BLUE)
        for ax, place in ((by_spot, spot), (by_time, days)):
            ax.plot(place, height(spot, days), "o", color=INK, ms=10, clip_on=False)
            ax.set_ylim(ranges[kind == "put"])
        by_spot.set(ylabel=label, title=f"{greek.title()} changes with the share")
        by_time.set_title(f"and with time, here at S = {spot}")
        here = greeks(*contract(spot, days))
        return {"Price": f"{black_scholes(*contract(spot, days)):.2f}"} | {
            name: f"{getattr(here, field) / unit:z.3f}" for field, (name, unit, *_) in _GREEKS.items()
        }

    return Lab(
        title="The Greeks",
        alt="A call's gamma against the share price, a hump near the strike, and against time, rising towards expiry.",
        controls={
            "greek": Menu("Greek", "gamma", list(_GREEKS)),
            "kind": Menu("Option", "call", ["call", "put"]),
            "spot": Slider("Spot S", 100, 70, 130),
            "days": Slider("Days left", 63, 5, _YEAR),
            "volatility": Slider("Volatility σ", 0.2, 0.15, 0.4, 0.01, ".0%"),
        },
        main_slider="days",
        presets={
            "Last week": {"days": 5},
            "Off the strike": {"days": 5, "spot": 110},
            "Delta": {"greek": "delta", "days": 5},
            "Theta": {"greek": "theta", "days": 5},
            "Vega": {"greek": "vega"},
        },
        panels=2,
        frame=frame,
        draw=draw,
    )


def hedging_desk() -> Lab:
    call, paths = Option(kind="call", strike=_STRIKE, expiry=0.25), 2000
    low, high = -7, 5
    edges = np.linspace(low, high, 97)

    def frame(counts: Axes, cloud: Axes) -> None:
        counts.set(
            xlim=(low, high),
            ylim=(0, 1.08),
            xlabel="Seller's P&L (dashed: the mean)",
            ylabel="Paths (tallest bar = 1)",
        )
        counts.set_title("Delta hedging leaves some risk")
        counts.axvline(0, color=GREY, lw=1)
        cloud.set(xlim=(55, 160), ylim=(low, high), xlabel="Final share price", ylabel="P&L")
        cloud.set_title(f"Each dot is one of {paths:,} paths")
        cloud.axhline(0, color=GREY, lw=1)

    def draw(
        counts: Axes, cloud: Axes, rebalances: int, actual: float, believed: float, drift: float, cost: float
    ) -> dict[str, str]:
        market = Market(spot=100, rate=_RATE, volatility=actual)
        book = simulate_hedge(call, market, rebalances, paths=paths, hedge_volatility=believed, drift=drift, cost=cost)
        heights, _ = np.histogram(book.profit, edges)
        counts.stairs(heights / heights.max(), edges, fill=True, color=BLUE)
        counts.axvline(book.profit.mean(), color=RED, ls="--", lw=2)
        cloud.plot(book.final_prices, book.profit, ".", color=BLUE, ms=5, mew=0, alpha=0.5)
        flag_off_scale(cloud, book.final_prices, book.profit, "{:.1f}")
        readout = {
            "Premium": f"{book.premium:.2f}",
            "Mean P&L": f"{book.profit.mean():z.2f}",
            "Standard deviation": f"{book.profit.std():.2f}",
            "Worst": f"{book.profit.min():z.2f}",
            "Paths that lose": f"{np.mean(book.profit < 0):.0%}",
        }
        if unseen := paths - heights.sum():
            readout["Paths off the scale"] = f"{unseen}"
        return readout

    return Lab(
        title="The hedging desk",
        alt="A histogram of a delta-hedged seller's profit and loss, centred on zero, and P&L against the final price.",
        controls={
            "rebalances": Slider("Rebalances n", 63, 1, 252),
            "actual": Slider("True σ", 0.2, 0.1, 0.3, 0.01, ".0%"),
            "believed": Slider("Seller's σ", 0.2, 0.15, 0.25, 0.01, ".0%"),
            "drift": Slider("Drift μ", 0.05, -0.3, 0.3, 0.05, ".0%"),
            "cost": Slider("Transaction cost", 0.0, 0.0, 0.005, 0.0005, ".2%"),
        },
        main_slider="actual",
        presets={
            "Weekly": {"rebalances": 13},
            "Bull market": {"drift": 0.3},
            "Wrong σ": {"actual": 0.3},
            "Wrong σ, n = 252": {"actual": 0.3, "rebalances": 252},
            "Costs": {"cost": 0.002},
            "Costs, n = 252": {"cost": 0.002, "rebalances": 252},
        },
        former_names={
            "Wrong σ, busy": "Wrong σ, n = 252",
            "Fees": "Costs",
            "Fees, busy": "Costs, n = 252",
            "Mean profit": "Mean P&L",
        },
        panels=2,
        frame=frame,
        draw=draw,
    )
