"""The site's script gives Python's verdict and Python's reply."""

import html
import itertools
import json
import re
from pathlib import Path
from string import ascii_lowercase

import numpy as np
import pytest

from course_lib.exercises import _LESSONS, rules_of
from course_lib.questions import Choice, Number, Question, Slip, Written, bank
from course_lib.questions._calculator import FUNCTIONS
from course_lib.questions._following import _value
from course_tools import site
from course_tools.site.answers import VARIANTS, question_as_data
from course_tools.site.rules import replies_script, rule_as_data

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def script(phone):
    page = phone.new_page()
    page.add_script_tag(content=replies_script())
    page.add_script_tag(path=Path(site.__file__).with_name("static") / "marking.js")
    return page


def verdicts(script, parts, attempts):
    """For each attempt, each part's outcome and reply. An attempt holds a list of entries for each part."""
    typed = [[["" if entry is ... else str(entry) for entry in part] for part in attempt] for attempt in attempts]
    marking = f"{json.dumps(typed)}.map(each => markParts({json.dumps(parts)}, each))"
    marked = json.loads(script.evaluate(f"JSON.stringify({marking})"))
    return [
        [(each["outcome"], html.unescape(re.sub("</?span>", "", each["message"]))) for each in row] for row in marked
    ]


def probes(rule):
    """The right answer and each slip: exact, rounded, on and beside each edge, and mistaken in the usual ways."""
    if isinstance(rule, Choice):
        return [[option] for option in rule.options]
    unit, found = 10.0**-rule.decimals, []
    for answer in [rule.right, *(slip.answer for slip in rule.slips)]:
        exact = np.ravel(answer).astype(float)
        rounded = exact.round(rule.decimals)
        found += [exact, rounded, -exact, exact * 100, exact / 100, exact[::-1], exact * 1.7 + 0.3]
        found += [rounded + units * unit for units in (-7, -5, -1, -0.5, 0.4, 0.5, 1, 2)]
        edges = [*rule.interval(exact), exact - np.ravel(rule.tolerance), exact + np.ravel(rule.tolerance)]
        for edge, nudge, place in itertools.product(edges, (-1e-4, 0, 1e-4), range(exact.size)):
            found.append(np.where(np.arange(exact.size) == place, edge + nudge * unit, exact))
    found = [entries.tolist() for entries in found]
    with_gaps = [[*each[:gap], ..., *each[gap + 1 :]] for each in found for gap in range(len(each)) if len(each) > 1]
    return found + with_gaps


@pytest.mark.parametrize("lesson", range(len(_LESSONS)))
def test_each_exercise_is_marked_as_check_marks_it(script, lesson):
    rules = {name: rule for name, rule in rules_of(str(lesson)).items() if isinstance(rule, Number | Choice)}
    assert rules
    for name, rule in rules.items():
        tried = probes(rule)
        found = verdicts(script, [rule_as_data(rule)], [[entries] for entries in tried])
        for entries, (verdict,) in zip(tried, found, strict=True):
            assert verdict == rule.mark(entries if np.ndim(rule.right) else entries[0]), (name, entries)


def attempts_at(question):
    """Each part probed in turn, and each error in an earlier part carried through to the edges of what follows."""
    rules = dict(zip(ascii_lowercase, question.parts.values(), strict=False))
    right = {letter: ... if isinstance(rule, Written) else rule.right for letter, rule in rules.items()}
    attempts = []
    for letter, rule in rules.items():
        if isinstance(rule, Written):
            continue
        attempts += [right | {letter: entry} for (entry,) in probes(rule)]
        if isinstance(rule, Choice):
            continue
        errors = [..., 0.0, rule.right, rule.right * 1.1 + 0.01, *(slip.answer for slip in rule.slips)]
        for error, later in itertools.product(errors, rules.keys() - {letter}):
            if follows := getattr(rules[later], "follows", ""):
                own = right | {letter: error if error is ... else round(error, rule.decimals)}
                value, unit = _value(follows, own), 10.0 ** -rules[later].decimals
                entries = [value + units * unit for units in (0, 0.49, 0.51, -0.77, 1.3, -2.9, 6.1, 23, 170)]
                attempts += [own | {later: entry} for entry in entries if np.isfinite(entry)]
    return [list(attempt.values()) for attempt in attempts]


def parts_followed_through(script, question):
    attempts, followed = attempts_at(question), 0
    parts = question_as_data(question, solutions=True)["parts"]
    found = verdicts(script, parts, [[[entry] for entry in attempt] for attempt in attempts])
    marked = [place for place, ask in enumerate(question.statement.asks) if not ask.is_written]
    for attempt, row in zip(attempts, found, strict=True):
        marks = question.mark_parts([attempt[place] for place in marked])
        followed += sum(mark.followed for mark in marks)
        for place in marked:
            outcome, message = marks[place][:2]
            assert row[place] == (outcome, "" if outcome == "blank" else message), (question.text, attempt)
    return followed


@pytest.mark.parametrize("template", bank(), ids=lambda template: template.name)
def test_each_practice_question_is_marked_as_the_notebook_marks_it(script, template):
    for seed in (0, VARIANTS - 1):
        parts_followed_through(script, template.pose(seed))


FORMULAS = {name: f"{name}(a)" for name in FUNCTIONS} | {
    "max": "max(a, 0.5, +0.1) ** 2",
    "min": "min(a, 3) / -2",
    "round": "round(a * 7, 1) - 1",
    "a base": "math.log(a, 2)",
    "a tail": "1e4 * Phi(-4 * a)",
}


@pytest.mark.parametrize("formula", FORMULAS.values())
def test_follow_through_knows_all_that_the_calculator_knows(script, formula):
    first = Number(right=0.731, decimals=3, slips=[Slip(0.95, "Too high."), Slip(-0.4, "Below zero.")])
    second = Number(right=_value(formula, {"a": 0.731}), decimals=4, tolerance=0.0003, follows=formula)
    assert parts_followed_through(script, Question(text="?", parts={"A": first, "B": second}, working=["."]))


@pytest.mark.parametrize(
    ("typed", "number"),
    {" 6.25 ": 6.25, "25/4": 6.25, "−3 / 8": -0.375, "– 2": -2, "6,25": 6.25, "0,125": 0.125, "1234,567": 1234.567,
     "1,234.5": 1234.5, "1,048,576": 1048576, "+.5": 0.5, "1e-3": 0.001, "６．５": 6.5, "¾": 0.75, " ": None}.items(),
)  # fmt: skip
def test_a_box_reads_numbers_as_people_type_them(script, typed, number):
    assert script.evaluate("typed => readNumber(typed)", typed) == number


@pytest.mark.parametrize(
    "typed", ["5%", "1/0", "1/2/3", "1 1/2", "1½", "10²", "1,2,3", "1 2", "0x10", "1e999", "-", "<b>"]
)
def test_a_box_says_what_to_type_in_place_of_anything_else(script, typed):
    assert script.evaluate("typed => readNumber(typed)", typed).startswith("Type one number")


def test_a_box_that_cannot_be_read_is_named_if_its_part_has_several(script):
    """Python has no such reply, so the comparisons above never meet it."""
    parts = [Number(right=1, decimals=0), Number(right=[2, 3, 4], decimals=0, names=("u", "d", "q"))]
    attempts = [[["?"], ["?", 3, 4]], [["?"], [2, "?", "?"]], [["?"], [..., 9, "?"]]]
    advice = "Type one number, such as -12.5 or 3/8, with no unit or % sign."
    assert verdicts(script, [rule_as_data(part) for part in parts], attempts) == [
        [("unread", advice), ("unread", f"Look again at: {name}. {advice}")] for name in "udq"
    ]


@pytest.mark.parametrize("typed", ["1,234", "-66,180", "1/1,000"])
def test_a_comma_that_could_mean_two_things_is_not_guessed_at(script, typed):
    assert "thousands or decimals" in script.evaluate("typed => readNumber(typed)", typed)
