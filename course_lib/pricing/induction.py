"""Backward induction: start from the payoff, and step back to today. Any claim on any lattice can be priced here."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .contracts import Contract
from .lattice import Lattice


class Level(NamedTuple):
    """One date's nodes: their prices, their continuation values, and their values once the holder has decided."""

    date: int
    states: np.ndarray
    hold: np.ndarray
    value: np.ndarray

    @property
    def exercised(self) -> np.ndarray:
        """Where exercise beats the continuation value, by more than rounding."""
        return self.value - self.hold > 1e-12 * (self.states + abs(self.value))


def roll_back(claim: Contract, lattice: Lattice) -> Iterator[Level]:
    """Yield each date in turn, from expiry back to today."""
    steps = len(lattice.times) - 1
    states = lattice.states(steps)
    value = claim.payoff(states)
    yield Level(steps, states, value, value)
    for date in reversed(range(steps)):
        states = lattice.states(date)
        hold: Any = sum(weight * value[children] for children, weight in lattice.branches(date))
        value = claim.decide(lattice.times[date], states, hold)
        yield Level(date, states, hold, value)


def by_induction(claim: Contract, lattice: Lattice) -> np.ndarray:
    """The values at today's nodes. Only one date is in memory at a time."""
    for level in roll_back(claim, lattice):
        value = level.value
    return value


def roll_forward(prices: np.ndarray, lattice: Lattice, date: int) -> np.ndarray:
    """Forward induction: from the state prices of `date`, those of the next date."""
    later = np.zeros(np.shape(lattice.states(date + 1)))
    for children, weight in lattice.branches(date):
        np.add.at(later, children, weight * prices)  # type: ignore[arg-type]
    return later
