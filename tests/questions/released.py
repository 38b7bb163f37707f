"""What a seed gives, apart from the wording. `released.txt` holds this for every question that has been released."""

import hashlib
import math
from pathlib import Path

from course_lib.questions import Choice, Draw, Number, Template

FEW, MANY = range(20), range(200)


class Recorded(Draw):
    def __init__(self, draw):
        self.draw, self.drawn = draw, []

    def pick(self, options):
        index = self.draw.pick(range(len(options)))
        self.drawn.append(options[index])
        return options[index]

    def between(self, *limits):
        self.drawn.append(self.draw.between(*limits))
        return self.drawn[-1]


def record(template, seed):
    """The numbers drawn, and each part's answer and slips in order."""
    tries = []

    def watched(draw):
        tries.append(Recorded(draw))
        return template.function(tries[-1])

    question = Template(template.name, watched).pose(seed)
    return tries[-1].drawn, [values(rule) for rule in question.parts.values()]


def values(rule):
    if not isinstance(rule, Number | Choice):
        return []
    answers = [rule.right, *(slip.answer for slip in rule.slips)]
    if isinstance(rule, Choice):
        return answers
    # Two decimals more than are asked for, cut at a point where no tidy number lies: machines differ in the last bits.
    return [math.floor(answer * 10 ** (rule.decimals + 2) + 1 / math.pi) for answer in answers]


def digest(template, seeds):
    return hashlib.sha256(ascii([record(template, seed) for seed in seeds]).encode()).hexdigest()[:12]


def shape(template):
    """Each part's decimals, or its kind."""
    rules = template.pose(0).parts.values()
    return ",".join(str(getattr(rule, "decimals", type(rule).__name__.lower())) for rule in rules)


def line(template):
    return f"{template.name} {template.lesson} {shape(template)} {digest(template, FEW)} {digest(template, MANY)}"


def released():
    lines = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines()
    return {name: rest for name, *rest in (each.split() for each in lines if not each.startswith("#"))}
