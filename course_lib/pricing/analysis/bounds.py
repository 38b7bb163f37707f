"""What no-arbitrage alone says about prices. Nothing here looks at the volatility."""

from typing import NamedTuple

import numpy as np

from .._checks.inputs import Numbers, plain, real_numbers
from .._checks.limits import finite_result
from ..contracts import Market, Option
from ..engine.arguments import check_call_or_put, dates_to_compare, refuse_cash_dividends, require_european
from ..engine.certain import certain_price


class Bounds(NamedTuple):
    lower: Numbers
    upper: Numbers


@finite_result
def price_bounds(option: Option, market: Market) -> Bounds:
    """The least and the most that the option can cost without offering an arbitrage.

    >>> put = Option(kind="put", strike=100, expiry=1)
    >>> [round(bound, 2) for bound in price_bounds(put, Market(spot=10, rate=0.05, volatility=0.2))]
    [85.12, 95.12]
    """
    shape = check_call_or_put(option, market)
    refuse_cash_dividends(option, market, "price_bounds()")
    return Bounds(plain(certain_price(option, market)), plain(np.full(shape, price_ceiling(option, market))))


def price_ceiling(option: Option, market: Market) -> Numbers:
    """A call never pays more than the share, nor a put more than the strike."""
    most, leak = (market.spot, market.dividend_yield) if option.kind == "call" else (option.strike, market.rate)
    return most * max(np.exp(-leak * time) for time in dates_to_compare(option))


@finite_result
def parity_gap(call_price: Numbers, put_price: Numbers, option: Option, market: Market) -> Numbers:
    """C - P - (S e^{-yT} - K e^{-rT}): zero under put-call parity, positive when the call is too expensive.

    `option` gives the strike and expiry that the two share; its kind does not matter.
    """
    call_price, put_price = real_numbers("call_price", call_price), real_numbers("put_price", put_price)
    check_call_or_put(option, market, call_price=call_price, put_price=put_price)
    require_european(option, "Put-call parity", "price_bounds(option, market)")
    refuse_cash_dividends(option, market, "parity_gap()")
    share = market.spot * np.exp(-market.dividend_yield * option.expiry)
    return plain(call_price - put_price - (share - option.strike * market.discount(option.expiry)))
