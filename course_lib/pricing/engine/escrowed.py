"""The textbooks' cash dividends. The money for them is set aside, and only the rest of the share's price moves.

So the tree recombines, and a European option is an ordinary one on the smaller spot.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from .._checks.fields import SAME_DATE
from ..contracts import Contract, Market
from ..lattice import Regular
from .arguments import dividends_due, refuse_cash_dividends
from .wide import Wide


@dataclass(frozen=True)
class Escrowed(Wide):
    escrow: np.ndarray = field(kw_only=True)  # on each date, the value of the dividends still to come

    def states(self, date: int) -> np.ndarray:
        return super().states(date) + self.escrow[date]


def less_escrow(claim: Contract, market: Market) -> Market:
    """The market for the part that moves: `market` itself, if nothing is in escrow."""
    if market.dividend_model != "escrowed" or not (due := dividends_due(claim, market)):
        return market
    escrow = sum(cash * market.discount(time) for time, cash in due)
    if np.any(market.spot <= escrow):
        raise ValueError(
            f"The dividends are worth {escrow:.6g} today, which leaves nothing of spot={np.min(market.spot):g} to "
            "move. Check the amounts, or use dividend_model='drop'."
        )
    return replace(market, spot=market.spot - escrow, dividends=())


def without_cash(claim: Contract, market: Market, job: str) -> Market:
    """`less_escrow`, for a job that can honour no other cash dividends."""
    market = less_escrow(claim, market)
    refuse_cash_dividends(claim, market, job, " or with the textbooks' dividend_model='escrowed'")
    return market


def with_escrow(lattice: Regular, claim: Contract, market: Market) -> Escrowed:
    """A node on a dividend's date is after the payment, except that an American holder may act before one due now."""
    times, escrow = np.array(lattice.times), np.zeros(lattice.steps + 1)
    for time, cash in dividends_due(claim, market):
        to_come = (times * SAME_DATE < time) | ((np.arange(len(times)) == 0) & claim.is_american)
        escrow += to_come * cash * market.discount(np.maximum(time - times, 0.0))
    return Escrowed(lattice.spot, lattice.step, lattice.steps, lattice.dt, lattice.discount, escrow=escrow)
