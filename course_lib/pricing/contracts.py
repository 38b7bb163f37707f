"""What is paid, and the market that it is paid in. Time is in years, and 0.2 means 20% a year.

Begin at `Option.payoff`. The checks on each field are in `fields`, and can wait.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._checks import fields
from ._checks.inputs import Numbers, checks_prices


class Contract(fields.ComparedByValue):
    """All that the induction asks of a claim: a payoff, and a decision at each node before expiry."""

    payoff: Callable[..., Any]
    expiry: float
    exercise: str | Sequence[float]  # at expiry only ("european"), at any time ("american"), or on these dates too

    def decide(self, time: float, prices: Numbers, hold: Numbers) -> Any:
        """The value at one date's nodes, given the continuation value `hold`: what the claim is worth if kept."""
        may_exercise = self.exercise == "american" if isinstance(self.exercise, str) else time in self.exercise
        return np.maximum(hold, self.payoff(prices)) if may_exercise else hold

    @property
    def is_american(self) -> bool:
        return self.exercise == "american"


@dataclass(frozen=True, kw_only=True, eq=False)
class Option(Contract):
    """The right to buy (call) or sell (put) one share for `strike`, at `expiry` or on an earlier `exercise` date.

    >>> Option(kind="put", strike=110, expiry=1).payoff([90, 120])
    array([20.,  0.])
    """

    kind: str
    strike: Numbers
    expiry: float
    exercise: str | Sequence[float] = "european"

    def __post_init__(self) -> None:
        fields.check_option(self)

    @checks_prices
    def payoff(self, spot: Numbers) -> Numbers:
        """What exercise pays when the share is worth `spot`."""
        return np.maximum(spot - self.strike if self.kind == "call" else self.strike - spot, 0.0)

    @property
    def sign(self) -> int:
        """+1 for a call and -1 for a put, so that one formula serves both."""
        return 1 if self.kind == "call" else -1


@dataclass(frozen=True, kw_only=True, eq=False)
class Claim(Contract):
    """Any `payoff` of the share's price. For a rule of your own, such as a knock-out, subclass it and write `decide`.

    >>> Claim(payoff=lambda s: 10 * (s > 105), expiry=1).payoff(120)
    10
    """

    payoff: Callable[..., Any]
    expiry: float
    exercise: str | Sequence[float] = "european"

    def __post_init__(self) -> None:
        fields.check_claim(self)


@dataclass(frozen=True, kw_only=True, eq=False)
class Market(fields.ComparedByValue):
    """The underlying share and a bank account. Rates compound continuously; `dividends` are (time, cash) pairs."""

    spot: Numbers
    rate: float
    volatility: float
    dividend_yield: float = 0.0
    dividends: Sequence[tuple[float, float]] = ()
    dividend_model: str = "drop"  # or the textbooks' "escrowed"

    def __post_init__(self) -> None:
        fields.check_market(self)

    @property
    def carry(self) -> float:
        """b = r - y, the rate at which the share's forward price grows."""
        return self.rate - self.dividend_yield

    @property
    def log_drift(self) -> float:
        """b - σ²/2, the risk-neutral mean of a year's change in log price."""
        return self.carry - self.volatility**2 / 2

    def growth(self, time: Numbers) -> Numbers:
        """e^{bt}, the risk-neutral mean of the factor by which the price changes over `time`."""
        return np.exp(self.carry * time)

    def discount(self, time: Numbers) -> Numbers:
        """e^{-rt}, today's value of 1 paid after `time`."""
        return np.exp(-self.rate * time)


@dataclass(frozen=True, kw_only=True)
class Period:
    """A stretch of `length` years with a rate and a volatility of its own."""

    length: float
    rate: float
    volatility: float
    dividend_yield: float = 0.0

    def __post_init__(self) -> None:
        fields.check_period(self)

    def market(self, spot: Numbers) -> Market:
        """The market during this period, if it opens at `spot`."""
        return Market(spot=spot, rate=self.rate, volatility=self.volatility, dividend_yield=self.dividend_yield)
