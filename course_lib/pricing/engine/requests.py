"""Check a request for a price, and refuse too much work before any is done."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._checks.inputs import Counts, Numbers, common_shape, one_of, whole_numbers
from .._checks.limits import MAX_FORMULA_STEPS, MAX_INDUCTION_STEPS, NODES_PER_STAGE, limit_work
from ..contracts import Contract, Market
from ..step import Model
from .arguments import dividends_due, is_vanilla, wrong_kind
from .escrowed import less_escrow
from .memory import WithMemory, limit_memory
from .traits import find_model, needs_odd_steps


class Request(NamedTuple):
    """The arguments of `price`, checked, and the shape of its answer."""

    claim: Any
    market: Market
    model: Model
    steps: Any
    shape: tuple[int, ...]
    short_cuts: bool


def check_request(claim: Any, market: Market, model: str | Model, steps: Counts | None, method: str) -> Request:
    model, short_cuts = find_model(model), one_of("method", method, ("auto", "induction")) == "auto"
    if not isinstance(claim, Contract | WithMemory):
        raise wrong_kind("option", claim)
    if not isinstance(market, Market):
        raise wrong_kind("market", market)
    counts = (
        500 + needs_odd_steps(model) if steps is None else whole_numbers("steps", steps, MAX_FORMULA_STEPS, "any price")
    )
    terms = claim._terms() if isinstance(claim, WithMemory) else claim
    shape = common_shape(spot=market.spot, strike=getattr(terms, "strike", 0.0), steps=counts)
    if isinstance(claim, WithMemory):
        limit_memory(claim, market, counts, shape)
    else:
        european = is_vanilla(claim) and claim.exercise == "european"
        if european and market.dividends:  # it sees only the last date, when nothing is left in escrow
            market = less_escrow(claim, market)
        dividends = len(dividends_due(claim, market)) if market.dividends else 0
        if dividends or not (european and short_cuts):
            limit_induction(counts, shape, dividends)
    return Request(claim, market, model, counts, shape, short_cuts)


def limit_induction(
    steps: Numbers, shape: tuple[int, ...], dividends: int = 0, name: str = "a backward induction"
) -> None:
    whole_numbers("steps", steps, MAX_INDUCTION_STEPS, name)
    if (shape or dividends) and 0 not in shape:
        nodes = np.broadcast_to(np.square(steps, dtype=float) / 2 + dividends * NODES_PER_STAGE, shape).sum()
        job = f"Pricing {math.prod(shape):,} contracts at steps={np.max(steps):,} with {dividends} cash dividends"
        limit_work(nodes, job, "use fewer of them")
