"""Figures for lesson 4, the CLT limit."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import binom, norm

from .. import Market, Option, black_scholes, price, tree
from ..pricing.formula import d1_d2
from . import BLUE, GREEN, GREY, INK, LIGHT, ORANGE, RED, model_style, new_figure, picture

__all__ = ["jump_limit", "price_against_steps", "strike_between_nodes", "three_scalings", "two_bells"]


@picture("Three panels of random paths. Those with the smallest steps stay flat, and those with the largest fly apart.")
def three_scalings(volatility: float, steps: int, seed: int = 4) -> Figure:
    figure, axes = new_figure(3, sharey=True, height=3.5)
    tosses = np.where(np.random.default_rng(seed).random((steps, 12)) < 0.5, 1, -1)
    walks, times = np.vstack([np.zeros(12), tosses.cumsum(axis=0)]), np.linspace(0, 1, steps + 1)
    for ax, power, name in zip(axes, (1, 0.5, 0.25), ("σ Δt", "σ √Δt", "σ ∜Δt"), strict=True):
        move = volatility * steps**-power
        ax.plot(times, move * walks, color=BLUE, lw=1, alpha=0.7)
        ax.set(xlabel="Years", ylim=(-9 * volatility, 9 * volatility))
        ax.set_title(f"h = {name}: s.d. {move * np.sqrt(steps):.2f}", weight="normal", size=13)
    axes[0].set_ylabel("Log return so far")
    figure.suptitle(f"With {steps} steps, only √Δt keeps the standard deviation (s.d.) at σ")
    return figure


@picture("Two normal densities of the log return, one a little to the right of the other, shaded beyond the strike.")
def two_bells(option: Option, market: Market) -> Figure:
    figure, axes = new_figure(2, sharey=True, height=3.5)
    deviation, edge = market.volatility * np.sqrt(option.expiry), np.log(option.strike / market.spot)
    returns = market.rate * option.expiry + deviation * np.linspace(-3.5, 3.5, 600)
    d1, d2 = d1_d2(option, market)
    for ax, q, name, distance, colour in zip(axes, ("q", "q′"), ("d₂", "d₁"), (d2, d1), (BLUE, ORANGE), strict=True):
        mean = edge + distance * deviation
        density = norm.pdf(returns, mean, deviation)
        ax.plot(returns, density, color=INK)
        ax.fill_between(returns, density, where=returns > edge, color=colour, alpha=0.7, lw=0)
        ax.axvline(edge, color=INK, ls="--", lw=1.5)
        ax.text(edge - 0.1 * deviation, 0.44 / deviation, "ln(K/S)", ha="right")
        ax.text(0.99, 0.62, f"shaded area\nΦ({name}) = {norm.cdf(distance):.4f}", ha="right", transform=ax.transAxes)
        ax.set(xlabel=f"Log return under {q}: mean {mean:.2f}", ylim=(0, 0.49 / deviation))
    axes[0].set_ylabel("Density")
    figure.suptitle("The two tails become areas under normal densities whose means are σ²T apart")
    return figure


@picture("The tree's price against the number of steps. It zigzags about the Black-Scholes price in shrinking arches.")
def price_against_steps(option: Option, market: Market, first: int, last: int) -> Figure:
    figure, ax = new_figure(height=3.6)
    steps = np.arange(first, last + 1)
    ax.plot(steps, price(option, market, "crr", steps), **model_style("crr", lw=0.8, ms=4))
    ax.axhline(black_scholes(option, market), **model_style("black_scholes", lw=1.8))
    ax.set(xlabel="Steps, n", ylabel="Price", title="The price closes in on its limit, but not steadily")
    ax.legend(loc="lower right")
    return figure


@picture("The payoff near the strike, with final nodes joined by straight lines that may cut across its kink.")
def strike_between_nodes(option: Option, market: Market, step_counts: Sequence[int]) -> Figure:
    figure, axes = new_figure(len(step_counts), sharey=True, height=3.5, squeeze=False)
    reach = 3 * option.strike * market.volatility * np.sqrt(option.expiry / min(step_counts))
    prices = option.strike + np.linspace(-reach, reach, 401)
    for ax, steps in zip(axes[0], step_counts, strict=True):
        nodes = tree(option, market, "crr", steps)
        joined, error = np.interp(prices, nodes.stock[-1], nodes.value[-1]), nodes.price - black_scholes(option, market)
        ax.plot(prices, option.payoff(prices), color=RED, label="the payoff")
        ax.plot(nodes.stock[-1], nodes.value[-1], "o--", color=BLUE, ms=9, lw=1.8, label="the nodes, joined")
        ax.fill_between(prices, option.payoff(prices), joined, color=ORANGE, alpha=0.6, lw=0)
        ax.set(xlim=prices[[0, -1]], ylim=(-0.08 * reach, reach), xlabel="Share price at expiry")
        ax.set_title(f"{steps} steps: error {error:+.3f}".replace("-", "−"), weight="normal", size=13)
    axes[0, 0].set_ylabel("Payoff")
    axes[0, 0].legend(loc="upper left")
    figure.suptitle("A strike between two nodes adds a triangle to the payoff")
    return figure


@picture("Left: paths that drift down and now and then jump up. Right: a few separate spikes, far from a normal curve.")
def jump_limit(market: Market, up: float, slide: float, steps: int, seed: int = 199) -> Figure:
    figure, (paths, final) = new_figure(2, height=3.6)
    down = np.exp(slide / steps)
    q, gap = (market.growth(1 / steps) - down) / (up - down), np.log(up / down)
    moves = np.where(np.random.default_rng(seed).random((3, steps)) < q, up, down)
    for path, colour, line in zip(moves.cumprod(axis=1), (BLUE, ORANGE, GREEN), ("-", "--", ":"), strict=True):
        paths.plot(np.linspace(0, 1, steps + 1), market.spot * np.append(1, path), color=colour, ls=line)
    paths.set(xlabel="Years", ylabel="Share price")

    rises, mean, deviation = np.arange(6), slide + steps * q * gap, gap * np.sqrt(steps * q * (1 - q))
    returns = np.linspace(mean - 3 * deviation, slide + 5.5 * gap, 200)
    final.bar(slide + rises * gap, binom.pmf(rises, steps, q), width=gap / 6, color=BLUE, zorder=3, label="the tree")
    final.fill_between(returns, gap * norm.pdf(returns, mean, deviation), fc=LIGHT, ec=GREY, label="a normal curve")
    final.set(xlabel="Log return over the year", ylabel="Probability")
    final.legend(loc="upper right")
    figure.suptitle(f"After {steps:,} steps the rises are still jumps, and the limit is not normal")
    return figure
