"""Figures for lesson 12, when to stop. A node is named by its moves so far, such as "DU"; today is ""."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from .. import Period
from . import BLUE, GREEN, GREY, INK, ORANGE, RED, new_figure, picture

__all__ = ["along_paths", "every_rule", "perpetual_levels", "spread_and_volatility", "two_plans"]

Process = Callable[[str], float]


@picture(
    "Eight paths as rows and four dates as columns, boxed into atoms. One plan shades whole atoms; the plan "
    "that needs hindsight shades parts of them."
)
def two_plans(reward: Process, plans: Mapping[str, Mapping[str, int]]) -> Figure:
    """Each plan gives the date on which it stops, for each path from the top row down."""
    figure, axes = new_figure(len(plans), height=4.2, squeeze=False)
    for ax, (name, plan) in zip(axes[0], plans.items(), strict=True):
        paths = list(plan)
        dates = range(len(paths[0]) + 1)
        ax.barh(range(len(paths)), 0.9, height=1, left=np.array(list(plan.values())) - 0.45, color="#F6C4A0")
        for date in dates:
            size = len(paths) >> date
            for top in range(0, len(paths), size):
                ax.add_patch(Rectangle((date - 0.45, top - 0.5), 0.9, size, fill=False, ec=INK, lw=1.3))
                ax.text(date, top + (size - 1) / 2, f"{reward(paths[top][:date]):.2f}", ha="center", va="center")
        ax.set(xlim=(-0.5, dates[-1] + 0.5), ylim=(len(paths) - 0.4, -0.6), xticks=dates, xlabel=f"Year\n{name}")
        ax.set_yticks(range(len(paths)), paths, family="monospace")
        ax.spines[:].set_visible(False)
        ax.tick_params(length=0)
        ax.grid(False)
    figure.suptitle("Discounted payoffs, shaded where you stop: hindsight splits atoms")
    return figure


@picture("A bar for the value of each stopping time, in rising order. The tallest reach the American price exactly.")
def every_rule(worths: Sequence[float], american: float, hindsight: float) -> Figure:
    figure, ax = new_figure()
    ordered = np.sort(worths)
    ax.bar(np.arange(ordered.size) + 1, ordered, color=np.where(np.isclose(ordered, ordered[-1]), RED, BLUE))
    for level, name, line in ((american, "backward induction", "--"), (hindsight, "hindsight", ":")):
        ax.axhline(level, color=INK, ls=line, lw=1.6, label=name)
        ax.annotate(f"{name}, {level:.2f}", (0.6, level), (0, 5), textcoords="offset points")
    ax.set(xlim=(0.3, ordered.size + 0.7), ylim=(0, 1.15 * hindsight), ylabel="Value today")
    ax.set_xlabel(f"The {ordered.size} stopping times, from worst to best")
    ax.set_title("The best stopping time is worth the American price")
    return figure


@picture(
    "The discounted payoff, value and seller's wealth along two paths. The wealth exceeds the value only after "
    "the optimal stopping time."
)
def along_paths(paths: Sequence[str], reward: Process, envelope: Process, wealth: Process) -> Figure:
    figure, axes = new_figure(len(paths), sharey=True, squeeze=False)
    for ax, path in zip(axes[0], paths, strict=True):
        dates = range(len(path) + 1)
        paid, worth, held = ([process(path[:date]) for date in dates] for process in (reward, envelope, wealth))
        ax.fill_between(dates, worth, held, color=ORANGE, alpha=0.3, lw=0, label="compensator, A")
        ax.plot(dates, held, "^--", color=GREEN, ms=11, label="seller's wealth, M")
        ax.plot(dates, worth, "o-", color=BLUE, ms=7, label="the put's value, V*")
        ax.plot(dates, paid, "s:", color=INK, ms=12, mfc="none", lw=1.6, label="its payoff, G*")
        ax.set(xticks=dates, xlabel=f"Year, on the path {path}")
    axes[0, 0].set_ylabel("Discounted value")
    axes[0, 0].legend(loc="upper left")
    figure.suptitle("The seller gains only if the holder continues where exercise is better")
    return figure


@picture(
    "The value of a perpetual put exercised at each of three levels. The optimal curve is the highest, and meets the "
    "payoff without a corner."
)
def perpetual_levels(strike: float, gamma: float) -> Figure:
    figure, ax = new_figure()
    best, spots = strike * gamma / (1 + gamma), np.linspace(0.4, 1.3, 451) * strike
    ax.plot(spots, np.maximum(strike - spots, 0), color=INK, ls=":", lw=2, label="exercise now")
    levels = (
        ("too low", 0.8 * best, BLUE, "--"),
        ("optimal", best, RED, "-"),
        ("too high", 0.25 * best + 0.75 * strike, GREEN, "-."),
    )
    for name, level, colour, line in levels:
        above = np.linspace(level, spots[-1], 200)
        worth = (strike - level) * (above / level) ** -gamma
        ax.plot(above, worth, color=colour, ls=line, label=f"L = {level:.2f}, {name}")
        ax.plot(level, strike - level, "o", color=colour, ms=9)
    ax.set(xlabel="Share price today", ylabel="Value, if exercised at L")
    ax.set_title("Smooth pasting: the optimal curve is tangent to the payoff")
    ax.legend()
    return figure


@picture(
    "Left: the standard deviation of a project's value curves up through three forecasts. Right: the "
    "volatility of each period, falling in steps."
)
def spread_and_volatility(value: float, periods: Sequence[Period], spreads: Sequence[float]) -> Figure:
    figure, (left, right) = new_figure(2)
    lengths, rates, volatilities = np.array([(p.length, p.rate, p.volatility) for p in periods]).T
    edges = np.append(0, lengths.cumsum())
    times = np.linspace(0, edges[-1], 301)
    interest, variance = (
        np.interp(times, edges, np.append(0, (x * lengths).cumsum())) for x in (rates, volatilities**2)
    )
    left.plot(times, value * np.exp(interest) * np.sqrt(np.expm1(variance)), color=BLUE, label="the model")
    left.plot(edges[1:], spreads, "o", color=RED, ms=10, label="the forecasts")
    left.set(xticks=edges, xlabel="Year", ylabel="Standard deviation of the value")
    left.legend(loc="lower right")
    bars = right.bar(edges[:-1], volatilities, lengths, align="edge", color=BLUE, ec="white")
    right.bar_label(bars, fmt="{:.1%}", color=GREY)
    right.set(xticks=edges, xlabel="Year", ylabel="Volatility σ", ylim=(0, 1.15 * volatilities.max()))
    figure.suptitle("Each standard deviation fixes one more volatility")
    return figure
