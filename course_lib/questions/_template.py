"""A question before its numbers are drawn, and the drawing of them."""

import inspect
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from ..exercises._answers import describe
from ..exercises._rules import Choice, Number, Written, bare
from ._draw import Draw, Unsuitable
from ._question import Question

_MOST_DRAWS = 1000


@dataclass(frozen=True)
class Template:
    """`lesson` is None for a question from outside the bank."""

    name: str
    function: Callable[[Draw], Question]
    lesson: int | None = None

    @property
    def title(self) -> str:
        """The first line of the function's docstring, or else its name."""
        line = (self.function.__doc__ or "").strip().partition("\n")[0]
        return line.rstrip(".") or self.name.replace("_", " ").capitalize()

    def pose(self, seed: int | str) -> Question:
        """The same name and seed always give the same question, in which no slip passes for the answer or another."""
        if type(seed) not in (int, str):
            raise ValueError(f"seed={seed!r} must be an int or a string.")
        for drawn in self._draws(seed):
            if isinstance(drawn, str):
                obstacle = drawn
            elif not (obstacle := coincidence(drawn)):
                return drawn
        raise ValueError(f"{self.name} found no suitable numbers in {_MOST_DRAWS} draws. In the last, {obstacle}.")

    def _draws(self, seed: int | str) -> Iterator[Question | str]:
        """Each question that the seed offers, or else why that draw was unsuitable."""
        draw = Draw(f"{self.name}/{seed}")
        for _ in range(_MOST_DRAWS):
            try:
                question = self.function(draw)
            except Unsuitable as error:
                yield f"{error}{self._place(error)}"
                continue
            except Exception as error:
                raise ValueError(f"{self.name} stopped{self._place(error)} with {describe(error)}") from error
            if not isinstance(question, Question):
                raise ValueError(f"{self.name} must return a Question, and returned a {type(question).__name__}.")
            yield question

    def _place(self, error: Exception) -> str:
        file = getattr(getattr(inspect.unwrap(self.function), "__code__", None), "co_filename", None)
        lines = [line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == file]
        return f" at line {lines[-1]} of {file}" if lines else ""


def coincidence(question: Question) -> str:
    """Which two answers to one part the marker could confuse, if any. A change here changes what seeds give."""
    for label, rule in question.parts.items():
        if isinstance(rule, Written):
            continue
        named = [(rule.right, "the right answer"), *((slip.answer, f"the slip {slip.reply!r}") for slip in rule.slips)]
        spans = [(_span(rule, answer), name) for answer, name in named]
        for ((low, high), name), ((other_low, other_high), other) in combinations(spans, 2):
            if low <= other_high and other_low <= high:
                return f"{other} coincides with {name} in part {label!r}"
    return ""


def _span(rule: Number | Choice, answer: Any) -> tuple[Any, Any]:
    if isinstance(rule, Choice):
        return bare(answer), bare(answer)
    return rule.interval(round(answer, 10))  # the last bits of a power differ from one machine to another
