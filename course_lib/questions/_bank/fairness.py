"""The tolerance of every part in the bank, so that honest working earns its marks and a known slip does not.

A part's answer may be out by the sum of three errors:
- working to 4 decimals: 0.0001 times its `scale`, which is how much the answer magnifies a rounded intermediate.
  That is 1 unless a question says otherwise, and about the share price where a rounded factor multiplies that price;
- a printed table of Φ, read at 2 decimals: its entry in `phi`;
- carrying forward any earlier answer that earns its mark: found from its formula in `follows`.
The tolerance then stops short of the nearest slip, and of 5% of the answer.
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
ANY_TABLE = "Take Φ from a calculator or from a table."
INTERPOLATE = "If you take Φ from a table, interpolate: the nearest entry is not accurate enough here."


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
    fair, right, errors, table_serves = dict(parts), dict[str, float](), dict[str, float](), True
    for place, (label, rule) in enumerate(parts.items()):
        if not isinstance(rule, Number):
            continue
        letter = ascii_lowercase[place]
        formula = re.sub(r"\d+\.\d{9,}", lambda long: f"{float(long[0]):.9g}", (follows or {}).get(letter, ""))
        error = _FOURTH_DECIMAL * (scale[place] if isinstance(scale, Sequence) else scale)
        error += (phi[place] if phi else 0) + (_carried(formula, right, errors) if formula else 0)
        right[letter], errors[letter] = float(rule.right), _once_rounded(rule, error)
        # Two decimals more than the answer has: enough for a mark scheme to print.
        unit, room = 10.0 ** -(rule.decimals + 2), _room(rule)
        units = max(0, min(ceil(errors[letter] / unit + 0.01), ceil(room / unit - 0.01) - 1))
        fair[label] = replace(rule, tolerance=round(units * unit, rule.decimals + 2), follows=formula)
        table_serves &= not (phi and phi[place] and errors[letter] >= room - unit)
    if phi:
        text = f"{text} {ANY_TABLE if table_serves else INTERPOLATE}"
    return Question(text=text, parts=fair, **rest)


def table_readings(d: float) -> set[float]:
    """The entries at which a table may be read, by someone whose own d is out in its third decimal."""
    return {round(d - 0.002, 2), round(d + 0.002, 2)}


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
