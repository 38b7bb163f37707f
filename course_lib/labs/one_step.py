"""Labs for lesson 2, one-step replication. All three start from the lesson's puzzle."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .. import ArbitrageError, Option, replicate
from ..figures import BLUE, GREEN, GREY, INK, ORANGE, RED
from . import Lab, Menu, Slider
from ._off_scale import flag_off_scale

__all__ = ["bank_against_share", "forecast_and_price", "replicating_line"]

_SPOT, _UP, _DOWN, _GROWTH, _STRIKE = 100.0, 1.3, 0.8, 1.1, 108


def replicating_line() -> Lab:
    prices = np.arange(0.0, 181.0)

    def frame(ax: Axes) -> None:
        ax.set(xlim=(0, 180), ylim=(-70, 100), xlabel="Share price in a year", ylabel="Value in a year")
        ax.set_title("The replicating portfolio is the straight line through the two payoffs")
        ax.axhline(0, color=GREY, lw=1)

    def draw(ax: Axes, kind: str, strike: int, up: float, down: float) -> dict[str, str]:
        option = Option(kind=kind, strike=strike, expiry=1)
        ax.plot(prices, option.payoff(prices), color=RED, label=f"the {kind}'s payoff")
        tree = replicate(option.payoff, _SPOT, up, down, _GROWTH)
        hedge, bond = tree.hedge[0][0], tree.bond[0][0]
        ax.plot(prices, hedge * prices + bond * _GROWTH, color=BLUE, ls="--", label="replicating portfolio")
        ax.plot(tree.stock[1], tree.value[1], "o", color=INK, ms=10, label="the two states")
        ax.plot(_SPOT * _GROWTH, tree.price * _GROWTH, "D", color=GREEN, ms=10, label="R × price, at RS")
        ax.legend(loc="lower right", ncols=2)
        return {"Delta Δ": f"{hedge:z.3f}", "Bank account B": f"{bond:z.2f}", "Price 100Δ + B": f"{tree.price:.2f}"}

    return Lab(
        title="The replicating line",
        alt="An option's kinked payoff, two marked states on it, and the straight line that passes through both.",
        controls={
            "kind": Menu("Option", "call", ["call", "put"]),
            "strike": Slider("Strike K", _STRIKE, 60, 140),
            "up": Slider("Up factor u", _UP, 1.11, 1.6, 0.01),
            "down": Slider("Down factor d", _DOWN, 0.5, 1.09, 0.01),
        },
        main_slider="up",
        presets={
            "Wider moves": {"up": 1.6, "down": 0.5},
            "Always exercised": {"strike": 70},
            "Never exercised": {"strike": 135},
            "A put": {"kind": "put"},
        },
        former_names={
            "Sure to be used": "Always exercised",
            "Never used": "Never exercised",
            "Slope Δ": "Delta Δ",
            "Bank B": "Bank account B",
        },
        frame=frame,
        draw=draw,
    )


def forecast_and_price() -> Lab:
    q = (_GROWTH - _DOWN) / (_UP - _DOWN)

    def frame(today: Axes, later: Axes) -> None:
        today.set(ylim=(0, 48), ylabel="Value today", title="The price ignores p")
        later.set(ylim=(-33, 25), ylabel="Expected profit", title="The profit does not")
        later.axhline(0, color=GREY, lw=1)
        for ax in (today, later):
            ax.set(xlim=(0, 1), xlabel="Real-world probability of a rise, p")
            ax.axvline(q, color=GREY, ls=":", lw=1.5)
            ax.text(q + 0.01, 0.03, "p = q", color=GREY, transform=ax.get_xaxis_transform())

    def draw(today: Axes, later: Axes, p: float, strike: int) -> dict[str, str]:
        tree = replicate(Option(kind="call", strike=strike, expiry=1).payoff, _SPOT, _UP, _DOWN, _GROWTH)
        probabilities = np.array([0.0, p, 1.0])
        expected = probabilities * tree.value[1][1] + (1 - probabilities) * tree.value[1][0]
        profit = expected - _GROWTH * tree.price
        marked: dict[str, Any] = {"markevery": [1], "ms": 11}
        today.plot(probabilities, expected / _GROWTH, "s--", color=ORANGE, label="expected payoff ÷ R", **marked)
        today.plot(probabilities, np.full(3, tree.price), "o-", color=BLUE, label="cost of replication", **marked)
        today.legend(loc="upper left")
        later.plot(probabilities, profit, "D-", color=RED, **marked)
        return {
            "Price": f"{tree.price:.2f}",
            "Buyer's expected profit, after interest": f"{profit[1]:z.2f}",
            "Expected return on the share": f"{p * _UP + (1 - p) * _DOWN - 1:z.0%}",
            "on the call": f"{expected[1] / tree.price - 1:z.0%}",
            "risk-free": f"{_GROWTH - 1:.0%}",
        }

    return Lab(
        title="Forecast and price",
        alt="Against the probability of a rise, the call's price is flat while its expected payoff and profit climb.",
        controls={"p": Slider("Real-world p", 0.9, 0.01, 0.99, 0.01), "strike": Slider("Strike K", _STRIKE, 80, 125)},
        presets={"The optimist": {"p": 0.9}, "The pessimist": {"p": 0.2}, "p equals q": {"p": 0.6}},
        former_names={"in the bank": "risk-free"},
        panels=2,
        frame=frame,
        draw=draw,
    )


def bank_against_share() -> Lab:
    def frame(left: Axes, trade: Axes) -> None:
        left.set(xlim=(0.57, 1.53), ylim=(-0.6, 1.6), title="q is in (0, 1) only for d < R < u")
        left.set(xlabel="Growth of the bank account, R", ylabel="Risk-neutral probability q")
        left.axhspan(0, 1, color=GREEN, alpha=0.12, lw=0)
        trade.set(xlim=(-0.7, 1.7), ylim=(-85, 105), xticks=[0, 1], xticklabels=["fall", "rise"])
        trade.set(xlabel="What the share does", ylabel="Profit in a year")
        trade.axhline(0, color=INK, lw=1)

    def draw(left: Axes, trade: Axes, growth: float, up: float, down: float) -> dict[str, str]:
        growth, up, down = (round(number, 2) for number in (growth, up, down))  # so that R can equal u exactly
        q, ends = (growth - down) / (up - down), np.array([0.6, 1.5])
        left.plot(ends, (ends - down) / (up - down), color=BLUE)
        left.plot(growth, q, "o", color=INK, ms=11)
        flag_off_scale(left, growth, q, "q = {:.2f}")
        for factor, height, name in ((down, 0, "d"), (up, 1, "u")):
            left.plot(factor, height, "|", color=BLUE, ms=14, mew=2)
            left.annotate(name, (factor, height), (5, -17), textcoords="offset points")

        # Show whichever of the two costless trades is nearer to an arbitrage.
        short = q > 0.5
        name = "Short the share, lend the 100" if short else "Borrow 100, buy the share"
        profits = _SPOT * (growth - np.array([down, up])) * (1 if short else -1)
        trade.bar_label(trade.bar([0, 1], profits, width=0.5, color=[ORANGE, BLUE]), fmt="{:z.0f}", padding=3)
        trade.set_title(name)
        if not down < growth < up:
            raise ArbitrageError(
                f"Arbitrage: R = {growth:.2f} is not between d = {down:.2f} and u = {up:.2f}, and q = {q:.2f}. "
                f"{name}: it costs nothing, and pays {profits[0]:z.0f} after a fall or {profits[1]:z.0f} after a rise."
            )
        return {"q": f"{q:.2f}", "No arbitrage": f"this trade can win {profits.max():.0f} or lose {-profits.min():.0f}"}

    return Lab(
        title="The bank against the share",
        alt="Left: q rises through the band from 0 to 1 as R goes from d to u. Right: a costless trade's two outcomes.",
        controls={
            "growth": Slider("Growth R", _GROWTH, 0.6, 1.5, 0.01),
            "up": Slider("Up factor u", _UP, 1.05, 1.45, 0.01),
            "down": Slider("Down factor d", _DOWN, 0.65, 1.0, 0.01),
        },
        presets={"R past u": {"growth": 1.35}, "R equal to u": {"growth": 1.3}, "R below d": {"growth": 0.75}},
        panels=2,
        frame=frame,
        draw=draw,
    )
