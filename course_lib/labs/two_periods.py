"""Labs for lesson 6, the two-period model. All three start from the lesson's puzzle."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .. import Option, Period, black_scholes, black_scholes_periods, price_periods, two_period_bounds
from ..figures import BLUE, GREEN, GREY, INK, LIGHT, ORANGE, RED, model_style
from ..figures._two_periods_parts import draw_branches
from ..pricing.lattices.periods import average_market
from . import Lab, Menu, Slider, Tick
from ._off_scale import flag_off_scale

__all__ = ["squeeze", "swap_the_periods", "two_period_tree"]

_SPOT, _CALL = 100.0, Option(kind="call", strike=105, expiry=2)
_CALM, _STORMY = Period(length=1, rate=0.02, volatility=0.15), Period(length=1, rate=0.05, volatility=0.35)
_VOLATILITIES = {
    "first": Slider("First σ₁", _CALM.volatility, 0.06, 0.4, 0.01),
    "second": Slider("Second σ₂", _STORMY.volatility, 0.06, 0.4, 0.01),
}


def two_period_tree() -> Lab:
    def frame(ax: Axes) -> None:
        ax.set(xlim=(-0.02, 2.04), ylim=(-2.05, 2.2), xticks=[0, 1, 2], xlabel="Years", ylabel="Log return")
        ax.axvline(1, color=GREY, ls=":", lw=1.5)
        ax.grid(False)

    def draw(ax: Axes, first: float, second: float, steps: int, model: str) -> dict[str, str]:
        periods = [replace(_CALM, volatility=first), replace(_STORMY, volatility=second)]
        ends = draw_branches(ax, periods, steps, model)
        ax.plot(np.full(len(ends), 2), ends, "o", color=INK, ms=4)
        joined = len(ends) == (4 if model == "haahtela" else 2) * steps + 1
        ax.set_title("One spacing: the tree recombines" if joined else "Two spacings: each node starts its own tree")
        return {
            "Prices at expiry": f"{len(ends)}",
            "The call on this tree": f"{price_periods(_CALL, _SPOT, periods, steps, model):.2f}",
        }

    return Lab(
        title="The two-period tree",
        alt="A narrow tree for the first year. From each of its last nodes grows a wider one, and these do not join.",
        controls={
            **_VOLATILITIES,
            "steps": Slider("Steps n", 3, 1, 4),
            "model": Menu("Tree", "crr", {"CRR": "crr", "Haahtela": "haahtela"}),
        },
        presets={
            "Equal volatilities": {"first": 0.25, "second": 0.25},
            "Nearly equal": {"first": 0.24, "second": 0.26},
            "Double": {"second": 0.3},
            "Three branches": {"model": "haahtela"},
        },
        frame=frame,
        draw=draw,
    )


def squeeze() -> Lab:
    periods, prices, counts = [_CALM, _STORMY], np.linspace(40, 220, 181), [2**k for k in range(1, 9)]
    under: dict[str, Any] = {"color": BLUE, "lw": 2}
    over: dict[str, Any] = {"color": RED, "lw": 2, "ls": "--"}

    def frame(functions: Axes, bounds: Axes) -> None:
        functions.set(xlim=(40, 220), ylim=(0, 150), xlabel="Share price after a year", ylabel="The call's value then")
        functions.set_title("Step functions bound the value")
        score = (np.log(prices / _SPOT) - _CALM.market(_SPOT).log_drift) / _CALM.volatility
        functions.fill_between(prices, 6000 * np.exp(-(score**2) / 2) / prices, color=LIGHT, alpha=0.6, lw=0)
        functions.text(101, 63, "density\nunder q", ha="center", color=GREY)
        values = black_scholes(replace(_CALL, expiry=_STORMY.length), _STORMY.market(prices))
        functions.plot(prices, values, **model_style("black_scholes", linestyle="-", lw=1.5))
        bounds.set(xscale="log", xlim=(1.8, 290), ylim=(0, 66), xlabel="Intervals", ylabel="Price today")
        bounds.set_xticks(counts[1::2], [str(count) for count in counts[1::2]])
        bounds.minorticks_off()
        bounds.set_title("Their prices bound the limit")
        bounds.plot([], [], "v", label="upper", **over)
        bounds.axhline(
            float(black_scholes_periods(_CALL, _SPOT, periods)), **model_style("black_scholes", label="limit", lw=1.5)
        )
        bounds.plot([], [], "^-", label="lower", **under)
        bounds.legend(loc="upper right")

    def draw(functions: Axes, bounds: Axes, pieces: int, reach: float) -> dict[str, str]:
        found = two_period_bounds(_CALL, _SPOT, periods, pieces, reach=reach)
        corners = [prices[0], *np.repeat(found.edges, 2), prices[-1]]
        functions.plot(corners, [0, 0, *np.repeat(found.below, 2), 0, 0], **under)
        # Outside the pieces, the upper function is the share price itself.
        functions.plot(corners, [*corners[:2], *np.repeat(found.above, 2), *corners[-2:]], **over)
        flag_off_scale(functions, prices[-1], prices[-1])
        curves = np.array([two_period_bounds(_CALL, _SPOT, periods, count, reach=reach)[:2] for count in counts])
        bounds.plot(counts, curves[:, 0], **under)
        bounds.plot(counts, curves[:, 1], **over)
        bounds.plot(pieces, found.lower, "^", color=BLUE, ms=11)
        bounds.plot(pieces, found.upper, "v", color=RED, ms=11)
        return {
            "Lower bound": f"{found.lower:.2f}",
            "Upper bound": f"{found.upper:.2f}",
            "Gap": f"{found.upper - found.lower:.2f}",
        }

    return Lab(
        title="The squeeze",
        alt="Left: step functions below and above the call's value after a year. Right: their prices near the limit.",
        controls={"pieces": Slider("Intervals", 8, 2, 256), "reach": Slider("Reach", 4.0, 1.5, 5.0, 0.1, ".1f")},
        presets={
            "Twice as many": {"pieces": 16},
            "Very fine": {"pieces": 256},
            "Fine but narrow": {"pieces": 256, "reach": 1.5},
        },
        former_names={"Lower": "Lower bound", "Upper": "Upper bound"},
        panels=2,
        frame=frame,
        draw=draw,
    )


def _until(periods: Sequence[Period], date: float) -> list[Period]:
    """The part of two periods that comes before `date`."""
    first, second = periods
    if date <= first.length:
        return [replace(first, length=date)]
    return [first, replace(second, length=date - first.length)]


def swap_the_periods() -> Lab:
    shown = {"color": BLUE, "label": "this order"}
    other = {"color": GREEN, "ls": "--", "lw": 1.8, "label": "the other order"}
    averaged = {"color": ORANGE, "ls": ":", "label": "average σ"}

    def frame(variances: Axes, calls: Axes) -> None:
        variances.set(xlim=(0, 2.06), ylim=(0, 0.33), xlabel="Years", ylabel="Total variance so far")
        variances.set_title("Two routes to one total")
        calls.set(xlim=(0, 2.06), ylim=(0, 26), xlabel="The call's expiry in years", ylabel="Price today")
        calls.set_title("At two years, the orders agree")
        for style in (shown, other, averaged):
            variances.plot([], [], **style)
        variances.legend(loc="upper left")

    def draw(variances: Axes, calls: Axes, first: float, second: float, length: float, swap: bool) -> dict[str, str]:
        periods = [
            replace(_CALM, volatility=first, length=length),
            replace(_STORMY, volatility=second, length=2 - length),
        ][:: -1 if swap else 1]
        market, mean = average_market(_CALL, _SPOT, periods), (first * length + second * (2 - length)) / 2
        flat = [Period(length=1, rate=market.rate, volatility=mean)] * 2
        ends = []
        for order, style in ((flat, averaged), (periods[::-1], other), (periods, shown)):
            totals = np.cumsum([0, *(period.volatility**2 * period.length for period in order)])
            variances.plot([0, order[0].length, 2], totals, **style)
            dates = np.linspace(0, 2, 21)[1:]
            values = [black_scholes_periods(replace(_CALL, expiry=date), _SPOT, _until(order, date)) for date in dates]
            calls.plot([0, *dates], np.array([0, *values]), **style)
            ends.append(values[-1])
        variances.plot(2, totals[-1], "o", color=BLUE, ms=9)
        calls.plot(2, ends[-1], "o", color=BLUE, ms=9)
        return {
            "Two-year call, this order": f"{ends[2]:.2f}",
            "the other order": f"{ends[1]:.2f}",
            "at the average σ": f"{ends[0]:.2f}",
            "Root-mean-square σ": f"{market.volatility:.1%}",
            "Average σ": f"{mean:.1%}",
        }

    return Lab(
        title="Swapping the periods",
        alt="Variance and call price against time, for both orders of the periods. The routes part, then meet.",
        controls={
            **_VOLATILITIES,
            "length": Slider("Length L₁", 1.0, 0.1, 1.9, 0.1, ".1f"),
            "swap": Tick("Swap the order"),
        },
        presets={
            "Storm first": {"swap": True},
            "Equal volatilities": {"first": 0.25, "second": 0.25},
            "A short storm": {"first": 0.06, "second": 0.4, "length": 1.7},
        },
        former_names={"Right σ": "Root-mean-square σ"},
        panels=2,
        frame=frame,
        draw=draw,
    )
