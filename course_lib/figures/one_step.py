"""Figures for lesson 2, one-step replication."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import Tree
from ..pricing._checks.inputs import Numbers
from . import BLUE, GREEN, GREY, INK, LIGHT, ORANGE, RED, frame_tree, new_figure, picture

__all__ = ["balance_point", "copy_of_the_claim", "state_prices", "three_futures", "two_futures"]


@picture("One-step trees for the share, the bank account and the call. Only the call's value today is unknown.")
def two_futures(spot: float, up: float, down: float, growth: float, strike: float) -> Figure:
    figure, axes = new_figure(3, height=3.0)
    low, high = spot * down, spot * up
    _fork(axes[0], "Share", f"{spot:g}", low, high, BLUE)
    _fork(axes[1], "Bank account", "1", growth, growth, GREEN)
    _fork(axes[2], f"Call with strike {strike:g}", "?", max(low - strike, 0), max(high - strike, 0), RED)
    figure.suptitle("We know every number but one")
    return figure


def _fork(ax: Axes, name: str, today: str, low: float, high: float, colour: str) -> None:
    ax.plot([1, 0, 1], [-1, 0, 1], color=LIGHT, lw=3)
    box = {"boxstyle": "round,pad=0.4", "fc": "white", "ec": colour, "lw": 2}
    for x, y, text in ((0, 0, today), (1, 1, f"{high:g}"), (1, -1, f"{low:g}")):
        ax.text(x, y, text, ha="center", va="center", size=16, bbox=box)
    ax.text(0.45, 0.75, "rise", ha="center", color=GREY)
    ax.text(0.45, -0.95, "fall", ha="center", color=GREY)
    frame_tree(ax, 1)
    ax.set(xlim=(-0.35, 1.35), ylim=(-1.5, 1.5), xticklabels=["today", "in a year"], xlabel=name)


@picture(
    "Bars for the shares, the bank account and their sum, after a fall and after a rise. Each sum equals the payoff."
)
def copy_of_the_claim(tree: Tree, growth: float) -> Figure:
    figure, axes = new_figure(2, sharey=True)
    for ax, stock, payoff, move in zip(axes, tree.stock[1], tree.value[1], ("falls", "rises"), strict=True):
        shares, bank = tree.hedge[0][0] * stock, tree.bond[0][0] * growth
        heights = np.round([shares, bank, shares + bank, payoff], 9) + 0.0
        bars = ax.bar(["shares", "bank", "portfolio", "option"], heights, color=[BLUE, GREEN, GREY, RED])
        ax.bar_label(bars, [f"{height:.1f}".replace("-", "−") for height in heights], padding=3)
        ax.axhline(0, color=INK, lw=1)
        ax.set_xlabel(f"The share {move} to {stock:g}")
        ax.margins(y=0.15)
    axes[0].set_ylabel("Value in a year")
    figure.suptitle("In both states, the replicating portfolio pays what the option pays")
    return figure


@picture("A beam with probabilities 1 - q and q at the low and high share prices. It balances at R times the spot.")
def balance_point(spot: float, up: float, down: float, growth: float) -> Figure:
    figure, ax = new_figure(height=3.2)
    q, low, high = (growth - down) / (up - down), spot * down, spot * up
    bars = ax.bar([low, high], [1 - q, q], width=(high - low) / 12, color=[ORANGE, BLUE])
    ax.bar_label(bars, [f"1 − q = {1 - q:.2f}", f"q = {q:.2f}"], padding=3)
    ax.plot([low, high], [0, 0], color=INK, lw=4)
    ax.plot(spot * growth, -0.08, marker="^", ms=20, color=GREEN)
    ax.text(spot * growth, 0.07, f"RS = {spot * growth:g}", ha="center")
    ax.set(ylim=(-0.16, 1), xlabel="Share price in a year", ylabel="Probability")
    ax.margins(x=0.1)
    ax.set_title("Under q, the share is expected to earn the risk-free rate")
    return figure


@picture("Two panels of bars. Left: the risk-neutral probabilities. Right: the same divided by R, the state prices.")
def state_prices(up: float, down: float, growth: float) -> Figure:
    figure, (left, right) = new_figure(2, sharey=True, height=3.4)
    probabilities = np.array([up - growth, growth - down]) / (up - down)
    panels = ((left, probabilities, "Risk-neutral probabilities"), (right, probabilities / growth, "State prices"))
    for ax, heights, name in panels:
        ax.bar_label(ax.bar(["fall", "rise"], heights, width=0.5, color=[ORANGE, BLUE]), fmt="%.3f", padding=3)
        ax.set(xlabel=f"{name}: total {heights.sum():.3f}", ylim=(0, 1), xlim=(-0.7, 1.7))
    left.set_ylabel("Probability, or price")
    figure.suptitle("A state price is a risk-neutral probability, discounted")
    return figure


@picture(
    "A payoff curve with three marked states. The straight line through the outer two passes above the middle one."
)
def three_futures(payoff: Callable[[Numbers], Numbers], prices: list[float]) -> Figure:
    figure, ax = new_figure(height=3.5)
    low, middle, high = sorted(prices)
    grid = np.linspace(0.9 * low, 1.08 * high, 300)
    slope = (payoff(high) - payoff(low)) / (high - low)
    reached = payoff(low) + slope * (middle - low)
    ax.plot(grid, payoff(grid), color=RED, label="the option's payoff")
    ax.plot(grid, payoff(low) + slope * (grid - low), color=BLUE, ls="--", label="shares and cash")
    ax.plot(prices, [payoff(price) for price in prices], "o", color=INK, ms=10, label="the three states")
    ax.annotate("", (middle, reached), (middle, payoff(middle)), arrowprops={"arrowstyle": "<->", "lw": 1.5})
    ax.text(middle, reached + 1.5, f"misses by {reached - payoff(middle):.1f}", ha="right")
    ax.set(xlabel="Share price in a year", ylabel="Value in a year", title="No straight line meets all three payoffs")
    ax.legend(loc="upper left")
    return figure
