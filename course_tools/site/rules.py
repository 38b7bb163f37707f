"""Marking rules as data, which static/marking.js applies. Their words become HTML, and are escaped here."""

import ast
import json
from typing import Any

import numpy as np

from course_lib.exercises._rules import (
    CLOSE,
    NO_KNOWN_SLIP,
    OTHER_ORDER,
    PARTLY_RIGHT,
    TOO_LARGE,
    TOO_SMALL,
    WRONG_SIGN,
    Choice,
    Number,
)
from course_lib.questions._following import FOLLOWED, named_sources, parsed, sources
from course_lib.questions._text import for_jupyter


def replies_script() -> str:
    """The replies that all rules share."""
    names = "WRONG_SIGN, TOO_LARGE, TOO_SMALL, OTHER_ORDER, CLOSE, PARTLY_RIGHT, NO_KNOWN_SLIP"
    replies = [WRONG_SIGN, TOO_LARGE, TOO_SMALL, OTHER_ORDER, CLOSE, PARTLY_RIGHT, NO_KNOWN_SLIP]
    return f"const [{names}] = {json.dumps([for_jupyter(reply) for reply in replies])};"


def rule_as_data(rule: Number | Choice) -> dict[str, Any]:
    """Each answer is a list, with an entry for each box on the page."""
    kind = str if isinstance(rule, Choice) else float

    def entries(answer: Any) -> list[Any]:
        return np.ravel(answer).astype(kind).tolist()

    slips = [{"answer": entries(slip.answer), "reply": for_jupyter(slip.reply)} for slip in rule.slips]
    data = {"right": entries(rule.right), "slips": slips, "praise": for_jupyter(rule.praise)}
    if isinstance(rule, Choice):
        return data | {"options": [[option, for_jupyter(option)] for option in rule.options]}
    if rule.follows:
        data |= {"follows": _formula(parsed(rule.follows)), "sources": sources(rule.follows)}
        data["followed"] = FOLLOWED.format(named_sources(rule.follows))
    count = np.size(rule.right)
    return data | {
        "decimals": rule.decimals,
        "tolerance": entries(np.broadcast_to(rule.tolerance, count)),
        "names": [for_jupyter(name) for name in rule.names or (f"entry {place + 1}" for place in range(count))],
        "wanted": for_jupyter(rule._wanted()),
        "advice": for_jupyter(rule.advice),
    }


def _formula(node: ast.expr) -> Any:
    """A number, a part's letter, or a list of an operation's name and its operands."""
    match node:
        case ast.Constant(leaf) | ast.Name(leaf):
            return leaf
        case ast.UnaryOp(sign, operand):
            return [type(sign).__name__, _formula(operand)]
        case ast.BinOp(left, sign, right):
            return [type(sign).__name__, _formula(left), _formula(right)]
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name), operands):
            return [name, *map(_formula, operands)]
    raise ValueError(f"the site cannot work out `{ast.unparse(node)}` in a follow-through formula.")
