"""Figures for lesson 1, payoffs and parity."""

import numpy as np
from matplotlib.figure import Figure

from .. import Leg, Market, Option, Position, price_bounds
from . import BLUE, GREEN, GREY, INK, ORANGE, RED, new_figure, picture

__all__ = ["bought_and_written", "call_and_put", "call_minus_put", "compounding", "put_ceilings"]

_AT_EXPIRY = "Share price at expiry"


def _around(strike: float) -> np.ndarray:
    """Payoffs are straight on each side of the strike, so three prices draw them."""
    return strike * np.array([0.6, 1.0, 1.4])


@picture("Two payoff diagrams. The call's is zero up to the strike, then climbs. The put's falls to zero there.")
def call_and_put(strike: float) -> Figure:
    figure, axes = new_figure(2, sharey=True, height=3.5)
    prices = _around(strike)
    for ax, kind, colour in zip(axes, ("call", "put"), (BLUE, ORANGE), strict=True):
        option = Option(kind=kind, strike=strike, expiry=1)
        ax.plot(prices, option.payoff(prices), color=colour, lw=3.5)
        ax.axvline(strike, color=GREY, ls=":", lw=1.5)
        for side, words in ((1, "in the\nmoney"), (-1, "out of\nthe money")):
            ax.text(strike * (1 + 0.16 * side * option.sign), 0.33 * strike, words, ha="center", va="center")
        ax.set(xlabel=_AT_EXPIRY, title=f"A {kind} pays {'above' if kind == 'call' else 'below'} the strike {strike:g}")
    axes[0].set_ylabel("Payoff")
    return figure


@picture("Profit against the final share price, for a call and a put. Each short position mirrors the long one.")
def bought_and_written(strike: float, call_premium: float, put_premium: float) -> Figure:
    figure, axes = new_figure(2, sharey=True)
    prices = _around(strike)
    for ax, kind, premium in zip(axes, ("call", "put"), (call_premium, put_premium), strict=True):
        for quantity, name, colour, line in ((1, "long", BLUE, "-"), (-1, "short", RED, "--")):
            position = Position(Leg(kind=kind, strike=strike, quantity=quantity, premium=premium))
            ax.plot(prices, position.profit(prices), color=colour, ls=line, label=f"{name} {kind}")
        even = strike + premium if kind == "call" else strike - premium
        ax.axhline(0, color=GREY, lw=1)
        ax.plot(even, 0, "o", color=INK, ms=9, label=f"break-even, {even:.2f}")
        ax.set_xlabel(_AT_EXPIRY)
        ax.legend(loc="upper left" if kind == "call" else "upper right")
    axes[0].set_ylabel("Profit")
    figure.suptitle("Whatever the holder gains, the writer loses")
    return figure


@picture("Staircases for a deposit with interest added once, 4 times and 12 times a year, under a smooth curve.")
def compounding(rate: float) -> Figure:
    figure, ax = new_figure(height=3.7)
    times = np.linspace(0, 1, 200)
    ax.plot(times, 100 * np.exp(rate * times), color=INK, label=f"continuously: {100 * np.exp(rate):.2f}")
    for count, name, colour, line in (
        (12, "monthly", BLUE, "-"),
        (4, "quarterly", GREEN, "--"),
        (1, "yearly", RED, ":"),
    ):
        payments = np.arange(count + 1)
        balance = 100 * (1 + rate / count) ** payments
        label = f"{name}: {balance[-1]:.2f}"
        ax.step(payments / count, balance, where="post", color=colour, ls=line, marker="o", markevery=[-1], label=label)
    ax.set(xlabel="Years", ylabel="Balance")
    ax.set_title(f"At {rate:.0%} a year, more frequent interest climbs towards a smooth curve")
    ax.legend(loc="upper left")
    return figure


@picture("The band of possible put prices against the share price. The line P = S runs under it when the share is low.")
def put_ceilings(strike: float, rate: float, expiry: float) -> Figure:
    figure, ax = new_figure()
    spots = np.linspace(0, 1.4 * strike, 400)
    put = Option(kind="put", strike=strike, expiry=expiry)
    floor, ceiling = price_bounds(put, Market(spot=spots, rate=rate, volatility=0))
    crossing = strike * np.exp(-rate * expiry) / 2
    ax.fill_between(spots, floor, ceiling, color=GREEN, alpha=0.15, lw=0, label="no arbitrage")
    ax.plot(spots, ceiling, color=INK, ls="-.", label="upper bound")
    ax.plot(spots, floor, color=BLUE, label="lower bound")
    ax.plot(spots, spots, color=RED, ls="--", label="P = S")
    ax.plot(crossing, crossing, "o", color=INK, ms=9)
    ax.annotate(f"S = {crossing:.2f}", (crossing, crossing), (18, 0), textcoords="offset points", va="center")
    ax.set(xlim=(0, spots[-1]), ylim=(-0.04 * strike, 1.2 * strike), xlabel="Share price today, S")
    ax.set(ylabel="Price of the put, P", title="S is no upper bound for a put: it dips below the lower bound")
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


@picture("Three panels: the kinked payoffs of a long call and a short put, and their sum, a straight line.")
def call_minus_put(strike: float) -> Figure:
    figure, axes = new_figure(3, sharey=True, height=3.5)
    prices = _around(strike)
    call, put = Leg(kind="call", strike=strike), Leg(kind="put", strike=strike, quantity=-1)
    panels = (([call], "Long call", BLUE), ([put], "+ short put", ORANGE), ([call, put], f"= share − {strike:g}", INK))
    for ax, (legs, name, colour) in zip(axes, panels, strict=True):
        ax.axhline(0, color=GREY, lw=1)
        ax.plot(prices, Position(*legs).payoff(prices), color=colour, lw=3.5)
        ax.set_xlabel(_AT_EXPIRY)
        ax.set_title(name, weight="normal")
    axes[0].set_ylabel("Payoff")
    figure.suptitle("The two kinks cancel, and a straight line is left")
    return figure
