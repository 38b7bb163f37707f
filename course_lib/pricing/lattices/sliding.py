"""The limit of American calls and puts, from a trinomial lattice whose nodes slide past the exercise boundary.

A put's price is its strike times a function of S/K, and a call is a put with the share and the cash exchanged. So one
wide lattice for a put with strike 1 serves a whole chain. Its last date has a node on the strike, which makes its error
close to c/n, and a second lattice with a quarter of the steps cancels that.
"""

import math
from typing import Any

import numpy as np

from .._checks.inputs import Numbers
from .._checks.limits import MAX_INDUCTION_STEPS, limit_work
from ..contracts import Market, Option
from ..engine.certain import NEGLIGIBLE_SPREAD, american_floor, certain_price
from ..engine.claims import ready
from ..engine.closed_form import european_limit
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


def american_limit(option: Option, market: Market, steps: int, shape: tuple[int, ...]) -> Numbers:
    if 0 in shape or market.volatility * option.expiry**0.5 < NEGLIGIBLE_SPREAD:
        return np.full(shape, certain_price(option, market))
    share, cash, rate, income = market.spot, option.strike, market.rate, market.dividend_yield
    if option.kind == "call":
        share, cash, rate, income = cash, share, income, rate
    value = european = european_limit(option, market)
    if rate > 0 or income < rate:  # or else waiting is never worse
        places = np.ravel(np.fmin(np.fmax(np.log(np.divide(share, cash)), -200), 200))
        terms = rate * option.expiry, income * option.expiry, market.volatility * option.expiry**0.5
        value = cash * _limit_of_puts(places, *terms, steps).reshape(shape)
    return american_floor(value, european, option, market.spot)


def _limit_of_puts(places: np.ndarray, interest: float, income: float, spread: float, steps: int) -> np.ndarray:
    """Puts with strike 1 at each log price in `places`. The other arguments are rT, yT and σ√T."""
    drift = (interest - income) / spread - spread / 2  # of the log price by expiry, in standard deviations
    escape = max(drift, 0) ** 2 / 2
    power = (drift + math.sqrt(drift**2 + 2 * interest)) / spread if interest >= 0 else 0.0
    # The perpetual put is worth more only by paths that reach its boundary after expiry, and this bounds their value.
    if power > 0 and math.exp(-interest - escape) / (1 + power) < 1e-6:
        past_boundary = places + math.log1p(1 / power)
        return np.where(past_boundary > 0, np.exp(-power * past_boundary) / (1 + power), -np.expm1(places))
    # A long life or a steep drift needs more steps for the same accuracy. The factors come from trials.
    if (difficulty := 3 * max(interest, -income) + escape / 6) > 50:
        raise ValueError("limit_price() cannot reach its accuracy with such rates over so long a life: use price().")
    steps = min(math.ceil(steps * max(difficulty, 1)), MAX_INDUCTION_STEPS)
    fine, coarse = (_puts(places, interest, income, spread, count) for count in (steps, steps // 4))
    return fine + (fine - coarse) / (steps / (steps // 4) - 1)


def _puts(places: np.ndarray, interest: float, income: float, spread: float, steps: int) -> np.ndarray:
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
