"""`price`, and the routes that it chooses among. Each gives what the plain induction would, or its exact limit."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .._checks.inputs import Counts, Numbers, plain
from .._checks.limits import MAX_FORMULA_STEPS, finite_result
from ..contracts import Contract, Market
from ..formula import european_price
from ..step import Model
from .admissible import lattice_for
from .arguments import dividends_due, for_each_contract, is_european, is_vanilla, refuse_own_rule
from .certain import american_floor, certain_price, is_certain
from .claims import changed, ready
from .dividends import after_todays_dividends, before_todays_dividend, first_stage
from .escrowed import less_escrow
from .many import american_prices, in_batches
from .memory import WithMemory
from .nodes import safe_price
from .requests import Request, check_request, limit_induction
from .tails import TAILS


@finite_result
def price(
    option: Contract | WithMemory,
    market: Market,
    model: str | Model = "crr",
    steps: Counts | None = None,
    *,
    method: str = "auto",
) -> Numbers:
    """The price of any contract on the model's tree: a float, or an array if `spot`, `strike` or `steps` is one.

    `model` is a name in MODELS or a function like them. `steps` is 500 by default, or 501 if it must be odd.
    `method="induction"` takes no short cuts: it visits every node in `by_induction`, and gives the same price.

    >>> from course_lib import Option
    >>> put = Option(kind="put", strike=50, expiry=5 / 12, exercise="american")
    >>> round(price(put, Market(spot=50, rate=0.1, volatility=0.4), model="crr", steps=5), 2)
    4.49
    """
    request = check_request(option, market, model, steps, method)
    return plain(route_for(request)(request))


def route_for(request: Request) -> Callable[[Request], Numbers]:
    claim, market, model, _, shape, short_cuts = request
    if isinstance(claim, WithMemory):  # a barrier, a lookback or an Asian
        return on_a_lattice_of_its_own
    if 0 in shape or np.count_nonzero(is_certain(claim, market, model)):  # such as with no time left
        return with_certainty
    if market.dividends and dividends_due(claim, market):
        return across_dividends if market.dividend_model == "drop" else one_by_one
    if not is_vanilla(claim) or not isinstance(claim.exercise, str):  # any payoff, or any exercise dates
        return one_by_one
    if short_cuts and claim.exercise == "european":
        return by_formula
    return all_at_once


def by_formula(request: Request) -> Numbers:
    """A European call or put needs only two tails of the last date's distribution."""
    option, market, model, steps, _, _ = request
    lattice = lattice_for(option, market, model, steps, MAX_FORMULA_STEPS)
    if (branches := len(lattice.step.factors)) == 3:  # these tails have no closed form, so even they take work
        limit_induction(steps, np.shape(steps), name="a trinomial tree")
    return european_price(option, market, lattice, TAILS[branches])


def all_at_once(request: Request) -> Numbers:
    """Whole arrays of calls or puts: in the compiled loop as a short cut, or else side by side in the induction."""
    option, market, model, steps, shape, short_cuts = request
    lattice = lattice_for(option, market, model, steps)
    value = (american_prices if short_cuts else in_batches)(option, lattice, shape)
    if not option.is_american:
        return value
    european = european_price(option, market, lattice, TAILS[len(lattice.step.factors)])
    return american_floor(value, european, option, market.spot)


def one_by_one(request: Request) -> Numbers:
    """The way to price anything: build the lattice, make the claim ready for it, and roll it back."""

    def one(claim: Contract, market: Market, steps: int) -> float:
        lattice = lattice_for(claim, market, request.model, steps)
        return safe_price(ready(claim, lattice.times, market), lattice)[0]

    return _for_each(one, request)


def across_dividends(request: Request) -> Numbers:
    """Cash dividends that drop cut the tree into stages, and each is rolled back in turn (lesson 8)."""

    def one(claim: Contract, market: Market, steps: int) -> float:
        if after := after_todays_dividends(claim, market, request.model):
            held = _again(request, claim=claim, market=after, steps=steps, shape=())
            return before_todays_dividend(claim, market, held)
        return safe_price(*first_stage(claim, market, request.model, steps))[0]

    reason = "dividends that drop would show it some dates twice"
    refuse_own_rule(request.claim, reason, "use dividend_model='escrowed'")
    return _for_each(one, request)


def with_certainty(request: Request) -> Numbers:
    """The certain price where that is exact, and another route for the rest of an array."""
    option, market, model, steps, shape, _ = request
    if 0 in shape:
        return np.zeros(shape)
    prices = np.full(shape, certain_price(option, market))
    rest = ~np.broadcast_to(is_certain(option, market, model), shape)
    if rest.any():
        strike, spot, counts = (np.broadcast_to(x, shape)[rest] for x in (option.strike, market.spot, steps))
        option, market = replace(option, strike=strike), replace(market, spot=spot)
        prices[rest] = _again(request, claim=option, market=market, steps=counts, shape=counts.shape)
    return prices


def on_a_lattice_of_its_own(request: Request) -> Numbers:
    contract, market, model, steps, _, _ = request
    return for_each_contract(partial(contract._price, model=model), contract._terms(), market, steps)


def _for_each(one: Callable[..., float], request: Request) -> Numbers:
    claim, market = request.claim, request.market
    value = for_each_contract(one, claim, market, request.steps)
    if not is_vanilla(claim) or is_european(claim):
        return value
    plain_claim = changed(claim, exercise="european")
    european = _again(request, claim=plain_claim, market=less_escrow(claim, market), short_cuts=True)
    return american_floor(value, european, claim, market.spot)


def _again(request: Request, **changes: Any) -> Numbers:
    """The price of a simpler request, which needs no second check."""
    simpler = request._replace(**changes)
    return route_for(simpler)(simpler)
