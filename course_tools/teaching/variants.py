"""What a quiz and a paper share: several variants of a sheet, written only where nothing is in the way."""

import secrets
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from course_lib.questions import Question

from .sheet import Item, Sheet

MOST_VARIANTS = 500
_TRIES = 30  # at numbers that no earlier variant has


class Variants(NamedTuple):
    """`questions[variant][place]`, and what the teacher should be told of them."""

    seed: int
    questions: list[list[Question]]
    notices: list[str]


def draw_variants(sheet: Sheet, count: int, seed: int | None) -> Variants:
    """A larger count leaves the earlier variants as they were."""
    if not 1 <= count <= MOST_VARIANTS:
        raise ValueError(f"--variants {count} must be from 1 to {MOST_VARIANTS}.")
    # A seed that followed from the sheet would let a student draw the same questions, with their answers.
    seed = secrets.randbelow(10**12) if seed is None else seed
    seen: set[str] = set()
    repeating: set[int] = set()

    def pose(variant: int, place: int, item: Item) -> Question:
        for attempt in range(_TRIES):
            question = item.template.pose(f"{seed}/{variant}/{place}/{attempt}")
            if (statement := repr(question.statement)) not in seen:
                break
        else:
            repeating.add(place)
        seen.add(statement)
        return question

    questions = [[pose(n, place, item) for place, item in enumerate(sheet.items, 1)] for n in range(1, count + 1)]
    notices = [f"Question {place} has too few sets of numbers, so some variants repeat." for place in sorted(repeating)]
    return Variants(seed, questions, notices)


def check_free(paths: Iterable[Path], advice: str) -> None:
    for path in paths:
        if path.exists() or path.is_symlink():
            raise ValueError(f"{path} exists already, so nothing was written. {advice}")
