"""The practice widget, driven through its boxes and buttons."""

from types import SimpleNamespace

import IPython
import ipywidgets
import pytest

from course_lib import practice
from course_lib.questions import bank, find
from tests.teaching import exam
from tests.teaching.week import words


def press(session, name):
    (button,) = [button for button in session.widget.children[3].children if button.description == name]
    button.click()


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        (" 36.13 ", "Correct"),
        ("3613 / 100", "Correct"),
        ("39.02", "Divide by R"),
        ("−36.13", "the sign is not"),
        ("nan", "nan or inf"),
        *((bad, "Type one number") for bad in ("36,13", "36%", "1/0", "<b>")),
    ],
)
def test_a_part_is_marked_as_it_is_entered(typed, said):
    session = practice("two_step_put", seed=1)
    session._boxes[1].value = typed
    assert said in session._replies[1].value and session._replies[0].value == ""
    press(session, "Check")
    assert "Not answered yet" in session._replies[0].value


@pytest.mark.parametrize("lesson", [1, 2, *(pytest.param(each, marks=pytest.mark.slow) for each in range(3, 16))])
def test_every_question_can_be_answered_in_turn(lesson):
    session = practice(lesson)
    for template in [*bank(lesson), bank(lesson)[0]]:
        assert template.name in session._text.value and session._working.value == ""
        for box, answer in zip(session._boxes, session.question.answers, strict=True):
            box.value = answer
        press(session, "Check")
        for ask, reply in zip(session.question.statement.asks, session._replies, strict=True):
            assert ("Compare your answer" if ask.is_written else "Correct") in reply.value
        press(session, "Show the working")
        assert "Answer: " in session._working.value or "Mark scheme: " in session._working.value
        press(session, "Next question")


def test_the_heading_gives_the_place_the_title_and_the_seed_of_what_is_asked(monkeypatch):
    monkeypatch.setattr("secrets.randbelow", lambda _: 41)
    session, shown = practice(2, seed=5), []
    for _ in range(8):
        shown.append(words(session._text.value))
        press(session, "Next question")
    assert [each.partition(". ")[0] for each in shown] == [f"Question {n} of 7" for n in (1, 2, 3, 4, 5, 6, 7, 1)]
    first, second = find("risk_neutral_weight").pose(5).text, find("one_step_price").pose(41).text
    assert shown[0].startswith(f"Question 1 of 7. The risk-neutral probability (risk_neutral_weight, seed 5) {first}")
    assert f" of 7. Risk-neutral valuation on one step (one_step_price, seed 41) {second}" in shown[1]
    assert words(practice("one_step_price", seed=41)._text.value) == shown[1].removeprefix("Question 2 of 7. ")


def test_a_carried_error_earns_its_mark_until_the_error_is_corrected():
    session = practice(exam.weighted)
    session._boxes[1].value, session._boxes[0].value = "27", "9"
    assert r"Not yet.</b> Use \(q_{u}\)." in session._replies[0].value
    assert "Correct.</b> This follows from what you gave for (a)" in session._replies[1].value
    session._boxes[0].value = "7.07"
    assert "Correct" in session._replies[0].value and "Not yet" in session._replies[1].value


def test_a_written_answer_is_shown_its_scheme_only_on_request():
    session = practice(exam.proof)
    session._boxes[0].value, session._boxes[1].value = "Suppose that R is below d.", "1.05"
    assert session._replies[0].value == "" and "Correct" in session._replies[1].value
    press(session, "Check")
    assert "One mark for the trade." in session._replies[0].value and "Two marks" not in session._replies[2].value


def test_a_rerun_closes_the_earlier_box_and_showing_it_again_reopens_it(monkeypatch):
    def show(session, run):
        request = {"metadata": {"cellId": "practice"}, "header": {"msg_id": run}}
        monkeypatch.setattr(IPython, "get_ipython", lambda: SimpleNamespace(parent_header=request))
        session._repr_mimebundle_()
        return len(ipywidgets.widgets.widget._instances)

    first = practice("copy_a_claim")
    asked, open_widgets = first.question, show(first, "1")
    assert show(practice("copy_a_claim"), "2") == open_widgets and first.widget.comm is None
    assert show(first, "3") == open_widgets and first.widget.comm and first.question == asked


def test_new_numbers_differ_and_leave_no_widgets_behind():
    session, texts = practice("copy_a_claim"), set()
    before = len(ipywidgets.widgets.widget._instances)
    for _ in range(5):
        press(session, "New numbers")
        texts.add(session.question.text)
    assert len(texts) > 1 and len(ipywidgets.widgets.widget._instances) == before


def test_what_nbval_compares_never_varies():
    first, second = (practice(3)._repr_mimebundle_() for _ in range(2))
    assert first["text/plain"].startswith("Practice: ") and "A sample question" in first["text/html"]
    assert [kind for kind in first if first[kind] != second[kind]] == ["application/vnd.jupyter.widget-view+json"]
