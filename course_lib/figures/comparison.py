"""Figures for lesson 7, the model comparison."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from .. import (
    MODELS,
    ArbitrageError,
    Market,
    Option,
    Step,
    black_scholes,
    error_curve,
    parity_gap,
    price,
    richardson,
    steps_to_settle,
)
from ..pricing._checks.inputs import Numbers
from ..pricing.engine.traits import find_model, model_name
from ..pricing.step import Model
from . import BLUE, GREEN, GREY, INK, LIGHT, ORANGE, RED, model_style, new_figure, picture

__all__ = ["extrapolation", "league_table", "parity_gaps", "price_interval", "settling", "what_each_matches"]

_EXACT = 1e-12  # a relative miss that is only rounding


@picture("A panel for each model. Its error oscillates with the number of steps, and soon stays inside a shaded band.")
def settling(option: Option, market: Market, names: Sequence[str], tolerance: float = 0.1) -> Figure:
    figure, axes = new_figure(len(names), sharey=True, squeeze=False)
    for ax, name in zip(axes[0], names, strict=True):
        settled = steps_to_settle(option, market, name, tolerance)
        steps = np.arange(10, max(31, settled + 5))
        errors = np.asarray(error_curve(option, market, name, steps))
        missed = abs(errors) >= tolerance
        ax.axhspan(-tolerance, tolerance, color=LIGHT, alpha=0.6, lw=0)
        ax.plot(steps, errors, **model_style(name, lw=1.2, ms=4))
        ax.plot(steps[missed], errors[missed], "o", mfc="none", mec=INK, ms=10)
        ax.axvline(settled, color=INK, lw=1)
        ax.set_title(f"{model_style(name)['label']}: {settled}", weight="normal")
    axes[0, 0].set_ylabel("Tree − Black-Scholes")
    figure.supxlabel("Steps n (a ring marks each miss)", size=13)
    figure.suptitle(f"A tree has settled once its error stays within {tolerance:g}")
    return figure


def _moment_misses(step: Step, market: Market, dt: float) -> np.ndarray:
    """Relative misses in the log return's mean and variance, and in the factor's first four moments."""
    probabilities, moves, powers = np.array(step.probabilities), np.array(step.moves), np.arange(1, 5)
    mean, variance = market.log_drift * dt, market.volatility**2 * dt
    log_mean = probabilities @ moves
    in_logs = [(log_mean - mean) / np.sqrt(variance), probabilities @ (moves - log_mean) ** 2 / variance - 1]
    targets = np.exp(powers * mean + powers**2 * variance / 2)
    return abs(np.array([*in_logs, *(np.exp(np.outer(powers, moves)) @ probabilities / targets - 1)]))


@picture("A grid of twelve models against six moments. A filled dot marks each moment that the model matches exactly.")
def what_each_matches(option: Option, market: Market, steps: int) -> Figure:
    figure, ax = new_figure(height=4.9)
    dt = option.expiry / steps
    exact = np.array([_moment_misses(model(option, market, steps), market, dt) < _EXACT for model in MODELS.values()])
    ax.axvspan(1.5, 2.5, color=GREEN, alpha=0.12, lw=0)
    ax.plot(*np.nonzero(exact.T), "o", color=INK, ms=11, label="exact")
    ax.plot(*np.nonzero(~exact.T), "o", mfc="white", mec=GREY, ms=6, label="not exact")
    ax.axhline(sum(len(model(option, market, steps).factors) == 2 for model in MODELS.values()) - 0.5, color=GREY, lw=1)
    ax.set_xticks(range(6), ["mean\nof ln X", "variance\nof ln X", "E[X]", "E[X²]", "E[X³]", "E[X⁴]"])
    ax.set_yticks(range(len(MODELS)), [model_style(name)["label"] for name in MODELS])
    ax.set(xlim=(-0.5, 5.5), ylim=(len(MODELS) - 0.4, -0.6), xlabel="Moment of one step's factor X")
    ax.set_title("Each model chooses what to get exactly right")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), handletextpad=0.1)
    return figure


@picture("The parity gap against steps. CRR's lies on zero; the others start away from it and approach it slowly.")
def parity_gaps(option: Option, market: Market, names: Sequence[str]) -> Figure:
    figure, ax = new_figure(height=3.6)
    steps = np.arange(5, 52, 2)
    for name in names:
        call, put = (price(replace(option, kind=kind), market, name, steps) for kind in ("call", "put"))
        ax.plot(steps, parity_gap(call, put, option, market), **model_style(name, ms=6, lw=1.8))
    ax.set(xlabel="Steps n", ylabel="Parity gap", title="A tree that misprices the share breaks put-call parity")
    ax.legend(loc="lower right", ncols=2)
    return figure


@picture(
    "Left: one straight line on or above three payoffs, and one on or below them. "
    "Right: the price runs between the costs of those two lines as the middle state's probability grows."
)
def price_interval(payoff: Callable[[Numbers], Numbers], prices: Sequence[float], spot: float, growth: float) -> Figure:
    low, middle, high = sorted(prices)
    forward = spot * growth
    if not low < forward < high:
        raise ArbitrageError(f"spot × growth = {forward:g} is an arbitrage: put it between {low:g} and {high:g}.")

    def line(a: float, b: float, x: Numbers) -> Numbers:
        return payoff(a) + (payoff(b) - payoff(a)) * (x - a) / (b - a)

    # Each end of the interval leaves out one state, and keeps two that lie on either side of the forward price.
    far = high if forward >= middle else low
    pairs = [(low, high), (middle, far)]
    costs = [line(*pair, forward) / growth for pair in pairs]
    middle_weights = [0, (far - forward) / (far - middle)]

    figure, (left, right) = new_figure(2)
    grid = np.array([low - 0.1 * (high - low), high + 0.1 * (high - low)])
    right.plot(middle_weights, costs, color=INK)
    for pair, cost, weight, colour, dashes in zip(
        pairs, costs, middle_weights, (BLUE, ORANGE), ("--", ":"), strict=True
    ):
        left.plot(grid, line(*pair, grid), color=colour, ls=dashes, label=f"costs {cost:.2f}")
        right.axhline(cost, color=colour, ls=dashes)
        right.plot(weight, cost, "o", mfc="white", mec=INK, mew=2, ms=10)
    left.plot(prices, [payoff(x) for x in prices], "o", color=RED, ms=10, label="the three payoffs")
    left.set(xlabel="Share price in a year", ylabel="Payoff", title="Two portfolios bound the payoff")
    left.legend(loc="upper left")
    right.set(xlabel="Probability of the middle state", ylabel="Price today", title="The arbitrage-free prices")
    right.margins(0.08, 0.2)
    return figure


@picture("A row for each model on a logarithmic scale of error, with one mark at equal steps and one at equal work.")
def league_table(errors: Mapping[str, Sequence[float]]) -> Figure:
    """`errors` maps a model's name to its RMS error at equal steps and at equal work."""
    names = sorted(errors, key=lambda name: errors[name][1])
    same_steps, same_work = np.array([errors[name] for name in names]).T
    rows = np.arange(len(names))
    figure, (whole, close) = new_figure(2, height=4.7, sharey=True)
    for ax in (whole, close):
        ax.hlines(rows, same_steps, same_work, color=GREY, lw=1.5)
        ax.plot(same_steps, rows, "o", mfc="white", mec=INK, mew=1.5, ms=11, label="equal steps")
        ax.plot(same_work, rows, "o", color=INK, ms=6, label="equal work")
    whole.set(xscale="log", xlabel="RMS error, log scale", ylim=(len(names) - 0.4, -0.6))
    whole.set_yticks(rows, [model_style(name)["label"] for name in names])
    whole.legend(loc="lower left")
    close.set(xlabel="RMS error, ordinary scale")
    close.margins(x=0.08)
    figure.suptitle("Matching the two tails gains far more than a third branch does")
    return figure


@picture("Log-log panels of error against steps, plain and extrapolated. Only the smooth curves are improved.")
def extrapolation(option: Option, market: Market, orders: Mapping[str | Model, float]) -> Figure:
    """`orders` maps each model to the order of the error that is to be cancelled."""
    figure, axes = new_figure(len(orders), height=4.0, sharey=True, squeeze=False)
    coarse = np.unique(np.geomspace(5, 100, 24).astype(int)) * 2 + 1
    fine = 2 * coarse - 1
    for ax, (model, order) in zip(axes[0], orders.items(), strict=True):
        name = model_name(find_model(model))
        extrapolated = richardson(option, market, model, coarse, fine, order) - black_scholes(option, market)
        plain = ax.loglog(fine, abs(error_curve(option, market, model, fine)), **model_style(name, lw=1.5, ms=5))
        (mixed,) = ax.loglog(fine, abs(extrapolated), "o:", color=GREY, mfc="white", lw=1.5, ms=5)
        ax.set_xticks([25, 100, 400], ["25", "100", "400"])
        ax.xaxis.set_minor_locator(NullLocator())
        ax.set_title(f"{model_style(name)['label']}, k = {order:g}", weight="normal")
        if ax is axes[0, 0]:
            ax.legend([*plain, mixed], ["plain", "extrapolated"], loc="lower left")
    axes[0, 0].set_ylabel("Size of the error")
    figure.supxlabel("Steps in the finer tree", size=13)
    figure.suptitle("Extrapolation helps only where the error is smooth")
    return figure
