"""What a student is shown of a question. It holds no answers, so it can be handed out."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np

from ..exercises._answers import as_numbers
from ..exercises._rules import bare
from ._diagram import Diagram
from ._text import for_jupyter, paragraphs


class Ask(NamedTuple):
    """One part: a number to so many `decimals`, or one of `options`, or with neither a written answer."""

    label: str
    decimals: int | None
    options: tuple[str, ...]
    weight: float = 1

    @property
    def is_written(self) -> bool:
        return self.decimals is None and not self.options

    @property
    def form(self) -> str:
        if self.is_written:
            return "a written answer"
        if self.options:
            return " or ".join(f'"{option}"' for option in self.options)
        return {0: "a whole number", 1: "to 1 decimal"}.get(self.decimals or 0, f"to {self.decimals} decimals")

    def fits(self, answer: Any) -> bool:
        if self.options:
            return isinstance(answer, str) and bare(answer) in map(bare, self.options)
        number = as_numbers(answer)
        return number is not None and number.size == 1 and bool(np.isfinite(number).all())


@dataclass(frozen=True)
class Statement:
    text: str
    asks: tuple[Ask, ...]
    tree: Diagram | None

    @property
    def letters(self) -> list[str]:
        """What goes before each part: "(a) ", "(b) " and so on, or nothing if there is only one."""
        return [f"({letter}) " for letter in ascii_lowercase[: len(self.asks)]] if len(self.asks) > 1 else [""]

    @property
    def prompts(self) -> list[str]:
        """A line for each part, with its letter and the form of its answer."""
        return [f"{letter}{ask.label} ({ask.form})" for letter, ask in zip(self.letters, self.asks, strict=True)]

    @property
    def shares(self) -> list[Fraction]:
        """Each part's share of the question's points. They are exact, so that a total need be rounded only once."""
        weights = [Fraction(str(ask.weight)) for ask in self.asks]
        total = sum(weights)
        return [weight / total for weight in weights]

    def split(self, answer: Any) -> list[Any]:
        """An entry for each part, with three dots for those left out. A list of another length is a ValueError.

        Written parts have no place in a student's list, and always get three dots.
        """
        wanted = sum(not ask.is_written for ask in self.asks)
        if answer is None or answer is ... or not wanted:
            return [...] * len(self.asks)
        if isinstance(answer, np.ndarray):
            answer = answer.tolist()
        entries = answer if isinstance(answer, list | tuple) else [answer]
        if len(entries) == wanted:
            given = (... if entry is None else entry for entry in entries)
            return [... if ask.is_written else next(given) for ask in self.asks]
        if wanted < len(self.asks):
            advice = "A written part has no place in the list."
        elif wanted == 1:
            advice = "Python writes decimals with a point."
        else:
            advice = "Put three dots for any that you leave out."
        raise ValueError(
            f"Give {f'a list of {wanted} answers' if wanted > 1 else 'one answer'}, not {len(entries)}. {advice}"
        )

    def faults(self, answer: Any) -> list[str]:
        """What keeps `answer` from being complete and well formed. It says nothing of right or wrong."""
        try:
            entries = self.split(answer)
        except ValueError as error:
            return [str(error)]
        faults = []
        for letter, ask, entry in zip(self.letters, self.asks, entries, strict=True):
            if ask.is_written:
                continue
            if entry is ...:
                faults.append(f"{letter}Not answered yet.")
            elif not ask.fits(entry):
                wanted = f"{ask.form}, in quotation marks" if ask.options else "a number, with no quotation marks"
                faults.append(f"{letter}Give {wanted}.")
        return faults

    def html(self, *, prompts: bool = True, tree: bool = True) -> str:
        """The text, the tree and a line for each part. Leave out what you lay out yourself."""
        picture = self.tree.html() if tree and self.tree else ""
        return paragraphs([self.text], for_jupyter) + picture + paragraphs(self.prompts if prompts else [], for_jupyter)

    def as_data(self) -> dict[str, Any]:
        """Literals that survive `repr` and JSON alike."""
        asks = [[ask.label, ask.decimals, list(ask.options)] + [ask.weight] * (ask.weight != 1) for ask in self.asks]
        return {"text": self.text, "asks": asks, "tree": self.tree.as_data() if self.tree else None}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Statement":
        asks = tuple(
            Ask(label, decimals, tuple(options), *weight) for label, decimals, options, *weight in data["asks"]
        )
        return cls(data["text"], asks, Diagram.from_data(data["tree"]) if data["tree"] else None)
