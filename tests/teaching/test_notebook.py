"""The student can see what will be marked: what the notebook says, beside what the marker then does."""

import random
import re

import pytest

from course_lib.classroom._answers import counting_answer, is_blank, shown
from course_lib.classroom._ids import tag
from course_tools.teaching.key import read_key
from course_tools.teaching.submission import read_submission
from tests.teaching.week import Kernel, Notebook


@pytest.fixture(params=[True, False], ids=["cell ids", "no cell ids"])
def kernel(week, request):
    """A signed hand-out, after Run All Cells."""
    with Kernel(Notebook(week.handout).sign("s77"), sends_ids=request.param) as kernel:
        kernel.run_all()
        yield kernel


def marked(week, notebook):
    notebook.save(week.inbox / "work.ipynb")
    row = week.mark()["s77"]
    return row["q1"], row["note"]


def test_an_answer_in_cells_of_ones_own(week, kernel):
    right = week.answers("s77")[0]
    notebook = kernel.notebook.add("check(1,", f"p = sum([{right}, {right}])").add("p = sum", "answer = p / 2")
    kernel.run("p = sum", "p / 2")
    assert f"Recorded {right} for the question that this cell is under" in notebook.said("p / 2")
    assert "not answered yet" not in notebook.said("check(1,") + notebook.said("summary()")
    assert marked(week, notebook) == ("1", "")
    kernel.run_all()
    assert f"Question 1: your answer is {right}." in notebook.said("summary()")
    assert f"does not count. Another gave {right}." in notebook.said("check(1,")
    assert marked(week, notebook) == ("1", "")


@pytest.mark.parametrize("place", ["show(1)", "check(1,"])
def test_a_corrected_answer_in_a_new_cell_counts_until_the_old_one_is_run_again(week, kernel, place):
    notebook = kernel.notebook.type(1, "answer = -1").add(place, f"answer = {week.answers('s77')[0]}  # mended")
    kernel.run("check(1,", "mended")
    assert "your answer is -1" not in notebook.said("check(1,") + notebook.said("summary()")
    assert marked(week, notebook) == (
        "1",
        "Q1: several cells give different answers, and the latest that was recorded counts.",
    )
    kernel.run("check(1,")
    assert "your answer is -1" in notebook.said("check(1,") and marked(week, notebook)[0] == "0"


@pytest.mark.parametrize("kind", ["raw", "markdown"])
def test_an_old_try_that_is_not_code_is_not_marked(week, kernel, kind):
    old = f"answer = {week.answers('s77')[0]}\nhomework.check(1, answer)"
    notebook = kernel.notebook.add("check(1,", old, kind)
    for lines, said in {"answer = ...": "not answered yet", "answer = -1": "your answer is -1"}.items():
        notebook.type(1, lines)
        kernel.run_all()
        assert f"Question 1: {said}" in notebook.said("summary()") and marked(week, notebook)[0] == "0"


def test_corrected_working_makes_an_answer_stale(week, kernel):
    notebook = kernel.notebook.add("show(1)", "x = 1").add("x = 1", "y = x").type(1, "answer = y")
    kernel.run_all()
    notebook.cell("x = 1")["source"] = f"x = {week.answers('s77')[0]}  # mended"
    kernel.run("mended")
    assert "Your answer 1 came from working that has now changed" in notebook.said("mended")
    kernel.run("check(1,")  # y is still out of date
    assert all("may be out of date" in notebook.said(cell) for cell in ("check(1,", "summary()"))
    points, note = marked(week, notebook)
    assert points == "0" and "Q1: its working was changed" in note
    kernel.run("y = x", "check(1,")
    assert "out of date" not in notebook.said("summary()") and marked(week, notebook) == ("1", "")


def test_a_name_used_again_in_a_later_question_is_not_a_correction(week, kernel):
    notebook = kernel.notebook.add("show(1)", f"x = {week.answers('s77')[0]}").type(1, "answer = x")
    notebook.add("show(2)", "x = 2  # again")
    kernel.run_all()
    assert "out of date" not in notebook.said("summary()") and marked(week, notebook) == ("1", "")


@pytest.mark.parametrize("lines", ["answer = gone", "answer = (1"])
def test_an_error_in_one_question_does_not_wipe_the_later_answers(week, lines):
    double = week.answers("s77")[1][0]
    notebook = week.notebook("s77").type(1, lines).type(2, f"answer = [sum([{double}]), 'big']").run()
    assert "Question 1: no answer is recorded here. Its cell failed" in notebook.said("summary()")
    assert "is lost" in notebook.said("check(1,")
    notebook.save(week.inbox / "work.ipynb")
    assert week.mark()["s77"]["total"] == "2"


def test_a_corrected_id_brings_its_own_questions_and_a_warning(week):
    notebook = week.notebook("00124")
    with Kernel(notebook) as kernel:
        kernel.run_all()
        notebook.sign("s77")
        kernel.run("begin")
        assert notebook.numbers(1)[0] == 4 * week.answers("s77")[0]
        assert "given for another id's questions" in notebook.said("begin")
        kernel.run_all()
        assert notebook.said("summary()").count("for another id's questions") == 2
        assert "Q1, Q2: the answer was first given for another id's" in marked(week, notebook)[1]
        notebook.type(1, f"answer = {week.answers('s77')[0]}")
        kernel.run("check(1,")
        assert notebook.said("summary()").count("for another id's questions") == 1


def test_a_question_that_was_not_run_after_reopening_is_not_called_unanswered(week):
    notebook = week.notebook("s77").run().run(["Homework(", "begin", "summary()"])
    assert "Question 1: its answer has not been run this time" in notebook.said("summary()")
    assert marked(week, notebook) == ("1", "")


@pytest.mark.slow
def test_the_summary_never_disagrees_with_the_marker(week):
    """Students add, change, run and delete cells at random, anywhere under the questions."""
    key, chance, compared = read_key(week.folder), random.Random(0), 0
    lines = ["answer = {}", "answer = sum([{}])", "answer = x", "x = {}", "answer = ...", "answer = {},5", "1 / 0"]
    for _ in range(30):
        notebook = Notebook(week.handout).sign("s77")
        with Kernel(notebook) as kernel:
            kernel.run_all()
            for step in range(8):
                source, number = chance.choice(lines).format(chance.randint(1, 99)), chance.randint(1, 2)
                own = [cell["source"] for cell in notebook.cells if "# own" in cell["source"]]
                action = chance.choice(["type", "add", "copy", "all", *["delete"] * bool(own)])
                if action == "type":
                    given = next(cell for cell in notebook.cells if cell.get("id") == f"cell-{2 + 3 * number}")
                    given["source"] = f"{source}\nhomework.check({number}, answer)"
                    kernel.run(given)
                elif action in ("add", "copy"):
                    place = chance.choice([f"show({number})", f"check({number},"])
                    check = f"\nhomework.check({number}, answer)" * (action == "copy")
                    notebook.add(place, f"{source}{check}  # own {step}")
                    kernel.run(f"# own {step}")
                elif action == "delete":
                    kernel.delete(chance.choice(own))
                    kernel.run("summary()")
                else:
                    kernel.run_all()
                work = read_submission(notebook.bytes())
                for at, said in re.findall(r"Question (\d): (.*)", notebook.said("summary()")):
                    statement = key.students[2].questions[int(at) - 1].statement
                    value = counting_answer(work.attempts[int(at)], statement, tag(key.code, "s77")).value
                    expected = "not answered|no answer" if is_blank(value) else re.escape(shown(value)) + r"(\.| has)"
                    assert re.match(f"(your answer is |so far you have )?({expected})", said), notebook.cells
                    compared += 1
    assert compared > 300
