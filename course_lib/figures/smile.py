"""Figures for lesson 14, the smile."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..pricing.analysis.implied_tree import ImpliedTree
from ..pricing.analysis.smile import Smile
from . import BLUE, GREEN, GREY, INK, ORANGE, RED, new_figure, picture
from ._smile_parts import density, lognormal_below, lognormal_density, volatilities_of

__all__ = ["local_volatility", "parity_line", "state_prices", "tents", "two_distributions", "volatility_by_strike"]


@picture("Left: call minus put is a straight line in the strike. Right: each gap from the line is within its spread.")
def parity_line(quotes: pd.DataFrame, curve: Smile) -> Figure:
    figure, (whole, close) = new_figure(2)
    strikes = quotes.index.to_numpy()
    low, high = (quotes.call_bid - quotes.put_ask).to_numpy(), (quotes.call_ask - quotes.put_bid).to_numpy()
    line = curve.discount * (curve.forward - strikes)
    whole.axhline(0, color=GREY, lw=1)
    whole.plot(strikes, line, color=ORANGE, label="D (F − K)")
    whole.plot(strikes, (low + high) / 2, "o", color=BLUE, ms=5, label="mid prices")
    whole.annotate(f"F = {curve.forward:.0f}", (curve.forward, 0), (8, 10), textcoords="offset points")
    whole.set(xlabel="Strike K", ylabel="Call minus put")
    whole.legend()
    close.axhline(0, color=ORANGE)
    close.vlines(strikes, low - line, high - line, color=GREY, lw=1.5)
    close.plot(strikes, (low + high) / 2 - line, "o", color=BLUE, ms=5)
    close.set(xlabel="Strike K", ylabel="Gap from the line")
    figure.suptitle("Parity holds at every strike, well within the bid-ask spreads")
    return figure


@picture(
    "Implied volatility against strike. It falls steeply from the low strikes, and turns up just past the forward."
)
def volatility_by_strike(curve: Smile) -> Figure:
    figure, ax = new_figure()
    ranges = volatilities_of(curve, curve.bids), volatilities_of(curve, curve.asks)
    ax.vlines(curve.strikes, *ranges, color=GREY, lw=2, label="from bid to ask")
    below = curve.strikes < curve.forward
    ax.plot(curve.strikes[below], curve.volatilities[below], "o", color=RED, ms=5, label="puts")
    ax.plot(curve.strikes[~below], curve.volatilities[~below], "s", color=BLUE, ms=5, label="calls")
    ax.axhline(curve.at_the_money, color=INK, ls="--", lw=1.5, label="at the money")
    ax.set(
        xlabel="Strike K", ylabel="Implied volatility", ylim=(0, None), title="No flat line passes through the quotes"
    )
    ax.yaxis.set_major_formatter("{x:.0%}")
    ax.legend()
    return figure


@picture("Left: a butterfly's payoff is a triangle of height 1. Right: scaled butterflies add up to a curved payoff.")
def tents() -> Figure:
    figure, (one, many) = new_figure(2, height=3.4)
    ends = np.arange(1930.0, 2011.0, 10)
    wings = np.maximum(ends - np.array([[1960], [1970], [1980]]), 0)
    one.plot(ends, np.array([1, -2, 1]) @ wings / 10, color=BLUE, lw=3)
    one.set(xlabel="Index at expiry", ylabel="Payoff", title="One butterfly, divided by h", xticks=ends[::2])
    heights = 4 * np.cos((ends - 1970) * np.pi / 80) ** 2 * (ends - 1920) / 50
    for tent in np.diag(heights)[1:-1]:
        many.fill(ends, tent, color=BLUE, alpha=0.25, lw=0)
    many.plot(ends, heights, "o-", color=RED, label="their sum")
    many.set(xlabel="Index at expiry", title="Butterflies replicate a payoff", xticks=ends[::2])
    many.legend(loc="upper left")
    return figure


@picture("A bar for the butterfly at each strike. Most are positive and peak near the forward; a few are below zero.")
def state_prices(strikes: np.ndarray, prices: np.ndarray) -> Figure:
    figure, ax = new_figure()
    places = np.arange(len(strikes))
    ax.bar(places, prices, color=[RED if price < -1e-9 else BLUE for price in prices])
    for place in places[prices < -1e-9]:
        label, side = f"{prices[place]:.4f}".replace("-", "−"), "right" if place < 4 else "center"
        ax.text(place, -0.02, label, ha=side, color=RED)
    ax.axhline(0, color=INK, lw=1)
    ax.set_xticks(places, [f"{strike:g}" for strike in strikes], rotation=90)
    ax.set(xlabel="Strike (not to scale)", ylabel="State price ψ", ylim=(-0.03, None))
    ax.set_title("At mid prices, some state prices are negative")
    return figure


@picture("The fitted density beside the lognormal. It peaks further right, and its left tail is far heavier.")
def two_distributions(curve: Smile, fitted: ImpliedTree) -> Figure:
    figure, (body, tail) = new_figure(2)
    ends = fitted.nodes[-1]
    bell = lognormal_density(curve, ends)
    body.plot(ends, density(fitted), color=BLUE, label="fitted")
    body.plot(ends, bell, color=ORANGE, ls="--", label="lognormal")
    body.set(xlim=np.array([0.88, 1.1]) * curve.forward, xlabel="Index at expiry", ylabel="Risk-neutral density")
    body.legend(loc="upper left")
    tail.semilogy(ends, np.cumsum(fitted.weights) - fitted.weights / 2, color=BLUE)
    tail.semilogy(ends, lognormal_below(curve, ends), color=ORANGE, ls="--")
    tail.set(xlim=(0.78 * curve.forward, 1.05 * curve.forward), ylim=(1e-6, 1.5))
    tail.set(xlabel="Level", ylabel="Probability of ending below")
    figure.suptitle("The fit makes a small rise more probable, and a crash far more")
    return figure


@picture("The implied tree's local volatility at each node of two dates. It is high where the index is low.")
def local_volatility(curve: Smile, fitted: ImpliedTree) -> Figure:
    figure, ax = new_figure(height=3.5)
    steps = len(fitted.chances)
    for date, colour, style in ((steps // 4, BLUE, "o-"), (steps // 2, GREEN, "s-")):
        nodes, (fall, rise) = fitted.nodes[date], fitted.chances[date]
        local = np.sqrt(fall * rise / fitted.times[1]) * np.diff(np.log(fitted.nodes[date + 1]))
        shown = abs(nodes / curve.forward - 0.98) < 0.05
        ax.plot(nodes[shown], local[shown], style, color=colour, ms=4, label=f"after {date} of {steps} steps")
    ax.axhline(curve.at_the_money, color=ORANGE, ls="--", label="constant volatility")
    ax.set(xlabel="Index at the node", ylabel="Local volatility", ylim=(0, None))
    ax.set_title("On the implied tree, volatility rises as the index falls")
    ax.yaxis.set_major_formatter("{x:.0%}")
    ax.legend()
    return figure
