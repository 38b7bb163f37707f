"""Arithmetic that a pocket calculator could do. The text is parsed, and never run.

Every number is a float and every list is flat, so no sum can be slow or large.
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from statistics import NormalDist
from typing import Any

_SIGNS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.Pow: math.pow, ast.USub: operator.neg, ast.UAdd: operator.pos,
}  # fmt: skip
FUNCTIONS: dict[str, Callable[..., float]] = {
    "exp": math.exp, "log": math.log, "sqrt": math.sqrt, "abs": abs, "max": max, "min": min, "Phi": NormalDist().cdf,
    "round": lambda number, decimals=0: round(number, int(decimals)),
}  # fmt: skip
BEYOND = (ValueError, ArithmeticError, LookupError, TypeError, RecursionError)  # what `evaluate` may raise


def evaluate(node: ast.expr, known: Mapping[str, Any]) -> Any:
    """The value of an expression, given the `known` values of its names."""

    def apply(function: Callable[..., float], *operands: ast.expr) -> float:
        values = [evaluate(operand, known) for operand in operands]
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
            return apply(FUNCTIONS[name], *operands)
        case ast.List(entries) | ast.Tuple(entries):
            values = [evaluate(entry, known) for entry in entries]
            if not any(isinstance(value, list) for value in values):
                return values
    raise ValueError
