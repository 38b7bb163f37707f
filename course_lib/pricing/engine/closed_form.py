"""The Black-Scholes formula, which is where every tree ends up as its steps shrink."""

import numpy as np
from scipy.special import ndtr as normal_cdf

from .._checks.inputs import Numbers, plain, real_number
from .._checks.limits import finite_result
from ..contracts import Market, Option
from ..formula import d1_d2
from .arguments import check_call_or_put, require_european
from .escrowed import without_cash


def european_limit(option: Option, market: Market, rho: float = 0.0) -> Numbers:
    d1, d2 = d1_d2(option, market, rho)
    share = market.spot * np.exp(-market.dividend_yield * option.expiry)
    strike = option.strike * market.discount(option.expiry)
    return option.sign * (share * normal_cdf(option.sign * d1) - strike * normal_cdf(option.sign * d2))


def _two_tails(option: Option, market: Market, rho: float, job: str) -> Numbers:
    check_call_or_put(option, market)
    require_european(option, job)
    return european_limit(option, without_cash(option, market, job), rho)


@finite_result
def black_scholes(option: Option, market: Market) -> Numbers:
    """S e^{-yT} Φ(d1) - K e^{-rT} Φ(d2) for a European call, and its mirror image for a put.

    >>> call = Option(kind="call", strike=110, expiry=1)
    >>> round(black_scholes(call, Market(spot=100, rate=0.05, volatility=0.2)), 4)
    6.0401
    """
    return plain(np.maximum(_two_tails(option, market, 0.0, "black_scholes()"), 0.0))


@finite_result
def black_scholes_type(option: Option, market: Market, rho: float) -> Numbers:
    """Theorem 2.1 of Fraszka-Sobczyk (2023): Black-Scholes with r - ρ inside d1 and d2 only.

    This is not the limit of `generalised_crr(rho)`, which is `black_scholes`. It is the price of a gap
    option that pays S_T - K whenever S_T > K e^{ρT} (the put: K - S_T otherwise), so it can be negative.
    """
    return plain(_two_tails(option, market, real_number("rho", rho), "black_scholes_type()"))
