"""The hand-out and the key."""

import base64
import json
import re
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

import nbformat
import pytest
from filelock import FileLock

from course_lib.cli import main
from tests.teaching.week import Notebook, Week, files, table, words

STORED = Path(__file__).with_name("format-1")


def test_the_hand_out_is_one_valid_notebook_with_nothing_private_in_it(week):
    assert list(week.handout.parent.iterdir()) == [week.handout]
    notebook = nbformat.read(week.handout, as_version=4)
    nbformat.validate(notebook)
    lines = "\n".join(cell.source for cell in notebook.cells).splitlines()
    assert (lines.count('student = "..."'), lines.count("answer = ...")) == (1, 2)

    packed = re.search(r'Homework\("\w+", "(.*)"\)', notebook.cells[1].source)[1]
    inner = json.loads(zlib.decompress(base64.b64decode(packed)))
    assert {field for question in inner["questions"] for each in question for field in each} == {"text", "asks", "tree"}
    readable = "\n".join(lines).replace(packed, json.dumps(inner))
    secret = json.loads((week.private / "key.json").read_bytes())["secret"]
    for private in ("00123", "s77", "Lee", secret, "Halve it", "That is a half", str(week.answers("00123")[0])):
        assert not re.search(rf"\b{re.escape(private)}\b", readable)


def test_a_student_sees_their_own_numbers_without_the_teachers_files(week):
    (week.top / "mine.py").unlink()
    for student, typed in {"00123": "00123", "00124": " 124", "s77": "S77\u200b"}.items():
        (x,) = Notebook(week.handout).sign(typed).run().numbers(1)[:1]
        assert week.answers(student)[0] == x / 4


def test_the_reply_is_about_form_alone(week):
    def reply(lines):
        return week.notebook("s77").type(2, lines).run().said("check(2,")

    right = week.answers("s77")[1]
    assert reply(f"answer = {right}").replace(f'{right[0]}, "big"', '1, "small"') == reply('answer = 1, "small"')
    assert "not answered yet" in reply("answer = ...")
    assert "so far you have [1, ...]" in reply("answer = [1, ...]")
    assert "list of 2 answers, not 3" in reply("answer = 1, 25, 'big'")
    assert 'is [1.25, "big"]. A comma was read as a decimal point.' in reply("answer = 1,25, 'big'")
    assert "(a) Give a number" in reply("answer = [len, 'big']")
    assert '(b) Give "big" or "small"' in reply("answer = [1, 'huge']")


def test_the_hand_out_shows_each_questions_points_prompts_and_the_rule(tmp_path):
    week = Week(tmp_path).use(("mine.py:pair", 5), ("mine.py:proof", 1), ("mine.py:quarter", 2.5))
    week.edit("week3.toml", '"Week 3"', """"Week 3"\ninstructions = 'Due on *Friday*. Take \\(r = 0\\) and $1.'""")
    week.assign()
    notebook = Notebook(week.handout).sign("s77").run()
    prose = [cell["source"] for cell in notebook.cells if cell["cell_type"] == "markdown"]
    assert [each.splitlines()[0] for each in prose] == [
        "# Week 3", "## Question 1 (5 points)", "## Question 2 (1 point)", "**Your written answer to 2(b)**",
        "## Question 3 (2.5 points)", "## Summary",
    ]  # fmt: skip
    assert "Due on &#42;Friday&#42;. Take $r = 0$ and <span>&#36;</span>1." in prose[0]
    assert "What counts is the latest `answer` that you ran under a question" in prose[0]
    first, second = (notebook.cell(f"show({n})")["outputs"][0]["data"]["text/html"] for n in (1, 2))
    assert '(a) Double it (a whole number) (b) It is ("big" or "small") Give a list, [a, b]' in words(first)
    assert r"(b) Show that \(d < R\) (a written answer) This question is for s77." in words(second)
    assert re.findall("<td[^>]*>(.*?)</td>", second) == ["90", "", "4.25"]


def test_without_a_known_id_every_cell_says_what_to_do(week):
    assert "Who are you?" in Notebook(week.handout).run().said("begin")
    stranger = Notebook(week.handout).sign("<i>99").run()
    assert "not on this hand-out's class list" in stranger.said("begin")
    assert "&lt;i&gt;99" in stranger.cell("begin")["outputs"][0]["data"]["text/html"]
    assert "needs your id" in stranger.said("show(1)") and "needs your id" in stranger.said("check(2,")


def test_another_homework_has_other_numbers(week, tmp_path_factory):
    other = Week(tmp_path_factory.mktemp("other"))
    other.assign()
    assert other.answers("s77") != week.answers("s77")


def test_assigning_again_changes_nothing(week):
    before = files(week.folder)
    assert week.assign() == 0 and files(week.folder) == before


def test_a_late_joiner_changes_nobodys_numbers(week, capsys):
    before = table(week.private / "key.csv")
    week.notebook("00123").run().save(week.inbox / "early.ipynb")
    (week.top / "roster.csv").write_text("ID\n555\n124\n123\n")  # a spreadsheet has dropped the zeros
    assert week.assign() == 0
    said = capsys.readouterr().out
    assert "Added: '555'." in said and "leading zeros" in said and "kept in case they hand in: 's77'" in said
    assert table(week.private / "key.csv")[:6] == before
    week.notebook("555").run().save(week.inbox / "late.ipynb")
    assert {student: row["total"] for student, row in week.mark().items()} == {
        "00123": "3", "00124": "0", "s77": "0", "555": "3"
    }  # fmt: skip


def test_another_column_does_not_enrol_everyone_twice(week, capsys):
    (week.top / "roster.csv").write_text("ID,Email\ns77,z@example.org\n")
    assert week.assign() == 0 and week.assign("--column", "Email") == 1
    assert "already in the key, as 's77'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("file", "old", "new", "said", "amended_total"),
    [
        ("week3.toml", "points = 2", "points = 5", "from 2 to 5 points", "6"),
        ("mine.py", "right=x / 4", "right=x / 8", "Question 1 has new answers", "2"),
        ("mine.py", "401, 399_999", "400_001, 499_999", "would get other numbers", None),
        ("mine.py", '"small"', '"little"', "other numbers, parts or options", None),
        ("week3.toml", "points = 2", "points = 0", "from 2 to 0 points", "1"),
        ("week3.toml", "mine.py:pair", "two_step_put", "other questions", None),
    ],
)
def test_an_edit_changes_marks_only_when_accepted_and_numbers_never(week, capsys, file, old, new, said, amended_total):
    week.notebook("s77").save(week.inbox / "work.ipynb")
    week.edit(file, old, new)
    assert week.mark()["s77"]["total"] == "3"
    before, shown = files(week.folder), Notebook(week.handout).cells[1]
    assert week.assign() == 1 and said in capsys.readouterr().err and files(week.folder) == before
    assert week.assign("--amend") == (0 if amended_total else 1)
    assert week.mark()["s77"]["total"] == (amended_total or "3")
    assert Notebook(week.handout).cells[1] == shown


COIN = """
from course_lib.questions import Number, Question, Slip

def coin(draw):
    x, kind = draw.between(1, 6), draw.pick(["call", "put"])
    return Question(text=f"Tkae a {kind} on {x}.", parts={"It": Number(right=x + 1, decimals=0)}, working="Add.")
"""


@pytest.fixture
def coin(tmp_path):
    week = Week(tmp_path).use(("mine.py:coin", 1))
    (tmp_path / "mine.py").write_text(COIN)
    (tmp_path / "roster.csv").write_text("".join(f"{number}\n" for number in range(1000, 1120)))
    assert week.assign() == 0
    return week


def stored(week):
    return [student["questions"][0] for student in json.loads((week.private / "key.json").read_bytes())["students"]]


@pytest.mark.parametrize("verb", ["Tkae", "Take"])
def test_everyone_gets_a_correction_though_a_slip_is_added_or_a_typo_mended(coin, verb):
    before = [question["text"] for question in stored(coin)]
    coin.edit("mine.py", "right=x + 1", 'right=x + 2, slips=[Slip(2 * x, "Doubled.")]')  # they coincide at x = 2
    coin.edit("mine.py", "Tkae", verb)
    assert coin.assign("--amend") == 0 and any("on 2." in text for text in before)
    assert [question["text"] for question in stored(coin)] == [text.replace("Tkae", verb) for text in before]
    assert [question["parts"][0]["right"] for question in stored(coin)] == [int(text[-2]) + 2 for text in before]


@pytest.mark.parametrize("kinds", ['"put", "call"', '"call", "put", "swap"'])
def test_an_amendment_never_turns_a_call_into_a_put(coin, capsys, kinds):
    before = stored(coin)
    coin.edit("mine.py", '"call", "put"', kinds)
    assert coin.assign("--amend") == 1 and "a different version" in capsys.readouterr().err and stored(coin) == before


def test_commands_on_one_folder_take_turns(week):
    command = [sys.executable, "-m", "course_lib", "assign", "week3.toml", "late.csv", "week3"]
    (week.top / "late.csv").write_text("ID\n555\n")
    with FileLock(week.private / ".lock"):
        waiting = subprocess.Popen(command, cwd=week.top, stderr=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True)
        assert "Waiting for another command" in waiting.stderr.readline()
        week.edit("week3/private/key.json", "Lee, Ann", "Lee, Annie")  # as the other command might
    said = waiting.communicate()[1]
    assert waiting.returncode == 0, said
    assert {row["student"] for row in table(week.private / "key.csv")} == {"00123", "00124", "s77", "555"}
    assert "Lee, Annie" in (week.private / "key.json").read_text()


def test_a_key_that_lacks_any_field_is_damaged(week, capsys):
    def lacking(value):
        if isinstance(value, dict):
            for name in value:
                yield {other: value[other] for other in value if other != name}
                yield from (value | {name: less} for less in lacking(value[name]))
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            yield value[1:] if "use" in value[0] or "text" in value[0] else []
            yield from ([less, *value[1:]] for less in lacking(value[0]))

    keys = list(lacking(json.loads((week.private / "key.json").read_bytes())))
    for key in keys:
        (week.private / "key.json").write_text(json.dumps(key))
        assert main(["mark", str(week.folder), str(week.inbox)]) == 1 and "is damaged" in capsys.readouterr().err
    assert len(keys) > 25


def test_a_lost_damaged_or_newer_key_is_never_replaced(week, capsys):
    key = week.private / "key.json"
    for content, said in {'{"format": 3}': "Update Lattice Course", '{"form': "damaged"}.items():
        key.write_text(content)
        assert week.assign() == 1 and said in capsys.readouterr().err and key.read_text() == content
    key.unlink()
    assert week.assign() == 1 and "Put the key back" in capsys.readouterr().err
    assert main(["mark", str(week.folder), str(week.inbox)]) == 1 and "there is no" in capsys.readouterr().err


def test_an_edited_hand_out_is_kept(week, capsys):
    week.edit("week3/handout/week3.ipynb", "# Week 3", "# Week 3, due on Friday")
    assert week.assign() == 0
    assert "Friday" in week.handout.read_text() and "week3_updated.ipynb" in capsys.readouterr().out


def test_a_key_and_a_hand_out_of_format_1_still_work(tmp_path):
    """Never regenerate these files: teachers and students hold their like."""
    week = Week(tmp_path)
    shutil.copytree(STORED / "private", week.private)
    shutil.copy(STORED / "handed-in.json", week.inbox)
    marked = week.mark()["007"]
    assert [marked[column] for column in ("q1", "q2", "total", "note")] == ["1", "2", "3", ""]
    assert "Divide by R at every step back." in (week.private / "feedback" / "007.html").read_text(encoding="utf-8")
    stored = Notebook(STORED / "handed-in.json")
    assert Notebook(STORED / "handed-in.json").run().numbers(2) == stored.numbers(2)


def test_a_key_of_format_1_keeps_its_rules_for_a_late_joiner_until_it_is_amended(tmp_path):
    week = Week(tmp_path).use(("mine.py:pair", 1), ("two_step_put", 3))
    shutil.copytree(STORED / "private", week.private)
    before = json.loads((week.private / "key.json").read_bytes())
    (tmp_path / "roster.csv").write_text("ID\n007\n008\n")
    assert week.assign() == 0
    after = json.loads((week.private / "key.json").read_bytes())
    assert after | {"students": after["students"][:1]} == before
    for student in ("007", "008"):
        rise, fall, _ = week.answers(student)[1]
        _, up, down, growth = Notebook(week.handout).sign(student).run().numbers(2)[:4]
        q = (growth - down) / (up - down)
        carried = [rise, fall + 7, (q * rise + (1 - q) * (fall + 7)) / growth]
        week.notebook(student, [None, carried]).save(week.inbox / f"{student}.ipynb")
    assert [row["q2"] for row in week.mark().values()] == ["1", "1"]
    assert week.assign("--amend") == 0 and json.loads((week.private / "key.json").read_bytes())["format"] == 2
    assert [row["q2"] for row in week.mark().values()] == ["2", "2"]
