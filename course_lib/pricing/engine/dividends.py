"""Cash dividends: on its date, each one lowers the share price by its amount, though never below zero.

A drop in cash takes the price off the lattice, and a tree that followed it would stop recombining. So the
option's life is cut at the dividend dates, and each stage has one wide lattice. Going back over a date,
the value at S is read off the later stage at S - D. The cost grows in step with the number of dividends.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .._checks.inputs import Numbers
from .._checks.limits import MAX_VISITED_NODES, limit_work
from ..contracts import Contract, Market
from ..lattice import Regular
from ..step import Model
from .admissible import admissible_step, at_the_money, lattice_for, stage_step
from .arguments import dates_to_compare, dividends_due, is_vanilla
from .certain import has_no_spread
from .claims import changed, ready
from .nodes import Curve, safe_price
from .payoffs import OfOnePrice
from .smoothing import smoothed
from .traits import follows_volatility, model_name
from .wide import Wide, joined_times

_REACH = 6.5  # standard deviations that a stage's lattice covers on each side
_MAX_ROOTS = 20_000
_LOG_RANGE = 200.0  # this far from the spot, every value is a straight line in the price


@dataclass(frozen=True)
class _Stage:
    start: float
    end: float
    cash: float  # paid at the end
    low: float  # the range of prices at the start
    high: float


def drops(claim: Contract, market: Market) -> bool:
    return market.dividend_model == "drop" and bool(dividends_due(claim, market))


def _before_dividend(claim: Contract, time: float, prices: np.ndarray, held: np.ndarray) -> np.ndarray:
    """The value just before a dividend, given the value `held` through it. An American holder may exercise first."""
    return claim.decide(time, prices, held) if claim.is_american else held


def before_todays_dividend(claim: Contract, market: Market, held: Numbers) -> float:
    claim = changed(claim, payoff=OfOnePrice(claim.payoff))
    return _before_dividend(claim, 0.0, np.array([market.spot]), np.array([held]))[0]


def after_todays_dividends(claim: Contract, market: Market, model: Model) -> Market | None:
    """The market once the dividends that are as good as due today have dropped, or None if there are none."""
    if not drops(claim, market):
        return None
    due = dividends_due(claim, market)
    volatility = 1.0 if has_no_spread(market.volatility, claim.expiry, model) else market.volatility
    paid = [cash for time, cash in due if has_no_spread(volatility, time, model) or market.spot == 0]
    return replace(market, spot=max(market.spot - sum(paid), 0.0), dividends=due[len(paid) :]) if paid else None


def first_stage(
    claim: Contract, market: Market, model: Model, steps: int, smooth: bool = False
) -> tuple[Contract, Regular, Curve | None]:
    """The claim made ready, its lattice from today to the first dividend or to expiry, and its value on that date.

    With `smooth`, each stage's last values are averaged over their cells, so the price has no kinks in σ or r.
    """
    if not drops(claim, market):
        whole = lattice_for(claim, market, model, steps)
        claim = ready(claim, whole.times, market)
        return claim, whole, smoothed(claim.payoff, whole.step) if smooth else None
    if not follows_volatility(model, market.volatility):
        raise ValueError(
            f"model={model_name(model)} has moves that do not follow the volatility and the length of a step, so its "
            "tree cannot be cut at a dividend. Use dividend_model='escrowed', or replicate_paths(dividends=...)."
        )
    admissible_step(at_the_money(claim, market, claim.expiry), market, model, steps)
    anchor = float(getattr(claim, "strike", 0.0) or market.spot)
    stages = _stages(claim, market, steps, anchor)
    lattices = [_lattice(claim, market, model, steps, stage, anchor) for stage in stages]
    nodes = sum(lattice.steps * lattice.width(lattice.steps) for lattice in lattices)
    job = f"steps={steps} with {len(dividends_due(claim, market))} dividends"
    limit_work(nodes, job, "use fewer steps", 2 * MAX_VISITED_NODES)
    claim = ready(claim, joined_times(lattices, claim.expiry), market)

    later: Curve = claim.payoff
    for stage, lattice in zip(stages[::-1], lattices[::-1], strict=True):
        last: Curve = partial(_across_drop, claim, stage, later)
        last = smoothed(last, lattice.step) if smooth else last
        if stage.start > 0:
            later = _curve(claim, market, lattice, safe_price(claim, lattice, last))
    return claim, lattice, last


def _stages(claim: Contract, market: Market, steps: int, anchor: float) -> list[_Stage]:
    dates: list[list[float]] = []
    for time, cash in [*dividends_due(claim, market), (claim.expiry, 0.0)]:
        # Dates under a thousandth of a step apart count as one.
        if dates and time - dates[-1][0] < min(claim.expiry / steps, time) / 1000:
            dates[-1] = [time, dates[-1][1] + cash]
        else:
            dates.append([time, cash])
    stages, start, low, high = [], 0.0, float(market.spot), float(market.spot)
    for end, cash in dates:
        stages.append(_Stage(start, end, cash, low, high))
        drift = market.carry * (end - start)
        reach = _REACH * market.volatility * (end**0.5 - start**0.5) + market.volatility**2 * (end - start) / 2
        high = np.clip(high * np.exp(drift + reach) - cash, 1e-9 * market.spot, np.exp(_LOG_RANGE) * market.spot)
        low = np.clip(low * np.exp(drift - reach) - cash, min(1e-4 * anchor, high / 2), high)
        start = end
    return stages


def _lattice(claim: Contract, market: Market, model: Model, steps: int, stage: _Stage, anchor: float) -> Wide:
    """No step is longer than T/steps. Early ones are shorter, so an early date still has many nodes."""
    length = stage.end - stage.start
    count = max(int(np.ceil(steps * length / np.sqrt(stage.end * claim.expiry) - 1e-9)), 3) | 1
    step = stage_step(claim, market, model, length / count, max(count, steps))
    lattice = Wide(market.spot, step, count, length / count, market.discount(length / count), start=stage.start)
    if stage.start == 0:
        return lattice
    # One starting node sits on the strike, so the payoff's kink keeps its place among the nodes.
    spacing = max(step.spacing, 1e-12)
    top = np.ceil(np.log(stage.high / anchor) / spacing) + 2
    bottom = max(np.floor(np.log(stage.low / anchor) / spacing) - 2, top - _MAX_ROOTS)
    return replace(lattice, spot=anchor, shift=bottom * spacing, roots=int(top - bottom) + 1 if step.spacing else 1)


def _across_drop(claim: Contract, stage: _Stage, later: Curve, prices: np.ndarray) -> np.ndarray:
    return _before_dividend(claim, stage.end, prices, later(np.maximum(prices - stage.cash, 0.0)))


def _curve(claim: Contract, market: Market, lattice: Wide, values: np.ndarray) -> Curve:
    """A stage's opening value at any price. Straight lines between nodes would overprice a convex curve."""
    from scipy.interpolate import PchipInterpolator  # slow to import, and needed only here

    at_zero, least = values[0], -np.inf
    if is_vanilla(claim):  # on a worthless share, a put pays its strike on the best date that is left
        waits = np.array(dates_to_compare(claim, lattice.start)) - lattice.start
        at_zero, least = claim.payoff(0.0) * np.max(market.discount(waits)), 0.0
    prices, cash = np.append(0.0, lattice.states(0)), np.append(at_zero, values)
    top, scale = prices[-1], prices[len(prices) // 2]
    if not (np.isfinite(cash).all() and np.isfinite(top / scale) and (np.diff(prices / scale) > 0).all()):
        raise OverflowError  # the caller's `finite_result` explains it
    between = PchipInterpolator(prices / scale, cash)
    slope = (cash[-1] - cash[-2]) / (top - prices[-2])

    def value(spot: np.ndarray) -> np.ndarray:
        held = between(np.minimum(spot, top) / scale) + slope * np.maximum(spot - top, 0.0)
        return claim.decide(lattice.start, spot, np.maximum(held, least))

    return value
