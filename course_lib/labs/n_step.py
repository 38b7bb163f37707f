"""Labs for lesson 3, the n-step formula. All three start from the lesson's puzzle."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from scipy.stats import binom

from .. import Option, Tree, replicate
from ..figures import BLUE, GREEN, GREY, INK, LIGHT, ORANGE, RED, draw_tree, frame_tree
from . import Lab, Menu, Slider

__all__ = ["delta_and_chance", "rolling_back", "sellers_ledger"]

_SPOT, _UP, _DOWN, _STRIKE = 36.0, 3 / 2, 2 / 3, 30
_PATHS = {"rise, rise": (0, 1, 2), "rise, fall": (0, 1, 1), "fall, rise": (0, 0, 1), "fall, fall": (0, 0, 0)}


def rolling_back() -> Lab:
    steps = 3

    def frame(ax: Axes) -> None:
        frame_tree(ax, steps)
        ax.set_title("Each value comes from the two on its right")

    def draw(ax: Axes, back: int, kind: str, strike: int, growth: float) -> dict[str, str]:
        tree = replicate(Option(kind=kind, strike=strike, expiry=1).payoff, _SPOT, _UP, _DOWN, growth, steps)
        date, q = steps - back, tree.step.p_up
        ax.axvspan(date - 0.35, date + 0.35, color=GREEN, alpha=0.15, lw=0, zorder=0)
        draw_tree(ax, tree, known_from=date)
        if date == steps:
            return {"q": f"{q:.3f}", "At expiry": "each value is the payoff"}
        node = date if kind == "call" else 0  # the end of the column at which the option is worth most
        fall, rise = tree.value[date + 1][node : node + 2]
        average = f"({q:.3f} × {rise:.2f} + {1 - q:.3f} × {fall:.2f}) ÷ {growth:.2f} = {tree.value[date][node]:.2f}"
        return {
            f"At S = {tree.stock[date][node]:.2f}, V": average,
            "Δ": f"{tree.hedge[date][node]:z.3f}",
            "B": f"{tree.bond[date][node]:z.2f}",
        }

    return Lab(
        title="Backward induction",
        alt="A three-step tree. The option's values are filled in from the right, and the rest are question marks.",
        controls={
            "back": Slider("Steps back", 1, 0, steps),
            "kind": Menu("Option", "call", ["call", "put"]),
            "strike": Slider("Strike K", _STRIKE, 10, 70),
            "growth": Slider("Growth R", 1.0, 0.9, 1.2, 0.01),
        },
        presets={
            "Back to today": {"back": steps},
            "A put": {"back": steps, "kind": "put"},
            "With interest": {"back": steps, "growth": 1.1},
            "Always exercised": {"back": steps, "strike": 10},
        },
        former_names={"Sure to be used": "Always exercised"},
        frame=frame,
        draw=draw,
    )


class _Entry(NamedTuple):
    """The seller's books at one date, after that date's trade."""

    price: float
    bought: float
    held: float
    shares_worth: float
    bank: float
    owed: float
    surplus: float


def _ledger(tree: Tree, path: Sequence[int], premium: float, growth: float, rebalance: bool) -> list[_Entry]:
    """Every trade goes through the bank account, so nothing here assumes that the hedge is self-financing."""
    entries, held, bank = [], 0.0, premium
    for date, node in enumerate(path):
        price, owed = tree.stock[date][node], tree.value[date][node]
        trades = date == 0 or (rebalance and date < tree.steps)
        bought = tree.hedge[date][node] - held if trades else 0.0
        held, bank = held + bought, bank - bought * price
        entries.append(_Entry(price, bought, held, held * price, bank, owed, held * price + bank - owed))
        bank *= growth
    return entries


def _signed(amount: float) -> str:
    return f"{amount:z.2f}".replace("-", "−")


def sellers_ledger() -> Lab:
    rows = [
        "Step",
        "Share price",
        "Shares bought",
        "Shares held",
        "Their value",
        "Bank account",
        "Call owed",
        "Surplus",
    ]
    column: dict[str, Any] = {"y": 0.5, "va": "center", "size": 12, "linespacing": 1.95}

    def frame(lattice: Axes, books: Axes, ends: Axes) -> None:
        frame_tree(lattice, 2)
        lattice.set_title("One path")
        books.set(xlim=(0, 1), ylim=(0, 1), title="Its ledger, after each trade")
        books.axis("off")
        books.text(0, s="\n".join(rows), color=GREY, **column)
        books.hlines([0.135, 0.865], 0, 1, color=LIGHT, lw=1.5)
        ends.set(xlim=(-0.6, 3.6), ylim=(-14, 14), xlabel="Path", ylabel="Final surplus", title="All four paths")
        ends.set_xticks(range(4), ["↑↑", "↑↓", "↓↑", "↓↓"])
        ends.axhline(0, color=INK, lw=1)

    def draw(
        lattice: Axes, books: Axes, ends: Axes, path: str, rebalance: bool, premium: float, growth: float
    ) -> dict[str, str]:
        tree = replicate(Option(kind="call", strike=_STRIKE, expiry=1).payoff, _SPOT, _UP, _DOWN, growth, 2)
        ledgers = {name: _ledger(tree, nodes, premium, growth, rebalance) for name, nodes in _PATHS.items()}
        draw_tree(lattice, tree, ["stock"], path=_PATHS[path], decimals=0, size=11)
        for date, entry in enumerate(ledgers[path]):
            books.text(0.56 + 0.215 * date, s="\n".join([str(date), *map(_signed, entry)]), ha="right", **column)
        surpluses = [entries[-1].surplus for entries in ledgers.values()]
        ends.bar(range(4), surpluses, color=[BLUE if name == path else "white" for name in _PATHS], edgecolor=INK)
        return {
            "Cost of replication": f"{tree.price:.2f}",
            "Sold for": f"{premium:.2f}",
            "Final surplus on the four paths": ", ".join(map(_signed, surpluses)),
        }

    return Lab(
        title="The seller's ledger",
        alt="One path through the two-step tree, the seller's books along it, and the final surplus on all four paths.",
        controls={
            "path": Menu("Path", "fall, rise", list(_PATHS)),
            "rebalance": Menu("Hedge", True, {"rebalanced": True, "static": False}),
            "premium": Slider("Sold for", 12.04, 10.04, 15.04, 0.1),
            "growth": Slider("Growth R", 1.0, 0.95, 1.1, 0.01),
        },
        presets={
            "Two rises": {"path": "rise, rise"},
            "Rise, then fall": {"path": "rise, fall"},
            "Two falls": {"path": "fall, fall"},
            "Fair price": {"premium": 11.04},
            "Static hedge": {"path": "rise, rise", "rebalance": False},
            "With interest": {"growth": 1.05},
        },
        former_names={"Set and forget": "Static hedge", "Cost of the copy": "Cost of replication"},
        panels=[1, 1.9, 0.9],
        frame=frame,
        draw=draw,
    )


def _delta_and_tails(strikes: np.ndarray, up: float, steps: int, p: float) -> tuple[np.ndarray, ...]:
    """For calls with d = 1/u and R = 1: today's delta, and the probability of exercise under q, q' and p."""
    rises, q = np.arange(steps + 1), 1 / (1 + up)
    payoffs = np.maximum(_SPOT * up ** (2.0 * rises - steps) - strikes[:, None], 0)
    hedge = np.diff(payoffs) @ binom.pmf(rises[:-1], steps - 1, q) / (_SPOT * (up - 1 / up))
    return hedge, *((payoffs > 1e-9) @ binom.pmf(rises, steps, p_up) for p_up in (q, q * up, p))


def delta_and_chance() -> Lab:
    strikes = np.arange(0, 100.25, 0.25)
    looks: dict[str, dict[str, Any]] = {
        "Delta Δ": {"color": RED, "lw": 3.5, "marker": "o"},
        "Exercise under q": {"color": BLUE, "ls": "--", "marker": "s"},
        "Exercise under q′": {"color": ORANGE, "ls": "-.", "marker": "D"},
        "Exercise under p": {"color": GREY, "ls": ":", "marker": "^"},
    }

    def frame(ax: Axes) -> None:
        ax.set(xlim=(0, 100), ylim=(-0.04, 1.04), xlabel="Strike K", ylabel="Shares, or probability")
        ax.set_title("Delta is not the probability of exercise")
        keys = [ax.plot([], [], label=name, **look)[0] for name, look in looks.items()]
        ax.figure.legend(handles=keys, loc="outside right center")

    def draw(ax: Axes, strike: int, steps: int, up: float, p: float) -> dict[str, str]:
        curves, here = _delta_and_tails(strikes, up, steps, p), int(np.searchsorted(strikes, strike))
        ax.axvline(strike, color=INK, lw=1)
        for curve, look in zip(curves, looks.values(), strict=True):
            ax.plot(strikes, curve, markevery=[here], ms=9, **look)
        return {name: f"{curve[here]:.2f}" for name, curve in zip(looks, curves, strict=True)}

    return Lab(
        title="Delta and the probability of exercise",
        alt="Against the strike, a call's delta slopes down while three probabilities of exercise fall in stairs.",
        controls={
            "strike": Slider("Strike K", _STRIKE, 5, 95),
            "steps": Slider("Steps n", 2, 1, 40),
            "up": Slider("u = 1/d", _UP, 1.02, 1.6, 0.01),
            "p": Slider("Real-world p", 0.5, 0.05, 0.95, 0.05),
        },
        presets={
            "Strike 35": {"strike": 35},
            "A pessimist": {"p": 0.2},
            "Many steps": {"steps": 40, "up": 1.25, "strike": 70},
            "Small moves": {"steps": 39, "up": 1.02, "strike": 36},
        },
        former_names={
            "Hedge Δ": "Delta Δ",
            "Tail under q": "Exercise under q",
            "Tail under q′": "Exercise under q′",
            "Real chance of exercise": "Exercise under p",
        },
        frame=frame,
        draw=draw,
    )
