"""Work out what a cell's `answer` is, where a pocket calculator could. The cell is parsed, and never run."""

import ast
import re
import warnings
from contextlib import suppress
from typing import Any

from ..questions._calculator import BEYOND, evaluate

ANSWER_LINE = re.compile(r"^[ \t]*answer[ \t]*=(?!=)(.*)", re.MULTILINE)
_LONGEST_CELL = 20_000


def calculate(source: str, working: str = "") -> Any:
    """The value that the cell gives `answer`, after the code in `working`. It is a KeyError if that cannot be told."""
    statements = _parsed(source)
    if statements is None:  # a magic, or a slip of the keyboard, need not spoil the answer's own line
        lines = [match[0] for match in ANSWER_LINE.finditer(source)]
        statements = _parsed(lines[-1].strip() if len(lines) == 1 else "".join(lines[-1:])) or []
    known = _after(_parsed(working) or [], {})
    known.pop("answer", None)
    return _after(statements, known)["answer"]


def _after(statements: list[ast.stmt], known: dict[str, Any]) -> dict[str, Any]:
    for statement in statements:
        match statement:
            case ast.Expr(ast.Call(ast.Name("print" | "display") | ast.Attribute(ast.Name("homework"))) | ast.Name()):
                continue
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                with suppress(*BEYOND):
                    known |= _bound(target, evaluate(value, known))
                    continue
        # Whatever a statement beyond us mentions, it may have changed, and so may any list under another name.
        mentioned = [node for node in ast.walk(statement) if isinstance(node, ast.Name) and node.id in known]
        changed = [known[node.id] for node in mentioned if isinstance(known[node.id], list)]
        assigned = {node.id for node in mentioned if not isinstance(node.ctx, ast.Load)}
        known = {name: value for name, value in known.items() if name not in assigned and value not in changed}
    return known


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
