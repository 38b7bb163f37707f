"""Find a model, and learn its traits from what it says and does, so that a wrapped one keeps them."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from .. import models
from .._checks.inputs import Counts, Numbers, one_of
from ..contracts import Market, Option
from ..step import Model, Step

BY_NAME = {**models.MODELS, "forward": models.forward, "rendleman_bartter": models.jarrow_rudd}
SAMPLE = Option(kind="call", strike=100, expiry=1), Market(spot=100, rate=0, volatility=0.2)


def find_model(model: str | Model) -> Model:
    if model is models.generalised_crr or (isinstance(model, str) and model == "generalised_crr"):
        raise ValueError("model=generalised_crr needs its drift: pass model=generalised_crr(rho=...).")
    return model if callable(model) else BY_NAME[one_of("model", model, BY_NAME)]


def model_name(model: Model) -> str:
    if isinstance(model, partial):
        settings = ", ".join(f"{name}={value}" for name, value in model.keywords.items())
        return f"{model_name(model.func)}({settings})".replace("_tilted_crr", "generalised_crr")
    return getattr(model, "__name__", type(model).__name__)


def is_vectorised(model: Model) -> bool:
    function = model.func if isinstance(model, partial) else model
    return hasattr(function, "takes_arrays") and not hasattr(function, "__wrapped__")  # `wraps` copies the claim


def branch_count(model: str | Model) -> int:
    return len(find_model(model)(*SAMPLE, 101).factors)


def needs_odd_steps(model: Model) -> bool:
    """A model declares this by refusing an even count."""
    for steps in (100, 101):
        # If it fails on the real contract too, the caller will hear of it then.
        with suppress(Exception), np.errstate(all="ignore"):
            model(*SAMPLE, steps)
            return steps == 101
    return False


def steps_or_default(steps: Counts | None, model: Model, even: int) -> Counts:
    return even + needs_odd_steps(model) if steps is None else steps


def follows_volatility(model: Model, volatility: float) -> bool:
    """Whether its moves are of about σ√Δt, however long the tree. A model with factors of its own need not be."""
    volatility = max(volatility, 1e-6)
    option, market = SAMPLE[0], replace(SAMPLE[1], volatility=volatility)
    longest = min(1, (0.2 / volatility) ** 2)
    for expiry, steps in ((longest, 101), (longest, 10_001), (longest / 100, 101)):
        with suppress(Exception), np.errstate(all="ignore"):
            step, usual = model(replace(option, expiry=expiry), market, steps), volatility * np.sqrt(expiry / steps)
            if not (0.5 < step.spacing / usual < 8 or 0.5 < deviation(step) / usual < 2):
                return False
    return True


def mean_and_variance(step: Step, outcomes: tuple[Numbers, ...]) -> tuple[float, float]:
    q, numbers = np.array(step.probabilities), np.array(outcomes)
    return q @ numbers, q @ (numbers - q @ numbers) ** 2


def deviation(step: Step) -> float:
    """The standard deviation of one step's change in log price."""
    return np.sqrt(mean_and_variance(step, step.moves)[1])
