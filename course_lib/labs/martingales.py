"""Labs for lesson 11, martingales and the fundamental theorem."""

from itertools import product

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr
from scipy.stats import binom

from .. import ArbitrageError, FiniteMarket
from ..figures import BLUE, GREEN, GREY, INK, LIGHT, ORANGE, PURPLE, RED, frame_tree
from . import Lab, Menu, Slider
from ._off_scale import flag_off_scale

__all__ = ["averaging_backwards", "shrinking_steps", "three_states"]

_SPOT, _UP, _DOWN, _GROWTH = 80, 1.5, 0.5, 1.1
_NODES = ["".join(moves) for date in range(4) for moves in product("UD", repeat=date)]


def _place(node: str) -> tuple[float, float]:
    return len(node), sum((2 if move == "U" else -2) / 2**date for date, move in enumerate(node))


def _discounted(holding: str, node: str) -> float:
    if holding == "share":
        return _SPOT * _UP ** node.count("U") * _DOWN ** node.count("D") / _GROWTH ** len(node)
    target, wealth = _SPOT * (_UP - _GROWTH) / _GROWTH, 0.0
    for move in node:  # the system stakes whatever a rise would need to reach its target
        wealth = target if move == "U" else wealth - (target - wealth) * (_GROWTH - _DOWN) / (_UP - _GROWTH)
    return wealth


def averaging_backwards() -> Lab:
    def frame(ax: Axes) -> None:
        for node in _NODES[1:]:
            ax.plot(*np.transpose([_place(node[:-1]), _place(node)]), color=LIGHT)
        frame_tree(ax, 3)
        ax.set(xlim=(-0.45, 3.3), ylim=(-4.1, 4.1), xlabel="Date")
        ax.set_title("In a martingale, each value is the conditional expectation of the final value")

    def draw(ax: Axes, coin: float, after_fall: float, holding: str) -> dict[str, str]:
        average, agreed = {}, 0
        for node in reversed(_NODES):
            actual, rise = _discounted(holding, node), after_fall if node.endswith("D") else coin
            if len(node) == 3:
                average[node], text, box = actual, f"{actual:.2f}", {"fc": "white", "ec": "none", "pad": 1}
            else:
                average[node] = rise * average[node + "U"] + (1 - rise) * average[node + "D"]
                agrees = abs(average[node] - actual) < 1e-9
                agreed += agrees
                text = f"expected {average[node]:z.2f}\n{'=' if agrees else '≠'} actual {actual:z.2f}"
                box = {"boxstyle": "round,pad=0.25", "fc": "white", "ec": GREEN if agrees else ORANGE, "lw": 2}
            ax.text(*_place(node), text.replace("-", "−"), ha="center", va="center", size=12, bbox=box)
        return {
            "Expected final value": f"{average['']:z.2f}",
            "Nodes that agree": f"{agreed} of 7",
            "A martingale": "yes" if agreed == 7 else "no",
        }

    return Lab(
        title="Averaging backwards",
        alt="A tree of eight paths. Each node shows a discounted value, and the final one's conditional expectation.",
        controls={
            "coin": Slider("Probability of a rise", 0.75, 0.05, 0.95, 0.01),
            "after_fall": Slider("Just after a fall", 0.75, 0.05, 0.95, 0.01),
            "holding": Menu("Discounted value of", "share", {"the share": "share", "the system": "system"}),
        },
        presets={
            "Fifty-fifty": {"coin": 0.5, "after_fall": 0.5},
            "Streaks": {"coin": 0.64, "after_fall": 0.3},
            "Risk-neutral": {"coin": 0.6, "after_fall": 0.6},
            "The system": {"coin": 0.6, "after_fall": 0.6, "holding": "system"},
        },
        former_names={"Evens": "Fifty-fifty", "The coin q": "Risk-neutral", "Today's average": "Expected final value"},
        frame=frame,
        draw=draw,
    )


def three_states() -> Lab:
    names, colours, lines = ["low", "middle", "high"], [ORANGE, PURPLE, BLUE], ["--", ":", "-"]

    def frame(family: Axes, proof: Axes) -> None:
        family.set(xlim=(0, 28), ylim=(0, 1.15), xlabel="The call's price", ylabel="State price")
        family.set_title("Where all three are positive")
        keys = [family.plot([], [], color=colour, ls=line)[0] for colour, line in zip(colours, lines, strict=True)]
        family.legend(keys, names, loc="upper center", ncols=3, columnspacing=1)
        proof.set(xlim=(-0.6, 3.6), ylim=(0, 1.15), xticks=range(4), xticklabels=["today", *names])
        proof.set(xlabel="When it is paid", ylabel="Amount")

    def draw(family: Axes, proof: Axes, quote: float, middle: int, high: int, growth: float) -> dict[str, str]:
        payoffs = np.array([[growth] * 3, [80, middle, high], [0, 0, high - 108]])
        without_call, market = FiniteMarket([1, 100], payoffs[:2]), FiniteMarket([1, 100, quote], payoffs)
        family.plot([quote, quote], [0, 0.95], color=INK, lw=1.5)
        family.text(quote, 0.88, " quote ", ha="left" if quote < 20 else "right")
        band, advice = "", "The bank account and the share allow an arbitrage by themselves."
        if without_call.arbitrage() is None:
            lower, upper, *_ = without_call.price_bounds(payoffs[2])
            band = f"{lower:z.2f} to {upper:.2f}"
            advice = f"The quote must be strictly inside the bounds, {band}."
            ends = np.linalg.solve(payoffs, np.array([[1, 1], [100, 100], [lower, upper]]))
            family.fill_between([lower, upper], 0, 0.95, color=GREEN, alpha=0.12, lw=0)
            for heights, colour, line in zip(ends, colours, lines, strict=True):
                family.plot([lower, upper], heights, color=colour, ls=line)
        if (portfolio := market.arbitrage()) is not None:
            gains = np.round([-portfolio @ market.prices, *portfolio @ payoffs], 9) + 0.0
            proof.bar_label(proof.bar(range(4), gains, 0.6, color=RED), fmt="{:z.2f}", padding=3)
            proof.set_title("An arbitrage's gains")
            bank, shares, calls = (f"{holding:z.3f}".replace("-", "−") for holding in portfolio)
            raise ArbitrageError(f"Arbitrage: hold {calls} calls, {shares} shares and {bank} in cash. {advice}")
        state_prices = market.state_prices()
        family.plot([quote] * 3, state_prices, "o", color=INK, ms=8)
        proof.bar_label(proof.bar([1, 2, 3], state_prices, 0.6, color=colours), fmt="{:.3f}", padding=3)
        proof.set_title("State prices, at this quote")
        return {"Price bounds": band, "Martingale measure": ", ".join(f"{q:.3f}" for q in growth * state_prices)}

    return Lab(
        title="Three states",
        alt="Left: three state prices against a call's price, where all three are positive. Right: as bars.",
        controls={
            "quote": Slider("The call's quote", 9.0, 0.0, 27.0, 0.25),
            "growth": Slider("Growth R", 1.1, 1.0, 1.4, 0.01),
            "middle": Slider("Middle price", 100, 85, 107),
            "high": Slider("High price", 130, 115, 150),
        },
        presets={
            "Too expensive": {"quote": 14.0},
            "At the bound": {"quote": 12.0},
            "Too cheap": {"quote": 5.0},
            "Nearly two states": {"middle": 85, "quote": 11.5},
            "High interest": {"growth": 1.35},
        },
        former_names={
            "Too dear": "Too expensive",
            "On the edge": "At the bound",
            "Generous bank": "High interest",
            "Band": "Price bounds",
        },
        panels=2,
        frame=frame,
        draw=draw,
    )


def shrinking_steps() -> Lab:
    moves = np.random.default_rng(3).choice([1, -1], (8, 900))
    moves[:, :3] = list(product([1, -1], repeat=3))
    grid = np.linspace(-3.5, 3.5, 141)

    def frame(walks: Axes, law: Axes) -> None:
        walks.set(xlim=(0, 1), ylim=(-3.5, 3.5), xlabel="Time", ylabel="The walk, W", title="The paths stay rough")
        law.set(xlim=(-3.5, 3.5), ylim=(-0.03, 1.03), xlabel="x", ylabel="Probability of W ≤ x")
        law.set_title("The distribution converges")

    def draw(walks: Axes, law: Axes, steps: int, time: float) -> dict[str, str]:
        size, made = steps**-0.5, int(steps * time + 1e-9)
        times, heights = np.arange(steps + 1) / steps, size * np.pad(moves[:, :steps].cumsum(axis=1), ((0, 0), (1, 0)))
        walks.plot(times, heights[1:].T, color=GREY, lw=0.8)
        walks.plot(times, heights[0], color=BLUE, lw=1.8)
        walks.axvline(time, color=INK, ls=":", lw=1.5)
        flag_off_scale(walks, times, heights, "{:.1f}")
        rises = np.arange(made + 1)
        levels, probabilities = size * (2 * rises - made), binom.pmf(rises, made, 0.5)
        below, normal = probabilities.cumsum(), ndtr(levels / time**0.5)
        law.step([-40, *levels, 40], [0, *below, 1], where="post", color=BLUE, label="the walk")
        law.plot(grid, ndtr(grid / time**0.5), color=INK, ls="--", lw=1.5, label="normal")
        law.legend(loc="upper left")
        return {
            "Variance": f"{probabilities @ levels**2:.2f}",
            "Largest gap": f"{np.maximum(below - normal, normal - below + probabilities).max():.3f}",
            "E[cos W]": f"{probabilities @ np.cos(levels):.4f}",
            "in the limit": f"{np.exp(-time / 2):.4f}",
            "Distance travelled": f"{made * size:.2f}",
        }

    return Lab(
        title="Shrinking steps",
        alt="Left: eight paths of a scaled random walk. Right: its distribution function, a staircase near the normal.",
        controls={"steps": Slider("Steps N", 3, 3, 900, 3), "time": Slider("Look at time t", 1.0, 0.35, 1.0, 0.05)},
        presets={"Thirty steps": {"steps": 30}, "Many steps": {"steps": 900}, "Half time": {"steps": 900, "time": 0.5}},
        former_names={"Average of cos W": "E[cos W]"},
        panels=2,
        frame=frame,
        draw=draw,
    )
