"""What a student is shown of a question. It holds no answers, so it can be handed out."""

import copy
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np

from ..exercises._answers import as_numbers
from ..exercises._rules import bare
from ..exercises._verdict import as_text
from ._diagram import Diagram


class Ask(NamedTuple):
    """One part: a number to so many `decimals`, or else one of `options`."""

    label: str
    decimals: int | None
    options: tuple[str, ...]

    @property
    def form(self) -> str:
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

    def split(self, answer: Any) -> list[Any]:
        """An entry for each part, with three dots for those left out. A list of another length is a ValueError."""
        if answer is None or answer is ...:
            return [...] * len(self.asks)
        if isinstance(answer, np.ndarray):
            answer = answer.tolist()
        entries = answer if isinstance(answer, list | tuple) else [answer]
        if len(entries) == len(self.asks):
            return [... if entry is None else entry for entry in entries]
        if len(self.asks) == 1:
            raise ValueError(f"Give one answer, not {len(entries)}. Python writes decimals with a point.")
        raise ValueError(
            f"Give a list of {len(self.asks)} answers, not {len(entries)}, with three dots for any that you leave out."
        )

    def faults(self, answer: Any) -> list[str]:
        """What keeps `answer` from being complete and well formed. It says nothing of right or wrong."""
        try:
            entries = self.split(answer)
        except ValueError as error:
            return [str(error)]
        faults = []
        for letter, ask, entry in zip(self.letters, self.asks, entries, strict=True):
            if entry is ...:
                faults.append(f"{letter}Not answered yet.")
            elif not ask.fits(entry):
                wanted = f"{ask.form}, in quotation marks" if ask.options else "a number, with no quotation marks"
                faults.append(f"{letter}Give {wanted}.")
        return faults

    def html(self, *, prompts: bool = True, tree: bool = True) -> str:
        """The text, the tree and a line for each part. Leave out what you lay out yourself."""
        picture = self.tree.html() if tree and self.tree else ""
        return paragraphs([self.text]) + picture + paragraphs(self.prompts if prompts else [])

    def as_data(self) -> dict[str, Any]:
        """Literals that survive `repr` and JSON alike."""
        asks = [[ask.label, ask.decimals, list(ask.options)] for ask in self.asks]
        return {"text": self.text, "asks": asks, "tree": copy.deepcopy(list(self.tree)) if self.tree else None}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Statement":
        asks = tuple(Ask(label, decimals, tuple(options)) for label, decimals, options in data["asks"])
        return cls(data["text"], asks, Diagram(*data["tree"]) if data["tree"] else None)


def paragraphs(texts: Iterable[str]) -> str:
    """Plain text as HTML, a paragraph to a line, and with no break at an equals sign."""
    lines = (line for text in texts for line in text.splitlines() if line.strip())
    return "".join(f"<p>{as_text(line).replace(' = ', '&nbsp;=&nbsp;')}</p>" for line in lines)
