"""Check the fields of a contract, a market or a step as it is made, and put each in its one standard form."""

import functools
import reprlib
from collections.abc import Callable
from typing import Any

import numpy as np

from .inputs import one_of, plain, positive_number, real_number, real_numbers
from .limits import Arguments, Result

SAME_DATE = 1 + 1e-12  # dates in this ratio differ only by rounding, as 0.3 and 3 × 0.1 do


class ComparedByValue:
    """A dataclass's own == and hash fail on a field that holds an array."""

    def _key(self) -> tuple[Any, ...]:
        return tuple((x.shape, x.tobytes()) if isinstance(x, np.ndarray) else x for x in vars(self).values())

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())


# The classes are frozen, so each check writes through `vars`.
def check_option(option: Any) -> None:
    one_of("kind", option.kind, ("call", "put"))
    vars(option).update(strike=real_numbers("strike", option.strike, least=0))
    check_dates(option)


def check_claim(claim: Any) -> None:
    if not callable(claim.payoff):
        raise ValueError(f"payoff={reprlib.repr(claim.payoff)} must be a function of the price, such as option.payoff.")
    if hasattr(type(claim), "payoff"):
        raise ValueError(
            f"{type(claim).__name__} has a payoff method, which payoff= would hide: keep only the argument."
        )
    check_dates(claim)


def check_dates(contract: Any) -> None:
    expiry, exercise = real_number("expiry", contract.expiry, least=0), contract.exercise
    if isinstance(exercise, str) or exercise is None:
        one_of("exercise", exercise, ("european", "american"), ", or give the dates, such as (0.25, 0.5)")
    else:
        dates = np.unique(real_numbers("exercise", list(exercise) if isinstance(exercise, set) else exercise, least=0))
        if dates.size and dates[-1] > expiry * SAME_DATE:
            raise ValueError(f"exercise has the date {dates[-1]:.12g}, after expiry={expiry:.12g}: leave it out.")
        exercise = tuple(np.where(dates * SAME_DATE >= expiry, expiry, dates).tolist())
    vars(contract).update(expiry=expiry, exercise=exercise)


def check_market(market: Any) -> None:
    vars(market).update(spot=real_numbers("spot", market.spot, least=0))
    _check_rates(market)
    one_of("dividend_model", market.dividend_model, ("drop", "escrowed"))
    try:
        pairs = [(time, cash) for time, cash in market.dividends]
    except (TypeError, ValueError):
        raise ValueError(
            f"dividends={reprlib.repr(market.dividends)} must be a list of (time, cash) pairs, such as [(0.5, 2.0)]."
        ) from None
    checked = [(real_number("dividends: time", t, 0), real_number("dividends: cash", c, 0)) for t, c in pairs]
    vars(market).update(dividends=tuple(sorted(checked)))


def check_period(period: Any) -> None:
    vars(period).update(length=positive_number("length", period.length))
    _check_rates(period)


def _check_rates(owner: Any) -> None:
    for name, least in (("rate", -np.inf), ("volatility", 0), ("dividend_yield", -np.inf)):
        vars(owner)[name] = real_number(name, getattr(owner, name), least)


def check_step(step: Any) -> None:
    try:
        factors, probabilities = tuple(map(plain, step.factors)), tuple(map(plain, step.probabilities))
    except (TypeError, ValueError):
        factors = probabilities = ()
    if len(factors) not in (2, 3) or len(probabilities) != len(factors):
        raise ValueError(f"{step} needs two or three factors and a probability for each, all of them numbers.")
    vars(step).update(factors=factors, probabilities=probabilities)


def given_numbers(build: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """When a way to build a Step fails, name the argument that is no number."""

    @functools.wraps(build)
    def checked(*args: Arguments.args, **numbers: Arguments.kwargs) -> Result:
        try:
            return build(*args, **numbers)
        except (TypeError, ValueError):
            for name, value in numbers.items():
                if not hasattr(value, "__float__"):
                    slip = " Is there a stray comma?" if isinstance(value, tuple) else ""
                    shown = "..." if value is ... else reprlib.repr(value)
                    raise ValueError(f"{name}={shown} is not usable in a Step: give one number.{slip}") from None
            raise

    return checked
