"""Barrier options. A knock-out needs no memory, only a decision: past the barrier, it is worth its rebate.

A tree cannot see a barrier that lies between its price levels, and acts as if it were on the next one. So the lattice
is laid out from the barrier, not from the spot, and the price is read between its starting nodes.
"""

from dataclasses import dataclass, replace

import numpy as np

from .._checks.inputs import Numbers, one_of, positive_number, real_number
from ..contracts import Market, Option
from ..engine.admissible import lattice_for
from ..engine.arguments import is_european, is_vanilla
from ..engine.certain import has_no_spread
from ..engine.claims import ready
from ..engine.memory import WithMemory, enough_steps, extrapolated, require_layers
from ..engine.nodes import Curve, Rewritten, safe_price
from ..engine.smoothing import smoothed
from ..engine.wide import Wide, between_nodes
from ..lattice import Regular
from ..step import Model

_LEAST_STEPS = 20  # on fewer, four starting nodes are too far apart to read a price between


@dataclass(frozen=True, kw_only=True, eq=False)
class Barrier(WithMemory):
    """An `option` that is knocked out or knocked in when the underlying touches `level`.

    A knock-out pays its `rebate` at the touch, and a knock-in at expiry if there was none. `watch="steps"` monitors
    it only on the tree's dates, which gives the plain tree's price.
    """

    option: Option
    kind: str
    level: float
    rebate: float = 0.0
    watch: str = "always"

    def __post_init__(self) -> None:
        if not is_vanilla(self.option):
            raise ValueError(f"option must be a call or a put made with Option(...), and this is {self.option!r}.")
        one_of("kind", self.kind, ("down-and-out", "down-and-in", "up-and-out", "up-and-in"))
        one_of("watch", self.watch, ("always", "steps"))
        if self.kind.endswith("in") and not is_european(self.option):
            raise ValueError(
                f"kind={self.kind!r} is priced by in-out parity, which fails with exercise={self.option.exercise!r}: "
                "use a European option, or replicate_paths() on a small tree."
            )
        vars(self).update(level=positive_number("level", self.level), rebate=real_number("rebate", self.rebate, 0))

    def _terms(self) -> Option:
        return self.option

    def _price(self, option: Option, market: Market, steps: int, model: Model) -> float:
        side = 1 if self.kind.startswith("down") else -1  # the side on which a knock-out lives
        if self.kind.endswith("out") and side * (market.spot - self.level) <= 0:
            return self.rebate
        if self.watch == "steps" or market.spot == 0 or has_no_spread(market.volatility, option.expiry, model):
            lattice = lattice_for(option, market, model, steps)
            return max(self._values(option, lattice, option.payoff, side, self.level, self.rebate)[0], 0.0)

        require_layers(model, option, market, steps, ", or watch='steps'")

        def from_the_barrier(count: int) -> float:
            step = (regular := lattice_for(option, market, model, count)).step
            place = side * np.log(market.spot / self.level) / step.spacing
            nearest = min(np.floor(place) - 1, -3) if place <= 0 else max(np.floor(place) - 1, 0)  # all on one side
            lowest = nearest if side > 0 else -nearest - 3
            lattice = replace(Wide.of(regular), spot=self.level, shift=lowest * step.spacing, roots=4)
            # An American holder who sees the barrier coming exercises at the last moment.
            at_touch = max(self.rebate, option.payoff(self.level) * option.is_american)
            edge = self.level * np.exp(side * step.spacing / 4)  # clear of rounding, and of the next price level
            values = self._values(option, lattice, smoothed(option.payoff, step), side, edge, at_touch)[::side]
            return sum(weight * values[node] for node, weight in between_nodes(place - nearest, 4))

        steps = enough_steps(max(steps, _LEAST_STEPS), market.volatility, option.expiry)
        value = extrapolated(from_the_barrier, steps + steps % 2, model, market)
        return max(value, float(option.payoff(market.spot)) * option.is_american)

    def _values(
        self, option: Option, lattice: Regular, payoff: Curve, side: int, edge: float, at_touch: Numbers
    ) -> np.ndarray:
        """The values at the starting nodes."""
        option = ready(option, lattice.times)

        def knock_out(last: Curve, rebate: Numbers) -> np.ndarray:
            def unless_touched(prices: np.ndarray, value: np.ndarray) -> np.ndarray:
                return np.where(prices > edge if side > 0 else prices < edge, value, rebate)

            claim = Rewritten(
                lambda prices: unless_touched(prices, last(prices)),
                lambda time, prices, hold: unless_touched(prices, option.decide(time, prices, hold)),
            )
            return safe_price(claim, lattice)

        if self.kind.endswith("out"):
            return knock_out(payoff, at_touch)
        # In + out is the whole option. The rebate is paid on just those paths where a knock-out would pay.
        return safe_price(option, lattice, payoff) - knock_out(lambda prices: payoff(prices) - self.rebate, 0.0)
