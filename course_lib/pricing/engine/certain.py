"""The price when nothing is random: no time, no volatility, a zero strike or a worthless share."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._checks.fields import SAME_DATE
from .._checks.inputs import Numbers
from ..contracts import Contract, Market, Option
from ..step import Model
from .arguments import dividends_due, is_vanilla
from .escrowed import less_escrow
from .traits import follows_volatility

# Below this σ√T a step's up and down moves round to the same number. Ignoring it moves a price by under
# 4e-10 of the spot.
NEGLIGIBLE_SPREAD = 1e-9

# Length, rate, dividend yield, and the cash paid at its end.
Stretch = tuple[Any, Any, float, float]


def has_no_spread(volatility: float, time: float, model: Model) -> bool:
    return volatility * time**0.5 < NEGLIGIBLE_SPREAD and (time == 0 or follows_volatility(model, volatility))


def is_certain(claim: Contract, market: Market, model: Model) -> bool | np.ndarray:
    """Where a call or put needs no tree. Its payoff may be a straight line, though dividends can bend a free call's."""
    if not is_vanilla(claim):
        return False
    is_bent = claim.kind == "call" and market.dividends and dividends_due(claim, market)
    free = False if is_bent else claim.strike == 0
    return has_no_spread(market.volatility, claim.expiry, model) or free | (market.spot == 0)


def american_floor(value: Numbers, european: Numbers, option: Option, spot: Numbers) -> Numbers:
    """The right to exercise early is worth no less than waiting, or than exercising now. Rounding must not say so."""
    return np.maximum(value, option.decide(0.0, spot, european) if option.is_american else european)


def certain_price(option: Option, market: Market) -> Numbers:
    """The option's value if the share follows its forward price exactly."""
    escrowed = less_escrow(option, market) is not market
    return certain_price_along(option, market.spot, stretches_of(option, market), escrowed)


def stretches_of(option: Option, market: Market) -> list[Stretch]:
    ends, payments = zip(*dividends_due(option, market), (option.expiry, 0.0), strict=True)
    lengths = np.diff(ends, prepend=0.0).tolist()
    return [(length, market.rate, market.dividend_yield, cash) for length, cash in zip(lengths, payments, strict=True)]


def certain_price_along(option: Option, spot: Any, stretches: Sequence[Stretch], escrowed: bool = False) -> Any:
    """Follow today's value of the share and of the strike, and pick the best date that the holder may."""
    discounts = np.exp(-np.cumsum([length * rate for length, rate, _, _ in stretches]))
    payments = discounts * [cash for *_, cash in stretches]
    escrow = payments.sum() if escrowed else 0.0
    share, strike, now = spot - escrow, option.strike, 0.0

    def gain(wait: Numbers = 0.0, rate: float = 0.0, dividend_yield: float = 0.0) -> Any:
        later = share * np.exp(-dividend_yield * wait) + escrow - strike * np.exp(-rate * wait)
        return np.maximum(option.sign * later, 0.0)

    best = 0.0
    for (length, rate, y, _), discount, payment in zip(stretches, discounts, payments, strict=True):
        waits: list[Any] = [0.0, length] if option.is_american else []
        if not isinstance(option.exercise, str):
            waits = [date - now for date in option.exercise if now <= date * SAME_DATE < now + length.real]
        elif option.is_american and rate.real * y > 0 and rate.real != y:
            # S e^{-yt} - K e^{-rt} turns round once, where yS e^{-yt} = rK e^{-rt}.
            turn = np.log(np.divide(y * np.real(share), np.real(rate * strike))) / (y - rate.real)
            waits.append(np.fmin(np.fmax(turn, 0.0), length.real))
        for wait in waits:
            best = np.maximum(best, gain(wait, rate, y))
        share, strike, now = share * np.exp(-y * length), option.strike * discount, now + length.real
        share, escrow = (share, escrow - payment) if escrowed else (np.maximum(share - payment, 0.0), 0.0)
    return np.maximum(best, gain())
