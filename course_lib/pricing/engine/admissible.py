"""Ask a model for its step, make sure that the step allows no arbitrage, and build the lattice."""

import operator
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .._checks.inputs import ArbitrageError, Numbers
from .._checks.limits import MAX_FORMULA_STEPS, MAX_INDUCTION_STEPS
from ..contracts import Contract, Market, Option
from ..lattice import Regular
from ..step import Model, Step
from .arguments import for_each_contract
from .certain import has_no_spread
from .escrowed import less_escrow, with_escrow
from .traits import find_model, is_vectorised, model_name

_ROUNDING = 1e-12


def lattice_for(claim: Contract, market: Market, model: Model, steps: int, most: int = MAX_INDUCTION_STEPS) -> Regular:
    """The model's lattice from today to expiry. A refusal offers a count that would work, up to `most`."""
    dt, risky = claim.expiry / steps, less_escrow(claim, market) if market.dividends else market
    lattice = Regular(risky.spot, admissible_step(claim, risky, model, steps, most), steps, dt, market.discount(dt))
    return lattice if risky is market else with_escrow(lattice, claim, market)


def admissible_step(claim: Contract, market: Market, model: Model, steps: int, most: int = MAX_INDUCTION_STEPS) -> Step:
    """The model's step, or an error that says what is wrong with it and how many steps would mend it."""
    growth = market.growth(claim.expiry / steps)
    if has_no_spread(market.volatility, claim.expiry, model):
        return Step.binomial(down=growth, up=growth, p_up=0.5)
    if isinstance(claim, Option) and not np.count_nonzero((claim.strike == 0) | (market.spot == 0)):
        option = claim
    else:  # there is no strike to aim at
        market = replace(market, spot=market.spot or 1.0)
        option = at_the_money(claim, market, claim.expiry)
    step = model(option, market, steps) if is_vectorised(model) else _ask_singly(model, option, market, steps)
    share, tests = step_tests(step, growth, steps)
    for passed, reason in tests:
        if not (passed.all() if isinstance(passed, np.ndarray) else passed):
            failed, *numbers = np.broadcast_arrays(
                np.logical_not(passed), steps, step.down, step.up, growth, share, *step.probabilities
            )
            count, *first = (number[failed][0] for number in numbers)
            most = min(most, MAX_INDUCTION_STEPS) if len(step.factors) == 3 else most
            raise _refusal(model, option, market, int(count), reason.format(*first), most)
    return step


def _refusal(model: Model, option: Option, market: Market, count: int, reason: str, most: int) -> ArbitrageError:
    least = _least_steps(partial(_works, model, option, market), count)
    if least is None:
        way_out = "No number of steps mends that: change those inputs or the model's settings"
    elif least > most:
        way_out = f"The count would have to exceed {least - 1}, and the limit here is {most:,}: change those inputs"
    else:
        way_out = f"As {least - 1} is still too few, use steps={least} or more"
    return ArbitrageError(
        f"With steps={count}, volatility={market.volatility:g}, rate={market.rate:g} and expiry={option.expiry:g}, "
        f"the model {model_name(model)} has {reason}. {way_out}{_another_model(option, market, count)}."
    )


def at_the_money(claim: Contract, market: Market, expiry: float) -> Option:
    kind = claim.kind if isinstance(claim, Option) else "call"
    exercise = "american" if claim.is_american else "european"
    return Option(kind=kind, strike=market.spot, expiry=expiry, exercise=exercise)


def stage_step(claim: Contract, market: Market, model: Model, dt: float, whole: int) -> Step:
    """A step of length dt, for one stage of a tree that has about `whole` steps in all.

    A stage has many starting nodes, so a model that aims at the strike is given one at the money. It is asked
    for a long tree, because Leisen-Reimer's short ones lack variance, and the stages would add that up.
    """
    count = whole | 1
    return admissible_step(at_the_money(claim, market, count * dt), market, model, count)


def _another_model(option: Option, market: Market, steps: int) -> str:
    """Advice that has been tried."""
    for name in ("tian", "jarrow_rudd_risk_neutral", "crr"):
        if _works(find_model(name), option, market, steps):
            return f", or try another model, such as {name!r}"
    return ""


def _ask_singly(model: Model, option: Option, market: Market, steps: int) -> Step:
    """A model of the learner's own may use `if` or `math`, so it is asked about one contract at a time."""

    def one(option: Option, market: Market, steps: int) -> Step:
        step = model(option, market, steps)
        if not isinstance(step, Step):
            raise ValueError(
                f"model={model_name(model)} returned {step!r}: return a Step, such as "
                "Step.binomial(down=..., up=..., p_up=...)."
            )
        return step

    found = for_each_contract(one, option, market, steps)
    if not isinstance(found, Step):
        factors, probabilities = np.array([(s.factors, s.probabilities) for s in found.flat]).transpose(1, 2, 0)
        shape = (-1, *found.shape)
        found = Step(tuple(factors.reshape(shape)), tuple(probabilities.reshape(shape)))
    _check_shape(found, model_name(model))
    return found


def _check_shape(step: Step, name: str) -> None:
    """Slips in a new model that more steps cannot mend."""
    if np.any(np.abs(sum(step.probabilities) - 1) > 1e-9):
        raise ValueError(f"model={name} has probabilities {step.probabilities}: make them add up to 1.")
    if len(step.factors) == 3 and np.any(np.abs(step.moves[0] + step.moves[2] - 2 * step.moves[1]) > 1e-9):
        raise ValueError(f"model={name} has factors {step.factors}, which do not recombine: make down × up = middle².")


def step_tests(step: Step, growth: Numbers, steps: Numbers) -> tuple[Numbers, tuple[tuple[Any, str], ...]]:
    """What the tree makes of a share worth 1, and each test with the words for its failure. NaN fails them all."""
    (down, *_, up), q = step.factors, step.probabilities
    # Some published models misprice the share itself a little. Past a factor of 2, their prices mean nothing.
    share = (sum(map(operator.mul, q, step.factors)) / growth) ** steps
    # A trinomial around the forward price may stay on it for certain. Otherwise both ends must be possible.
    floor = -1e-300 if len(q) == 3 else 0.0
    listing = "an up probability of {5:.6g}" if len(q) == 2 else "the probabilities {4:.4g}, {5:.4g} and {6:.4g}"
    return share, (
        ((q[0] > floor) & (q[-1] > floor) & (q[1] >= 0), listing + ", outside (0, 1)"),
        ((down > 0) & (down < up) & (up < np.inf), "the factors d = {0:.6g} and u = {1:.6g}, not 0 < d < u < ∞"),
        (
            (down <= growth * (1 + _ROUNDING)) & (growth <= up * (1 + _ROUNDING)),
            "d = {0:.6g} and u = {1:.6g} on one side of the riskless growth {2:.6g}, which is an arbitrage",
        ),
        ((share > 0.5) & (share < 2), "probabilities that price the share itself at {3:.3g} times what it costs"),
    )


def _works(model: Model, option: Option, market: Market, steps: int) -> bool:
    try:
        step = model(option, market, steps) if is_vectorised(model) else _ask_singly(model, option, market, steps)
        return all(np.all(passed) for passed, _ in step_tests(step, market.growth(option.expiry / steps), steps)[1])
    except (ValueError, ArithmeticError):
        return False


def _least_steps(works: Callable[[int], bool], failed: int) -> int | None:
    """Double, then bisect. Neighbouring counts are tried together, since some models take only odd ones."""

    def either_works(steps: int) -> bool:
        return works(steps) or works(steps + 1)

    low, high = failed, failed + 1
    while not either_works(high):
        if high >= MAX_FORMULA_STEPS - 1:
            return None
        low, high = high, min(2 * high, MAX_FORMULA_STEPS - 1)
    least = bisect_left(range(high), True, lo=low + 1, key=either_works)
    return least if works(least) else least + 1
