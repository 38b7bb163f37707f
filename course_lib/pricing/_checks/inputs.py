"""The numbers and names that the library accepts, and how it refuses the rest."""

import difflib
import functools
import math
import reprlib
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from .limits import MAX_ARRAY_SIZE, Arguments, Result

Numbers: TypeAlias = float | np.ndarray  # an array comes out where one went in
Counts: TypeAlias = int | np.ndarray | Sequence[int]


class ArbitrageError(ValueError):
    """The inputs describe a market with a riskless profit, so nothing in it has a fair price."""


def real_numbers(name: str, value: Any, least: float = -math.inf) -> Numbers:
    """A finite float, or a read-only array of them, none below `least`."""
    if type(value) in (float, int) and least <= value and abs(value) < 1e300:  # the usual case needs no array
        return float(value)
    array = _as_array(name, value).astype(float)
    bad = ~np.isfinite(array) | (array < least)
    if bad.any():
        floor = "" if least == -math.inf else f", {least:g} or more"
        raise ValueError(f"{name}={array[bad][0]:g} is not allowed: give a finite number{floor}.")
    array.flags.writeable = False
    return array if array.ndim else float(array)


def amounts(name: str, value: Any) -> np.ndarray:
    """What is paid, where True pays 1 and False nothing."""
    return np.asarray(real_numbers(name, _as_array(name, value, "biuf").astype(float)))


def numbers_with_gaps(name: str, value: Any) -> Numbers:
    """As `real_numbers`, where NaN stands for one that is missing."""
    return plain(_as_array(name, value).astype(float))


def checks_prices(payoff: Callable[[Any, Numbers], Numbers]) -> Callable[..., Numbers]:
    """Let a payoff take any number or list of them. A lattice's own nodes need no check, so `ready` unwraps it."""

    @functools.wraps(payoff)
    def checked(self: Any, spot: Any) -> Numbers:
        is_nodes = type(spot) is np.ndarray and spot.dtype == float and spot.size  # these have no limit on size
        usable = is_nodes and spot.min() >= 0 and spot.max() < math.inf
        return plain(payoff(self, spot if usable else real_numbers("spot", spot, least=0)))

    return checked


def real_number(name: str, value: Any, least: float = -math.inf) -> float:
    number = real_numbers(name, value, least)
    if not isinstance(number, float):
        raise ValueError(f"{name}={reprlib.repr(value)} must be one number here: loop over the values.")
    return number


def positive_number(name: str, value: Any) -> float:
    number = real_number(name, value)
    if number <= 0:
        raise ValueError(f"{name}={number:g} is not allowed: give a number above 0.")
    return number


def whole_numbers(name: str, value: Any, most: int, job: str, least: int = 1) -> int | np.ndarray:
    """An int, or an array of them, from `least` to `most`. `job` says whose limit that is."""
    if type(value) is int and least <= value <= most:
        return value
    array = _as_array(name, value)
    bad = ~(array >= least) | (array != np.floor(array))
    if bad.any():
        raise ValueError(f"{name}={array[bad][0]} is not allowed: give a whole number, {least} or more.")
    if (array > most).any():
        raise ValueError(f"{name}={array.max():,} is too many for {job}: use {most:,} or fewer.")
    return array.astype(np.int64) if array.ndim else int(array)


def whole_number(name: str, value: Any, most: int, job: str, least: int = 1) -> int:
    number = whole_numbers(name, value, most, job, least)
    if not isinstance(number, int):
        raise ValueError(f"{name}={reprlib.repr(value)} must be one number for {job}: loop over the values.")
    return number


def _as_array(name: str, value: Any, kinds: str = "iuf") -> np.ndarray:
    _refuse_large(name, _size(value))
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O" and all(hasattr(item, "__float__") for item in array.flat):
            array = array.astype(float)  # fractions, decimals and very long integers
    except (ValueError, OverflowError):
        array = np.asarray(None)
    if array.dtype.kind not in kinds:
        raise ValueError(f"{name}={reprlib.repr(value)} is not usable: give a number or an array of numbers.")
    _refuse_large(name, array.size)
    return array


def _size(value: Any, depth: int = 0) -> int:
    """How many numbers an array made from `value` would hold. Its rows are alike, so the first stands for all."""
    try:
        rows = math.prod(value.shape) if hasattr(value, "shape") else len(value)
    except TypeError:
        return 1
    except OverflowError:
        return MAX_ARRAY_SIZE + 1
    nested = rows and depth < 32 and isinstance(value, Sequence) and not isinstance(value, str)
    return rows * _size(value[0], depth + 1) if nested else rows


def _refuse_large(name: str, size: int) -> None:
    if size > MAX_ARRAY_SIZE:
        raise ValueError(f"{name} holds {size:,} values: pass at most {MAX_ARRAY_SIZE:,} at a time.")


def common_shape(**arrays: Numbers) -> tuple[int, ...]:
    """The shape that the named arguments broadcast to."""
    shapes = {name: array.shape for name, array in arrays.items() if isinstance(array, np.ndarray)}
    if not shapes:
        return ()
    try:
        shape = np.broadcast_shapes(*shapes.values())
    except ValueError:
        listing = " and ".join(f"{name} has shape {shape}" for name, shape in shapes.items())
        raise ValueError(f"{listing}: make the lengths equal, or make one a column with [:, None].") from None
    _refuse_large("the grid of " + " by ".join(shapes), math.prod(shape))
    return shape


def one_of(name: str, value: Any, choices: Iterable[str], or_else: str = "") -> str:
    """The choice itself, or an error that offers the nearest one."""
    if isinstance(value, str) and value in choices:
        return value
    nearest = difflib.get_close_matches(str(value).lower(), list(choices), n=1, cutoff=0.4)
    guess = f" Did you mean {nearest[0]!r}?" if nearest else ""
    listing = ", ".join(map(repr, choices))
    raise ValueError(f"{name}={reprlib.repr(value)} is not known.{guess} Choose from {listing}{or_else}.")


def takes_arrays(model: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Declare that a model can be handed arrays. Any other may use `if` or `math`, and is handed single numbers."""
    vars(model)["takes_arrays"] = True
    return model


def require_odd(steps: Numbers, name: str, least: int) -> None:
    bad = (steps % 2 == 0) | (steps < least)
    if np.count_nonzero(bad):
        n = int(np.extract(bad, steps)[0])
        nearest = f"{n - 1} or {n + 1}" if n > least else str(least)
        raise ValueError(f"steps={n} does not suit {name}, which needs an odd count from {least}: use {nearest}.")


def checked_stretch(stretch: float) -> float:
    if real_number("stretch", stretch) < 1:
        raise ArbitrageError(f"stretch={stretch:g} makes the middle probability negative: use 1 or more.")
    return stretch


def plain(numbers: Numbers) -> Numbers:
    """A Python float for a single number, which prints better than NumPy's; an array stays one."""
    return (numbers if getattr(numbers, "ndim", 0) else float(numbers)) + 0.0  # adding 0 turns -0.0 into 0.0
