"""One question with its numbers filled in: what is asked, how it is marked, and how it is solved."""

import copy
import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from .. import Tree
from ..exercises._rules import Choice, Mark, Number, Slip
from ._diagram import SHOWN, Diagram
from ._statement import Ask, Statement, paragraphs
from .rounding import by_hand

_KEEP_DIGITS = "Keep every digit while you work, and round only your answers."
_MOST_PARTS = 26  # one for each letter
_MOST_DECIMALS = 8
_MOST_NODES = 11  # at one date, as in a tree diagram


class Result(NamedTuple):
    """A mark for each part, and the share of the question's points that they earn."""

    marks: tuple[Mark, ...]
    credit: float


@dataclass(init=False)
class Question:
    """All its words are plain text. `parts` maps what is asked to the rule that marks it, and parts count equally.

    `working` is the solution, a step to a string. `tree` is shown with only the fields in `given`, "stock" or
    "value", and again in full beside the working.
    """

    text: str
    parts: dict[str, Number | Choice]
    working: tuple[str, ...]
    tree: Diagram | None
    given: tuple[str, ...]

    def __init__(
        self,
        *,
        text: str,
        parts: Mapping[str, Number | Choice],
        working: Sequence[str],
        tree: Tree | Diagram | None = None,
        given: Sequence[str] = (),
    ) -> None:
        if not isinstance(parts, Mapping) or not 0 < len(parts) <= _MOST_PARTS:
            raise ValueError(f'parts must be a dict of 1 to {_MOST_PARTS} entries, such as {{"Price": Number(...)}}.')
        self.text = _words("text", text)
        self.parts = {_words("A part's label", label): _plain(label, rule) for label, rule in parts.items()}
        self.working = tuple(_words("Each step of the working", step) for step in _several(working))
        self.tree, self.given = Diagram.of(tree) if isinstance(tree, Tree) else tree, _several(given)
        if not isinstance(self.tree, Diagram | None):
            raise ValueError(f"tree={tree!r} must be what `replicate` or `tree` returns.")
        if self.tree and len(self.tree.nodes["stock"][-1]) > _MOST_NODES:
            raise ValueError(f"The tree ends in more than {_MOST_NODES} nodes, too many to draw. Use fewer steps.")
        if not set(self.given) <= set(SHOWN if self.tree else ()):
            raise ValueError(f'given={given!r} needs a tree, and may hold only "stock" and "value".')

    @property
    def statement(self) -> Statement:
        asks = (
            Ask(label, None, rule.options) if isinstance(rule, Choice) else Ask(label, rule.decimals, ())
            for label, rule in self.parts.items()
        )
        may_round_early = sum(isinstance(rule, Number) for rule in self.parts.values()) > 1
        text = f"{self.text} {_KEEP_DIGITS}" if may_round_early else self.text
        return Statement(text, tuple(asks), self.tree.only(self.given) if self.tree else None)

    @property
    def answers(self) -> list[str]:
        """Each part's right answer as it would be written by hand, with halves rounded up."""
        rules = self.parts.values()
        return [rule.right if isinstance(rule, Choice) else by_hand(rule.right, rule.decimals) for rule in rules]

    @property
    def answer(self) -> Any:
        """What a student would type for full marks: one value, or a list if there are several parts."""
        typed = [
            said if isinstance(rule, Choice) else float(said) if rule.decimals else int(said)
            for said, rule in zip(self.answers, self.parts.values(), strict=True)
        ]
        return typed if len(typed) > 1 else typed[0]

    @property
    def solution(self) -> list[str]:
        """The working, and a last line with the answers."""
        listed = "; ".join(letter + said for letter, said in zip(self.statement.letters, self.answers, strict=True))
        return [*self.working, f"Answer: {listed}."]

    def solution_html(self) -> str:
        return paragraphs(self.solution) + (self.tree.html() if self.tree else "")

    def mark(self, answer: Any) -> Result:
        try:
            entries = self.statement.split(answer)
        except ValueError as error:
            return Result((Mark("wrong", str(error)),) * len(self.parts), 0.0)
        marks = tuple(rule.mark(entry) for rule, entry in zip(self.parts.values(), entries, strict=True))
        return Result(marks, sum(map(bool, marks)) / len(marks))

    def as_data(self) -> dict[str, Any]:
        """Literals, fit for `repr` and for JSON. Stored keys hold them, so `from_data` must go on reading them."""
        parts = [
            {"label": label, "right": rule.right, "decimals": getattr(rule, "decimals", None)}
            | {"slips": [list(slip) for slip in rule.slips], "praise": rule.praise}
            for label, rule in self.parts.items()
        ]
        tree = copy.deepcopy(list(self.tree)) if self.tree else None
        return {"text": self.text, "parts": parts, "working": [*self.working], "tree": tree, "given": [*self.given]}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Question":
        def rule(part: Mapping[str, Any]) -> Number | Choice:
            shared = {name: part[name] for name in ("right", "slips", "praise")}
            return Choice(**shared) if part["decimals"] is None else Number(**shared, decimals=part["decimals"])

        parts = {part["label"]: rule(part) for part in data["parts"]}
        tree = Diagram(*data["tree"]) if data["tree"] else None
        return cls(text=data["text"], parts=parts, working=data["working"], tree=tree, given=data["given"])


def _plain(label: str, rule: Any) -> Number | Choice:
    """The rule, checked, and with nothing in it but Python's own numbers and strings."""
    if not isinstance(rule, Number | Choice):
        raise ValueError(f"Part {label!r} must be a Number or a Choice, and is a {type(rule).__name__}.")
    if isinstance(rule.slips, Slip) or not all(isinstance(s, tuple | list) and len(s) == 2 for s in rule.slips):
        raise ValueError(f"The slips of part {label!r} must be a list of Slip(answer, reply).")
    read = _words if isinstance(rule, Choice) else _number
    right = read(f"The answer to part {label!r}", rule.right)
    slips = tuple(Slip(read(f"A slip in part {label!r}", a), _words("A slip's reply", r)) for a, r in rule.slips)
    if isinstance(rule, Choice):
        if not slips:
            raise ValueError(f"Part {label!r} offers no choice. Give each wrong option as a Slip.")
        return replace(rule, right=right, slips=slips)
    if type(rule.decimals) is not int or not 0 <= rule.decimals <= _MOST_DECIMALS:
        raise ValueError(f"decimals={rule.decimals!r} in part {label!r} must be an int from 0 to {_MOST_DECIMALS}.")
    return replace(rule, right=right, slips=slips, names=(), advice="Compare your steps with the working.")


def _number(what: str, value: Any) -> float:
    if not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise ValueError(f"{what} must be one finite number, and is {value!r}. Ask for each in a part of its own.")
    return float(value)


def _words(what: str, value: Any) -> str:
    if not isinstance(value, str) or not value.strip():
        raise ValueError(f"{what} must be a string with something in it, and is {value!r}.")
    return str(value).strip()


def _several(words: Sequence[str]) -> tuple[str, ...]:
    return (words,) if isinstance(words, str) else tuple(words)
