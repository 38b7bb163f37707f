"""`lattice-course questions`: list the bank, or show one question with its answers."""

import math
import re

from course_lib.questions import Number, bank, find
from course_lib.questions._following import named_sources
from course_lib.questions._question import Part, written_as

_LONGEST_FORMULA = 90  # that anyone would work through while marking


def listing() -> str:
    width = max(len(template.name) for template in bank())
    return "\n".join(f"{each.name:{width}}  lesson {each.lesson:<2}  {each.title}" for each in bank())


def preview(name: str, seed: int) -> str:
    template = find(name)
    question = template.pose(seed)
    statement = question.statement
    rules = list(zip(statement.letters, question.parts.values(), strict=True))
    tree = [f"[{statement.tree.description}]"] if statement.tree else []
    sections = {
        f"{template.title} ({template.name}, seed {seed})": [*statement.text.splitlines(), *tree, *statement.prompts],
        "Working": question.solution,
        "Marking": [letter + note for letter, rule in rules for note in allowances(rule)],
        "Slips": [f"{letter}{written_as(rule, got)}: {reply}" for letter, rule in rules for got, reply in rule.slips],
    }
    return "\n\n".join("\n  ".join([heading, *lines]) for heading, lines in sections.items() if lines)


def allowances(rule: Part) -> list[str]:
    """What earns a part's mark besides its right answer, for someone who marks by hand."""
    if not isinstance(rule, Number):
        return []
    unit, (low, high), notes = 10.0**-rule.decimals, rule.interval(rule.right), []
    first = math.ceil(min(low, rule.right - rule.tolerance) / unit - 1e-9)
    last = math.floor(max(high, rule.right + rule.tolerance) / unit + 1e-9)
    if first < last:
        but = ", but not a slip" * any(first <= round(slip.answer / unit) <= last for slip in rule.slips)
        notes.append(f"Accept {written_as(rule, first * unit)} to {written_as(rule, last * unit)}{but}.")
    if rule.follows:
        formula = re.sub(r"\d+\.\d{7,}", lambda digits: f"{float(digits[0]):.6g}", rule.follows)
        formula = formula.replace("**", "^").replace("*", "×").replace("Phi", "Φ").replace("log", "ln")
        shown = f": {formula}" * (len(formula) <= _LONGEST_FORMULA)
        notes.append(f"Follow through from {named_sources(rule.follows)}{shown}.")
    return notes
