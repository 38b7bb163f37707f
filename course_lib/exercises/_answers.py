"""Read whatever a learner hands over, and quote it back briefly."""

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import Market, Option, Period, Step

_LEFT_UNSAID: dict[str, list[Any]] = {"exercise": ["european"], "dividend_yield": [0], "dividends": [()]}


def gaps(answer: Any) -> list[bool]:
    """For each entry of a list, or for a lone answer, whether it is still the three dots."""
    return [part is ... for part in (answer if type(answer) in (list, tuple) and answer else [answer])]


def as_numbers(answer: Any) -> np.ndarray | None:
    if isinstance(answer, Step):
        answer = [*answer.factors, *answer.probabilities]
    if isinstance(answer, range) and len(answer) > 10**6:
        return None
    try:
        array = np.asarray(answer)
        if array.dtype.kind == "O" and all(isinstance(item, numbers.Number) for item in array.flat):
            array = array.astype(float)
    except (TypeError, ValueError, OverflowError):
        return None
    return array.astype(float) if array.dtype.kind in "iuf" else None


def brief(value: Any) -> str:
    if isinstance(value, Option | Market | Period):
        said = (f"{name}={brief(part)}" for name, part in vars(value).items() if part not in _LEFT_UNSAID.get(name, ()))
        return f"{type(value).__name__}({', '.join(said)})"
    if isinstance(value, Step):
        return f"factors {brief(value.factors)} and probabilities {brief(value.probabilities)}"
    array = as_numbers(value)
    if array is None:
        shown = repr(value)
        return shown if len(shown) <= 160 else shown[:157] + "..."
    items = ", ".join(f"{item:.6g}" for item in array.flat[:8]) + (", ..." if array.size > 8 else "")
    return f"[{items}]" if array.ndim else items


def listing(case: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={getattr(value, '__name__', None) or brief(value)}" for name, value in case.items())


def describe(error: BaseException) -> str:
    try:
        return f"{type(error).__name__}: {str(error)[:300]}"
    except Exception:
        return type(error).__name__
