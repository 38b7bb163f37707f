"""The market of lessons 2 and 3, in numbers that suit a hand calculation."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ... import Tree, replicate
from .._draw import Draw


class Fork(NamedTuple):
    spot: float
    up: float
    down: float
    growth: float

    @property
    def q(self) -> float:
        return (self.growth - self.down) / (self.up - self.down)

    @property
    def text(self) -> str:
        return (
            f"A share is priced at {self.spot:g}. In each step its price is multiplied by u = {self.up:g} or "
            f"d = {self.down:g}, and the bank account grows by the risk-free factor R = {self.growth:g}."
        )

    @property
    def q_working(self) -> str:
        up, down, growth = (f"{factor:.7g}" for factor in self[1:])  # a seventh figure, since the differences lose one
        sum_ = f"({growth} − {down})/({up} − {down})"
        return f"The risk-neutral probability is q = (R − d)/(u − d) = {sum_} = {self.q:g}."

    @property
    def q_scale(self) -> float:
        """How much q magnifies the rounding of u, d and R."""
        return 2 / (self.up - self.down)

    def stock(self, rises: int, falls: int) -> float:
        return round(self.spot * self.up**rises * self.down**falls, 9)  # so that it can be compared with a strike

    @property
    def prints_exactly(self) -> bool:
        """Whether a diagram of two steps, which shows two decimals, can be worked from."""
        return all(round(end, 2) == end for end in (self.stock(rises, 2 - rises) for rises in range(3)))

    def back(self, rise: float, fall: float, q: float | None = None) -> float:
        """One step of backward induction. Another `q` makes a slip."""
        q = self.q if q is None else q
        return (q * rise + (1 - q) * fall) / self.growth

    def back_working(self, rise: float, fall: float) -> str:
        return f"({self.q:g} × {rise:g} + {1 - self.q:g} × {fall:g})/{self.growth:g} = {self.back(rise, fall):g}"

    def paths_working(self, uu: float, ud: float, du: float, dd: float, first: "Fork | None" = None) -> list[str]:
        """Two steps back from the payoff on each path. The `first` step may differ from this one."""
        return [
            f"After an up move the option is worth {self.back_working(uu, ud)}.",
            f"After a down move it is worth {self.back_working(du, dd)}.",
            f"Today it is worth {(first or self).back_working(self.back(uu, ud), self.back(du, dd))}.",
        ]

    def back_formula(self, rise: float | str, fall: float | str, q: str | None = None) -> str:
        """The same step for follow-through, in which any of the three may be a part's letter."""
        return f"({q or self.q} * {rise} + (1 - {q or self.q}) * {fall}) / {self.growth}"

    def tree(self, payoff: Callable[[np.ndarray], Any], steps: int, exercise: str = "european") -> Tree:
        return replicate(payoff, self.spot, self.up, self.down, self.growth, steps, exercise=exercise)


def draw_fork(draw: Draw) -> Fork:
    """A market with no arbitrage, whose q has at most three decimals and is not one half."""
    while True:
        down = draw.between(0.7, 0.95, 0.05)
        up = round(down + draw.pick([0.2, 0.25, 0.4, 0.5]), 2)
        fork = Fork(draw.between(40, 200, 10), up, down, draw.between(1.01, 1.1, 0.01))
        if 0.21 < fork.q < 0.81 and abs(fork.q - 0.5) > 0.01:
            return fork


def payoff(kind: str, strike: float, stock: float) -> float:
    return round(max(stock - strike if kind == "call" else strike - stock, 0), 9)


def other(kind: str) -> str:
    return "put" if kind == "call" else "call"
