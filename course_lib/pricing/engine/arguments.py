"""See that a contract and a market suit the job in hand."""

import reprlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeGuard

import numpy as np

from .._checks.fields import SAME_DATE
from .._checks.inputs import Numbers, common_shape
from ..contracts import Contract, Market, Option


def is_vanilla(claim: Contract) -> TypeGuard[Option]:
    """Whether it is a call or a put as we define them, so that formulas for those apply."""
    kind = type(claim)
    return kind is Option or all(getattr(kind, name, None) is getattr(Option, name) for name in ("payoff", "decide"))


def refuse_own_rule(claim: Contract, job: str, way_out: str) -> None:
    if type(claim).decide is not Contract.decide:
        raise ValueError(f"option={type(claim).__name__}(...) has a `decide` of its own, and {job}: {way_out}.")


def is_european(claim: Contract) -> bool:
    return not claim.is_american if isinstance(claim.exercise, str) else set(claim.exercise) <= {claim.expiry}


def dates_to_compare(claim: Contract, start: float = 0.0) -> list[float]:
    """The exercise dates from `start` on at which a fixed amount can be worth most. An American's are its two ends."""
    early = [start] if claim.is_american else [] if isinstance(claim.exercise, str) else claim.exercise
    return [date for date in (*early, claim.expiry) if date >= start]


def wrong_kind(name: str, value: Any) -> ValueError:
    only = " Of the library's functions, price() and limit_price() take this one." if hasattr(value, "_price") else ""
    return ValueError(f"{name} must be made with {name.title()}(...), and this is {value!r}.{only}")


def check_arguments(claim: Contract, market: Market, **more: Numbers) -> tuple[int, ...]:
    """See that the arguments are what they should be, and return the shape of the answer."""
    for name, value, kind in (("option", claim, Contract), ("market", market, Market)):
        if not isinstance(value, kind):
            raise wrong_kind(name, value)
    return common_shape(spot=market.spot, strike=getattr(claim, "strike", 0.0), **more)


def check_call_or_put(option: Contract, market: Market, **more: Numbers) -> tuple[int, ...]:
    """The same, for a job that knows only calls and puts."""
    shape = check_arguments(option, market, **more)
    if not is_vanilla(option):
        raise ValueError(
            f"option={type(option).__name__}(...) has a payoff or a rule of its own, and this job is for plain calls "
            "and puts. Use price(), tree(), or greeks() with a model, which take any claim."
        )
    return shape


def require_single(shape: tuple[int, ...], job: str) -> None:
    if shape:
        raise ValueError(f"{job} takes one spot and one strike, not arrays of shape {shape}: loop over them.")


def require_european(option: Contract, job: str, way_out: str = "price(option, market)") -> None:
    if not is_european(option):
        raise ValueError(
            f"{job} is for European options, and this has exercise={reprlib.repr(option.exercise)}: use {way_out}."
        )


def dividends_due(claim: Contract, market: Market) -> list[tuple[float, float]]:
    """The cash dividends that the claim lives to see. One paid at expiry comes before the payoff."""
    last = claim.expiry
    return [(min(time, last), cash) for time, cash in market.dividends if time <= last * SAME_DATE and cash > 0]


def refuse_cash_dividends(claim: Contract, market: Market, job: str, way_out: str = "") -> None:
    if due := dividends_due(claim, market):
        raise ValueError(
            f"{job} cannot honour the cash dividends={reprlib.repr(due)}. Use price(), greeks() with a model, "
            f"or implied_volatility(), which do, or describe the payments by a dividend_yield{way_out}."
        )


def for_each_contract(function: Callable[..., Any], claim: Any, market: Market, *more: Any) -> Any:
    """Call function(claim, market, *more) on single numbers, and lay the results out like the arrays."""
    strikes = getattr(claim, "strike", 0.0)
    grid = np.broadcast(strikes, market.spot, *more)
    if not grid.shape:
        return function(claim, market, *more)
    results = [
        function(
            replace(claim, strike=float(strike)) if np.ndim(strikes) else claim,
            replace(market, spot=float(spot)),
            *(x.item() for x in rest),
        )
        for strike, spot, *rest in grid
    ]
    return np.reshape(results, grid.shape + np.shape(results)[1:])
