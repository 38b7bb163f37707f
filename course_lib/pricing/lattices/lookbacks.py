"""Lookback options. A node remembers the running maximum (or minimum), and how many price levels the share is from it.

A floating strike's payoff is in proportion to that extreme. Counted in units of it, it needs only the second number.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._checks import fields
from .._checks.inputs import Numbers, one_of, real_numbers
from ..contracts import Claim, Market
from ..engine.admissible import lattice_for
from ..engine.claims import changed, ready
from ..engine.memory import WithMemory, require_layers
from ..engine.nodes import Altered
from ..induction import by_induction
from ..lattice import Branch, Lattice, Regular
from ..step import Model


@dataclass(frozen=True, kw_only=True, eq=False)
class Lookback(WithMemory):
    """With no `strike`, a put sells at the highest price so far and a call buys at the lowest.

    With one, a call pays the highest price less the strike, and a put the strike less the lowest. The price is
    monitored on the tree's dates, today's among them.
    """

    kind: str
    expiry: float
    strike: Numbers | None = None
    exercise: str | Sequence[float] = "european"

    def __post_init__(self) -> None:
        one_of("kind", self.kind, ("call", "put"))
        vars(self).update(strike=None if self.strike is None else real_numbers("strike", self.strike, least=0))
        fields.check_dates(self)

    def _nodes(self, steps: np.ndarray) -> np.ndarray:
        return steps**2 / 2 if self.strike is None else steps**3 / 3

    def _price(self, terms: "Lookback", market: Market, steps: int, model: Model) -> float:
        sign, floating = 1 if self.kind == "call" else -1, terms.strike is None
        way = -sign if floating else sign  # +1 if the extreme is a maximum

        def payoff(state: tuple[np.ndarray, np.ndarray]) -> np.ndarray:
            extreme, price = state
            gain = sign * (price - extreme) if terms.strike is None else sign * (extreme - terms.strike)
            return np.broadcast_to(np.maximum(gain, 0.0), price.shape)

        claim = Claim(payoff=payoff, expiry=self.expiry, exercise=self.exercise)
        regular = lattice_for(claim, market, model, steps)
        if regular.step.spacing:
            require_layers(model, claim, market, steps)
        lattice: Lattice = _Extremes(regular, way, floating) if regular.step.spacing else _one_path(regular, way)
        return by_induction(changed(ready(claim, lattice.times), payoff=payoff), lattice).flat[0]


class _Extremes:
    """Node [i, j]: the extreme is i price levels past the spot, and the price is j levels back from it."""

    def __init__(self, regular: Regular, way: int, in_extremes: bool) -> None:
        self.times, self._spot, self._in_extremes = regular.times, regular.spot, in_extremes
        self._levels = np.exp(way * regular.step.moves[-1] * np.arange(regular.steps + 2))
        gains = way * np.linspace(-1, 1, len(regular.weights)).astype(int)  # in price levels, towards the extreme
        self._moves = list(zip(gains, regular.weights, strict=True))

    def states(self, date: int) -> tuple[np.ndarray, np.ndarray]:
        extreme = self._spot * self._levels[: 1 if self._in_extremes else date + 1, None]
        return extreme, extreme / self._levels[: date + 1]

    def branches(self, date: int) -> list[Branch]:
        i, j = np.arange(1 if self._in_extremes else date + 1)[:, None], np.arange(date + 1)
        branches: list[Branch] = []
        for gain, weight in self._moves:
            back, beaten = np.maximum(j - gain, 0), j < gain
            if self._in_extremes:  # a new extreme is a larger unit
                branches.append(((i, back), weight * np.where(beaten, self._levels[1], 1.0)))
            else:
                branches.append(((i + beaten, back), weight))
        return branches


def _one_path(regular: Regular, way: int) -> Lattice:
    """With no volatility the price moves one way, so the extreme is the spot or the price itself."""

    def states(date: int) -> tuple[np.ndarray, np.ndarray]:
        return way * np.maximum(way * regular.states(date), way * regular.spot), regular.states(date)

    return Altered(regular.times, states, regular.branches)
