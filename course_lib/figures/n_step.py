"""Figures for lesson 3, the n-step formula."""

import inspect
from collections.abc import Sequence
from itertools import combinations
from math import comb

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import binom

from .. import Tree, replicate
from ..pricing.induction import roll_back
from ..pricing.lattices.trees import Payoff
from . import BLUE, GREEN, GREY, INK, LIGHT, ORANGE, RED, frame_tree, new_figure, picture

__all__ = ["more_of_the_same", "paths_to_a_node", "terms_of_the_sum", "the_real_induction", "two_tails"]


@picture("A lattice with every path to one final node picked out. Each final node is labelled with its count of paths.")
def paths_to_a_node(steps: int, rises: int) -> Figure:
    figure, ax = new_figure(height=3.6)
    frame_tree(ax, steps)
    for date in range(steps):
        for height in range(-date, date + 1, 2):
            ax.plot([date + 1, date, date + 1], [height - 1, height, height + 1], color=LIGHT, lw=2)
    routes = list(combinations(range(steps), rises))
    for shift, route in zip(np.linspace(0.36, -0.36, len(routes)), routes, strict=True):
        heights = np.cumsum([0, *(1 if date in route else -1 for date in range(steps))])
        ax.plot(heights + shift, color=BLUE, lw=1.5)  # shifted, so that shared stretches can be counted
    for node in range(steps + 1):
        count, chosen = comb(steps, node), node == rises
        words = f"j = {node}:  {count} path{'s' * (count > 1)}"
        ax.plot(steps, 2 * node - steps, "o", color=BLUE if chosen else GREY, ms=17 if chosen else 8)
        ax.text(steps + 0.15, 2 * node - steps, words, va="center", weight="bold" if chosen else "normal")
    spelt = ["".join("↑" if date in route else "↓" for date in range(steps)) for route in routes]
    ax.text(0, steps + 0.4, "    ".join(spelt), color=BLUE, va="center", size=14)
    ax.set_xlim(-0.2, 1.32 * steps)
    ax.set_title(f"{len(routes)} paths have {rises} rises in {steps} steps, and all end at one node")
    return figure


@picture("Three panels of bars over the final nodes: the probabilities, the payoffs, and their discounted products.")
def terms_of_the_sum(tree: Tree, growth: float) -> Figure:
    figure, axes = new_figure(3, height=3.4)
    rises = np.arange(tree.steps + 1)
    probabilities = binom.pmf(rises, tree.steps, tree.step.p_up)
    terms = probabilities * tree.value[-1] / growth**tree.steps
    names = ("Probability under q", "Payoff", "Their product ÷ Rⁿ")
    panels = zip(axes, names, (probabilities, tree.value[-1], terms), (BLUE, RED, GREEN), strict=True)
    for ax, name, heights, colour in panels:
        ax.bar(rises, heights, color=colour)
        ax.set(xlabel="Rises, j", ylabel=name, xticks=rises[::2])
    figure.suptitle(f"The price, {terms.sum():.2f}, comes from nodes that are probable and pay well")
    return figure


@picture("Two binomial distributions, under q and under q prime, each with its bars from the cutoff upwards filled.")
def two_tails(tree: Tree, strike: float, growth: float) -> Figure:
    figure, axes = new_figure(2, sharey=True, height=3.6)
    rises, pays = np.arange(tree.steps + 1), tree.stock[-1] > strike
    cutoff, q = np.count_nonzero(~pays), tree.step.p_up
    for ax, name, p_up, colour in zip(axes, ("q", "q′"), (q, q * tree.step.up / growth), (BLUE, ORANGE), strict=True):
        probabilities = binom.pmf(rises, tree.steps, p_up)
        ax.bar(rises, probabilities, color=[colour if paid else "white" for paid in pays], edgecolor=GREY)
        ax.axvline(cutoff - 0.5, color=INK, ls="--", lw=1.5)
        place = {"transform": ax.get_xaxis_transform(), "va": "top"}
        ax.text(cutoff - 0.3, 0.98, f"tail = {probabilities[pays].sum():.3f}", **place)
        ax.text(cutoff - 0.7, 0.98, f"cutoff a = {cutoff}", ha="right", **place)
        ax.set(xlabel=f"Rises, j, under {name} = {p_up:.3f}", xticks=rises)
        ax.margins(y=0.18)
    axes[0].set_ylabel("Probability")
    figure.suptitle("One cutoff, two tails: q prices the strike and q′ prices the share")
    return figure


@picture("A call's price against the number of steps, with the factors held fixed. It climbs towards the share price.")
def more_of_the_same(
    payoff: Payoff, spot: float, up: float, down: float, growth: float, steps: Sequence[int]
) -> Figure:
    figure, ax = new_figure(height=3.3)
    ax.semilogx(steps, [replicate(payoff, spot, up, down, growth, n).price for n in steps], "o-", label="the call")
    ax.axhline(spot, color=INK, ls="--", lw=1.5, label="the share itself")
    ax.set_xticks(steps, [str(n) for n in steps])
    ax.minorticks_off()
    ax.set(ylim=(0, 1.1 * spot), xlabel="Steps, n (log scale)", ylabel="Price today")
    ax.set_title("With steps of a fixed size, the call ends up costing as much as the share")
    ax.legend(loc="lower right")
    return figure


def the_real_induction() -> None:
    """Print the library's `roll_back` as it stands in the source."""
    print(inspect.getsource(roll_back), end="")
