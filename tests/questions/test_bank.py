"""Every numerical question in the bank. A new one is found here without being listed."""

import math
import re
from collections import Counter
from importlib import import_module
from itertools import pairwise

import pytest
from scipy.special import ndtr

from course_lib.questions import Choice, Draw, Number, find
from course_lib.questions._draw import Unsuitable
from course_lib.questions._template import coincidence
from tests.questions.independent import SOLVERS, numbers_in
from tests.questions.sample import MANY, NUMERICAL, on_seeds, posed

pytestmark = pytest.mark.parametrize("name", NUMERICAL)


def solver(name):
    module = import_module(f"tests.questions.lesson_{find(name).lesson:02}")
    assert name in SOLVERS, f"solve {name} a second way in {module.__file__}"
    return SOLVERS[name]


def words(question):
    return " ".join([question.text, *question.parts])


def rules(name, seeds, kind):
    return [(q, rule) for q in posed(name, seeds) for rule in q.parts.values() if isinstance(rule, kind)]


@on_seeds
def test_a_second_calculation_from_the_words_agrees(name, seeds):
    for question in posed(name, seeds):
        answers = solver(name)(words(question), *numbers_in(words(question)))
        wanted = [each if isinstance(each, str) else pytest.approx(each, rel=1e-7, abs=1e-9) for each in answers]
        assert [rule.right for rule in question.parts.values()] == wanted, question.text


@on_seeds
def test_the_answer_earns_everything_and_each_slip_its_own_reply(name, seeds):
    for question in posed(name, seeds):
        assert question.mark(question.answer).credit == 1
        for rule in question.parts.values():
            assert rule.slips
            for answer, reply in rule.slips:
                typed = round(answer, rule.decimals) if isinstance(rule, Number) else answer
                assert rule.mark(typed) == ("wrong", reply), question.text


@pytest.mark.slow
def test_slips_seldom_force_another_draw(name):
    """A slip that often coincides would silently remove a whole kind of case, such as every put."""
    found = []
    for seed in range(MANY):
        try:
            found.append(coincidence(find(name).function(Draw(seed))))
        except Unsuitable:
            continue
    assert len(found) >= 20, "over 90% of draws fail a requirement"
    assert sum(map(bool, found)) <= 0.25 * len(found), Counter(found).most_common(3)


@pytest.mark.slow
def test_answers_seldom_repeat(name):
    counts = Counter(repr(question.answer) for question in posed(name, MANY))
    assert len(counts) >= 140 and max(counts.values()) <= 6
    for part in zip(*(question.parts.values() for question in posed(name, MANY)), strict=True):
        assert max(Counter(rule.right for rule in part).values()) <= 150, "one guess nearly always works"


@on_seeds
def test_the_numbers_are_tidy_and_not_degenerate(name, seeds):
    for question in posed(name, seeds):
        assert all(len(f"{abs(n):.12g}".replace(".", "").strip("0")) <= 5 for n in numbers_in(words(question)))
        everything = " ".join([words(question), *question.working])
        assert not re.search(r"\d{9}|\de[-+]\d|\b(nan|inf)\b|-0(?![.\d])|[{}$\\]", everything), everything
        given = question.statement.tree.nodes if question.tree else {}
        shown = [n * (100 if field == "rate" else 1) for field in given for date in given[field] for n in date]
        assert all(abs(n - round(n, 2)) < 1e-9 for n in shown), "shown rounded"
    assert [q.text for q, rule in rules(name, seeds, Number) if rule.mark(0)] == []


@on_seeds
def test_the_working_reaches_each_answer_and_no_reply_gives_it_away(name, seeds):
    for question, rule in rules(name, seeds, Number):
        reached = numbers_in(" ".join(question.working))
        assert any(math.isclose(n, rule.right, rel_tol=1e-5) or round(rule.right, rule.decimals) == n for n in reached)
        quoted = [number for slip in rule.slips for number in numbers_in(slip.reply) if number % 1]
        assert not any(map(rule.mark, quoted))
    for question, rule in rules(name, seeds, Choice):
        assert rule.right.casefold() in " ".join(question.working).casefold()


ARITHMETIC = r"(?:(?:exp|ln|max|min|Φ|√)?\(|\d+(?:\.\d+)?|, (?=[-−\d])|[-−+×/^) ])+"
FUNCTIONS = {"exp": math.exp, "ln": math.log, "sqrt": math.sqrt, "Φ": ndtr, "max": max, "min": min}


def evaluated(sum_):
    for sign, python in {"−": "-", "×": "*", "^": "**", "√": "sqrt"}.items():
        sum_ = sum_.replace(sign, python)
    try:
        value = eval(sum_, {"__builtins__": FUNCTIONS})
    except (SyntaxError, TypeError):
        return None
    return None if isinstance(value, tuple) else value


@on_seeds
def test_the_sums_in_the_working_add_up(name, seeds):
    """Wherever it says `arithmetic = number`, to within the six figures that it prints."""
    checked = 0
    for question in posed(name, seeds)[:50]:
        for before, after in (pair for step in question.working for pair in pairwise(step.split(" = "))):
            left = re.search(rf"(?:^|(?<=[a-z:,] ))(?![−+×/] ){ARITHMETIC}$", before)
            right = re.match(r"-?\d+(\.\d+)?(?=[.,;]?(?: [a-z]|$)|\. )", after)
            if left and right and (value := evaluated(left.group())) is not None:
                checked += 1
                slack = 2e-5 * max(1, *map(abs, numbers_in(left.group())))
                assert value == pytest.approx(float(right.group()), rel=1e-4, abs=slack), f"{before} = {after}"
    assert checked, "the working shows no sum in the question's numbers"
