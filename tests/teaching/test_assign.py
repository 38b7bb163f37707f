"""The hand-out and the key."""

import base64
import json
import re
import shutil
import zlib
from pathlib import Path

import nbformat
import pytest

from course_lib.cli import main
from tests.teaching.week import Notebook, Week, table

STORED = Path(__file__).with_name("format-1")


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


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
    assert "list of 2 answers, not 3" in reply("answer = 1,25, 'big'")
    assert "(a) Give a number" in reply("answer = [len, 'big']")
    assert '(b) Give "big" or "small"' in reply("answer = [1, 'huge']")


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
        ("mine.py", "401, 399_999", "400_001, 499_999", "keep the old version", "3"),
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


def test_a_lost_damaged_or_newer_key_is_never_replaced(week, capsys):
    key = week.private / "key.json"
    for content, said in {'{"format": 2}': "Update Lattice Course", '{"form': "damaged"}.items():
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
