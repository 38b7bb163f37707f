"""Where an American option should be exercised, and what that right is worth."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._checks.inputs import Counts, Numbers, whole_number
from .._checks.limits import MAX_INDUCTION_STEPS, finite_result
from ..contracts import Contract, Market, Option, Period
from ..engine.admissible import lattice_for
from ..engine.arguments import check_arguments, check_call_or_put, is_european, refuse_cash_dividends, require_single
from ..engine.certain import has_no_spread
from ..engine.claims import changed, ready
from ..engine.nodes import safe_roll_back
from ..engine.price import price
from ..engine.traits import deviation, find_model, follows_volatility, steps_or_default
from ..engine.wide import Wide
from ..induction import Level
from ..lattices.periods import average_market, lay_out, on_dates, period_levels
from ..step import Model


class Boundary(NamedTuple):
    """At each of `times`, the exercised node nearest the strike. Dates with no early exercise are left out.

    A put is exercised at and below `prices`, and a call at and above. Only when rate and yield are both
    negative can the region end again further from the strike; `tree` shows that.
    """

    times: np.ndarray
    prices: np.ndarray


def early_exercise_premium(
    option: Contract, market: Market, model: str | Model = "crr", steps: Counts | None = None
) -> Numbers:
    """The American price less the European one on the same tree, whichever `option` is. A Bermudan keeps its dates."""
    check_arguments(option, market)
    early = changed(option, exercise="american") if isinstance(option.exercise, str) else option
    return price(early, market, model, steps) - price(changed(option, exercise="european"), market, model, steps)


@finite_result
def exercise_boundary(option: Option, market: Market, model: str | Model = "crr", steps: int | None = None) -> Boundary:
    """The boundary from today on. The lattice starts wide, since today's spot alone would not reach it."""
    model = find_model(model)
    steps = _check(option, market, model, steps_or_default(steps, model, 500), "exercise_boundary()")
    lattice = Wide.of(lattice_for(option, replace(market, spot=option.strike), model, steps))
    reach = 6 * market.volatility * np.sqrt(option.expiry) + abs(market.log_drift) * option.expiry
    if not follows_volatility(model, market.volatility):
        reach += 6 * deviation(lattice.step) * np.sqrt(steps)
    if market.rate * market.dividend_yield > 0:  # just before expiry the boundary is at K r/y
        reach += max(option.sign * np.log(market.rate / market.dividend_yield), 0.0)
    extra = int(min(reach / lattice.step.spacing, 10_000)) + 1
    lattice = replace(lattice, shift=-extra * lattice.step.spacing, roots=2 * extra + 1)
    levels = safe_roll_back(ready(option, lattice.times, market), lattice)
    return _edge(option, ((lattice.times[level.date], level) for level in levels))


@finite_result
def exercise_boundary_periods(
    option: Option, spot: float, periods: Sequence[Period], steps: int | None = None, model: str | Model = "haahtela"
) -> Boundary:
    """The boundary among the nodes that `price_periods` visits, so it begins once the tree reaches it."""
    market, model = average_market(option, spot, periods), find_model(model)
    steps = _check(option, market, model, steps_or_default(steps, model, 100), "exercise_boundary_periods()")
    stages = lay_out(option, float(market.spot or option.strike), periods, steps, model)
    return _edge(option, period_levels(on_dates(option, stages), stages))


def _check(option: Option, market: Market, model: Model, steps: Counts, job: str) -> int:
    require_single(check_call_or_put(option, market), job)
    refuse_cash_dividends(option, market, job)
    if is_european(option):
        raise ValueError(f"{job} needs exercise='american', or dates: a European option cannot be exercised early.")
    if option.strike == 0 or has_no_spread(market.volatility, option.expiry, model):
        raise ValueError(
            f"With strike={option.strike:g}, volatility={market.volatility:g} and expiry={option.expiry:g} no "
            "lattice spreads around the strike. Make all three positive, or read tree(...).exercise."
        )
    return whole_number("steps", steps, MAX_INDUCTION_STEPS, "a backward induction")


def _edge(option: Option, dates: Iterable[tuple[float, Level]]) -> Boundary:
    times, prices = [], []
    for time, level in dates:
        exercised = level.states[level.exercised]
        if exercised.size:
            times.append(time)
            prices.append(exercised.min() if option.kind == "call" else exercised.max())
    return Boundary(np.array(times[::-1]), np.array(prices[::-1]))
