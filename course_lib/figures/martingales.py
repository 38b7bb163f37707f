"""Figures for lesson 11, martingales and the fundamental theorem."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby

import numpy as np
from matplotlib.figure import Figure

from .. import FiniteMarket
from . import BLUE, GREEN, GREY, INK, ORANGE, RED, new_figure, picture

__all__ = ["nearest_points", "three_measures", "two_hedges", "what_is_known", "wins_and_losses"]


@picture(
    "A bar for each path, as wide as its probability. Seven low bars above zero have the same area as one deep bar "
    "below."
)
def wins_and_losses(outcomes: Sequence[float], chances: Sequence[float]) -> Figure:
    figure, ax = new_figure()
    heights, widths = np.asarray(outcomes), np.asarray(chances)
    colours = [BLUE if height >= 0 else RED for height in heights]
    ax.bar(widths.cumsum() - widths, heights, widths, align="edge", color=colours, edgecolor="white")
    areas = heights * widths
    ax.text(0.45, 1.4 * heights.max(), f"area above: {areas[areas > 0].sum():.2f}", ha="center")
    ax.text(0.98 - widths[-1], heights.min() / 2, f"area below: {-areas[areas < 0].sum():.2f}", ha="right")
    ax.axhline(0, color=INK, lw=1)
    ax.set(xlim=(0, 1), xlabel="The paths, each as wide as its probability", ylabel="Final wealth")
    ax.set_title("Seven small wins balance one large loss")
    ax.margins(y=0.15)
    return figure


@picture("The eight paths in a row for each date. One atom at date 0 splits into two, then four, then eight.")
def what_is_known(paths: Sequence[str]) -> Figure:
    figure, ax = new_figure(height=3.3)
    dates = range(len(paths[0]) + 1)
    for date in dates:
        for _, atom in groupby(range(len(paths)), key=[path[:date] for path in paths].__getitem__):
            places = list(atom)
            ax.barh(date, len(places) - 0.12, 0.7, left=places[0] - 0.44, color="white", edgecolor=BLUE, lw=2)
        for place, path in enumerate(paths):
            seen, unseen = path[:date].ljust(len(path)), path[date:].lower().rjust(len(path))
            for text, colour, weight in ((seen, INK, "bold"), (unseen, GREY, "normal")):
                ax.text(place, date, text, ha="center", va="center", family="monospace", color=colour, weight=weight)
    ax.set(xlim=(-0.6, len(paths) - 0.4), xticks=[], yticks=dates, ylabel="Date")
    ax.set(
        xlabel="The paths, with the moves seen so far in capitals",
        title="A filtration: each move splits every atom in two",
    )
    ax.invert_yaxis()
    ax.grid(False)
    return figure


@picture("A line of portfolios' gains through the origin misses the simplex, a segment. An arrow joins the two.")
def nearest_points(growth: float) -> Figure:
    figure, ax = new_figure(height=4.2)
    trade, corner = np.array([-1, growth]), np.eye(2)[int(growth > 1)]
    foot = trade * (trade @ corner) / (trade @ trade)
    ax.fill_between([0, 2.6], 0, 1.5, color=RED, alpha=0.08, lw=0)
    ax.text(1.6, 1.1, "arbitrages would be here", ha="center", color=RED)
    ax.plot(*np.outer(trade, [-2, 2]), color=BLUE, label="G, portfolios' gains")
    ax.plot([0, 1], [1, 0], color=RED, lw=4, label="C, the simplex")
    ax.plot(*np.transpose([foot, corner]), "o", color=INK, ms=8, label="the nearest pair")
    ax.annotate("", tuple(corner), tuple(foot), arrowprops={"arrowstyle": "-|>", "lw": 2.5, "color": GREEN})
    for name, (x, y), shift in (("g", foot, (-16, -12)), ("c", corner, (8, 6)), ("w", (foot + corner) / 2, (-14, 8))):
        ax.annotate(name, (x, y), shift, textcoords="offset points", size=15, style="italic")
    ax.set(xlim=(-2.4, 2.6), ylim=(-0.6, 1.5), aspect="equal", xlabel="Gain today", ylabel="Gain in the one state")
    ax.set_title("The shortest vector from G to C is perpendicular to G")
    ax.legend(loc="lower left")
    return figure


@picture("A call's payoff at three share prices, with one straight line on or above all three and one on or below.")
def two_hedges(market: FiniteMarket, payoff: Callable[[np.ndarray], np.ndarray]) -> Figure:
    """The market's assets are the bank and then the share."""
    figure, ax = new_figure()
    bank, ends = market.payoffs
    lower, upper, below, above = market.price_bounds(payoff(ends))
    grid = np.linspace(0.9 * ends.min(), 1.08 * ends.max(), 300)
    ax.plot(grid, payoff(grid), color=RED, label="the option's payoff")
    for name, cost, portfolio, colour, line in (("super", upper, above, BLUE, "--"), ("sub", lower, below, GREEN, ":")):
        assert portfolio is not None
        worth = portfolio[0] * bank[0] + portfolio[1] * grid
        ax.plot(grid, worth, color=colour, ls=line, label=f"{name}-hedge, costs {cost:.2f}")
    ax.plot(ends, payoff(ends), "o", color=INK, ms=10, label="the states")
    ax.set(xlabel="Share price in a year", ylabel="Value in a year", title="Each bound is the cost of a portfolio")
    ax.legend(loc="upper left")
    return figure


@picture("Bars for the probability of each of the eight paths under three measures. None of them is zero.")
def three_measures(paths: Sequence[str], coins: Mapping[str, float]) -> Figure:
    figure, ax = new_figure()
    places, rises = np.arange(len(paths)), np.array([path.count("U") for path in paths])
    looks = zip(coins.items(), (-0.27, 0, 0.27), (ORANGE, BLUE, GREEN), ("//", "", ".."), strict=True)
    for (name, coin), shift, colour, hatch in looks:
        probabilities = coin**rises * (1 - coin) ** (len(paths[0]) - rises)
        label = f"{name} = {coin:.3g}"
        ax.bar(places + shift, probabilities, 0.27, color=colour, hatch=hatch, ec="white", label=label)
    ax.set(xticks=places, xticklabels=paths, xlabel="Path", ylabel="Probability")
    ax.set_title("Equivalent measures agree only on which paths are possible")
    ax.legend()
    return figure
