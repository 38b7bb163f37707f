"""Practice, in a real JupyterLab."""

import pytest
from playwright.sync_api import expect

from tests.browser.notebook import scratch_notebook

OURS = 'from course_lib import practice\n\npractice("two_step_put", seed=1)'
OWN = """
from course_lib.questions import Choice, Question, Slip

part = Choice(right="yes", slips=[Slip("no", "Count <b>again</b>.")])
practice(lambda draw: Question(text="Pay $1 or $2.", parts={"Is $1 < <i>$2</i>?": part}, working="It is."))
"""
FORMULAS = r"""
from IPython.display import HTML
from course_lib.questions import Number, Written

def formulas(draw):
    slip = Slip(2, r"Use \(q_u\), not $5 or $6.")
    parts = {r"Is \(a < b_0\) at $5 or $6?": Number(right=1, decimals=0, slips=[slip]),
             r"Show that \(d < R\)": Written(scheme=r"One mark for \(\frac{1}{2}\).")}
    text = r"Pay $5 or $6 if \(S_0 < K\)." "\n| K | Call | Put |\n|---|---|---|\n| 90 | | 4.25 |"
    return Question(text=text, parts=parts, working=r"So \(\theta = 1\).")

practice(formulas)
"""
AS_IN_A_HAND_OUT = "HTML(formulas(None).statement.html())"


@pytest.fixture(scope="module")
def notebook(open_in_jupyterlab):
    with open_in_jupyterlab(scratch_notebook(OURS, OWN, FORMULAS, AS_IN_A_HAND_OUT)) as opened:
        opened.run_all()
        yield opened


def test_a_question_is_marked_explained_and_replaced(notebook):
    box = notebook.cell(0).locator(".lattice-practice")
    box.get_by_label("after an up move").fill("9.10")
    box.get_by_label("after a down move").fill("39.02")
    box.get_by_label("after a down move").press("Enter")
    expect(box.get_by_role("status")).to_contain_text(["Correct", "Divide by R"])
    box.get_by_role("button", name="Show the working").click()
    expect(box).to_contain_text("(c) 19.06")
    box.get_by_role("button", name="New numbers").click()
    expect(box).not_to_contain_text("Answer:")
    expect(box.get_by_label("after an up move")).to_have_value("")
    assert notebook.errors() == []


def test_formulas_are_typeset_and_dollar_signs_are_not(notebook):
    box = notebook.cell(2).locator(".lattice-practice")
    expect(box.locator("mjx-container")).to_have_count(3)
    box.locator("input").fill("2")
    box.locator("textarea").fill("Suppose not.")
    box.get_by_role("button", name="Check").click()
    expect(box.get_by_role("status").locator("mjx-container")).to_have_count(2)
    box.get_by_role("button", name="Show the working").click()
    expect(box.locator("mjx-container")).to_have_count(7)
    assert box.inner_text().count("$5 or $6") == 3
    output = notebook.cell(3).locator(".jp-OutputArea-output")
    expect(output.locator("mjx-container")).to_have_count(3)
    assert output.inner_text().count("$5 or $6") == 2


def test_a_teachers_words_stay_text(notebook):
    box = notebook.cell(1).locator(".lattice-practice")
    box.get_by_role("combobox").select_option("no")
    for words in ("Count <b>again</b>.", "Pay $1 or $2.", "Is $1 < <i>$2</i>?"):
        expect(box).to_contain_text(words)
