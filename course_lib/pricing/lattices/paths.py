"""A lattice that forgets nothing. Each node is a whole path, so date n has 2ⁿ of them."""

from collections.abc import Mapping

import numpy as np

from ..engine.nodes import tidy
from ..lattice import Branch, Regular


class Paths:
    """Node j falls to node 2j and rises to node 2j + 1, so a node's binary digits are its moves."""

    def __init__(self, regular: Regular, dividends: Mapping[int, float]) -> None:
        self.times, self._weights, spot = regular.times, regular.weights, float(regular.spot)
        self.prices, self.before_dividend = [np.array([spot])], [np.array([spot])]
        for date in range(1, regular.steps + 1):
            moved = tidy(np.outer(self.prices[-1], np.array(regular.step.factors)).ravel(), spot, date)
            self.before_dividend.append(moved)
            self.prices.append(tidy(np.maximum(moved - dividends.get(date, 0.0), 0.0), spot, 4 * date))

    def states(self, date: int) -> np.ndarray:
        """A row for each path so far, spot first."""
        paths = np.empty((2**date, date + 1))
        for earlier in range(date + 1):
            paths[:, earlier] = np.repeat(self.prices[earlier], 2 ** (date - earlier))
        return paths

    def branches(self, date: int) -> list[Branch]:
        return [(slice(move, None, 2), weight) for move, weight in enumerate(self._weights)]
