"""Figures for lesson 8, early exercise and dividends."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from .. import Market, Option, Period, error_curve, exercise_boundary, exercise_boundary_periods, price
from . import BLUE, GREY, INK, ORANGE, RED, model_style, new_figure, picture
from ._early_exercise_parts import staircase

__all__ = ["american_errors", "broken_tree", "periods_swapped", "value_and_payoff"]


@picture(
    "A put's value against the share price. The European curve dips under the payoff; the American one merges into it."
)
def value_and_payoff(option: Option, market: Market) -> Figure:
    figure, ax = new_figure()
    spots = np.linspace(0.6, 1.3, 71) * option.strike
    american, european = (replace(option, exercise=style) for style in ("american", "european"))
    high, low = (price(style, replace(market, spot=spots), "leisen_reimer", 101) for style in (american, european))
    ax.fill_between(spots, low, high, color=ORANGE, alpha=0.3, lw=0, label="early exercise premium")
    ax.plot(spots, high, color=RED, label="American")
    ax.plot(spots, low, color=BLUE, ls="--", label="European")
    ax.plot(spots, option.payoff(spots), color=INK, ls=":", lw=2, label="exercise value")
    boundary = staircase(exercise_boundary(american, market, steps=1000), option)
    if boundary.times.size and boundary.times[0] == 0:
        edge = boundary.prices[0]
        ax.plot(edge, option.payoff(edge), "o", color=INK, ms=10)
        ax.annotate(f"they meet at about {edge:.0f}", (edge, option.payoff(edge)), (10, 8), textcoords="offset points")
    ax.set(xlabel="Share price today", ylabel=f"Value of the {option.kind}")
    ax.set_title("An American option is never worth less than its exercise value")
    ax.legend()
    return figure


@picture("Two four-step trees. Without a dividend the tree recombines; after a cash dividend at step 2 it does not.")
def broken_tree(spot: float, up: float, cash: float) -> Figure:
    figure, axes = new_figure(2, sharey=True, height=4.2)
    for ax, drop, name in zip(axes, (0.0, cash), ("No dividend", f"A dividend of {cash:g}"), strict=True):
        prices = np.array([float(spot)])
        for date in range(4):
            if date == 2 and drop:
                after = np.maximum(prices - drop, 0.0)
                ax.vlines(np.full(prices.size, date), after, prices, color=RED, lw=4, label="the drop", zorder=3)
                ax.legend(loc="upper left")
                prices = after
            branches = [((date, now), (date + 1, now * factor)) for now in prices for factor in (1 / up, up)]
            ax.add_collection(LineCollection(branches, colors=GREY, linewidths=1.3))
            prices = np.unique(np.round([end[1] for _, end in branches], 8))
            ax.plot(np.full(prices.size, date + 1), prices, "o", color=BLUE, ms=4)
        ax.set(xticks=range(5), xlabel=f"Step\n{name}: {prices.size} final prices")
    axes[0].set_ylabel("Share price")
    figure.suptitle("After a cash dividend, each node starts a tree of its own")
    return figure


@picture(
    "Error against steps on log-log axes. Leisen-Reimer's American error is under CRR's, but falls more slowly than "
    "its European error."
)
def american_errors(option: Option, market: Market, steps: Sequence[int], reference: float) -> Figure:
    figure, ax = new_figure()
    counts = np.asarray(steps)
    for model in ("crr", "leisen_reimer"):
        style = model_style(model)
        errors = error_curve(option, market, model, counts, reference=reference)
        ax.loglog(counts, abs(errors), **style | {"label": f"{style['label']}, American"})
    errors = error_curve(replace(option, exercise="european"), market, "leisen_reimer", counts)
    ax.loglog(counts, abs(errors), **model_style("leisen_reimer", label="Leisen-Reimer, European", mfc="white", lw=1))
    ax.set(xlabel="Steps, n", ylabel="Size of the error", title="Early exercise slows Leisen-Reimer's convergence")
    ax.legend(loc="lower left")
    return figure


@picture("Two exercise boundaries through time, one for each order of the periods. They differ most in the middle.")
def periods_swapped(option: Option, spot: float, periods: Sequence[Period]) -> Figure:
    figure, ax = new_figure()
    for order, colour, line in ((list(periods), BLUE, "-"), (list(periods)[::-1], RED, "--")):
        boundary = staircase(exercise_boundary_periods(option, spot, order, steps=600), option)
        label = ", then ".join(f"r = {period.rate:.0%} and σ = {period.volatility:.0%}" for period in order)
        ax.plot(*boundary, color=colour, ls=line, label=label)
    ax.set(xlim=(0, option.expiry), xlabel="Years from today", ylabel="Exercise boundary")
    ax.set_title("The same periods in the other order call for different decisions")
    ax.legend(loc="upper left")
    return figure
