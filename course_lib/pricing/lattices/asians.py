"""Asian options, on a lattice whose nodes are averages.

The share's moves are independent and alike, so they may be taken in reverse order. The average of k fixings is then
one move times a blend: k - 1 parts of the average of the others, and one part of the spot. So the average moves on the
model's own lattice between fixings, and is blended at each. That lands between nodes, where a cubic reads the value.
"""

from dataclasses import dataclass
from math import ceil

import numpy as np

from .._checks.inputs import Numbers, one_of, real_number, real_numbers, whole_number
from ..contracts import Market, Option
from ..engine.admissible import admissible_step, stage_step
from ..engine.certain import has_no_spread
from ..engine.claims import changed
from ..engine.memory import MAX_MEMORY_STEPS, WithMemory, enough_steps, extrapolated
from ..engine.smoothing import smoothed
from ..engine.wide import Wide, between_nodes
from ..induction import by_induction
from ..lattice import Branch
from ..step import Model, Step

_REACH = 7  # standard deviations of the share that the nodes cover on each side
_LEAST_STEPS = 60  # on fewer, the nodes are too far apart to read a value between


@dataclass(frozen=True, kw_only=True, eq=False)
class Asian(WithMemory):
    """A European call or put on the `average` of evenly spaced `fixings`. The last is at expiry, and none is today."""

    kind: str
    strike: Numbers
    expiry: float
    fixings: int
    average: str = "arithmetic"

    def __post_init__(self) -> None:
        one_of("kind", self.kind, ("call", "put"))
        one_of("average", self.average, ("arithmetic", "geometric"))
        vars(self).update(
            strike=real_numbers("strike", self.strike, least=0),
            expiry=real_number("expiry", self.expiry, least=0),
            fixings=whole_number("fixings", self.fixings, MAX_MEMORY_STEPS // 2, "an Asian"),
        )

    def _nodes(self, steps: np.ndarray) -> np.ndarray:
        return 2.5 * steps**2 / self.fixings + 50 * (steps + self.fixings) ** 1.5 + 20_000 * self.fixings

    def _blend(self, others: Numbers, spot: Numbers, count: int) -> Numbers:
        if self.average == "geometric":
            return others ** (1 - 1 / count) * spot ** (1 / count)
        return others + (spot - others) / count

    def _price(self, terms: "Asian", market: Market, steps: int, model: Model) -> float:
        option = Option(kind=self.kind, strike=terms.strike, expiry=self.expiry)
        # Where each stage starts if the share follows its forward price.
        growth, centres = market.growth(self.expiry / self.fixings), [market.spot]
        for count in range(2, self.fixings + 1):
            centres.append(self._blend(centres[-1] * growth, market.spot, count))
        if market.spot == 0 or has_no_spread(market.volatility, self.expiry, model):
            return float(option.payoff(centres[-1] * growth) * market.discount(self.expiry))
        admissible_step(option, market, model, steps)

        def on_averages(between: int) -> float:
            dt = self.expiry / self.fixings / between
            step = stage_step(option, market, model, dt, self.fixings * between)
            lattice = _Averages(self, market, step, between, centres)
            return by_induction(changed(option, payoff=smoothed(option.payoff, step)), lattice)[0]

        steps = enough_steps(max(steps, _LEAST_STEPS), market.volatility, self.expiry)
        return extrapolated(on_averages, ceil(steps / self.fixings), model, market)


class _Averages:
    """A wide stage for each fixing. From a stage's last date to the next one's first, the blend takes no time."""

    def __init__(self, asian: Asian, market: Market, step: Step, between: int, centres: list[Numbers]) -> None:
        self._blend, self._spot, self._dates, self._stages = asian._blend, market.spot, between + 1, []
        dt = asian.expiry / asian.fixings / between
        for index, centre in enumerate(centres):
            start = index * between * dt
            spread = market.volatility * np.sqrt(start)
            side = ceil((_REACH + spread) * spread / step.spacing) + 2 if index else 0
            # An odd count of binomial steps ends half a node aside. Start there too, or the cubic's errors add up.
            shift = (index * between * (len(step.factors) - 1) % 2 / 2 - side) * step.spacing
            self._stages.append(Wide(centre, step, between, dt, market.discount(dt), 2 * side + 1, shift, start))
        self.times = [time for stage in self._stages for time in stage.times]

    def states(self, date: int) -> np.ndarray:
        return self._stages[date // self._dates].states(date % self._dates)

    def branches(self, date: int) -> list[Branch]:
        index, within = divmod(date, self._dates)
        if within < self._dates - 1:
            return self._stages[index].branches(within)
        blended, following = self._blend(self.states(date), self._spot, index + 2), self._stages[index + 1]
        place = (np.log(blended / following.spot) - following.shift) / following.step.spacing
        return [*between_nodes(place, following.roots)]
