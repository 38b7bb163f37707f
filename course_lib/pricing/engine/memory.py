"""What barriers, lookbacks and Asians share. Each pairs a claim with a lattice that remembers enough of the path."""

import math
import reprlib
from collections.abc import Callable
from typing import Any

import numpy as np

from .._checks.fields import ComparedByValue
from .._checks.inputs import Numbers, whole_numbers
from .._checks.limits import limit_work
from ..contracts import Contract, Market
from ..step import Model
from .admissible import admissible_step
from .arguments import dividends_due
from .traits import follows_volatility, model_name

MAX_MEMORY_STEPS = 20_000
_MOST_ADDED = 1_000  # steps that are taken unasked
_MAX_NODES = 2_000_000_000


class WithMemory(ComparedByValue):
    def _price(self, terms: Any, market: Market, steps: int, model: Model) -> float:
        """The price for one spot, and for the one strike in `terms`."""
        raise NotImplementedError

    def _terms(self) -> Any:
        """What holds the strike and the expiry."""
        return self

    def _nodes(self, steps: np.ndarray) -> np.ndarray:
        return 2.5 * steps**2


def limit_memory(contract: WithMemory, market: Market, steps: Numbers, shape: tuple[int, ...]) -> None:
    name = type(contract).__name__
    if due := dividends_due(contract._terms(), market):
        raise ValueError(
            f"{name} cannot honour the cash dividends={reprlib.repr(due)}: describe them by a dividend_yield, or use "
            "replicate_paths(dividends=...) on a small tree."
        )
    whole_numbers("steps", steps, MAX_MEMORY_STEPS, name)
    nodes = np.broadcast_to(contract._nodes(np.array(steps, dtype=float)) + 3000.0 * steps, shape).sum()
    limit_work(nodes, f"This {name} at steps={np.max(steps):,}", "use fewer steps or contracts", _MAX_NODES)


def require_layers(model: Model, claim: Contract, market: Market, steps: int, way_out: str = "") -> None:
    step = admissible_step(claim, market, model, steps)
    if np.abs(step.moves[0] + step.moves[-1]) > 1e-14:
        raise ValueError(
            f"model={model_name(model)} has up × down ≠ 1, so its nodes do not keep to fixed price levels. Use "
            f"'crr', 'trigeorgis', 'boyle' or 'kamrad_ritchken'{way_out}."
        )


def enough_steps(steps: int, volatility: float, expiry: float) -> int:
    """Values are read between nodes by a cubic, which goes wrong when σ√Δt is much over 1/6."""
    if (least := math.ceil(36 * volatility**2 * expiry)) > max(steps, _MOST_ADDED):
        raise ValueError(
            f"With volatility={volatility:g} and expiry={expiry:g}, steps={steps} leaves the nodes too far apart for "
            f"this contract, which needs {least:,} or more. Time is in years, and 0.2 means 20%."
        )
    return max(steps, least)


def extrapolated(price_on: Callable[[int], float], steps: int, model: Model, market: Market) -> float:
    """With the payoff smoothed, the error is close to c/n, so a second tree with twice the steps cancels it."""
    if not follows_volatility(model, market.volatility):
        raise ValueError(
            f"model={model_name(model)} has moves that do not follow the volatility and the length of a step, and "
            "this price needs trees of two sizes. Use 'crr', or replicate_paths() on your own factors."
        )
    coarse = price_on(steps)
    return max(2 * price_on(2 * steps) - coarse, 0.0)
