"""Figures for lesson 15, when interest rates move."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from . import BLUE, GREEN, GREY, ORANGE, RED, frame_tree, new_figure, picture
from ._rates_parts import draw_rate_branches

__all__ = ["called_nodes", "rates_and_tickets", "the_curve", "two_shapes"]


@picture("Left: discount factors, falling with maturity. Right: a rising yield curve, with forward rates above it.")
def the_curve(discounts: Sequence[float]) -> Figure:
    figure, (prices, rates) = new_figure(2)
    curve, years = np.array([1, *discounts]), np.arange(len(discounts) + 1)
    prices.bar_label(prices.bar(years[1:], curve[1:], color=BLUE, width=0.6), fmt="{:.4f}", padding=3, size=12)
    prices.set(ylim=(0, 1.1), xlabel="Maturity, in years", ylabel="Discount factor", title="Later money costs less")
    rates.stairs(100 * (curve[:-1] / curve[1:] - 1), years, baseline=None, color=RED, lw=2.4, label="forward rate")
    rates.plot(years[1:], 100 * (curve[1:] ** (-1 / years[1:]) - 1), "o--", color=BLUE, label="yield")
    rates.set(xlabel="Maturity, in years", ylabel="% a year", title="Yields average forward rates")
    rates.legend(loc="lower right")
    return figure


def _boxes(ax: Axes, labels: list[list[str]], colours: list[list[str]]) -> None:
    heights = [np.arange(len(level)) - date / 2 for date, level in enumerate(labels)]
    draw_rate_branches(ax, heights)
    for date, level in enumerate(zip(heights, labels, colours, strict=True)):
        for height, label, colour in zip(*level, strict=True):
            box = {"boxstyle": "round,pad=0.25", "fc": "white", "ec": colour, "lw": 2}
            ax.text(date, height, label.replace("-", "−"), ha="center", va="center", size=12, bbox=box)
    last = len(labels) - 1
    frame_tree(ax, last)
    ax.set(xlim=(-0.55, last + 0.55), ylim=(-last / 2 - 0.5, last / 2 + 0.5))
    ax.set(xlabel="Date, in years", ylabel="Higher rates →")


@picture("Two trees of the same shape. One holds the short rates, and the other the state price of each node.")
def rates_and_tickets(rates: Sequence[np.ndarray], state_prices: Sequence[np.ndarray]) -> Figure:
    figure, (left, right) = new_figure(2, height=4.0)
    prices = state_prices[: len(rates)]
    _boxes(left, [[f"{rate:.2%}" for rate in level] for level in rates], [[BLUE] * len(level) for level in rates])
    _boxes(right, [[f"{each:.4f}" for each in level] for level in prices], [[GREEN] * len(level) for level in prices])
    left.set_title("The calibrated short rates")
    right.set_title("State prices add up to $D_n$")
    return figure


@picture("Two trees of rates drawn to scale. Ho-Lee's has even gaps; Black-Derman-Toy's gaps widen as the rate rises.")
def two_shapes(ho_lee: Sequence[np.ndarray], bdt: Sequence[np.ndarray]) -> Figure:
    figure, axes = new_figure(2, height=4.2, sharey=True)
    titles = "Ho-Lee: equal gaps", "Black-Derman-Toy: equal ratios"
    for ax, rates, title, colour in zip(axes, (ho_lee, bdt), titles, (BLUE, ORANGE), strict=True):
        draw_rate_branches(ax, [100 * level for level in rates])
        for date, level in enumerate(rates):
            ax.plot(np.full(level.size, date), 100 * level, "o", color=colour, ms=8)
            for rate in 100 * level:
                ax.annotate(f"{rate:.2f}", (date, rate), (7, -4), textcoords="offset points", size=12)
        ax.set(xlim=(-0.2, len(rates) - 0.3), xticks=range(len(rates)), xlabel="Date, in years", title=title)
    axes[0].set_ylabel("Short rate, %")
    return figure


@picture("Two trees of bond prices. Where rates are low the straight bond is above 100, and the other is called.")
def called_nodes(plain: Sequence[np.ndarray], callable_: Sequence[np.ndarray], repay: float = 100) -> Figure:
    figure, (left, right) = new_figure(2, height=4.4)
    plain = plain[: len(callable_)]
    _boxes(left, [[f"{value:.2f}" for value in level] for level in plain], [[BLUE] * len(level) for level in plain])
    labels = [["called" if value == repay else f"{value:.2f}" for value in level] for level in callable_]
    _boxes(right, labels, [[RED if label == "called" else GREY for label in level] for level in labels])
    left.set_title("The straight bond")
    right.set_title(f"The callable bond, called at {repay:g}")
    return figure
