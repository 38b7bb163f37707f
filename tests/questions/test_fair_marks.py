"""Tolerance, follow-through, weights and written parts."""

import json
from fractions import Fraction

import pytest

from course_lib.questions import Choice, Number, Question, Slip, Statement, Template, Written

# A put in a market with u = 1.25, d = 0.85 and R = 1.08, so that q = 0.575.
PUT = Question(
    text="A put.",
    parts={
        "After a rise": Number(right=9.1001, decimals=2),
        "After a fall": Number(right=36.1296, decimals=2, slips=[Slip(39.02, "Discount it.")]),
        "Today": Number(
            right=19.0627,
            decimals=2,
            tolerance=0.02,
            follows="(0.575 * a + 0.425 * b) / 1.08",
            slips=[Slip(20.2, "Discount every step."), Slip(19.08, "A near slip.")],
        ),
    },
    working="Roll back.",
)
MIXED = Question(
    text="Parity.",
    parts={
        "The put": Number(right=4, decimals=2, weight=0.1),
        "Prove it": Written(scheme="One mark a step.", weight=0.7),
        "The trade": Choice(right="buy", slips=[Slip("sell", "It is cheap.")], weight=0.2),
    },
    working="Subtract.",
)


def question(*rules):
    return Question(text="Text.", parts={f"Part {n}": rule for n, rule in enumerate(rules)}, working="Working.")


def test_a_tolerance_admits_everything_within_it_but_a_slip():
    rule = Number(right=10, decimals=2, tolerance=0.03, slips=[Slip(10.02, "Near."), Slip(12, "Far.")])
    assert [n for n in range(990, 1010) if rule.mark(n / 100)] == [997, 998, 999, 1000, 1001, 1003]
    assert [rule.mark(answer).message for answer in (10.02, 10.04, 11.97)] == ["Near.", "Near.", "Far."]


def test_an_exact_slip_is_named_before_one_that_is_merely_near():
    rule = Number(right=1, decimals=2, tolerance=0.04, slips=[Slip(2, "First."), Slip(2.03, "Second.")])
    assert rule.mark(2.03).message == "Second."


def test_a_list_has_a_tolerance_for_each_entry():
    slips = [Slip([0.5, 44.3], "Near."), Slip([0.9, 44.25], "Far.")]
    rule = Number(right=[0.5, 44.27], decimals=2, tolerance=[0.01, 0.05], slips=slips, names=["q", "V"])
    assert rule.mark([0.51, 44.32]) and rule.mark([0.5, 44.25]) and not rule.mark([0.52, 44.27])
    assert rule.mark([0.51, 44.3]) == ("wrong", "Near.")
    assert rule.mark([0.51, ...]).message == "Right so far: q. Still to do: V."
    assert "another order" in rule.mark([44.31, 0.5]).message


@pytest.mark.parametrize("tolerance", [-0.1, float("nan"), float("inf"), "0.1", [0.1, 0.1]])
def test_a_tolerance_is_a_size(tolerance):
    with pytest.raises(ValueError, match="tolerance="):
        Number(right=1, decimals=2, tolerance=tolerance)


def test_a_tolerance_changes_no_seeds_numbers():
    def posed(tolerance):
        def near(draw):
            slip = Slip(1 + draw.between(0, 9) / 100, "Near.")
            return question(Number(right=1, decimals=2, slips=[slip], tolerance=tolerance))

        return [Template("near", near).pose(seed).parts["Part 0"].slips for seed in range(20)]

    assert posed(0) == posed(0.04)


@pytest.mark.parametrize(
    ("answer", "earned"),
    [
        ([9.10, 36.13, 19.06], "✓✓✓"),
        ([9.10, 36.31, 19.13], "✓✗f"),
        ([9.10, 36.31, 19.15], "✓✗f"),  # the tolerance moves with the value
        ([9.10, 36.31, 19.18], "✓✗✗"),
        ([9.10, 36.31, 19.06], "✓✗✓"),
        ([9.10, 39.02, 20.20], "✓✗f"),  # though it is a listed slip
        ([9.10, 36.13, 20.20], "✓✓✗"),
        ([9.10, 36.13, 19.08], "✓✓✗"),  # with no error to carry, a slip within the tolerance stays a slip
        ([0, 36.13, 14.22], "✗✓f"),
        ([0, 0, 0], "✗✗✗"),
        ([0.425, -0.575, 0], "✗✗✗"),
        ([0.01, 0.01, 0.02], "✗✗✗"),
        ([..., 36.13, 14.22], "○✓✗"),
        (["9.1", 36.31, 19.13], "✗✗✗"),
        ([float("inf"), 1, float("inf")], "✗✗✗"),
        ([9.10, 36.31, ...], "✓✗○"),
    ],
    ids=str,
)
def test_a_part_follows_through_from_the_students_own_answers(answer, earned):
    parts, signs = PUT.mark_parts(answer), {"correct": "✓", "wrong": "✗", "blank": "○"}
    assert "".join("f" if part.followed else signs[part.outcome] for part in parts) == earned
    assert PUT.mark(answer).credit == (earned.count("✓") + earned.count("f")) / 3
    assert ("follows from what you gave for (a) and (b)" in parts[2].message) == ("f" in earned)


def test_a_slip_is_counted_only_where_it_loses_the_mark():
    assert [part.slip for part in PUT.mark_parts([1, 39.02, 20.2])] == ["", "Discount it.", "Discount every step."]
    assert [part.slip for part in PUT.mark_parts([9.1, 39.02, 20.2])] == ["", "Discount it.", ""]


def test_digits_that_were_carried_and_not_written_down_still_follow():
    hundred = question(Number(right=0.5, decimals=2), Number(right=50, decimals=2, follows="100 * a"))
    assert [hundred.mark([0.67, given]).credit for given in (66.67, 67, 66.4)] == [0.5, 0.5, 0]


def test_nothing_follows_from_zeros_or_from_a_sum_that_cannot_be_done():
    shifted = question(Number(right=4, decimals=2), Number(right=102, decimals=2, follows="100 + sqrt(a)"))
    assert [shifted.mark(answer).credit for answer in ([9, 103], [0, 100], [-9, 103])] == [0.5, 0, 0]


@pytest.mark.parametrize(
    ("follows", "said"),
    [
        *((bad, "letters of earlier Number parts") for bad in ("c", "d", "b", "2", "a +", "a ^ 2", "open(a)", 2)),
        ("3 * a", "gives 3 from the right answers to the earlier parts, but right=2"),
    ],
)
def test_a_faulty_formula_is_refused(follows, said):
    with pytest.raises(ValueError, match=said):
        question(Number(right=1, decimals=2), Written(scheme="S."), Number(right=2, decimals=2, follows=follows))


def test_weights_give_exact_shares_and_a_written_part_awaits_the_teacher():
    parts = MIXED.mark_parts([4, "buy"])
    assert [(part.outcome, part.share, part.credit) for part in parts] == [
        ("correct", Fraction(1, 10), Fraction(1, 10)),
        ("pending", Fraction(7, 10), 0),
        ("correct", Fraction(1, 5), Fraction(1, 5)),
    ]
    assert MIXED.mark([4, "buy"]).credit == 0.3
    assert [part.outcome for part in MIXED.mark_parts([4, "Because.", "buy"])] == ["wrong", "pending", "wrong"]


@pytest.mark.parametrize("weight", [0, -1, float("nan"), "2"])
def test_a_weight_is_above_zero(weight):
    with pytest.raises(ValueError, match="weight="):
        question(Written(scheme="S.", weight=weight))


def test_a_written_part_has_no_place_in_the_answer():
    assert MIXED.answer == [4, "buy"] and MIXED.statement.faults(MIXED.answer) == []
    assert "A written part has no place" in MIXED.statement.faults([4, ..., "buy"])[0]
    assert MIXED.solution == ["Subtract.", "Answer: (a) 4.00; (c) buy.", "(b) Mark scheme: One mark a step."]
    alone = question(Written(scheme="S."))
    assert alone.answer is None and alone.solution == ["Working.", "Mark scheme: S."]


@pytest.mark.parametrize("posed", [PUT, MIXED])
def test_the_new_fields_are_stored_and_a_statement_gives_none_away(posed):
    assert Question.from_data(json.loads(json.dumps(posed.as_data()))) == posed
    shown = json.dumps(posed.statement.as_data())
    assert Statement.from_data(json.loads(shown)) == posed.statement and "0.575" not in shown and "mark a" not in shown
