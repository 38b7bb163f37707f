"""Ways to judge one model against another."""

import reprlib
from collections.abc import Iterable, Sequence

import numpy as np

from .._checks.inputs import Counts, Numbers, plain, positive_number, real_numbers, whole_number, whole_numbers
from .._checks.limits import MAX_ARRAY_SIZE, MAX_FORMULA_STEPS, finite_result
from ..contracts import Market, Option
from ..engine.arguments import check_arguments, is_european, is_vanilla, require_european, require_single
from ..engine.closed_form import black_scholes
from ..engine.price import price
from ..engine.traits import branch_count, find_model, needs_odd_steps
from ..step import Model


def error_curve(
    option: Option, market: Market, model: str | Model, steps: Counts, *, reference: float | None = None
) -> Numbers:
    """The tree's price less the `reference`, at each of `steps`. An American option needs a reference."""
    prices = price(option, market, model, steps)
    if reference is None and not (is_vanilla(option) and is_european(option)):
        raise ValueError(
            f"Only a European call or put has a formula to compare with, and this is {option!r}: pass reference=, "
            "a long tree's price."
        )
    return prices - (black_scholes(option, market) if reference is None else real_numbers("reference", reference))


def steps_to_settle(
    option: Option,
    market: Market,
    model: str | Model,
    tolerance: float = 0.1,
    steps: Counts | None = None,
    *,
    reference: float | None = None,
) -> int:
    """The first of `steps` from which the error stays under `tolerance` (Josheski and Apostolov 2020).

    By default it tries 10 to 110, as they do, or the odd counts among them for a model that needs those.

    >>> call = Option(kind="call", strike=110, expiry=1)
    >>> steps_to_settle(call, Market(spot=100, rate=0.006, volatility=0.2), "jarrow_rudd")
    16
    """
    require_single(check_arguments(option, market), "steps_to_settle()")
    if steps is None:
        steps = range(11, 111, 2) if needs_odd_steps(find_model(model)) else range(10, 111)
    counts = np.unique(whole_numbers("steps", steps, MAX_FORMULA_STEPS, "any price"))
    if counts.size == 0:
        raise ValueError("steps is empty: give the counts to try, such as range(10, 111).")
    errors = np.abs(error_curve(option, market, model, counts, reference=reference))
    outside = np.flatnonzero(errors >= positive_number("tolerance", tolerance))
    if errors[-1] >= tolerance:
        raise ValueError(
            f"The error is still {errors[-1]:.3g} at steps={counts[-1]}, over tolerance={tolerance:g}: "
            "try more steps or a wider tolerance."
        )
    return int(counts[outside[-1] + 1 if outside.size else 0])


def random_contracts(count: int = 300, seed: int = 0, *, kind: str = "call") -> list[tuple[Option, Market]]:
    """European options on a spot of 100: K from 70 to 130, T from 0.1 to 2, r to 10%, σ from 10% to 50%."""
    random = np.random.default_rng(whole_number("seed", seed, 2**63 - 1, "a seed", least=0))
    size = whole_number("count", count, MAX_ARRAY_SIZE, "a list of contracts"), 4
    draws = random.uniform([70, 0.1, 0.0, 0.1], [130, 2.0, 0.1, 0.5], size).tolist()
    return [(Option(kind=kind, strike=K, expiry=T), Market(spot=100.0, rate=r, volatility=s)) for K, T, r, s in draws]


def rms_error(contracts: Sequence[tuple[Option, Market]], model: str | Model, steps: Counts) -> Numbers:
    """The root mean square of the error against Black-Scholes, over (option, market) pairs."""
    pairs = list(contracts) if isinstance(contracts, Iterable) else []
    if not pairs or not all(isinstance(pair, Sequence | np.ndarray) and len(pair) == 2 for pair in pairs):
        raise ValueError(
            f"contracts={reprlib.repr(contracts)} must be a list of one or more (option, market) pairs, such as "
            "random_contracts() or [(option, market)]."
        )
    errors = []
    for option, market in pairs:
        check_arguments(option, market)
        require_european(option, "rms_error()", "error_curve() with a reference for each contract")
        errors.append(error_curve(option, market, model, steps))
    return plain(np.sqrt(np.mean(np.array(errors) ** 2, axis=0)))


def node_count(model: str | Model, steps: Counts) -> Numbers:
    """The nodes in a whole tree, our measure of work: (n + 1)(n + 2)/2 with two branches, (n + 1)² with three."""
    n = whole_numbers("steps", steps, MAX_FORMULA_STEPS, "any price")
    return (n + 1) * (n + 2) // 2 if branch_count(model) == 2 else (n + 1) ** 2


def steps_for_nodes(model: str | Model, nodes: Counts) -> Numbers:
    """The odd step count, which suits every model, whose tree has most nearly this many nodes."""
    nodes = whole_numbers("nodes", nodes, MAX_FORMULA_STEPS**2 // 2, "any price")
    exact = np.sqrt(2 * nodes + 0.25) - 1.5 if branch_count(model) == 2 else np.sqrt(nodes) - 1
    odd = np.maximum(2 * np.floor(exact / 2) + 1, 1).astype(np.int64)
    return odd if odd.ndim else int(odd)


def fitted_order(steps: Numbers, errors: Numbers) -> float:
    """The k for which |error| ≈ c / nᵏ fits best: minus the slope on log-log axes."""
    steps, errors = (
        np.asarray(real_numbers("steps", steps, least=1)),
        np.asarray(np.abs(real_numbers("errors", errors))),
    )
    if np.ndim(steps) != 1 or np.shape(errors) != steps.shape or np.unique(steps).size < 2:
        raise ValueError("steps and errors must be lists of one length, with two different step counts or more.")
    if not errors.all():
        raise ValueError(f"errors is 0 at steps={steps[errors == 0][0]:g}, which has no logarithm: leave it out.")
    return float(-np.polyfit(np.log(steps), np.log(errors), 1)[0])


@finite_result
def richardson(
    option: Option, market: Market, model: str | Model, coarse: Counts, fine: Counts, order: float = 1
) -> Numbers:
    """Combine two step counts so that an error of c / n^order cancels. It helps only if c holds still."""
    coarse, fine = (
        whole_numbers(*named, MAX_FORMULA_STEPS, "any price") for named in (("coarse", coarse), ("fine", fine))
    )
    rough, better = price(option, market, model, coarse), price(option, market, model, fine)
    ratio = np.divide(fine, coarse) ** positive_number("order", order)
    if np.any(ratio <= 1):
        raise ValueError(f"fine={fine} must be more steps than coarse={coarse}: try about twice as many.")
    return plain(better + (better - rough) / (ratio - 1))
