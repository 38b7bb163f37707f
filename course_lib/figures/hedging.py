"""Figures for lesson 9, Greeks and hedging."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from .. import Market, Option, black_scholes, greeks, implied_volatility
from ..pricing.analysis.hedging import HedgeLedger
from . import BLUE, GREEN, GREY, INK, ORANGE, RED, new_figure, picture

__all__ = [
    "along_a_path",
    "error_against_trades",
    "leverage",
    "one_day",
    "quote_to_volatility",
    "squared_moves",
    "time_value",
]


@picture("Left: a call's curved value and its tangent. Right: the delta-hedged seller's P&L, an upside-down parabola.")
def one_day(option: Option, market: Market, dt: float) -> Figure:
    figure, (left, right) = new_figure(2)
    value, delta = black_scholes(option, market), greeks(option, market).delta
    spots = market.spot * np.linspace(0.85, 1.15, 121)
    left.plot(spots, black_scholes(option, replace(market, spot=spots)), color=RED, label=f"the {option.kind}")
    left.plot(spots, value + delta * (spots - market.spot), color=BLUE, ls="--", label="replicating portfolio")
    left.plot(market.spot, value, "o", color=INK, ms=9)
    left.set(xlabel="Share price", ylabel="Value today", title="The option's value is convex")
    left.legend()

    moves = market.spot * market.volatility * np.sqrt(dt) * np.linspace(-3, 3, 121)
    owed = black_scholes(replace(option, expiry=option.expiry - dt), replace(market, spot=market.spot + moves))
    shares = delta * np.exp(market.dividend_yield * dt) * (market.spot + moves)
    profit = shares + (value - delta * market.spot) * np.exp(market.rate * dt) - owed
    right.plot(moves, profit, color=INK)
    right.fill_between(moves, profit, color=GREEN, where=profit > 0, alpha=0.35, lw=0)
    right.fill_between(moves, profit, color=RED, where=profit < 0, alpha=0.2, lw=0)
    right.axhline(0, color=GREY, lw=1)
    right.set(xlabel="The day's move in the share", ylabel="Seller's P&L", title="Any big move loses")
    return figure


@picture("Left: three random paths that wander apart. Right: their summed squared returns, which follow one line.")
def squared_moves(volatility: float, steps: int = 2000, seed: int = 1) -> Figure:
    figure, (left, right) = new_figure(2)
    times = np.linspace(0, 1, steps + 1)
    returns = volatility * np.random.default_rng(seed).standard_normal((3, steps)) / np.sqrt(steps)
    for path, line in zip(returns, ("-", "--", ":"), strict=True):
        left.plot(times[1:], np.cumsum(path), ls=line, lw=1.2)
        right.plot(times[1:], np.cumsum(path**2), ls=line, lw=2)
    right.plot(times, volatility**2 * times, color=INK, lw=1, label="σ²t")
    left.set(xlabel="Years", ylabel="Sum of returns", title="The moves are random")
    right.set(xlabel="Years", ylabel="Sum of squared returns", title="Their squares add up to σ²t")
    right.legend()
    return figure


@picture("A call's value and a put's against the share price, each with its payoff. The gap peaks at the strike.")
def time_value(option: Option, market: Market) -> Figure:
    figure, axes = new_figure(2, sharey=True)
    spots = option.strike * np.linspace(0.8, 1.2, 161)
    for ax, kind in zip(axes, ("call", "put"), strict=True):
        contract = replace(option, kind=kind)
        value, intrinsic = black_scholes(contract, replace(market, spot=spots)), contract.payoff(spots)
        ax.plot(spots, value, color=RED, label=f"the {kind}")
        ax.plot(spots, intrinsic, color=INK, ls=":", lw=2, label="intrinsic value")
        ax.fill_between(spots, intrinsic, value, color=ORANGE, alpha=0.3, lw=0, label="time value")
        ax.set_xlabel("Share price")
        ax.legend(loc="upper left" if kind == "call" else "upper right")
    axes[0].set_ylabel("Value today")
    figure.suptitle("Time value is greatest at the strike")
    return figure


@picture("Bars of percentage change. The calls gain, and the puts lose, several times what the share gains.")
def leverage(changes: Mapping[str, float]) -> Figure:
    """`changes` maps a holding's name to its relative change in value. The share comes first."""
    figure, ax = new_figure(height=3.5)
    percents = 100 * np.array(list(changes.values()))
    colours = [GREY, *(BLUE if percent > 0 else RED for percent in percents[1:])]
    bars = ax.bar(list(changes), percents, width=0.6, color=colours)
    ax.bar_label(bars, [f"{percent:+.1f}%".replace("-", "−") for percent in percents], padding=3)
    ax.axhline(0, color=INK, lw=1)
    ax.margins(y=0.18)
    ax.set(xlabel="What you bought", ylabel="Change in value, %", title="Options magnify the share's move")
    return figure


@picture("Three panels along one path: the share price, the shares held, and the seller's running P&L.")
def along_a_path(option: Option, market: Market, ledger: HedgeLedger) -> Figure:
    figure, (path, holding, result) = new_figure(3, height=3.4)
    days = np.arange(len(ledger.times))
    owed = [
        black_scholes(replace(option, expiry=max(option.expiry - time, 0.0)), replace(market, spot=spot))
        for time, spot in zip(ledger.times, ledger.prices, strict=True)
    ]
    path.plot(days, ledger.prices, color=INK, lw=1.8)
    path.axhline(option.strike, color=GREY, ls="--", lw=1.5)
    holding.step(days[:-1], ledger.shares[:-1], where="post", color=BLUE, lw=1.8)
    result.plot(days, ledger.shares * ledger.prices + ledger.cash - owed, color=RED, lw=1.8)
    result.axhline(0, color=GREY, lw=1)
    for ax, label in ((path, "Share price"), (holding, "Shares held, Δ"), (result, "P&L so far")):
        ax.set(xlabel="Trading day", ylabel=label)
    figure.suptitle("Delta follows the share price, but the P&L does not stay at zero")
    return figure


@picture("The hedging error's standard deviation against the rebalances, on log-log axes, along a line of slope -1/2.")
def error_against_trades(rebalances: Sequence[int], spreads: Sequence[float]) -> Figure:
    figure, ax = new_figure(height=3.6)
    counts = np.asarray(rebalances)
    ax.loglog(counts, spreads[-1] * np.sqrt(counts[-1] / counts), color=GREY, ls="--", label="proportional to 1/√n")
    ax.loglog(counts, spreads, "o", color=BLUE, ms=10, label="simulated")
    ax.minorticks_off()
    ax.set_xticks(counts, [f"{count}" for count in counts])
    ax.set_yticks(spreads, [f"{spread:.2f}" for spread in spreads])
    ax.set(xlabel="Rebalances, n", ylabel="Standard deviation of P&L")
    ax.set_title("Four times the trading halves the hedging error")
    ax.legend()
    return figure


@picture("An option's price rises steadily with volatility. An arrow runs from a quote to the curve, and down to σ.")
def quote_to_volatility(quote: float, option: Option, market: Market) -> Figure:
    figure, ax = new_figure(height=3.5)
    implied = implied_volatility(quote, option, market)
    grid = np.linspace(0, 2 * implied, 81)
    ax.plot(grid, [black_scholes(option, replace(market, volatility=sigma)) for sigma in grid], color=RED)
    for start, end in (((0, quote), (implied, quote)), ((implied, quote), (implied, 0))):
        ax.annotate("", end, start, arrowprops={"arrowstyle": "->", "lw": 2, "color": BLUE})
    ax.annotate(f"quote {quote:.2f}", (0, quote), (10, 7), textcoords="offset points")
    ax.annotate(f"σ = {implied:.1%}", (implied, 0), (8, 10), textcoords="offset points")
    ax.set(xlim=(0, grid[-1]), ylim=(0, None), xlabel="Volatility, σ", ylabel="Black-Scholes price")
    ax.set_title("The price only rises with σ, so a quote picks out one volatility")
    return figure
