"""Work out what a cell's `answer` is, where a pocket calculator could. The cell is parsed, and never run.

Every number is a float and every list is flat, so no sum can be slow or large.
"""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

ANSWER_LINE = re.compile(r"^[ \t]*answer[ \t]*=(?!=)(.*)", re.MULTILINE)
_LONGEST_CELL = 20_000
_SIGNS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.Pow: math.pow, ast.USub: operator.neg, ast.UAdd: operator.pos,
}  # fmt: skip
_KEYS: dict[str, Callable[..., float]] = {
    "exp": math.exp, "log": math.log, "sqrt": math.sqrt, "abs": abs, "max": max, "min": min,
    "round": lambda number, decimals=0: round(number, int(decimals)),
}  # fmt: skip
_BEYOND = (ValueError, ArithmeticError, LookupError, TypeError, RecursionError)


def calculate(source: str) -> Any:
    """The value that `answer` has at the end of the cell. It is a KeyError if that cannot be told."""
    statements = _parsed(source)
    if statements is None:  # a magic, or a slip of the keyboard, need not spoil the answer's own line
        lines = [match[0] for match in ANSWER_LINE.finditer(source)]
        statements = _parsed(lines[-1].strip() if len(lines) == 1 else lines[-1] if lines else "") or []
    known: dict[str, Any] = {}
    for statement in statements:
        match statement:
            case ast.Expr(ast.Call(ast.Name("print" | "display") | ast.Attribute(ast.Name("homework"))) | ast.Name()):
                continue
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                with suppress(*_BEYOND):
                    known |= _bound(target, _value(value, known))
                    continue
        # Whatever a statement beyond us mentions, it may have changed, and so may any list under another name.
        mentioned = [node for node in ast.walk(statement) if isinstance(node, ast.Name) and node.id in known]
        changed = [known[node.id] for node in mentioned if isinstance(known[node.id], list)]
        assigned = {node.id for node in mentioned if not isinstance(node.ctx, ast.Load)}
        known = {name: value for name, value in known.items() if name not in assigned and value not in changed}
    return known["answer"]


def _parsed(source: str) -> list[ast.stmt] | None:
    if len(source) > _LONGEST_CELL:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source.replace("\N{MINUS SIGN}", "-").replace("\N{NO-BREAK SPACE}", " ")).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _bound(target: ast.expr, value: Any) -> dict[str, Any]:
    if isinstance(target, ast.Name):
        return {target.id: value}
    if isinstance(target, ast.Tuple) and isinstance(value, list):
        return dict(pair for each in zip(target.elts, value, strict=True) for pair in _bound(*each).items())
    raise ValueError


def _value(node: ast.expr, known: dict[str, Any]) -> Any:
    def apply(function: Callable[..., float], *operands: ast.expr) -> float:
        values = [_value(operand, known) for operand in operands]
        if not all(isinstance(value, float) for value in values):
            raise ValueError
        return float(function(*values))

    match node:
        case ast.Constant(value):
            return float(value) if isinstance(value, int) and not isinstance(value, bool) else value
        case ast.Name(name):
            return known[name]
        case ast.UnaryOp(sign, operand):
            return apply(_SIGNS[type(sign)], operand)
        case ast.BinOp(left, sign, right):
            return apply(_SIGNS[type(sign)], left, right)
        case ast.Call(ast.Name(name) | ast.Attribute(ast.Name("math" | "np" | "numpy"), name), operands, []):
            return apply(_KEYS[name], *operands)
        case ast.List(entries) | ast.Tuple(entries):
            values = [_value(entry, known) for entry in entries]
            if not any(isinstance(value, list) for value in values):
                return values
    raise ValueError
