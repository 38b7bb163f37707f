"""The trades behind lesson 1's labs, apart from their drawing."""

from typing import NamedTuple

import numpy as np

from .. import Leg, Market, Option, Position, parity_gap, price_bounds


class Trade(NamedTuple):
    name: str
    position: Position


class Outlook(NamedTuple):
    worst: float
    best: float
    break_even: list[float]


def outlook(position: Position, growth: float = 1.0) -> Outlook:
    """The extremes and zeros of the profit over every final share price. It is straight between the strikes."""
    corners = np.unique([0.0, *(leg.strike for leg in position.legs if leg.strike is not None)])
    profits = np.asarray(position.profit(corners, growth)).round(9)
    last_slope = sum(leg.quantity for leg in position.legs if leg.kind in ("call", "stock"))
    slopes = [*(np.diff(profits) / np.diff(corners)), last_slope]
    zeros = {
        round(float(start - profit / slope), 6)
        for start, end, profit, slope in zip(corners, [*corners[1:], np.inf], profits, slopes, strict=True)
        if slope and 0 <= -profit / slope <= end - start
    }
    worst = -np.inf if last_slope < 0 else profits.min()
    best = np.inf if last_slope > 0 else profits.max()
    return Outlook(float(worst), float(best), sorted(zeros))


def bound_trade(option: Option, market: Market, quote: float) -> Trade:
    """The trade that enforces whichever bound is nearer to `quote`. Inside the bounds it can lose."""
    floor, ceiling = price_bounds(option, market)
    if quote > (floor + ceiling) / 2:
        written = _option(option.kind, option, quote, -1)
        if option.kind == "call":
            return Trade("Write the call, buy the share", Position(written, _share(market, 1)))
        return Trade("Write the put, lend", Position(written, _bond(option, market, 1)))
    bought = _option(option.kind, option, quote, 1)
    if floor == 0:
        return Trade(f"Buy the {option.kind}", Position(bought))
    name = "Buy the call, short the share, lend" if option.kind == "call" else "Buy the put and the share, borrow"
    return Trade(name, Position(bought, _share(market, -option.sign), _bond(option, market, option.sign)))


def parity_trade(option: Option, market: Market, call_quote: float, put_quote: float) -> Trade:
    """Sell the expensive side of put-call parity and buy the cheap one. The legs are call, put, share and bond."""
    side = 1 if parity_gap(call_quote, put_quote, option, market) >= 0 else -1
    position = Position(
        _option("call", option, call_quote, -side),
        _option("put", option, put_quote, side),
        _share(market, side),
        _bond(option, market, -side),
    )
    if side == 1:
        return Trade("write the call, buy the put, buy the share, borrow", position)
    return Trade("buy the call, write the put, short the share, lend", position)


def _option(kind: str, option: Option, quote: float, quantity: int) -> Leg:
    return Leg(kind=kind, strike=float(option.strike), quantity=quantity, premium=quote)


def _share(market: Market, quantity: int) -> Leg:
    return Leg(kind="stock", quantity=quantity, premium=float(market.spot))


def _bond(option: Option, market: Market, quantity: int) -> Leg:
    strike = float(option.strike)
    return Leg(kind="bond", strike=strike, quantity=quantity, premium=float(strike * market.discount(option.expiry)))
