"""Which answer is marked, however the student got to it."""

import json

import pytest

from course_lib.classroom import _answers as remarks
from course_lib.classroom._calculating import calculate
from course_lib.questions import Number, Question
from course_tools.teaching.submission import read_submission
from tests.teaching.week import Notebook

ONE, TWO = (
    Question(text="?", parts=dict.fromkeys(labels, Number(right=1, decimals=2)), working="!").statement
    for labels in ("a", "ab")
)


def read(notebook, statement=ONE, number=1):
    work = read_submission(notebook.bytes())
    return remarks.counting_answer(work.attempts.get(number, []), statement, min(work.shown_for, default=None))[:2]


@pytest.mark.parametrize(
    "source",
    [
        "answer = -3.2 / 1.05 + 2 ** -1  # in pounds",
        "u, d = 12, 3\nq: float = 0.4\nprint(q)\nx = (q * u + (1 - q) * d) / 1.05\nanswer = round(x, 2)\nanswer",
        "import math\nanswer = [max(110 - 96, 0) * math.exp(-0.05), 'put', ...]",
        "answer = 1\nanswer = 2\nanswer = answer * 3",
    ],
)
def test_the_calculator_agrees_with_python(source):
    exec(source, scope := {})
    assert calculate(source) == scope["answer"]


@pytest.mark.parametrize(
    "source",
    [
        "answer = price(option, market)",
        "answer = 1\nanswer += 1",
        "answer = 1\nif x:\n    answer = 2",
        "answer = [1, 2]\nsame = answer\nsame[0] = 5",
        "answer = [1]\nanswer.append(2)",
        "answer = 9 ** 9 ** 9",
        "answer = 'a' * 10 ** 10",
        "a = [1, 1]\nanswer = [a, a]",
        "answer = 1 / 0",
        "answer = (-1) ** 0.5",
        "answer = " + "-" * 5000 + "1",
        "answer = " + "1+" * 5000 + "1",
        "answer = " + "(" * 5000,
        "answer = \0",
    ],
    ids=lambda source: ascii(source[:30]),
)
def test_the_calculator_never_guesses_or_hangs(source):
    with pytest.raises(KeyError):
        calculate(source)


@pytest.mark.parametrize(
    ("ran", "typed", "value", "remark"),
    [
        ("answer = 3 / 4", None, 0.75, None),
        ("import numpy as np\nanswer = np.mean([x for x in (1, 2)])", None, 1.5, None),
        ("answer = 2", "answer = 2  # I hope", 2, None),
        (None, "answer = 3 / 4", 0.75, remarks.NOT_RUN),
        (None, "%pip list\nanswer = \N{MINUS SIGN}2.5", -2.5, remarks.NOT_RUN),
        ("answer = ...", "answer = 5", 5, remarks.EDITED),
        ("answer = 2", "x = 10\nanswer = x / 2", 5, remarks.EDITED),
        ("answer = 2", "answer = ...", None, None),
        ("answer = sum([1, 1])", "answer = sum([1, 4])", 2, remarks.OLD_VALUE),
        (None, "answer = sum([1, 4])", None, remarks.UNKNOWN),
        ("answer = undefined", None, None, remarks.UNKNOWN),
        ("answer = 1,25", None, 1.25, remarks.COMMA),
        ("answer = -1,05", None, -1.05, remarks.COMMA),
        ("answer = 0,125", None, 0.125, remarks.COMMA),
        ("answer = 1,250", None, [1, 250], remarks.MISSHAPEN),
        ("answer = 1, 25", None, [1, 25], remarks.MISSHAPEN),
        ("answer = '1.25'", None, 1.25, remarks.QUOTED),
        ("answer = '1,25'", None, 1.25, (remarks.COMMA, remarks.QUOTED)),
        ("answer = float('nan')", None, "<nan>", remarks.MISSHAPEN),
        ("answer = True", None, "<bool>", remarks.MISSHAPEN),
    ],
)
def test_one_cell(week, ran, typed, value, remark):
    notebook = Notebook(week.handout).sign("s77")
    if ran:
        notebook.type(1, ran).run()
    if typed:
        notebook.type(1, typed)
    assert read(notebook) == (value, (remark,) if isinstance(remark, str) else remark or ())


def test_a_comma_is_a_point_only_where_nothing_else_fits(week):
    assert read(week.notebook("s77").type(1, "answer = 1,25").run(), TWO) == ([1, 25], ())
    assert read(week.notebook("s77").type(1, "answer = [1,25, 3,05]"), TWO) == ([1.25, 3.05], (remarks.COMMA,))
    assert read(week.notebook("s77").type(1, "answer = [1.5, ...]").run(), TWO) == ([1.5, None], ())


def test_cells_run_out_of_order_are_marked_as_the_student_saw_them(week):
    notebook = week.notebook("s77").type(1, "answer = x").add("check(1,", "x = 7").add("show(1)", "x = 1")
    notebook.run([notebook.cell(words) for words in ("Homework(", "begin", "x = 1", "x = 7", "check(1,")])
    assert "your answer is 7" in notebook.said("check(1,") and read(notebook) == (7, ())


def test_copied_added_and_deleted_cells(week):
    def start():
        return week.notebook("s77", [1, 2])

    assert read(start().add("check(1,", "answer = 5\nhomework.check(1, answer)").run()) == (5, (remarks.LATEST,))
    assert read(start().add("check(2,", "answer = 5\nhomework.check(1, answer)").run()) == (1, (remarks.ELSEWHERE,))
    assert read(start().add("check(1,", "answer = ...\nhomework.check(1, answer)").run()) == (1, ())
    assert read(start().type(1, "answer = ...").add("check(1,", "answer = 5").run()) == (5, ())
    notebook = start().run()
    notebook.cells.remove(notebook.cell("check(1,"))
    assert (read(notebook), read(notebook, number=2)) == ((None, (remarks.NO_CELL,)), (2, ()))


def test_cells_that_were_merged_reordered_or_made_markdown(week):
    notebook = week.notebook("s77", [1, 2])
    notebook.cell("check(1,")["cell_type"] = "markdown"
    notebook.cells.reverse()
    assert [read(notebook, number=number)[0] for number in (1, 2)] == [1, 2]
    notebook = week.notebook("s77", [1, 2])
    notebook.cells[:] = [{"cell_type": "code", "source": "\n".join(cell["source"] for cell in notebook.cells[1:])}]
    assert [read(notebook, number=number)[0] for number in (1, 2)] == [1, 2]


def test_a_submission_is_never_run(week):
    proof = week.top / "ran"
    week.notebook("s77").type(1, f"answer = open({str(proof)!r}, 'w').write('x')").save(week.inbox / "a.ipynb")
    assert week.mark()["s77"]["total"] == "2" and not proof.exists()


def test_no_misshapen_notebook_stops_the_batch(week):
    """Every value in a real submission in turn is replaced by each kind of nonsense."""
    data = week.notebook("s77").run().data
    data["cells"] = [data["cells"][2], data["cells"][5]]

    def spoilt(value):
        yield from (None, 7, "\ud800", [[{}]], {"x": 1}, 10**400, float("inf"))
        for place in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
            for other in spoilt(value[place]):
                yield (
                    value | {place: other} if isinstance(value, dict) else [*value[:place], other, *value[place + 1 :]]
                )

    for number, notebook in enumerate(spoilt(data)):
        (week.inbox / f"s77 ({number}).ipynb").write_text(json.dumps(notebook))
    (week.inbox / "deep.ipynb").write_text("[" * 100_000)
    week.notebook("00123").save(week.inbox / "good.ipynb")
    assert number > 200 and week.mark()["00123"]["total"] == "3"
