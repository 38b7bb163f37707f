"""Exercises that mark themselves. Each lesson's rules are in a module of their own."""

import reprlib
from importlib import import_module

from ._isolation import isolate_exercises
from ._rules import Rule
from ._verdict import Verdict

__all__ = ["check"]

# Verdicts that the notebook on disk may not hold yet, for the tally at a lesson's end.
marked_since_start: dict[str, str] = {}

_LESSONS = (
    "start_here", "payoffs", "one_step", "n_step", "clt_limit", "generalised_rho", "two_periods", "comparison",
    "early_exercise", "hedging", "real_prices", "martingales", "stopping", "memory", "smile", "rates",
)  # fmt: skip

isolate_exercises()


def check(exercise: str, answer: object = ...) -> Verdict:
    """Mark `answer` and show the verdict. It never raises, and never gives the answer away.

    >>> check("2.1", ...).correct
    Exercise 2.1: not attempted yet. Put your answer in place of the three dots, and run the cell again.
    False
    """
    name = str(exercise).strip() if type(exercise) in (str, float) else reprlib.repr(exercise)
    rules = rules_of(name.partition(".")[0])
    if name in rules:
        outcome, message = rules[name].mark(answer)
    elif rules:
        outcome, message = "unknown", f"This lesson has {', '.join(rules)}."
    else:
        outcome, message = "unknown", 'Name it as the lesson does, such as check("3.2", answer).'
    verdict = Verdict(name, outcome, message)
    verdict._show()
    if outcome not in ("blank", "unknown"):
        marked_since_start[name] = "right" if verdict.correct else "tried"
    return verdict


def rules_of(lesson: str) -> dict[str, Rule]:
    modules = {str(number): module for number, module in enumerate(_LESSONS)}
    return import_module(f"._{modules[lesson]}", __name__).EXERCISES if lesson in modules else {}
