"""What can happen: each date's nodes, and the branches that join them to the next date's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from ._checks.inputs import Numbers
from .step import Step

# For every node of a date: which node of the next date it leads to, and today's price of 1 paid there.
Branch = tuple[slice | np.ndarray | tuple[np.ndarray, ...], Numbers]


class Lattice(Protocol):
    """All that the induction asks of a lattice. Dates count steps, from 0."""

    @property
    def times(self) -> Sequence[float]: ...  # of each date, in years

    def states(self, date: int, /) -> Any: ...  # what a claim may look at: as a rule, the share's price at each node

    def branches(self, date: int, /) -> list[Branch]: ...


@dataclass(frozen=True)
class Regular:
    """The same step, `steps` times over. Nodes run from the lowest price up."""

    spot: Numbers
    step: Step
    steps: int
    dt: float
    discount: Numbers  # over one step: 1/R

    @cached_property
    def times(self) -> list[float]:
        return [date * self.dt for date in range(self.steps + 1)]

    def width(self, date: int) -> int:
        return 1 + date * (len(self.step.factors) - 1)

    def states(self, date: int) -> np.ndarray:
        """S uʲ dⁿ⁻ʲ at date n, after j rises."""
        risen, falls = self._powers
        width = self.width(date)
        return risen[:width] * falls[-width:]

    @cached_property
    def _powers(self) -> tuple[np.ndarray, np.ndarray]:
        """S, Su, Su², ... and ..., d², d, 1, worked out once for all dates."""
        # A trinomial's middle branch is half a rise and half a fall. A row of spots gives a column of nodes each.
        j = np.linspace(np.zeros_like(self.spot), self.steps, self.width(self.steps))
        return self.spot * self.step.up**j, self.step.down ** j[::-1]

    def branches(self, date: int) -> list[Branch]:
        """Node j falls to node j with weight (1 - q)/R, and rises to node j + 1 with weight q/R."""
        width = self.width(date)
        return [(slice(move, move + width), weight) for move, weight in enumerate(self.weights)]

    @cached_property
    def weights(self) -> list[Numbers]:
        return [np.asarray(self.discount * q) for q in self.step.probabilities]
