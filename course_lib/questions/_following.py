"""Follow-through: a part earns its mark if it is right given the student's own answers to earlier parts."""

import ast
import math
from collections.abc import Mapping
from typing import Any

from ..exercises._answers import as_numbers
from ..exercises._rules import Number
from ._calculator import BEYOND, FUNCTIONS, evaluate

FOLLOWED = "This follows from what you gave for {}, so it earns its mark."
_MOST_ERROR = 0.05  # as a share of the value that follows, which may be far smaller than the right answer


def named_sources(follows: str) -> str:
    """The parts that a formula uses, as in "(a), (b) and (c)"."""
    *others, last = (f"({letter})" for letter in sources(follows))
    return f"{', '.join(others)} and {last}" if others else last


def follows_through(letter: str, rules: Mapping[str, Any], entries: Mapping[str, Any]) -> bool:
    """Whether that part follows through. `rules` and the student's `entries` are keyed by letter."""
    if not (rule := rules[letter]).follows:
        return False
    used = sources(rule.follows)
    given, own = _number(entries[letter]), {name: _number(entries[name]) for name in used}
    value = _value(rule.follows, own)
    if any(map(math.isnan, [given, value, *own.values()])) or not given or not any(own.values()):
        return False
    low, high = rule.interval(value)
    if low <= given <= high:
        return True
    if all(rules[name].mark(own[name]) for name in used):  # no error is carried, so more room could only admit a slip
        return False
    # The student may have worked on with more digits than they wrote down.
    unwritten = ({name: own[name] + 0.5 * 10.0 ** -rules[name].decimals} for name in used if rules[name].decimals)
    rounding = sum(abs(_value(rule.follows, own | change) - value) for change in unwritten) + (high - low) / 2
    return bool(abs(given - value) <= min(rule.tolerance + rounding, _MOST_ERROR * abs(value)))


def check_follows(label: str, rule: Number, earlier: Mapping[str, Number]) -> None:
    """Refuse a formula that does not lead from the right answers of the `earlier` parts to this part's."""
    if not rule.follows:
        return
    try:
        used = sources(rule.follows)
    except (SyntaxError, AttributeError):
        used = []
    value = _value(rule.follows, {name: each.right for name, each in earlier.items()}) if used else math.nan
    if math.isnan(value):
        raise ValueError(
            f"follows={rule.follows!r} in part {label!r} must be a formula in the letters of earlier Number parts, "
            f'such as "(0.6 * a + 0.4 * b) / 1.05". It may use + - * / ** and {", ".join(FUNCTIONS)}.'
        )
    if not math.isclose(value, rule.right, rel_tol=0.01, abs_tol=max(rule.tolerance, 10.0**-rule.decimals)):
        raise ValueError(
            f"follows={rule.follows!r} in part {label!r} gives {value:g} from the right answers to the earlier parts, "
            f"but right={rule.right:g}. Correct one of the two."
        )


def sources(follows: str) -> list[str]:
    return sorted({node.id for node in ast.walk(parsed(follows)) if isinstance(node, ast.Name) and len(node.id) == 1})


def parsed(follows: str) -> ast.expr:
    return ast.parse(follows.strip(), mode="eval").body


def _value(follows: str, known: Mapping[str, float]) -> float:
    try:
        return _number(evaluate(parsed(follows), known))
    except BEYOND:
        return math.nan


def _number(entry: Any) -> float:
    """The entry as one finite number, or else nan."""
    number = as_numbers(entry)
    return number.item() if number is not None and number.size == 1 and math.isfinite(number.item()) else math.nan
