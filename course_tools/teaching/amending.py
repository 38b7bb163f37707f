"""Compare a sheet with the key that it made, and take its corrections while everyone keeps their numbers."""

import math
import re
from itertools import chain, islice
from typing import Any

from course_lib.classroom._ids import canonical
from course_lib.data.tables.errors import listed, quoted
from course_lib.questions import Question, Template

from .counter import with_progress
from .key import Key, counted
from .sheet import Sheet

_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_DRAWS_FOR_SAME_WORDS = 20


def seed(key: Key, student: str, at: int) -> str:
    return f"{key.secret}/{canonical(student)}/{at + 1}"


def take_changes(key: Key, sheet: Sheet, *, bank_too: bool) -> list[str]:
    """Put the sheet's questions in the key, and say what has changed. A release may reword the bank's."""
    changes = [f"The title has changed from {quoted(key.title)}."] if key.title != sheet.title else []
    changes += ["The instructions have changed."] * (key.instructions != sheet.instructions)
    for at, (item, before) in enumerate(zip(sheet.items, key.questions, strict=True)):
        if item.points != before.points:
            changes.append(f"Question {at + 1} has gone from {before.points:g} to {counted(item.points, 'point')}.")
        if item.points and (bank_too or item.template.lesson is None):  # a void question may be beyond repair
            changes += _take_question(key, at, item.template)
        key.questions[at] = before._replace(points=item.points)
    key.title, key.instructions = sheet.title, sheet.instructions
    return changes


def _take_question(key: Key, at: int, template: Template) -> list[str]:
    corrected, reworded, wordings = [], [], set()
    for student in with_progress(f"Comparing question {at + 1} with the key", key.students):
        old = student.questions[at]
        if not (new := _redrawn(template, seed(key, student.id, at), old)):
            raise _refusal(at, f"{quoted(student.id)} would get other numbers, parts or options")
        wordings.add((_NUMBER.sub("", _words(old)), _NUMBER.sub("", _words(new))))
        reworded += [student.id] * (_words(new) != _words(old))
        corrected += [student.id] * (_marking(new) != _marking(old))
        student.questions[at] = new
    # Mending a typo changes like questions alike, and never turns a call into a classmate's put.
    olds = {old for old, _ in wordings}
    if template.lesson is None and (len(olds) < len(wordings) or any(old != new in olds for old, new in wordings)):
        raise _refusal(at, "some students would be asked a different version of it")
    changes = {"has new answers, slips or working": corrected, "reads differently, with the same numbers,": reworded}
    return [f"Question {at + 1} {change} for {listed(ids, 3)}." for change, ids in changes.items() if ids]


def _redrawn(template: Template, seed: str, old: Question) -> Question | None:
    """The draw that has the student's numbers. A new slip or answer may mean that `pose` would now pass over it."""
    draws = (each for each in template._draws(seed) if isinstance(each, Question) and _has_same_parts(old, each))
    tried = []
    for draw in islice(draws, _DRAWS_FOR_SAME_WORDS if template.lesson is None else 0):
        if draw.statement == old.statement:
            return draw
        tried.append(draw)
    if template.lesson is not None:  # the bank keeps each seed's numbers, however its words give them
        posed = template.pose(seed)
        if _has_same_parts(old, posed) and all(map(_is_close, _rights(old), _rights(posed))):
            return posed
    return next((draw for draw in chain(tried, draws) if _numbers(draw) == _numbers(old)), None)


def _has_same_parts(old: Question, new: Question) -> bool:
    """Whether an answer that was typed for one can be marked by the other."""
    pairs = zip(old.statement.asks, new.statement.asks, strict=False)
    fits = (
        (was.decimals is None, was.is_written) == (now.decimals is None, now.is_written)
        and all(map(now.fits, was.options))
        for was, now in pairs
    )
    return len(old.parts) == len(new.parts) and all(fits)


def _words(question: Question) -> str:
    return "\n".join([question.text, *question.parts])


def _numbers(question: Question) -> tuple[list[float], Any]:
    tree = question.statement.tree
    return sorted(map(float, _NUMBER.findall(_words(question)))), tree and tree.nodes


def _marking(question: Question) -> tuple[object, ...]:
    return list(question.parts.values()), question.working, question.tree, question.given


def _rights(question: Question) -> list[Any]:
    return [rule.right for rule in question.parts.values()]


def _is_close(one: Any, other: Any) -> bool:
    return math.isclose(one, other, abs_tol=1e-9) if isinstance(one, float) else bool(one == other)


def _refusal(at: int, why: str) -> ValueError:
    return ValueError(
        f"question {at + 1} has changed so much that {why}, so nothing was written. Undo that part of the edit, "
        "or void the question with points = 0 and --amend, or assign to a new folder."
    )
