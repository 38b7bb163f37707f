"""Make a claim ready for a lattice: its dates on the lattice's steps, and a learner's payoff safe to call."""

import copy
import inspect
import reprlib
from collections.abc import Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np

from .._checks.fields import SAME_DATE
from ..contracts import Contract, Market, Option
from .arguments import dividends_due, is_vanilla
from .payoffs import Counting, OfOnePrice

_Claim = TypeVar("_Claim", bound=Contract)
_Thing = TypeVar("_Thing")


def ready(claim: _Claim, times: Sequence[float] = (), market: Market | None = None) -> _Claim:
    """The claim as the induction needs it, on a lattice with these `times`. Exercise dates move to its steps."""
    if not isinstance(claim.exercise, str):
        dividends = [time for time, _ in dividends_due(claim, market)] if market else []
        claim = changed(claim, exercise=_on_steps(claim, np.array(times), dividends))
    payoff = partial(inspect.unwrap(Option.payoff), claim) if is_vanilla(claim) else OfOnePrice(claim.payoff)
    claim = changed(claim, payoff=payoff)
    return claim if type(claim).decide is Contract.decide else changed(claim, decide=partial(_decided, claim))


def changed(thing: _Thing, **changes: Any) -> _Thing:
    """`replace` with no checks, and for a subclass too, whatever its constructor takes."""
    twin = copy.copy(thing)
    vars(twin).update(changes)
    return twin


def _on_steps(claim: Contract, times: np.ndarray, dividends: list[float]) -> frozenset[float]:
    """Move each date to the nearest step that is on the same side of today, of expiry and of every dividend."""
    dates = np.array([date for date in claim.exercise if date != claim.expiry], dtype=float)
    cuts = sorted([np.nextafter(0, 1), *(time / SAME_DATE for time in dividends)])
    eras, wanted = (np.searchsorted(cuts, these, side="right") for these in (times[:-1], dates))
    first, last = np.searchsorted(eras, wanted), np.searchsorted(eras, wanted, side="right") - 1
    if (first > last).any():
        raise ValueError(
            f"With steps={len(times) - 1}, no step can stand for the exercise date {dates[first > last][0]:g} without "
            "crossing today, expiry or a dividend: use more steps."
        )
    nearest = np.searchsorted((times[:-1] + times[1:]) / 2, dates)
    return frozenset(times[np.clip(nearest, first, last)].tolist())


def _decided(claim: Contract, time: float, prices: np.ndarray, hold: np.ndarray) -> np.ndarray:
    value = claim.decide(time, prices.view(Counting), hold.view(Counting))
    if value is None or np.shape(value) not in ((), hold.shape):
        raise ValueError(
            f"decide gave {reprlib.repr(value)} at time={time:g}: return a value for each node, like hold."
        )
    return np.full(hold.shape, value, dtype=float)
