"""One question with its numbers filled in: what is asked, how it is marked, and how it is solved."""

import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain
from string import ascii_lowercase
from typing import Any, NamedTuple

from ..exercises._rules import Choice, Mark, Number, Slip, Written
from ._diagram import Diagram
from ._following import FOLLOWED, check_follows, follows_through, named_sources
from ._statement import Ask, Statement
from ._text import check_text, for_jupyter, paragraphs
from .rounding import by_hand

_KEEP_DIGITS = "Keep every digit while you work, and round only your answers."
_MOST_PARTS = 26  # one for each letter
_MOST_DECIMALS = 8
# Stored only where they differ from these defaults, so that data without them means what it always did.
_OPTIONAL = {"tolerance": 0, "follows": "", "weight": 1, "scheme": ""}

Part = Number | Choice | Written


class PartMark(NamedTuple):
    """How one part fared. `share` is its share of the question's points, and `slip` a matched slip's reply."""

    outcome: str
    message: str
    share: Fraction
    followed: bool = False
    slip: str = ""

    @property
    def credit(self) -> Fraction:
        return self.share * (self.outcome == "correct")


class Result(NamedTuple):
    """A mark for each part, and the share of the question's points that they earn."""

    marks: tuple[Mark, ...]
    credit: float


@dataclass(init=False)
class Question:
    r"""`parts` maps what is asked to the rule that marks it. Words are plain text, with formulas in \( ... \).

    `working` is the solution, a step to a string. `tree` is shown with only the fields in `given`, "stock" (or
    "rate") and "value", and again in full beside the working.
    """

    text: str
    parts: dict[str, Part]
    working: tuple[str, ...]
    tree: Diagram | None
    given: tuple[str, ...]

    def __init__(
        self,
        *,
        text: str,
        parts: Mapping[str, Part],
        working: Sequence[str],
        tree: Any = None,
        given: Sequence[str] = (),
    ) -> None:
        working = _several(working)
        self._fill(text, parts, working, tree, given)
        # Stored questions skip these checks, since they must go on opening.
        said = [text, *working, *parts]
        for rule in parts.values():
            said += [rule.praise, rule.right, getattr(rule, "scheme", ""), *chain(*rule.slips)]
        for words in said:
            if isinstance(words, str):
                check_text(words)
        earlier: dict[str, Number] = {}
        for letter, (label, rule) in zip(ascii_lowercase, self.parts.items(), strict=False):
            if isinstance(rule, Number):
                check_follows(label, rule, earlier)
                earlier[letter] = rule

    def _fill(
        self, text: str, parts: Mapping[str, Part], working: Sequence[str], tree: Any, given: Sequence[str]
    ) -> None:
        if not isinstance(parts, Mapping) or not 0 < len(parts) <= _MOST_PARTS:
            raise ValueError(f'parts must be a dict of 1 to {_MOST_PARTS} entries, such as {{"Price": Number(...)}}.')
        self.text = _words("text", text)
        self.parts = {_words("A part's label", label): _plain(label, rule) for label, rule in parts.items()}
        self.working = tuple(_words("Each step of the working", step) for step in working)
        self.tree, self.given = tree if isinstance(tree, Diagram | None) else Diagram.of(tree), _several(given)
        fields = list(self.tree.fields) if self.tree else []
        if not set(self.given) <= set(fields):
            raise ValueError(f"given={given!r} may hold only {fields}." if fields else f"given={given!r} needs a tree.")

    @property
    def statement(self) -> Statement:
        asks = (
            Ask(label, getattr(rule, "decimals", None), getattr(rule, "options", ()), rule.weight)
            for label, rule in self.parts.items()
        )
        may_round_early = sum(isinstance(rule, Number) for rule in self.parts.values()) > 1
        gap = "\n" if self.text.rpartition("\n")[2].lstrip().startswith("|") else " "  # keep it out of a table
        text = f"{self.text}{gap}{_KEEP_DIGITS}" if may_round_early else self.text
        return Statement(text, tuple(asks), self.tree.only(self.given) if self.tree else None)

    @property
    def answers(self) -> list[str]:
        """Each part's right answer as it would be written by hand, with halves rounded up, or else its scheme."""
        return [getattr(rule, "scheme", None) or written_as(rule, rule.right) for rule in self.parts.values()]

    @property
    def answer(self) -> Any:
        """What a student would type for full marks: one value, a list for several parts, or None if all are written."""
        typed = [
            said if isinstance(rule, Choice) else float(said) if rule.decimals else int(said)
            for said, rule in zip(self.answers, self.parts.values(), strict=True)
            if not isinstance(rule, Written)
        ]
        return typed if len(typed) > 1 else typed[0] if typed else None

    @property
    def solution(self) -> list[str]:
        """The working, a line with the answers, and the scheme of each written part."""
        parts = list(zip(self.statement.letters, self.answers, self.statement.asks, strict=True))
        listed = "; ".join(letter + said for letter, said, ask in parts if not ask.is_written)
        schemes = [f"{letter}Mark scheme: {said}" for letter, said, ask in parts if ask.is_written]
        return [*self.working, *([f"Answer: {listed}."] if listed else []), *schemes]

    def solution_html(self) -> str:
        return paragraphs(self.solution, for_jupyter) + (self.tree.html() if self.tree else "")

    def mark(self, answer: Any) -> Result:
        parts = self.mark_parts(answer)
        return Result(tuple(Mark(part.outcome, part.message) for part in parts), float(sum(p.credit for p in parts)))

    def mark_parts(self, answer: Any) -> list[PartMark]:
        """As `mark`, with all that is known of each part."""
        statement, rules = self.statement, dict(zip(ascii_lowercase, self.parts.values(), strict=False))
        try:
            entries, fault = dict(zip(rules, statement.split(answer), strict=True)), ""
        except ValueError as error:
            entries, fault = dict.fromkeys(rules, ...), str(error)
        marks = []
        for (letter, rule), share in zip(rules.items(), statement.shares, strict=True):
            outcome, message = rule.mark(entries[letter])
            if fault and outcome == "blank":
                marks.append(PartMark("wrong", fault, share))
            elif outcome == "wrong" and isinstance(rule, Number) and follows_through(letter, rules, entries):
                message = FOLLOWED.format(named_sources(rule.follows))
                marks.append(PartMark("correct", message, share, followed=True))
            else:
                is_slip = outcome == "wrong" and any(message == slip.reply for slip in rule.slips)
                marks.append(PartMark(outcome, message, share, slip=message if is_slip else ""))
        return marks

    def as_data(self) -> dict[str, Any]:
        """Literals, fit for `repr` and for JSON. Stored keys hold them, so `from_data` must go on reading them."""
        parts = [
            {"label": label, "right": rule.right, "decimals": getattr(rule, "decimals", None)}
            | {"slips": [list(slip) for slip in rule.slips], "praise": rule.praise}
            | {name: getattr(rule, name) for name, usual in _OPTIONAL.items() if getattr(rule, name, usual) != usual}
            for label, rule in self.parts.items()
        ]
        tree = self.tree.as_data() if self.tree else None
        return {"text": self.text, "parts": parts, "working": [*self.working], "tree": tree, "given": [*self.given]}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Question":
        def rule(part: Mapping[str, Any]) -> Part:
            fields = {name: part[name] for name in _OPTIONAL if name in part}
            if "scheme" in part:
                return Written(**fields)
            fields |= {name: part[name] for name in ("right", "slips", "praise")}
            return Choice(**fields) if part["decimals"] is None else Number(**fields, decimals=part["decimals"])

        parts = {part["label"]: rule(part) for part in data["parts"]}
        tree = Diagram.from_data(data["tree"]) if data["tree"] else None
        question = cls.__new__(cls)
        question._fill(data["text"], parts, _several(data["working"]), tree, data["given"])
        return question


def written_as(rule: Part, answer: Any) -> str:
    """A right answer or a slip, as every page prints it."""
    return by_hand(answer, rule.decimals) if isinstance(rule, Number) else answer


def _plain(label: str, rule: Any) -> Part:
    """The rule, checked, and with nothing in it but Python's own numbers and strings."""
    if not isinstance(rule, Part):
        raise ValueError(f"Part {label!r} must be a Number or a Choice, or Written, and is a {type(rule).__name__}.")
    if not isinstance(rule.weight, numbers.Real) or not 0 < rule.weight < math.inf:
        raise ValueError(f"weight={rule.weight!r} in part {label!r} must be a number above 0.")
    weight = float(rule.weight)
    if isinstance(rule, Written):
        return Written(scheme=_words(f"The scheme of part {label!r}", rule.scheme), weight=weight)
    if isinstance(rule.slips, Slip) or not all(isinstance(s, tuple | list) and len(s) == 2 for s in rule.slips):
        raise ValueError(f"The slips of part {label!r} must be a list of Slip(answer, reply).")
    read = _words if isinstance(rule, Choice) else _number
    right = read(f"The answer to part {label!r}", rule.right)
    slips = tuple(Slip(read(f"A slip in part {label!r}", a), _words("A slip's reply", r)) for a, r in rule.slips)
    if isinstance(rule, Choice):
        if not slips:
            raise ValueError(f"Part {label!r} offers no choice. Give each wrong option as a Slip.")
        return replace(rule, right=right, slips=slips, weight=weight)
    if type(rule.decimals) is not int or not 0 <= rule.decimals <= _MOST_DECIMALS:
        raise ValueError(f"decimals={rule.decimals!r} in part {label!r} must be an int from 0 to {_MOST_DECIMALS}.")
    tolerance, advice = float(rule.tolerance), "Compare your steps with the working."
    return replace(rule, right=right, slips=slips, names=(), advice=advice, tolerance=tolerance, weight=weight)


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
