"""The Greeks: how a price moves with the spot, time, the volatility and the rate."""

from collections import deque
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import cast

import numpy as np
from scipy.special import ndtr as normal_cdf

from .._checks.inputs import ArbitrageError, Counts, Numbers, plain, whole_numbers
from .._checks.limits import MAX_INDUCTION_STEPS, finite_result
from ..contracts import Contract, Market, Option
from ..engine.arguments import (
    check_arguments,
    check_call_or_put,
    dividends_due,
    for_each_contract,
    is_european,
    is_vanilla,
    refuse_own_rule,
    require_european,
)
from ..engine.certain import certain_price_along, has_no_spread, is_certain, stretches_of
from ..engine.claims import ready
from ..engine.dividends import after_todays_dividends, before_todays_dividend, first_stage
from ..engine.escrowed import Escrowed, less_escrow, without_cash
from ..engine.nodes import safe_price, safe_roll_back
from ..engine.price import price
from ..engine.requests import limit_induction
from ..engine.traits import find_model, follows_volatility
from ..engine.wide import Wide
from ..formula import d1_d2
from ..induction import Level
from ..lattice import Regular
from ..step import Model

DEFAULT_STEPS = 501  # odd, so that it suits every model


@dataclass(frozen=True)
class Greeks:
    """Derivatives of the price, each per 1.00 of its variable.

    `delta` and `gamma` are per unit of spot. `theta` is per year that passes: divide by 365 for a day.
    `vega` and `rho` are per 1.00 of volatility and of rate: divide by 100 for a percentage point.
    """

    delta: Numbers
    gamma: Numbers
    theta: Numbers
    vega: Numbers
    rho: Numbers


@finite_result
def greeks(option: Contract, market: Market, model: str | Model | None = None, steps: Counts | None = None) -> Greeks:
    """The Greeks from the Black-Scholes formula or, given a `model` or `steps`, from a lattice.

    >>> call = Option(kind="call", strike=50, expiry=0.3846)
    >>> round(greeks(call, Market(spot=49, rate=0.05, volatility=0.2)).delta, 3)
    0.522
    """
    if model is None and steps is None:
        shape = check_call_or_put(option, market)
        require_european(option, "greeks() without a model", "greeks(option, market, model='crr')")
        return Greeks(*(plain(np.full(shape, greek)) for greek in _closed_form(cast(Option, option), market)))
    steps = DEFAULT_STEPS if steps is None else steps
    steps = whole_numbers("steps", steps, MAX_INDUCTION_STEPS, "a backward induction")
    shape = check_arguments(option, market, steps=steps)
    refuse_own_rule(option, "a rule may jump between nodes, which spoils their differences", "read tree(...).hedge")
    limit_induction(steps, shape, len(dividends_due(option, market)))
    table = for_each_contract(partial(_on_lattice, model=find_model(model or "crr")), option, market, steps)
    return Greeks(*map(plain, np.moveaxis(np.reshape(table, (*shape, 5)), -1, 0)))


def _closed_form(option: Option, market: Market) -> tuple[Numbers, ...]:
    due, market = dividends_due(option, market), without_cash(option, market, "greeks() without a model")
    S, K, T, sign = market.spot, option.strike, option.expiry, option.sign
    d1, d2 = d1_d2(option, market)
    if market.volatility * T == 0 and np.any((d1 == 0) & (K > 0)):
        raise _corner(option, market)
    d1, d2 = np.where(K == 0, np.inf, d1), np.where(K == 0, np.inf, d2)
    kept = np.exp(-market.dividend_yield * T)
    density = kept * np.exp(-(d1**2) / 2) / np.sqrt(2 * np.pi)
    delta = sign * kept * normal_cdf(sign * d1)
    loan = sign * K * market.discount(T) * normal_cdf(sign * d2)
    gamma = np.where(density > 0, density / (S * market.volatility * np.sqrt(T)), 0.0)
    theta = market.dividend_yield * S * delta - market.rate * loan - market.volatility**2 * S * (S * gamma) / 2
    rho = T * loan
    for time, cash in due:  # what sits in escrow grows with time and shrinks with the rate, at the cost of S
        set_aside = delta * cash * market.discount(time)
        theta, rho = theta - market.rate * set_aside, rho + time * set_aside
    return delta, gamma, theta, S * density * np.sqrt(T), rho


def _corner(option: Option, market: Market) -> ValueError:
    return ValueError(
        f"With expiry={option.expiry:g} and volatility={market.volatility:g}, the value has a corner at this spot, "
        "so gamma is infinite. Move the spot, or make both positive."
    )


def _on_lattice(claim: Contract, market: Market, steps: int, model: Model) -> tuple[Numbers, ...]:
    if is_vanilla(claim) and is_certain(claim, market, model):
        straight = is_european(claim) and not dividends_due(claim, market)
        return _closed_form(claim, market) if straight else _certain_greeks(claim, market)
    if after := after_todays_dividends(claim, market, model):
        held = price(claim, after, model, steps)
        if before_todays_dividend(claim, market, held) > held:
            return _exercised_now(claim, market)
        delta, *others = _on_lattice(claim, after, steps, model)
        return (delta if after.spot > 0 else 0.0, *others)
    if is_vanilla(claim) and (found := _far_in_the_money(claim, market, steps, model)):
        return found
    if market.spot == 0 or has_no_spread(market.volatility, claim.expiry, model):
        raise ValueError(
            f"With spot={market.spot:g}, volatility={market.volatility:g} and expiry={claim.expiry:g} the nodes do not "
            "spread, so a claim's Greeks cannot be read off them. Make all three positive."
        )

    def slope(name: str, nudge: float) -> float:
        def value(change: float) -> float:
            nudged = replace(market, **{name: getattr(market, name) + change})
            return safe_price(*first_stage(claim, nudged, model, steps, smooth=True))[0]

        for low, high in ((-nudge, nudge), (0.0, nudge)):  # at the edge of arbitrage only one side exists
            with suppress(ArbitrageError):
                return (value(high) - value(low)) / (high - low)
        return (value(0.0) - value(-nudge)) / nudge

    _, lattice, _ = stage = first_stage(claim, market, model, steps)
    early = list(deque(safe_roll_back(*stage), maxlen=3))[::-1]
    if early[0].exercised[0]:
        return _exercised_now(claim, market)
    # Early exercise switches on at a rate of 0, so the nudge keeps to one side of that.
    rate_nudge = min(1e-3, 0.01 * (market.volatility or 1) / np.sqrt(claim.expiry), max(abs(market.rate) / 4, 1e-6))
    vega = slope("volatility", 0.01 * market.volatility) if market.volatility else 0.0
    return (*_from_nodes(claim, lattice, early), vega, slope("rate", rate_nudge))


def _from_nodes(claim: Contract, lattice: Regular, early: list[Level]) -> tuple[float, float, float]:
    """Delta from the first date, and gamma and theta from the first with three nodes."""
    _, prices, _, values = early[1]
    delta = (values[-1] - values[0]) / (prices[-1] - prices[0])
    date = 2 if len(prices) == 2 else 1
    if lattice.steps < date:  # one binomial step has no such date: start the tree two steps sooner
        lattice = Wide(lattice.spot, lattice.step, 3, lattice.dt, lattice.discount, shift=-sum(lattice.step.moves))
        early = list(safe_roll_back(ready(claim, [0.0, claim.expiry]), lattice))[::-1]
    (root,), (root_value,) = early[0].states, early[0].value
    _, prices, _, values = early[date]
    if isinstance(lattice, Escrowed):  # a dividend paid on the way lowers the price, but not by the passing of time
        root -= lattice.escrow[0] / lattice.discount**date - lattice.escrow[date]
    slopes = np.diff(values) / np.diff(prices)
    bend = slopes[1] - slopes[0]
    gamma = 2 * bend / (prices[2] - prices[0]) if abs(bend) > 4e-15 * abs(root_value / np.diff(prices).min()) else 0.0
    # Unless ud = 1 the middle node has drifted, so read the parabola through the three at the old price.
    later = values[1] + (root - prices[1]) * (slopes[0] + gamma / 2 * (root - prices[0]))
    return delta, gamma, (later - root_value) / (date * lattice.dt)


def _exercised_now(claim: Contract, market: Market) -> tuple[Numbers, ...]:
    if is_vanilla(claim):
        return float(claim.sign), 0.0, 0.0, 0.0, 0.0
    ds = 1e-4 * market.spot
    below, at, above = (float(claim.payoff(market.spot + change)) for change in (-ds, 0.0, ds))
    bend = above - 2 * at + below
    return (above - below) / (2 * ds), bend / ds**2 if abs(bend) > 4e-15 * (abs(at) + market.spot) else 0.0, 0, 0, 0


def _far_in_the_money(option: Option, market: Market, steps: int, model: Model) -> tuple[Numbers, ...] | None:
    """The Greeks of a value that is nearly all a straight line, whose rounding would swamp a difference."""
    due = dividends_due(option, market)
    paid = np.cumsum([0.0, *(cash for _, cash in due)])
    depth = market.spot / (option.strike + paid[-1]) if option.kind == "call" else option.strike / market.spot
    if depth < 1000:
        return None
    r, y = market.rate, market.dividend_yield
    if not due and (is_european(option) or option.sign * y <= 0 <= option.sign * r):
        # It is never exercised early, so by parity it is the line plus the opposite option, which is small.
        opposite = replace(option, kind="put" if option.kind == "call" else "call", exercise="european")
        line = _closed_form(replace(option, exercise="european"), replace(market, volatility=1e-9))
        return tuple(np.array(line) + np.array(_on_lattice(opposite, market, steps, model)))
    corners = [option.strike, *paid, option.strike * r / y if r * y > 0 else 0.0]
    reach = 8 * market.volatility * np.sqrt(option.expiry) + (abs(r - y) + market.volatility**2) * option.expiry
    out_of_reach = (abs(np.log(np.array(corners) / market.spot)) > reach).all()
    return _certain_greeks(option, market) if out_of_reach and follows_volatility(model, market.volatility) else None


def _certain_greeks(option: Option, market: Market) -> tuple[Numbers, ...]:
    """The certain price's derivatives. A nudge of ih moves a price by ih × its slope, with nothing subtracted."""
    h, stretches, escrowed = 1e-30, stretches_of(option, market), less_escrow(option, market) is not market

    def slope(spot: complex, wait: complex = 0.0, rate: complex = 0.0) -> float:
        longer = [(wait, market.rate, market.dividend_yield, 0.0), *stretches]
        return certain_price_along(option, spot, [(t, r + rate, y, c) for t, r, y, c in longer], escrowed).imag / h

    S = float(market.spot)
    left, delta, right = (slope(S * factor + 1j * h) for factor in (1 - 1e-7, 1, 1 + 1e-7))
    if abs(right - left) > 1e-4:
        raise _corner(option, market)
    gamma = (right - left) / (2e-7 * S) if abs(right - left) > 1e-14 else 0.0
    return delta, gamma, -slope(S, wait=1j * h), 0.0, slope(S, rate=1j * h)
