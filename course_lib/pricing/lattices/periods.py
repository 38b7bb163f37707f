"""Options that live through several periods, each with its own rate and volatility."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from .._checks.inputs import Counts, Numbers, plain, whole_numbers
from .._checks.limits import MAX_INDUCTION_STEPS, MAX_STORED_NODES, NODES_PER_STAGE, finite_result, limit_work
from ..contracts import Market, Option, Period
from ..engine.admissible import admissible_step, at_the_money, stage_step
from ..engine.arguments import check_call_or_put, for_each_contract, is_european, require_european
from ..engine.certain import american_floor, certain_price_along, has_no_spread
from ..engine.claims import ready
from ..engine.closed_form import black_scholes
from ..engine.nodes import price_range, safe_price, safe_roll_back
from ..engine.tails import TAILS, distribution
from ..engine.traits import find_model, follows_volatility, mean_and_variance, model_name, steps_or_default
from ..engine.wide import Wide, joined_times
from ..formula import european_price
from ..induction import Level
from ..step import Model, Step


class Stage(NamedTuple):
    lattice: Wide
    following: np.ndarray | slice  # for each of its last nodes, which starting node of the next period it is


def average_market(option: Option, spot: Numbers, periods: Sequence[Period]) -> Market:
    """The one market with the same total interest and total variance. Variances average; volatilities do not."""
    if not isinstance(periods, Sequence) or not periods or not all(isinstance(p, Period) for p in periods):
        raise ValueError(f"periods={periods!r} must be a list of one or more Period(...).")
    check_call_or_put(option, periods[0].market(spot))
    total = math.fsum(period.length for period in periods)
    if not math.isclose(total, option.expiry, rel_tol=1e-9):
        raise ValueError(
            f"The periods' lengths add up to {total:.12g}, but expiry={option.expiry:.12g}: make them equal."
        )
    return Market(
        spot=spot,
        rate=sum(p.rate * p.length for p in periods) / total,
        volatility=math.sqrt(sum(p.volatility**2 * p.length for p in periods) / total),
        dividend_yield=sum(p.dividend_yield * p.length for p in periods) / total,
    )


@finite_result
def black_scholes_periods(option: Option, spot: Numbers, periods: Sequence[Period]) -> Numbers:
    """The limit of `price_periods` for a European option (Fraszka-Sobczyk and Chojnowska-Michalik 2019)."""
    market = average_market(option, spot, periods)
    require_european(option, "black_scholes_periods()", "price_periods()")
    return black_scholes(option, market)


@finite_result
def price_periods(
    option: Option, spot: Numbers, periods: Sequence[Period], steps: Counts | None = None, model: str | Model = "crr"
) -> Numbers:
    """The price on a tree with `steps` steps in each period: by default 100, or 101 if it must be odd.

    When the volatility changes, every node starts a tree of its own, so the work multiplies with each
    period. `model="haahtela"` keeps one spacing throughout, recombines, and takes any number of periods.

    >>> periods = [Period(length=1, rate=0.02, volatility=0.15), Period(length=1, rate=0.05, volatility=0.35)]
    >>> round(price_periods(Option(kind="call", strike=105, expiry=2), 100, periods, steps=10), 6)
    16.114802
    """
    market, step_model = average_market(option, spot, periods), find_model(model)
    steps = whole_numbers("steps", steps_or_default(steps, step_model, 100), MAX_INDUCTION_STEPS, "a tree of periods")
    contracts = math.prod(check_call_or_put(option, market, steps=steps))

    def one(option: Option, market: Market, steps: int) -> Numbers:
        if option.strike == 0 or market.spot == 0 or has_no_spread(market.volatility, option.expiry, step_model):
            stretches = [(p.length, p.rate, p.dividend_yield, 0.0) for p in periods]
            return certain_price_along(option, market.spot, stretches)
        stages = lay_out(option, float(market.spot), periods, steps, step_model, contracts)
        european = _price_without_decisions(option, periods[-1].market(market.spot), stages)
        if is_european(option):
            return european
        return american_floor(_price_with_decisions(option, stages), european, option, market.spot)

    if np.size(steps) > 1 and np.max(option.strike, initial=0) > 0 and np.max(market.spot, initial=0) > 0:
        # Refuse the largest tree now, and not after pricing all the others.
        largest = replace(option, strike=float(np.max(option.strike))), float(np.max(market.spot))
        lay_out(*largest, periods, int(np.max(steps)), step_model, contracts)
    return plain(for_each_contract(one, option, market, steps))


def lay_out(
    option: Option, spot: float, periods: Sequence[Period], steps: int, model: Model, contracts: int = 1
) -> list[Stage]:
    """Work forwards, to find where each period can start. `contracts` like this one count towards the limits."""
    lattices, whole = _lattices(option, spot, periods, steps, model), steps * len(periods)
    job = f"With steps={steps} in {len(periods)} periods, {model_name(model)}"
    if contracts > 1:
        job = f"{job}, for {contracts:,} contracts,"
    limit_work(contracts * len(periods) * NODES_PER_STAGE, job, "use fewer contracts or periods")
    spacings = [lattice.step.spacing for lattice in lattices]
    if max(spacings) - min(spacings) > 1e-15:
        _limit_branching(lattices, contracts, not is_european(option), f"{job} does not recombine and")
        return _branching(lattices)
    whole_numbers("steps × periods", whole, MAX_INDUCTION_STEPS, "a backward induction")
    limit_work(contracts * whole * lattices[0].width(whole) / 2, job, "use fewer steps or contracts")
    return _side_by_side(lattices)


def _lattices(option: Option, spot: float, periods: Sequence[Period], steps: int, model: Model) -> list[Wide]:
    lattices, start = [], 0.0
    for period in periods:
        market, dt = period.market(spot), period.length / steps
        aim = option if len(periods) == 1 else at_the_money(option, market, period.length)
        step = admissible_step(aim, market, model, steps)
        if len(periods) > 1 and follows_volatility(model, period.volatility):
            step = stage_step(option, market, model, dt, steps * len(periods))
        lattices.append(Wide(spot, step, steps, dt, market.discount(dt), start=start))
        start += period.length
    if all(lattice.step.widens or not lattice.step.spacing for lattice in lattices):
        widest = max(lattice.step.spacing for lattice in lattices)
        return [replace(lattice, step=_widened(lattice.step, widest)) for lattice in lattices] if widest else lattices
    return lattices


def _widened(step: Step, spacing: Numbers) -> Step:
    """The trinomial with this spacing and the step's own middle, mean and variance. A flat step keeps to the middle."""
    middle = step.factors[1]
    excess, variance = mean_and_variance(step, tuple(factor - middle for factor in step.factors))
    down, up = middle * np.exp(-spacing), middle * np.exp(spacing)
    return Step.two_moments(down=down, middle=middle, up=up, mean=middle + excess, variance=variance)


def _side_by_side(lattices: list[Wide]) -> list[Stage]:
    stages, shift, roots = [], 0.0, 1
    for lattice in lattices:
        lattice = replace(lattice, shift=shift, roots=roots)
        stages.append(Stage(lattice, slice(None)))
        shift, roots = shift + lattice.steps * lattice.step.moves[0], lattice.width(lattice.steps)
    return stages


def _limit_branching(lattices: list[Wide], contracts: int, rolled_back: bool, job: str) -> None:
    """Periods with one spacing add their nodes; periods with different spacings multiply them."""
    way_out = "use fewer steps, or model='haahtela', which recombines"
    widths: dict[float, int] = {}
    stored = 0
    for index, lattice in enumerate(lattices):
        starts = math.prod(widths.values())
        # The formula prices a European option's last period, with no nodes of its own.
        nodes = starts * (lattice.width(lattice.steps) if rolled_back or index < len(lattices) - 1 else 1)
        stored += nodes
        limit_work(stored, job, way_out, MAX_STORED_NODES)
        limit_work(contracts * nodes * (lattice.steps / 2 if rolled_back else 100), job, way_out)
        if spacing := round(float(lattice.step.spacing), 14):
            widths[spacing] = widths.get(spacing, 1) + lattice.width(lattice.steps) - 1


def _branching(lattices: list[Wide]) -> list[Stage]:
    stages, starts = [], np.zeros(1)
    for lattice in lattices[:-1]:
        lattice = replace(lattice, shift=starts)
        # Paths that meet again, as they do when two periods have one spacing, share a node.
        ends = replace(lattice).log_returns(lattice.steps)
        _, first, following = np.unique(ends.round(12), return_index=True, return_inverse=True)
        stages.append(Stage(lattice, following.reshape(ends.shape)))
        starts = ends.ravel()[first]
    return [*stages, Stage(replace(lattices[-1], shift=starts), slice(None))]


def on_dates(option: Option, stages: list[Stage]) -> Option:
    return ready(option, joined_times([stage.lattice for stage in stages], option.expiry))


def period_levels(
    option: Option, stages: list[Stage], values: np.ndarray | None = None
) -> Iterator[tuple[float, Level]]:
    """Roll back from the payoff, or from later `values`. Yields each date with its time."""
    for lattice, following in reversed(stages):
        # A period's payoff is the next period's opening value. `replace` lets each one's nodes be freed in turn.
        last = None if values is None else partial(_given, values.ravel()[following])
        for level in safe_roll_back(option, replace(lattice), last):
            yield lattice.times[level.date], level
        values = level.value


def _given(values: np.ndarray, prices: np.ndarray) -> np.ndarray:
    return values


def _price_with_decisions(option: Option, stages: list[Stage]) -> float:
    option = on_dates(option, stages)
    *earlier, (last, _) = stages
    shifts = [last.shift]
    if isinstance(last.shift, np.ndarray):  # most of the work is the last period's many trees: take a few at a time
        shifts = [*np.array_split(last.shift, min(last.shift.size, last.shift.size * last.steps // 30_000 + 1))]
    values = np.concatenate([safe_price(option, replace(last, shift=shift)).ravel() for shift in shifts])
    for _, level in period_levels(option, earlier, values):
        values = level.value
    return values.item()


def _price_without_decisions(option: Option, last_market: Market, stages: list[Stage]) -> Numbers:
    """With no decisions on the way, a whole period is one weighted sum. A call is counted in shares."""
    last, in_shares = stages[-1].lattice, option.kind == "call"
    spots = np.clip(replace(last, steps=0).states(0).ravel(), *price_range(option, last))
    values = european_price(option, last_market, replace(last, spot=spots, roots=1), TAILS[len(last.step.factors)])
    values = np.asarray(values) / (spots if in_shares else 1)
    for lattice, following in stages[-2::-1]:
        weights = np.array(lattice.weights) * np.array(lattice.step.factors if in_shares else 1)
        weights = weights.sum() ** lattice.steps * distribution(weights / weights.sum(), lattice.steps)
        values = np.correlate(values, weights) if isinstance(following, slice) else weights @ values[following]
    return values.item() * (last.spot if in_shares else 1)
