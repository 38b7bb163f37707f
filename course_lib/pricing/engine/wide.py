"""A lattice that starts from a row of nodes: one stage of a longer life, or a view of more prices than today's."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._checks.inputs import Numbers
from ..lattice import Regular


@dataclass(frozen=True)
class Wide(Regular):
    roots: int = 1  # starting nodes; more than one makes the triangle a trapezium
    shift: Numbers = 0.0  # log(the lowest of them / spot); an array of these gives a tree for each
    start: float = 0.0  # the time of date 0

    @staticmethod
    def of(lattice: Regular) -> "Wide":
        if isinstance(lattice, Wide):
            return lattice
        return Wide(lattice.spot, lattice.step, lattice.steps, lattice.dt, lattice.discount)

    @cached_property
    def times(self) -> list[float]:
        return [self.start + date * self.dt for date in range(self.steps + 1)]

    def width(self, date: int) -> int:
        return super().width(date) + self.roots - 1

    def states(self, date: int) -> np.ndarray:
        return self.spot * np.exp(self.log_returns(date))

    def log_returns(self, date: int) -> np.ndarray:
        return self._rungs[: self.width(date)] + date * self.step.moves[0]

    def lies_within(self, low: float, high: float) -> bool:
        lowest, highest = self.log_returns(self.steps)[[0, -1]]
        bottom, top = np.minimum(lowest, self.shift), np.maximum(highest, self._rungs[self.roots - 1])
        above = (self.spot * np.exp(bottom) >= low) | (self.spot == 0)
        return bool(np.all(above & (self.spot * np.exp(top) <= high)))

    @cached_property
    def _rungs(self) -> np.ndarray:
        trees = np.zeros(np.broadcast(self.spot, self.shift).shape) + self.step.spacing
        return np.multiply.outer(np.arange(self.width(self.steps)), trees) + self.shift


def joined_times(stages: list[Wide], expiry: float) -> list[float]:
    """The dates of stages that run end to end. One's last date is the next one's first."""
    return [time for stage in stages for time in stage.times[:-1]] + [expiry]


def between_nodes(place: Numbers, count: int) -> list[tuple[np.ndarray, np.ndarray]]:
    """(node, weight) pairs that read a row of `count` evenly spaced nodes at any `place`, by the nearest cubic."""
    first = np.minimum(np.maximum(place - 1, 0), count - 4).astype(int)
    x = np.minimum(np.maximum(place - first, 0), 3)
    a, b, c = x - 1, x - 2, x - 3
    low, high = x * a, b * c
    weights = (a * high / -6, x * high / 2, low * c / -2, low * b / 6)
    return [(first + node, weight) for node, weight in enumerate(weights)]
