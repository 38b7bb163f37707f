"""Finding a question in the bank or in a teacher's file, from Python and from the command."""

import re
from pathlib import Path

import pytest

from course_lib import practice
from course_lib.questions import Question, bank, find
from course_tools.command import main

PAGE = (Path(__file__).resolve().parents[2] / "docs" / "questions.md").read_text(encoding="utf-8")
MINE = re.search(r"```python\n(.*?)```", PAGE, flags=re.DOTALL).group(1)


@pytest.fixture
def mine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(MINE, encoding="utf-8")
    return tmp_path / "mine.py"


def test_the_question_in_the_docs_works_and_outlives_its_file(mine):
    template = find("mine.py:digital")
    assert template.title == "A claim that pays after a rise"
    assert practice("mine.py:digital", seed=4).question == template.pose(4) == find(f"{mine}:digital").pose(4)
    data = find("mine.py:digital", folder=mine.parent).pose("secret/007").as_data()
    mine.unlink()
    up, down, growth, pays, _ = map(float, re.findall(r"\d+(?:\.\d+)?", data["text"]))
    shares = pays / (up - down)
    assert Question.from_data(data).mark([..., shares * (1 - down / growth)]).credit == 0.5


def test_an_edit_shows_at_once(mine):
    find("mine.py:digital")
    mine.write_text(MINE.replace("With u", "Take u"), encoding="utf-8-sig")
    assert find("mine.py:digital").pose(0).text.startswith("Take u")


@pytest.mark.parametrize(
    ("name", "source", "words"),
    [
        ("two_step_putt", MINE, "Did you mean two_step_put?"),
        ("mine.py", MINE, '"mine.py:name"'),
        ("yours.py:digital", MINE, "Cannot read"),
        ("mine.py:digit", MINE, "It has: digital."),
        ("mine.py:digital", "def digital(:", "SyntaxError"),
        ("mine.py:digital", "\nimport no_such_package", "at line 2 with ModuleNotFoundError"),
        ("mine.py:digital", MINE.replace("{pays}", "{paid}"), "at line 11 of mine.py with NameError"),
        ("mine.py:digital", "import time\n" + MINE.replace("{pays}", "{time.perf_counter_ns()}"), "from its `draw`"),
    ],
    ids=range(8),
)
def test_the_command_says_what_is_wrong(mine, capsys, name, source, words):
    mine.write_text(source, encoding="utf-8")
    assert main(["questions", name]) == 1 and words in capsys.readouterr().err


def test_the_command_lists_the_bank_with_names_first(capsys):
    assert main(["questions"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == [each.name for each in bank()]


def test_the_command_shows_one_question(capsys):
    assert main(["questions", "two_step_put", "--seed", "1"]) == 0
    shown = capsys.readouterr().out
    assert "strike price 140" in shown and "(c) 19.06." in shown and "(b) 39.02: Divide by R" in shown


@pytest.mark.parametrize("lesson", [0, 99, True, "3"])
def test_a_lesson_with_no_questions(lesson):
    with pytest.raises(ValueError, match="Choose from 1, 2, 3"):
        bank(lesson)


def test_the_manuals_exam_question_has_a_proof_a_table_and_follow_through(tmp_path):
    (tmp_path / "mine.py").write_text("\n".join(re.findall(r"```python\n(.*?)```", PAGE, flags=re.DOTALL)), "utf-8")
    question = find("mine.py:parity", tmp_path).pose(1)
    strike, call, put = re.findall("<td.*?>(.*?)</td>", question.statement.html())
    assert put == "" and question.answer[0] == round(float(call) + float(strike) / 1.05 - 100, 2)
    assert question.mark(question.answer).credit == 3 / 7 and question.mark([50, 50 + float(call)]).credit == 1 / 7
