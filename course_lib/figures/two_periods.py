"""Figures for lesson 6, the two-period model."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from .. import Market, Option, Period, black_scholes, black_scholes_periods, price_periods
from ..pricing.lattices.periods import average_market
from . import BLUE, GREEN, GREY, INK, ORANGE, RED, model_style, new_figure, picture
from ._two_periods_parts import draw_branches, period_steps

__all__ = ["four_futures", "haahtela_tree", "right_triangle", "routes_meet"]


@picture("A tree with one step in each of two periods. A rise then a fall ends apart from a fall then a rise.")
def four_futures(option: Option, spot: float, periods: Sequence[Period]) -> Figure:
    figure, ax = new_figure(height=4.0)
    first, second = period_steps(periods, 1, "crr")
    change, box = periods[0].length, {"boxstyle": "round,pad=0.25", "fc": "white", "ec": GREY}
    nodes = [(0.0, spot)]
    for early, factor, line in zip(("fall", "rise"), first.factors, ("--", "-"), strict=True):
        ax.plot([0, change], [spot, spot * factor], line, color=BLUE)
        nodes.append((change, float(spot * factor)))
        for late, further in zip(("fall", "rise"), second.factors, strict=True):
            end = spot * factor * further
            ax.plot([change, option.expiry], [spot * factor, end], line, color=RED)
            nodes.append((option.expiry, float(end)))
            note = f"{early}, {late}: pays {option.payoff(end):.2f}"
            ax.annotate(note, (option.expiry, end), (34, 0), textcoords="offset points", va="center")
    for time, stock in nodes:
        ax.text(time, stock, f"{stock:.2f}", ha="center", va="center", bbox=box)
    ax.set(xlim=(-0.1 * option.expiry, 1.5 * option.expiry), xticks=[0, change, option.expiry])
    ax.set(xlabel="Years", ylabel="Share price", title="A rise and a fall no longer cancel")
    ax.margins(y=0.1)
    ax.grid(False)
    return figure


@picture(
    "The tree's price against its steps converges to the closed form, well above the price at the average volatility."
)
def routes_meet(option: Option, spot: float, periods: Sequence[Period]) -> Figure:
    figure, ax = new_figure()
    steps = np.unique(np.geomspace(1, 300, 45).round().astype(int))
    volatility = sum(period.volatility * period.length for period in periods) / option.expiry
    naive = Market(spot=spot, rate=average_market(option, spot, periods).rate, volatility=volatility)
    ax.plot(steps, price_periods(option, spot, periods, steps), **model_style("crr", label="the nested sum", lw=1.5))
    limit = black_scholes_periods(option, spot, periods)
    ax.axhline(limit, **model_style("black_scholes", label="the integral and the closed form"))
    ax.axhline(black_scholes(option, naive), color=ORANGE, ls=":", label=f"the average volatility, {volatility:.0%}")
    ax.set(xscale="log", xlabel="Steps in each period, n", ylabel=f"Price of the {option.kind}")
    ax.set_xticks([1, 3, 10, 30, 100, 300], ["1", "3", "10", "30", "100", "300"])
    ax.minorticks_off()
    ax.set_title("The sum's limit is the closed form, above the average volatility's price")
    ax.legend(loc="upper right")
    return figure


@picture(
    "Two right triangles whose legs add up to the same length. The one with unequal legs has the longer hypotenuse."
)
def right_triangle(periods: Sequence[Period]) -> Figure:
    figure, axes = new_figure(2, height=3.5)
    first, second = periods
    average = (first.volatility * first.length + second.volatility * second.length) / (first.length + second.length)
    cases = (("As they are", first.volatility, second.volatility), ("Both at the average", average, average))
    tallest = max(first.volatility, average) * first.length**0.5
    widest = max(second.volatility, average) * second.length**0.5
    for ax, (name, early, late) in zip(axes, cases, strict=True):
        height, width = early * first.length**0.5, late * second.length**0.5
        ax.plot([0, 0], [0, height], color=BLUE, lw=5)
        ax.plot([0, width], [0, 0], color=RED, lw=5)
        ax.plot([0, width], [height, 0], color=GREEN, lw=3, ls="--")
        offset = {"textcoords": "offset points"}
        ax.annotate(f"first\n{height:.3f}", (0, height / 2), (-8, 0), ha="right", va="center", **offset)
        ax.annotate(f"second {width:.3f}", (width / 2, 0), (0, -8), ha="center", va="top", **offset)
        ax.annotate(f"together {np.hypot(height, width):.3f}", (width / 2, height / 2), (6, 6), weight="bold", **offset)
        ax.text(0.5, 0, name, ha="center", size=14, style="italic", transform=ax.transAxes)
        ax.set(aspect="equal", xlim=(-0.25 * widest, 1.2 * widest), ylim=(-0.3 * tallest, 1.08 * tallest))
        ax.set_axis_off()
    figure.suptitle("Standard deviations of log return add like the sides of a right triangle")
    return figure


@picture(
    "A trinomial tree with one spacing in both periods. Thick middle branches mark the calm period; "
    "in the stormy one the three branches are about equally thick."
)
def haahtela_tree(periods: Sequence[Period], steps: int) -> Figure:
    figure, ax = new_figure(height=4.2)
    ends = draw_branches(ax, periods, steps, "haahtela", weighted=True)
    dates = np.cumsum([0, *(period.length for period in periods)])
    ax.plot(np.full(len(ends), dates[-1]), ends, "o", color=INK)
    for start, period, step in zip(dates, periods, period_steps(periods, steps, "haahtela"), strict=False):
        note = "down {:.2f}, middle {:.2f}, up {:.2f}".format(*map(float, step.probabilities))
        ax.text(start + period.length / 2, 0.97, note, ha="center", va="top", transform=ax.get_xaxis_transform())
    for date in dates[1:-1]:
        ax.axvline(date, color=GREY, ls=":", lw=1.5)
    ax.set(ylim=(1.1 * ends[0], 1.35 * ends[-1]), xticks=dates, xlabel="Years", ylabel="Log return")
    ax.set_title("One grid for both periods: only the probabilities change")
    ax.grid(False)
    return figure
