"""A part's label names the answer that it is marked against, and a path in the working has that path's numbers."""

import re
from dataclasses import replace
from itertools import accumulate, permutations, product
from math import exp
from pathlib import Path

import pytest

from tests.questions.by_hand.steps import given_tree, payoff, spot
from tests.questions.by_hand.student import Student
from tests.questions.sample import FEW, NUMERICAL, posed

LINES = (Path(__file__).parent / "by_hand" / "labels.txt").read_text(encoding="utf-8").splitlines()
LABELS = dict(line.split(": ") for line in LINES if not line.startswith("#"))


def holds(label, phrase):
    return re.search(re.escape(phrase).replace(r"\ \.\.\.\ ", ".*"), label, re.IGNORECASE)


@pytest.mark.parametrize("name", NUMERICAL)
def test_the_labels_fit_the_hand_calculation_in_their_own_order_and_no_other(name):
    assert name in LABELS, "say what its parts ask for in tests/questions/by_hand/labels.txt"
    phrases = LABELS[name].split(" | ")
    for question in posed(name, FEW):
        fitting = [order for order in permutations(question.parts) if all(map(holds, order, phrases))]
        assert fitting == [tuple(question.parts)] and len(phrases) == len(question.parts)


def paths_named(question):
    return re.findall(r"\b(?:up|down)(?:-(?:up|down))+\b", " ".join(question.working).lower())


def prices(s, path, steps=None):
    """The share price after each move. Each step has the same factors, unless `steps` gives them."""
    moves = path.split("-")
    steps = steps or [(given_tree(s).up, given_tree(s).down)] * len(moves)
    factors = [step[move == "down"] for step, move in zip(steps, moves, strict=True)]
    return list(accumulate(factors, lambda price, factor: price * factor, initial=spot(s)))[1:]


def two_step_lookback(s, working, paths):
    paid = [max(spot(s), *prices(s, path)) - prices(s, path)[-1] for path in paths]
    return working.read("pays #. ... = #. ... = #. ... = #."), paid


def four_ends(s, working, paths):
    volatilities = s.read("first year its volatility is # ... In the second they are #")
    ends = [prices(s, path, [(exp(each), exp(-each)) for each in volatilities])[-1] for path in paths]
    return working.read("end at #, #, # and #, ... pays #, #, # and #"), [*ends, *map(payoff(s), ends)]


def cost_of_a_system(s, working, paths):
    (path,), q = paths, given_tree(s).q
    s.read(f"on every path except {path}.")
    return working.read("has the probability ... = #"), q ** path.count("up") * (1 - q) ** path.count("down")


def two_step_asian(s, working, paths):
    averages = [sum(prices(s, path)) / 2 for path in paths]
    return working.read("averages are #, #, # and #, so they pay #, #, # and #"), [*averages, *map(payoff(s), averages)]


def out_and_in(s, working, paths):
    every = {path: prices(s, path) for path in map("-".join, product(("up", "down"), repeat=3))}
    assert paths == [path for path, its in every.items() if payoff(s)(its[-1]) and min(its) <= s.read("barrier at #")]
    return working.read("reaches the barrier, at #"), min(every[paths[0]])


def step_back_an_implied_tree(s, working, paths):
    assert paths == ["down-up"] and s.says("node reached by one down move")
    return working.read("middle node's probability: ... = #"), s.read("probabilities #, # and #")[1] / 2


PATH_CHECKS = [two_step_lookback, four_ends, cost_of_a_system, two_step_asian, out_and_in, step_back_an_implied_tree]


def test_each_working_that_names_a_path_is_checked():
    assert [name for name in NUMERICAL if paths_named(posed(name, FEW)[0])] == [each.__name__ for each in PATH_CHECKS]


@pytest.mark.parametrize("check", PATH_CHECKS)
def test_a_path_in_the_working_has_its_own_numbers(check):
    for question in posed(check.__name__, FEW):
        working = replace(question.statement, text=" ".join(question.working))
        said, found = check(Student(question.statement, None), Student(working, None), paths_named(question))
        assert said == pytest.approx(found, rel=1e-5, abs=1e-9), question.working
