"""The price that the trees tend to.

A put's price is its strike times a function of S/K, and a call is a put with the share and the cash exchanged. So one
wide lattice for a put with strike 1 serves a whole chain. Its last date has a node on the strike, which makes its error
close to c/n, and a second lattice with a quarter of the steps cancels that.
"""

import math
from typing import Any

import numpy as np

from .._checks.inputs import Numbers, plain, whole_number
from .._checks.limits import MAX_INDUCTION_STEPS, finite_result, limit_work
from ..contracts import Market, Option
from ..engine.arguments import check_call_or_put, is_european, refuse_cash_dividends
from ..engine.certain import NEGLIGIBLE_SPREAD, american_floor, certain_price
from ..engine.claims import ready
from ..engine.closed_form import black_scholes, european_limit
from ..engine.many import compiled_loop
from ..engine.nodes import safe_price
from ..engine.wide import Wide, between_nodes
from ..step import Step

_PUT = Option(kind="put", strike=1, expiry=1, exercise="american")  # the induction does not read the expiry
# Nodes slide past the exercise boundary by this much of their spacing each step. If they stood still, the error would
# depend on where the boundary fell between them, and would not cancel.
_SLIDE = -0.15
_REACH = 5.5  # standard deviations that the compiled loop follows
_MOST_ROOTS = 2_000  # contracts further apart than this get separate lattices


@finite_result
def limit_price(option: Option, market: Market, steps: int = 2_000) -> Numbers:
    """A call's or put's price as the steps shrink to nothing. More `steps` buy accuracy, at a cost of steps^1.5.

    >>> put = Option(kind="put", strike=110, expiry=1, exercise="american")
    >>> round(limit_price(put, Market(spot=100, rate=0.05, volatility=0.2)), 3)
    11.973
    """
    shape = check_call_or_put(option, market)
    steps = whole_number("steps", steps, MAX_INDUCTION_STEPS, "a backward induction", least=8)
    if is_european(option):
        return black_scholes(option, market)
    if not option.is_american:
        raise ValueError("limit_price() takes no exercise dates: use price(), with a multiple of their count as steps.")
    refuse_cash_dividends(option, market, "limit_price()")
    if 0 in shape or market.volatility * option.expiry**0.5 < NEGLIGIBLE_SPREAD:
        return plain(np.full(shape, certain_price(option, market)))

    share, cash, rate, income = market.spot, option.strike, market.rate, market.dividend_yield
    if option.kind == "call":
        share, cash, rate, income = cash, share, income, rate
    value = european = european_limit(option, market)
    if rate > 0 or income < rate:  # or else waiting is never worse
        places = np.ravel(np.fmin(np.fmax(np.log(np.divide(share, cash)), -200), 200))
        terms = places, rate * option.expiry, income * option.expiry, market.volatility * option.expiry**0.5
        fine, coarse, ratio = _puts(*terms, steps), _puts(*terms, steps // 4), steps / (steps // 4)
        value = cash * (fine + (fine - coarse) / (ratio - 1)).reshape(shape)
    return plain(american_floor(value, european, option, market.spot))


def _puts(places: np.ndarray, interest: float, income: float, spread: float, steps: int) -> np.ndarray:
    """Puts with strike 1 at each log price in `places`. The other arguments are rT, yT and σ√T."""
    variance = (1 - _SLIDE**2) / 3  # in nodes; this leaves the step with no skew
    jump, outer = spread / math.sqrt(steps * variance), (variance + _SLIDE**2) / 2
    q = down, _, up = outer - _SLIDE / 2, 1 - 2 * outer, outer + _SLIDE / 2
    # The middle branch moves by just what makes the tree risk-neutral, so no probability can leave its range.
    middle = (interest - income) / steps - math.log1p(down * math.expm1(-jump) + up * math.expm1(jump))
    moves = middle - jump, middle, middle + jump
    discount, nodes = math.exp(-interest / steps), (places + steps * middle) / jump

    def on_one_lattice(nodes: np.ndarray) -> np.ndarray:
        lowest = math.floor(nodes.min()) - 3
        roots, shift = math.floor(nodes.max()) + 7 - lowest, lowest * jump - steps * middle
        values = None
        if loop := compiled_loop():
            row = [steps, shift, moves[0], jump, *(discount * each for each in q)]
            values = loop(np.array([row]), roots, _REACH * math.sqrt(variance))[0]
        if values is None or math.isnan(values[0]):
            step = Step(tuple(np.exp(moves)), q, moves)
            values = safe_price(ready(_PUT), Wide(1.0, step, steps, 1 / steps, discount, roots, shift))
        return _read(values, nodes - lowest, shift, jump)

    if nodes.size == 1 or nodes.max() - nodes.min() < _MOST_ROOTS:
        return on_one_lattice(nodes)
    order, values = np.argsort(nodes), np.empty(len(nodes))
    groups = np.split(order, np.flatnonzero(np.diff(nodes[order] // _MOST_ROOTS)) + 1)
    limit_work(len(groups) * steps**2, f"With steps={steps}, contracts this far apart", "use fewer of either")
    for group in groups:
        values[group] = on_one_lattice(nodes[group])
    return values


def _read(values: np.ndarray, places: np.ndarray, shift: float, jump: float) -> np.ndarray:
    """The value between nodes. Its excess over the payoff is 0 up to the boundary and a parabola after it."""
    found: Any = sum(weight * values[node] for node, weight in between_nodes(places, len(values)))
    excess = values + np.expm1(shift + jump * np.arange(len(values)))
    exercised = (excess < 1e-14).nonzero()[0]
    if exercised.size and (clear := exercised[-1] + 2) + 3 <= len(values):
        # The excess's square root is nearly straight there, so carry it on from three nodes that are well clear.
        near, (a, b, c) = abs(places - (clear - 1)) < 2, map(math.sqrt, excess[clear : clear + 3])
        x = places[near] - clear
        root = np.maximum(a + x * (b - a + (x - 1) * (c - 2 * b + a) / 2), 0.0)
        found[near] = root**2 - np.expm1(shift + jump * places[near])
    return found
