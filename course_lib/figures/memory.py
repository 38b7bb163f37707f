"""Figures for lesson 13, options with a memory."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from .. import Market
from . import BLUE, GREEN, GREY, INK, LIGHT, ORANGE, RED, new_figure, picture

__all__ = ["layers", "lookback_limit", "mirror", "narrowing", "states", "three_roads", "two_errors"]


def _lattice(ax: Axes, heights: np.ndarray) -> None:
    """The branches of a tree whose price levels, lowest first, are at these heights."""
    steps = len(heights) // 2
    for date in range(steps):
        for level in range(steps - date, steps + date + 1, 2):
            ax.plot([date + 1, date, date + 1], heights[level - 1 : level + 2], color=LIGHT, lw=1.2, zorder=1)


@picture("Three paths through one small tree to the same final price. Only the third dips under the barrier.")
def three_roads(spot: float, up: float, barrier: float) -> Figure:
    figure, axes = new_figure(3, sharey=True)
    heights = spot * up ** np.arange(-3.0, 4)
    for ax, moves in zip(axes, ([1, 1, -1], [1, -1, 1], [-1, 1, 1]), strict=True):
        path = spot * up ** np.cumsum([0.0, *moves])
        _lattice(ax, heights)
        ax.axhline(barrier, color=RED, ls="--", lw=1.5)
        ax.plot(path, "o-", color=BLUE)
        ax.set(xlabel="Date", xticks=range(4), yscale="log")
        ax.set_title(f"low {path.min():.0f}, high {path.max():.0f},\naverage {path[1:].mean():.0f}")
        ax.set_yticks(heights, [f"{height:.4g}" for height in heights])
        ax.minorticks_off()
        ax.grid(False)
    axes[0].set_ylabel("Share price")
    axes[0].text(0, barrier * 0.95, "barrier", color=RED, va="top")
    figure.suptitle("Three paths to the same final price")
    return figure


@picture("A path that touches the barrier, and its reflection up to that date, which starts twice as far down.")
def mirror() -> Figure:
    figure, ax = new_figure()
    path, barrier = np.cumsum([0, 1, -1, -1, 1, -1, -1, 1, -1, 1, 1, 1, -1, 1, 1]), -2
    touch = int(np.argmax(path == barrier))
    ax.axhline(barrier, color=RED, ls="--", lw=1.5)
    ax.plot(path, "o-", color=BLUE, label="a path that touches")
    ax.plot(2 * barrier - path[: touch + 1], "s:", color=ORANGE, label="its reflection, until they meet")
    ax.plot(touch, barrier, "o", color=INK, ms=11)
    ax.set_yticks([-4, -2, 0, 2], ["H²/S:  −4", "H:  −2", "S:  0", "2"])
    ax.set(xlabel="Date", ylabel="Price level", title="Each path that touches has a reflection that starts at H²/S")
    ax.legend(loc="lower right")
    return figure


@picture("The first nodes of two trees. In one a price level lies just under the barrier; in the other, just over.")
def layers(market: Market, expiry: float, barrier: float, counts: Sequence[int]) -> Figure:
    figure, axes = new_figure(len(counts), sharey=True, squeeze=False)
    for ax, steps in zip(axes[0], counts, strict=True):
        heights = market.spot * np.exp(market.volatility * np.sqrt(expiry / steps) * np.arange(-4, 5))
        dates, prices = np.array([(i, heights[4 + k]) for i in range(5) for k in range(-i, i + 1, 2)]).T
        dead = prices <= barrier
        _lattice(ax, heights)
        ax.axhline(barrier, color=RED, ls="--", lw=1.5, label="barrier")
        ax.plot(dates[~dead], prices[~dead], "o", color=BLUE, ms=9, label="alive")
        ax.plot(dates[dead], prices[dead], "X", color=INK, ms=10, label="knocked out")
        for date in (1, 2):
            ax.annotate(f"{heights[4 - date]:.2f}", (date, heights[4 - date]), (-44, -17), textcoords="offset points")
        ax.set(xlabel="Date", xticks=range(5), title=f"{steps} steps: effective barrier {prices[dead].max():.2f}")
        ax.grid(False)
    axes[0, 0].set_ylabel("Share price")
    axes[0, 0].legend(loc="upper left")
    return figure


@picture(
    "Errors against the steps, on logarithmic axes. The plain tree's is a saw-tooth far above the stretched one's."
)
def two_errors(counts: ArrayLike, errors: Mapping[str, ArrayLike]) -> Figure:
    figure, ax = new_figure()
    for (label, error), marker in zip(errors.items(), "os^Dv", strict=False):
        ax.loglog(counts, np.abs(error), marker=marker, ms=4, lw=1, label=label)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter(lambda x, _: f"{x:g}" if f"{x:g}"[0] in "25" else "")
    ax.yaxis.set_major_formatter("{x:g}")
    ax.set(xlabel="Steps", ylabel="Size of the error", title="A price level on the barrier beats extra steps")
    ax.legend(loc="lower left")
    return figure


@picture("A lookback's price against one over the root of the steps. The points lie near a line, which meets the axis.")
def lookback_limit(counts: Sequence[int], prices: Sequence[float]) -> Figure:
    figure, ax = new_figure()
    x = 1 / np.sqrt(counts)
    line, ends = np.polyfit(x[-2:], prices[-2:], 1), np.array([0, x.max()])
    ax.plot(ends, np.polyval(line, ends), color=GREY, ls="--", lw=1.5, label="the line through the two longest trees")
    ax.plot(x, prices, "o", color=BLUE, ms=9, label="a tree, and its steps")
    for steps, place, value in zip(counts, x, prices, strict=True):
        ax.annotate(f"{steps:,}", (place, value), (7, 5), textcoords="offset points")
    ax.plot(0, line[1], "D", color=GREEN, ms=10, clip_on=False, label=f"its limit, {line[1]:.2f}")
    ax.set(xlim=(0, 1.15 * x.max()), xlabel="1/√n", ylabel="Lookback put", title="Four times the steps halves the gap")
    ax.margins(y=0.12)
    ax.legend(loc="lower left")
    return figure


@picture(
    "Counts of final states against the steps. They grow slowly with a maximum, and exponentially with an average."
)
def states(up: float, most: int = 14) -> Figure:
    figure, ax = new_figure()
    counts, found = range(1, most + 1), []
    for steps in counts:
        paths = np.cumsum(list(product((1, -1), repeat=steps)), axis=1)
        memories = ((up ** paths.astype(float)).mean(axis=1).round(11), paths.max(axis=1).clip(0), 0 * paths[:, 0])
        found.append([len(set(zip(paths[:, -1], memory, strict=True))) for memory in memories])
    ax.semilogy(counts, [2**steps for steps in counts], color=INK, ls="--", lw=1.5, label="paths")
    labels = ("price and running average", "price and running maximum", "price alone")
    for column, label, look in zip(np.transpose(found), labels, ("o-", "s-", "^-"), strict=True):
        ax.semilogy(counts, column, look, label=label)
    ax.yaxis.set_major_formatter("{x:,.0f}")
    ax.set(xlabel="Steps", ylabel="Different states at expiry", title="A running average needs far more states")
    ax.legend()
    return figure


@picture(
    "A simulated price against the count of paths, in a band of two standard errors that narrows round the tree's."
)
def narrowing(samples: np.ndarray, tree_price: float) -> Figure:
    figure, ax = new_figure()
    counts = np.geomspace(min(100, len(samples)), len(samples), 120).round().astype(int)
    means = np.array([samples[:count].mean() for count in counts])
    margins = np.array([2 * samples[:count].std(ddof=1) / np.sqrt(count) for count in counts])
    ax.fill_between(counts, means - margins, means + margins, color=BLUE, alpha=0.2, lw=0, label="± 2 standard errors")
    ax.semilogx(counts, means, color=BLUE, label="the mean so far")
    ax.axhline(tree_price, color=INK, ls="--", lw=1.5, label="the lattice")
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.set(xlabel="Paths", ylabel="Asian call", title="One more digit costs a hundred times the paths")
    ax.legend()
    return figure
