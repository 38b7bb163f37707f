"""The tolerance of every part in the bank, so that honest working earns its marks and a known slip does not.

A part's answer may be out for three reasons:
- working to 4 decimals: 0.0001 times its `scale`, which is how much the answer magnifies a rounded intermediate.
  That is 1 unless a question says otherwise, and about the share price where a rounded factor multiplies that price;
- a printed table of Φ, read at 2 decimals: its entry in `phi`;
- carrying forward any earlier answer that earns its mark: found from its formula in `follows`.
The tolerance then stops short of the nearest slip, and of 5% of the answer. Where that leaves too little room, the
question asks for more decimals or for interpolation.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import ceil
from string import ascii_lowercase
from typing import Any

from .. import Choice, Number, Question, Written
from .._following import _value as value_of

_FOURTH_DECIMAL = 1e-4
_MOST_ERROR = 0.05  # as a share of the answer
_ANY_TABLE = "Take Φ from a calculator or from a table."
_INTERPOLATE = "With a table, interpolate: the nearest entry is not accurate enough here."
_MORE_DECIMALS = "Four decimals are not enough here: work to at least six."


def fair_question(
    *,
    text: str,
    parts: Mapping[str, Number | Choice | Written],
    scale: float | Sequence[float] = 1,
    phi: Sequence[float] = (),
    follows: Mapping[str, str] | None = None,
    **rest: Any,
) -> Question:
    """A `Question` with tolerances. `scale` and `phi` have an entry for each part, and `follows` goes by letter."""
    fair, advice = dict(parts), [_ANY_TABLE] if phi else []
    right: dict[str, float] = {}
    errors: dict[str, float] = {}
    for place, (label, rule) in enumerate(parts.items()):
        if not isinstance(rule, Number):
            continue
        letter = ascii_lowercase[place]
        formula = _shortened((follows or {}).get(letter, ""))
        working = _FOURTH_DECIMAL * (scale[place] if isinstance(scale, Sequence) else scale)
        table, carried = phi[place] if phi else 0, _carried(formula, right, errors) if formula else 0
        # The table's error already allows for a d that is slightly out, so the two are not added.
        right[letter], errors[letter] = float(rule.right), _once_rounded(rule, working + max(table, carried))
        unit, room = 10.0 ** -(rule.decimals + 2), _room(rule)  # a mark scheme can print two more decimals
        units = max(0, min(ceil(errors[letter] / unit + 0.01), ceil(room / unit - 0.01) - 1))
        fair[label] = replace(rule, tolerance=round(units * unit, rule.decimals + 2), follows=formula)
        if table and errors[letter] >= room - unit:
            advice.append(_INTERPOLATE)
        if rule.decimals and working + carried >= max(room, 0.5 * 10.0**-rule.decimals):
            advice.append(_MORE_DECIMALS)
    return Question(text=" ".join([text, *dict.fromkeys(advice)]), parts=fair, **rest)


def table_readings(d: float) -> set[float]:
    """The entries at which a table may be read, by someone whose own d is out in its third decimal."""
    return {round(d - 0.002, 2), round(d + 0.002, 2)}


def _shortened(formula: str) -> str:
    """With no binary noise in its numbers, since mark schemes print it."""
    return re.sub(r"\d+\.\d{9,}", lambda long: f"{float(long[0]):.9g}", formula)


def _carried(formula: str, right: dict[str, float], errors: Mapping[str, float]) -> float:
    exact = value_of(formula, right)
    moved = (value_of(formula, right | {letter: right[letter] + errors[letter]}) for letter in right)
    return sum(abs(value - exact) for value in moved)


def _once_rounded(rule: Number, error: float) -> float:
    """The furthest that such an answer can be from the right one, rounded or not. A count has no error."""
    ends = (round(rule.right + sign * error, rule.decimals) for sign in (-1, 1))
    return float(max(error, *(abs(end - rule.right) for end in ends))) if rule.decimals else 0


def _room(rule: Number) -> float:
    edges = (edge for slip in rule.slips for edge in rule.interval(slip.answer))
    return float(min([_MOST_ERROR * abs(rule.right), *(abs(edge - rule.right) for edge in edges)]))
