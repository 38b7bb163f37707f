"""Call a learner's payoff safely, whether it was written for one price, an array of them, or a path."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from .._checks.inputs import real_numbers


def paid_on_paths(payoff: Callable[..., Any], paths: np.ndarray) -> np.ndarray:
    try:
        for path in paths[:: len(paths) // 16 + 1]:
            with suppress(TypeError, AttributeError):  # it needs NumPy's own numbers, as round() does
                payoff(path.view(_WaryPath))
    except _AddsBooleans:
        paths = paths.view(_CountingPath)  # several times slower, so only for a payoff that needs it
    return _amounts([payoff(path) for path in paths], len(paths))


def _amounts(paid: Any, count: int) -> np.ndarray:
    """What a learner's payoff returned at `count` nodes, as one finite float for each."""
    array = np.asarray(paid)
    if array.shape != (count,):
        raise ValueError(f"payoff gave an array of shape {array.shape[1:]} for one node: return one number.")
    if array.dtype.kind not in "biuf" or not np.isfinite(array).all():
        return np.concatenate([real_numbers("payoff", part) for part in np.array_split(array, count // 10**5 + 1)])
    return array.astype(float)


class OfOnePrice:
    """A payoff written for arrays or for single numbers, but not one that takes a date's nodes for a path."""

    def __init__(self, payoff: Callable[..., Any]) -> None:
        # np.vectorize would round every amount to a whole number if the first were one.
        self.payoff, self.trusted = payoff.pyfunc if isinstance(payoff, np.vectorize) else payoff, False

    def __call__(self, nodes: np.ndarray) -> np.ndarray:
        prices = nodes.ravel()
        paid = together = self._attempt(prices.copy())
        if together is None or together.shape != prices.shape:  # written with max() or if
            try:
                paid = np.asarray([self.payoff(price) for price in prices.tolist()])
            except (TypeError, IndexError, AttributeError) as error:
                if together is None:
                    raise
                raise _wants_a_path() from error
        values = _amounts(paid, prices.size)
        if not self.trusted and together is not None and prices.size > 1:
            if self._mixes_nodes(prices, values, whole=together.shape == prices.shape):
                raise _wants_a_path()
            self.trusted = True
        return values.reshape(nodes.shape)

    def _attempt(self, prices: np.ndarray) -> np.ndarray | None:
        try:
            return np.asarray(self.payoff(prices if isinstance(prices, Counting) else prices.view(Counting)))
        except (TypeError, ValueError, IndexError):
            return None

    def _mixes_nodes(self, prices: np.ndarray, values: np.ndarray, whole: bool) -> bool:
        if not whole:  # one number for all the nodes: a constant, a sum over strikes, or the mean of the "path"
            try:
                self._attempt(np.tile(prices, 2).view(_Watched))
            except _Reduced:
                return True
            return False
        slack = 1e-9 * (abs(values) + np.median(abs(values)))

        def differs(node: int, copies: int) -> bool:
            paid = self._attempt(np.full(copies, prices[node]))
            return (
                paid is not None and paid.shape == (copies,) and abs(paid[node % copies] - values[node]) > slack[node]
            )

        # A node must pay the same alone. The second look spares a payoff that goes by a node's place in the row.
        return any(
            differs(node, 1) and differs(node, prices.size) for node in range(0, prices.size, prices.size // 500 + 1)
        )


class Counting(np.ndarray):
    """Prices whose comparisons add up as Python's do. True + True is 2, where NumPy would make it True."""

    def __add__(self, other: Any) -> Any:
        return np.add(self.astype(int) if self.dtype == bool else self, other)

    def __iadd__(self, other: Any) -> Any:
        return self + other if self.dtype == bool else super().__iadd__(other)


class _CountingPath(Counting):
    """The same for each single price that is taken from it."""

    def __getitem__(self, index: Any) -> Any:
        return np.asarray(super().__getitem__(index)).view(type(self))


class _AddsBooleans(Exception):
    pass


class _WaryPath(_CountingPath):
    def __add__(self, other: Any) -> Any:
        if self.dtype == bool:
            raise _AddsBooleans
        return super().__add__(other)


class _Reduced(Exception):
    pass


class _Watched(Counting):
    """Prices that notice being reduced to one number."""

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        if array.ndim == 0 and array.dtype != bool:
            raise _Reduced
        return super().__array_wrap__(array, context, return_scalar)


def _wants_a_path() -> ValueError:
    return ValueError(
        "payoff= seems to look at several prices at once. Here it is given one price, or the separate nodes of one "
        "date, and never a path. For a payoff with a memory, such as max(path) - path[-1], use replicate_paths()."
    )
