"""What every marking rule has, and the rules for a number (or several), a choice and a written answer."""

import reprlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ._answers import as_numbers, describe, gaps


class Slip(NamedTuple):
    """What a known mistake leads to, and a reply that names the mistake without giving the answer."""

    answer: Any
    reply: str


class Mark(NamedTuple):
    """How one answer fared. It is true if correct. `message` is plain text, and may quote the answer."""

    outcome: str  # "correct", "wrong", "blank", or "pending" if it awaits the teacher
    message: str

    def __bool__(self) -> bool:
        return self.outcome == "correct"


BLANK = Mark("blank", "Put your answer in place of the three dots, and run the cell again.")
WRONG_SIGN = "The size is right, but the sign is not. Is the money paid or received? Is the change up or down?"
TOO_LARGE = "That is 100 times too large. Write 20% as 0.2."
TOO_SMALL = "That is 100 times too small. Check which units the question asks for."
OTHER_ORDER = "Those are the right numbers in another order. Give {}, in the question's order."
CLOSE = "That is close. Keep every digit while you work, and round to {} decimals last."
PARTLY_RIGHT = "Part of it is right. Look again at: {}."
NO_KNOWN_SLIP = "That is not right, and does not match any of the usual mistakes. {}"


@dataclass(frozen=True, kw_only=True)
class Rule(ABC):
    right: Any
    slips: Sequence[Slip] = ()
    praise: str = ""  # one sentence on what the result means

    def mark(self, answer: Any) -> Mark:
        """Mark anything at all, without raising."""
        try:
            with np.errstate(all="ignore"):
                return BLANK if answer is None or all(gaps(answer)) else self._mark(answer)
        except KeyboardInterrupt:
            return Mark("wrong", "Marking was interrupted. Does your code have a loop that never ends?")
        except BaseException as error:  # the answer is the learner's object, and may do anything when touched
            return Mark("wrong", f"That answer could not be read: {describe(error)}")

    @abstractmethod
    def _mark(self, answer: Any) -> Mark: ...


@dataclass(frozen=True, kw_only=True)
class Number(Rule):
    """One number or a list of them, to the `decimals` that the question asks for; `names` labels a list.

    An answer within `tolerance` of `right` is accepted too, unless it is a known slip. A list may have a tolerance for
    each entry. `advice` follows a wrong answer that matches no slip. In a question, `weight` is the part's share of the
    points, and `follows` is a formula in the earlier parts a, b, ... by which a carried error earns this part's mark.
    """

    decimals: int
    names: Sequence[str] = ()
    advice: str = "Open the hint, and check each step."
    tolerance: Any = 0.0
    follows: str = ""
    weight: float = 1

    def __post_init__(self) -> None:
        sizes = as_numbers(self.tolerance)
        if (
            sizes is None
            or sizes.shape not in ((), np.shape(self.right))
            or not (np.isfinite(sizes) & (sizes >= 0)).all()
        ):
            raise ValueError(
                f"tolerance={self.tolerance!r} must be a number, 0 or more, or one for each entry of right."
            )

    def interval(self, value: Any) -> tuple[Any, Any]:
        """The least and the greatest answer that count as `value`: itself, rounded, or whatever rounds alike."""
        rounded, half = np.round(value, self.decimals), 0.5 * 10.0**-self.decimals
        if self.decimals == 0 and np.allclose(value, rounded, rtol=0, atol=1e-9):
            half = 1e-6  # a count or a round sum: 3.4 is not 3
        near, alike = half * (1 + 1e-6), half * 0.999
        return np.minimum(value - near, rounded - alike), np.maximum(value + near, rounded + alike)

    def _mark(self, answer: Any) -> Mark:
        right, missing = np.asarray(self.right, dtype=float).ravel(), np.array(gaps(answer))
        given = as_numbers([0 if part is ... else part for part in answer] if missing.any() else answer)
        if given is None or given.squeeze().shape != np.squeeze(self.right).shape:
            return Mark("wrong", self._wrong_form(answer))
        given = given.ravel()
        if not np.isfinite(given).all():
            return Mark(
                "wrong", "That contains nan or inf. Look for a division by zero, or the log of a negative number."
            )
        if missing.any():
            return Mark("wrong", self._so_far(given, right, missing))
        missing = np.zeros(right.size, dtype=bool)
        if self._accepted(given, missing).all():
            return Mark("correct", self.praise)
        return Mark("wrong", self._diagnose(given, right, missing))

    def _wrong_form(self, answer: Any) -> str:
        quotes = " Leave out the quotation marks." if isinstance(answer, str) else ""
        comma = " Python writes decimals with a point." if isinstance(answer, tuple) and not np.ndim(self.right) else ""
        return f"The answer should be {self._wanted()}, and this is {reprlib.repr(answer)}.{quotes}{comma}"

    def _so_far(self, given: np.ndarray, right: np.ndarray, missing: np.ndarray) -> str:
        good = self._accepted(given, missing) & ~missing
        groups = {"Right so far": good, "Look again at": ~good & ~missing, "Still to do": missing}
        said = [f"{heading}: {self._labels(chosen)}." for heading, chosen in groups.items() if chosen.any()]
        if not (good | missing).all():
            for slip in self._slips_near(given, missing):
                # A slip that is right in all the missing entries may say so, of numbers that nobody has given.
                if not self._rounds_to(right, slip.answer)[missing].all():
                    return " ".join([slip.reply, *said])
        return " ".join(said)

    def _diagnose(self, given: np.ndarray, right: np.ndarray, missing: np.ndarray) -> str:
        if slips := self._slips_near(given, missing):
            return slips[0].reply
        if self._agrees(-given, right).all():
            return WRONG_SIGN
        # Percentages are compared as fractions. One that rounds to 0 would match any small answer.
        if np.round(right, self.decimals).any() and self._agrees(given / 100, right).all():
            return TOO_LARGE
        if abs(right).min() >= 50 and self._rounds_to(given, right / 100).all():
            return TOO_SMALL
        if self._agrees(np.sort(given)[right.argsort().argsort()], right).all():
            return OTHER_ORDER.format(self._wanted())
        good = self._agrees(given, right)
        close = abs(given - right) <= np.minimum(6 * 10.0**-self.decimals, 0.05 * abs(right))
        if self.decimals > 0 and (good | close).all():
            return CLOSE.format(self.decimals)
        if good.any():
            return PARTLY_RIGHT.format(self._labels(~good))
        return NO_KNOWN_SLIP.format(self.advice)

    def _accepted(self, given: np.ndarray, missing: np.ndarray) -> np.ndarray:
        """Which entries are right. The tolerance does not stretch to an entry that is just what a slip gives."""
        if (exact := self._rounds_to(given, self.right)).all() or not np.any(self.tolerance):
            return exact
        tolerated = self._agrees(given, self.right)
        for slip in self._slips_near(given, missing):
            tolerated &= ~self._rounds_to(given, slip.answer)
        return tolerated | exact

    def _slips_near(self, given: np.ndarray, missing: np.ndarray) -> list[Slip]:
        """The slips that could have led to the entries given, with any exact match first."""
        near = [slip for slip in self.slips if self._agrees(given, slip.answer)[~missing].all()]
        return sorted(near, key=lambda slip: not self._rounds_to(given, slip.answer)[~missing].all())

    def _agrees(self, given: np.ndarray, target: Any) -> np.ndarray:
        is_near = abs(given - np.ravel(target).astype(float)) <= np.ravel(self.tolerance) * (1 + 1e-9)
        return is_near | self._rounds_to(given, target)

    def _rounds_to(self, given: np.ndarray, target: Any) -> np.ndarray:
        low, high = self.interval(np.ravel(target).astype(float))
        return (low <= given) & (given <= high)

    def _wanted(self) -> str:
        wanted = f"a list of {np.size(self.right)} numbers" if np.ndim(self.right) else "one number"
        return f"{wanted} ({', '.join(self.names)})" if self.names else wanted

    def _labels(self, chosen: np.ndarray) -> str:
        return ", ".join(self.names[i] if self.names else f"entry {i + 1}" for i, pick in enumerate(chosen) if pick)


@dataclass(frozen=True, kw_only=True)
class Choice(Rule):
    """One of a few words or letters. Every wrong option is a slip, with a reply of its own."""

    weight: float = 1

    @property
    def options(self) -> tuple[str, ...]:
        """In alphabetical order, which does not show the right one."""
        return tuple(sorted([self.right, *(slip.answer for slip in self.slips)]))

    def _mark(self, answer: Any) -> Mark:
        said = bare(answer) if isinstance(answer, str) else None
        if said == bare(self.right):
            return Mark("correct", self.praise)
        for slip in self.slips:
            if said == bare(slip.answer):
                return Mark("wrong", slip.reply)
        options = ", ".join(f'"{option}"' for option in self.options)
        return Mark("wrong", f"Answer with one of {options}, in quotation marks.")


@dataclass(frozen=True, kw_only=True)
class Written(Rule):
    """A part that the teacher marks, such as a proof. `scheme` says what earns the marks."""

    scheme: str
    weight: float = 1
    right: Any = field(default=None, init=False, repr=False)
    slips: Sequence[Slip] = field(default=(), init=False, repr=False)
    praise: str = field(default="", init=False, repr=False)

    def mark(self, answer: Any) -> Mark:
        return self._mark(answer)  # the writing is not passed in, so no answer is taken for a blank

    def _mark(self, answer: Any) -> Mark:
        return Mark("pending", "Your teacher marks this part.")


def bare(option: str) -> str:
    return option.strip(" ().").casefold()
