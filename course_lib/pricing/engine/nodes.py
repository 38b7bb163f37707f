"""The induction on nodes that floating point would put in the wrong place, or could not hold."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..contracts import Contract
from ..induction import Level, by_induction, roll_back
from ..lattice import Branch, Lattice, Regular
from .arguments import is_vanilla
from .traits import mean_and_variance
from .wide import Wide

Curve = Callable[[np.ndarray], Any]  # a value at each of some prices
_FAR = 1e200  # this far from the spot and the strike, a call or a put is a straight line


class Altered(NamedTuple):
    times: Sequence[float]
    states: Callable[[int], Any]
    branches: Callable[[int], list[Branch]]


class Rewritten(Contract):
    def __init__(self, payoff: Callable[..., np.ndarray], decide: Callable[..., np.ndarray]) -> None:
        vars(self).update(payoff=payoff, decide=decide)


class _InShares(Rewritten):
    """Counted in shares, a call stays under 1 where the share's price overflows. Its states are (price, unit)."""


def safe_price(claim: Contract, lattice: Regular, last: Curve | None = None) -> np.ndarray:
    """`by_induction`. `last` stands in for the payoff, where the lattice is one stage of a longer life."""
    counted, nodes = _within_range(claim, lattice, last)
    return by_induction(counted, nodes) * (nodes.states(0)[1] if isinstance(counted, _InShares) else 1)


def safe_roll_back(claim: Contract, lattice: Regular, last: Curve | None = None) -> Iterator[Level]:
    """The same for `roll_back`."""
    counted, nodes = _within_range(claim, lattice, last)
    levels = roll_back(counted, nodes)
    if isinstance(counted, _InShares):
        return (Level(date, prices, hold * share, value * share) for date, (prices, share), hold, value in levels)
    return levels


def _within_range(claim: Contract, lattice: Regular, last: Curve | None) -> tuple[Contract, Lattice]:
    ending = Rewritten(last, claim.decide) if last else claim
    wide = Wide.of(lattice)
    low, high = price_range(claim, lattice)
    if wide.lies_within(low, high):
        return ending, lattice if is_vanilla(claim) else tidied(lattice, lattice.spot)
    clipped = Altered(wide.times, lambda date: np.clip(wide.states(date), low, high), wide.branches)
    if is_vanilla(claim):
        return _in_shares(ending, wide, clipped, low, high) if claim.kind == "call" else (ending, clipped)
    # Any other payoff may do what it likes out there, so the probability of getting there must be nil.
    mean, variance = mean_and_variance(lattice.step, lattice.step.moves)
    if abs(lattice.steps * mean) + 10 * np.sqrt(lattice.steps * variance) > 350:
        raise OverflowError  # the caller's `finite_result` explains it
    return ending, tidied(clipped, lattice.spot)


def price_range(claim: Contract, lattice: Regular) -> tuple[float, float]:
    sizes = np.append(lattice.spot, getattr(claim, "strike", 1.0))
    return min(1 / _FAR, 1e-20 * sizes.min(where=sizes > 0, initial=1.0)), max(_FAR, 1e20 * sizes.max())


def _in_shares(call: Contract, wide: Wide, clipped: Lattice, low: float, high: float) -> tuple[Contract, Lattice]:
    def states(date: int) -> tuple[np.ndarray, np.ndarray]:
        return clipped.states(date), np.clip(Wide.states(wide, date), low, high)

    def branches(date: int) -> list[Branch]:  # a share at the next node is worth `factor` shares at this one
        return [(to, weight * f) for (to, weight), f in zip(wide.branches(date), wide.step.factors, strict=True)]

    counted = _InShares(
        lambda at: call.payoff(at[0]) / at[1], lambda time, at, hold: call.decide(time, at[0], hold * at[1]) / at[1]
    )
    return counted, Altered(wide.times, states, branches)


def tidied(lattice: Lattice, spot: Any) -> Lattice:
    return Altered(lattice.times, lambda date: tidy(lattice.states(date), spot, date), lattice.branches)


def tidy(prices: np.ndarray, spot: float, date: int) -> np.ndarray:
    """Put 110.00000000000001 back on 110, and a node back on the spot, so that `price > 110` means what it says."""
    scale = 10.0 ** np.clip(9 - np.floor(np.log10(prices)), 0, 22)
    slack = prices * min(4e-16 * (date + 1), 3e-13)
    short = np.rint(prices * scale) / scale
    return np.where(abs(prices - spot) <= slack, spot, np.where(abs(prices - short) <= slack, short, prices))
