"""One step of a tree: the factors that the price may be multiplied by, and their probabilities."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self, TypeAlias

import numpy as np

from ._checks.fields import check_step, given_numbers
from ._checks.inputs import Numbers
from .contracts import Market, Option


@dataclass(frozen=True)
class Step:
    """Two or three `factors`, lowest first, and their `probabilities`. Build one with a method below.

    >>> Step.risk_neutral(down=0.5, up=2.0, growth=1.25)
    Step(factors=(0.5, 2.0), probabilities=(0.5, 0.5))
    """

    factors: tuple[Numbers, ...]
    probabilities: tuple[Numbers, ...]
    # A factor near 1 keeps fewer digits of the move than its logarithm does, which shows after 10⁶ steps.
    _exact_moves: tuple[Numbers, ...] | None = field(default=None, repr=False, compare=False)
    # A trinomial's trait: its outer nodes may be moved out, keeping two moments, so that unlike periods recombine.
    widens: bool = field(default=False, repr=False, compare=False, kw_only=True)

    __post_init__ = check_step  # type: ignore[misc]

    @classmethod
    @given_numbers
    def risk_neutral(cls, *, down: Numbers, up: Numbers, growth: Numbers) -> Self:
        """A binomial step with q = (growth - down) / (up - down), so that the mean factor is `growth`."""
        width = np.subtract(up, down)
        q, one_less_q = (growth - down) / width, (up - growth) / width
        return cls((down, up), (one_less_q, q))

    @classmethod
    @given_numbers
    def binomial(cls, *, down: Numbers, up: Numbers, p_up: Numbers) -> Self:
        return cls((down, up), (1 - p_up, p_up))

    @classmethod
    @given_numbers
    def in_logs(cls, *, down: Numbers, up: Numbers, p_up: Numbers) -> Self:
        """A binomial step given by its changes in log price."""
        return cls((np.exp(down), np.exp(up)), (1 - p_up, p_up), (down, up))

    @classmethod
    @given_numbers
    def trinomial(cls, *, down: Numbers, middle: Numbers, up: Numbers, p_down: Numbers, p_up: Numbers) -> Self:
        """Three branches. They recombine when down × up = middle²."""
        return cls((down, middle, up), (p_down, 1 - (p_down + p_up), p_up))

    @classmethod
    @given_numbers
    def two_moments(cls, *, down: Numbers, middle: Numbers, up: Numbers, mean: Numbers, variance: Numbers) -> Self:
        """A trinomial step with the probabilities that give its factor this mean and variance."""

        def probability(this: Numbers, a: Numbers, b: Numbers) -> Numbers:
            # (X - a)(X - b) is zero on the other two branches, and its mean is known.
            return np.divide(variance + (mean - a) * (mean - b), (this - a) * (this - b))

        three = probability(down, middle, up), probability(middle, down, up), probability(up, down, middle)
        return cls((down, middle, up), three)

    @property
    def down(self) -> Numbers:
        return self.factors[0]

    @property
    def up(self) -> Numbers:
        return self.factors[-1]

    @property
    def p_down(self) -> Numbers:
        return self.probabilities[0]

    @property
    def p_up(self) -> Numbers:
        return self.probabilities[-1]

    @cached_property
    def moves(self) -> tuple[Numbers, ...]:
        """The changes in log price."""
        return self._exact_moves or tuple(map(np.log, self.factors))

    @property
    def spacing(self) -> Numbers:
        """The distance in log price between neighbouring nodes of one date."""
        return (self.moves[-1] - self.moves[0]) / (len(self.factors) - 1)


Model: TypeAlias = Callable[[Option, Market, int], Step]
