"""Positions built from calls, puts, shares and bonds, and what they are worth at expiry."""

from dataclasses import dataclass

import numpy as np

from .._checks.inputs import Numbers, one_of, plain, positive_number, real_number, real_numbers
from ..contracts import Option


@dataclass(frozen=True, kw_only=True)
class Leg:
    """`quantity` units of one thing, bought at `premium` each. A negative quantity is written or sold short.

    `kind` is "call", "put", "stock" or "bond". A bond pays its `strike` at expiry; stock has none.
    """

    kind: str
    strike: float | None = None
    quantity: float = 1.0
    premium: float = 0.0

    def __post_init__(self) -> None:
        if one_of("kind", self.kind, ("call", "put", "stock", "bond")) != "stock":
            vars(self).update(strike=real_number("strike", self.strike, least=0))
        elif self.strike is not None:
            raise ValueError(f"strike={self.strike} means nothing for stock: give its price as premium.")
        vars(self).update(quantity=real_number("quantity", self.quantity))
        vars(self).update(premium=real_number("premium", self.premium, least=0))

    def payoff(self, spot: Numbers) -> Numbers:
        spot = real_numbers("spot", spot, least=0)
        if self.kind == "stock":
            each = spot
        elif self.kind == "bond":
            each = np.full(np.shape(spot), self.strike)
        else:
            each = Option(kind=self.kind, strike=self.strike or 0.0, expiry=0.0).payoff(spot)
        return plain(self.quantity * each)


@dataclass(frozen=True, init=False)
class Position:
    """Several legs held together to one expiry.

    >>> straddle = Position(Leg(kind="call", strike=100, premium=6), Leg(kind="put", strike=100, premium=4))
    >>> straddle.profit([80, 100, 115])
    array([ 10., -10.,   5.])
    """

    legs: tuple[Leg, ...]

    def __init__(self, *legs: Leg) -> None:
        for leg in legs:
            if not isinstance(leg, Leg):
                raise ValueError(f"{leg!r} is not a Leg: write Position(Leg(...), Leg(...)) or Position(*legs).")
        object.__setattr__(self, "legs", legs)

    @property
    def cost(self) -> float:
        """What it costs to open the position today; negative if it brings money in."""
        return float(sum(leg.quantity * leg.premium for leg in self.legs))

    def payoff(self, spot: Numbers) -> Numbers:
        return plain(sum((leg.payoff(spot) for leg in self.legs), np.zeros(np.shape(spot))))

    def profit(self, spot: Numbers, growth: float = 1.0) -> Numbers:
        """The payoff less the cost, which would have grown by the factor `growth` in the bank account."""
        return self.payoff(spot) - positive_number("growth", growth) * self.cost
