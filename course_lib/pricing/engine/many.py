"""Roll back whole arrays of calls or puts: in the compiled loop if numba is installed, or else in batches."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from .._checks.inputs import Numbers
from ..contracts import Option
from ..lattice import Regular
from ..step import Step
from .claims import ready
from .nodes import safe_price

_NODES_AT_ONCE = 30_000  # a batch is small enough for the processor's cache
_REACH = 4.0  # by Hoeffding's inequality, n tosses stray 4√n from their mean with probability under e⁻³²
_COMPILED_NODES = 1e8  # Python hears Ctrl-C only between calls, so each takes a fraction of a second


def american_prices(option: Option, lattice: Regular, shape: tuple[int, ...]) -> Numbers:
    loop = compiled_loop()
    value = _compiled(loop, option, lattice, shape) if loop else None
    return in_batches(option, lattice, shape) if value is None else value


def compiled_loop() -> Callable[..., np.ndarray] | None:
    return None if os.environ.get("LATTICE_COURSE_PLAIN") == "1" else _compiled_loop()


@cache
def _compiled_loop() -> Callable[..., np.ndarray] | None:
    try:
        from .compiled import american_puts
    except Exception:  # numba may be absent, or unable to work with this NumPy: the plain version remains
        return None
    return american_puts


def _compiled(
    loop: Callable[..., np.ndarray], option: Option, lattice: Regular, shape: tuple[int, ...]
) -> Numbers | None:
    step, flip, weights, unit = lattice.step, -option.sign, lattice.weights, option.strike
    if option.kind == "call":  # counted in shares, a call is a put on the upside-down tree
        weights, unit = [weight * factor for weight, factor in zip(weights, step.factors, strict=True)], lattice.spot
    log_moneyness = np.log(lattice.spot) - np.log(option.strike)
    columns = (lattice.steps, flip * log_moneyness, flip * step.moves[::flip][0], step.spacing, *weights[::flip])
    table = np.empty((*shape, len(columns)))
    for index, column in enumerate(columns):
        table[..., index] = column
    rows, reach = table.reshape(-1, len(columns)), _REACH * (len(weights) - 1)
    if shape:
        size = int(_COMPILED_NODES / (16 * rows[:, 0].max() ** 1.5 + 1000)) + 1
        values = np.concatenate([loop(rows[first : first + size], 1, reach) for first in range(0, len(rows), size)])
    else:
        values = loop(rows, 1, reach)
    return None if np.isnan(values).any() else unit * values.reshape(shape)


def in_batches(option: Option, lattice: Regular, shape: tuple[int, ...]) -> Numbers:
    if not shape:
        return safe_price(ready(option), lattice)[0]
    counts = np.broadcast_to(lattice.steps, shape).ravel()
    values = np.empty(counts.size)
    for count in np.unique(counts).tolist():
        alike = np.flatnonzero(counts == count)
        for batch in np.array_split(alike, min(alike.size, alike.size * lattice.width(count) // _NODES_AT_ONCE + 1)):
            values[batch] = safe_price(*_select(option, lattice, shape, batch, count))[0]
    return values.reshape(shape)


def _select(
    option: Option, lattice: Regular, shape: tuple[int, ...], batch: np.ndarray, steps: int
) -> tuple[Option, Regular]:
    """Some of the contracts, all with the same number of steps."""

    def pick(numbers: Numbers) -> Numbers:
        chosen = np.broadcast_to(numbers, shape).flat[batch]
        return chosen[0] if (chosen == chosen[0]).all() else chosen

    step = lattice.step
    picked = Step(*(tuple(map(pick, part)) for part in (step.factors, step.probabilities, step.moves)))
    spot = np.atleast_1d(pick(lattice.spot)) if batch.size > 1 else pick(lattice.spot)
    chosen = Regular(spot, picked, steps, float(pick(lattice.dt)), pick(lattice.discount))
    return ready(replace(option, strike=pick(option.strike))), chosen
