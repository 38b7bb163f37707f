"""The most work that the library takes on, and the most that floating point can hold."""

import functools
import math
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import numpy as np

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

MAX_FORMULA_STEPS = 100_000_000
MAX_INDUCTION_STEPS = 100_000
MAX_TREE_STEPS = 2_000
MAX_PATH_STEPS = 20
MAX_ARRAY_SIZE = 1_000_000
MAX_STORED_NODES = 5_000_000
MAX_VISITED_NODES = 20_000_000_000
NODES_PER_STAGE = 200_000  # setting up for a dividend or a period takes about as long as visiting these


def limit_work(nodes: float, what: str, way_out: str, most: int = MAX_VISITED_NODES) -> None:
    if nodes > most:
        raise ValueError(f"{what} needs {nodes:.2g} nodes or more, and the limit is {most:,}: {way_out}.")


def finite_result(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Let far nodes overflow quietly on the way, and refuse if that reaches the answer."""

    @functools.wraps(function)
    def checked(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        try:
            with np.errstate(all="ignore"):
                result = function(*args, **kwargs)
            if math.isfinite(result) if isinstance(result, float) else _is_finite(result):
                return result
        except OverflowError:
            pass
        given = ", ".join([*map(repr, args), *(f"{name}={value!r}" for name, value in kwargs.items())])
        raise ValueError(
            f"{function.__name__}({given}) needs numbers beyond floating point. Use a shorter expiry, a smaller "
            "volatility or a rate nearer zero. Time is in years, and 0.2 means 20%."
        )

    return checked


def _is_finite(result: Any) -> bool:
    if isinstance(result, float | np.ndarray):
        return bool(np.isfinite(result).all())
    parts = result if isinstance(result, tuple) else getattr(result, "__dict__", {}).values()
    return all(map(_is_finite, parts))
