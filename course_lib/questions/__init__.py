"""Questions with fresh numbers. Each is a function from a `Draw` to a `Question`: see docs/questions.md."""

from ..exercises._function import Function
from ..exercises._rules import Choice, Number, Slip, Written
from ._draw import Draw
from ._finding import bank, find
from ._question import Question
from ._statement import Statement
from ._template import Template

__all__ = [
    "Choice",
    "Draw",
    "Function",
    "Number",
    "Question",
    "Slip",
    "Statement",
    "Template",
    "Written",
    "bank",
    "find",
]
