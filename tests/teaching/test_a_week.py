"""Thirty awkward submissions, with the commands and the first three questions of docs/classes.md.

The students work their answers out from the words that they are shown. Nothing here reads the key.
"""

import io
import random
import re
import shlex
import zipfile
from pathlib import Path

from course_lib.cli import main
from tests.teaching.week import Notebook, table

DOCS = Path(__file__).resolve().parents[2] / "docs"
LETTERS = "abcdefghij"
NAMES = [f"{first} Family{letter}" for first in ("Zoë", "Bo", "Ann") for letter in LETTERS]
IDS = [f"{number:06}" for number in range(4100, 4130)]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


def solve(notebook):
    """The three right answers, and the put's price with no discounting."""
    spot, up, down, growth, _, strike = notebook.numbers(1)[:6]
    sign = 1 if "call" in notebook.said("show(1)") else -1
    q = (growth - down) / (up - down)
    first = (q * max(sign * (spot * up - strike), 0) + (1 - q) * max(sign * (spot * down - strike), 0)) / growth

    spot, up, down, growth, strike = notebook.numbers(2)[:5]
    q = (growth - down) / (up - down)
    top, middle, bottom = (max(strike - spot * factor, 0) for factor in (up * up, up * down, down * down))
    rise, fall = (q * top + (1 - q) * middle) / growth, (q * middle + (1 - q) * bottom) / growth
    second = [rise, fall, (q * rise + (1 - q) * fall) / growth]

    up, down, growth, pays = notebook.numbers(3)[:4]
    q = (growth - down) / (up - down)
    return first, second, [q, q * pays / growth], q * pays


def hand_in(handout, stale):
    """For each student, their files, then the total that a marker would count by hand and words from the note."""

    def work(at, *, run=True, **lines):
        notebook = Notebook(handout).sign(IDS[at]).run()
        a, b, c, undiscounted = solve(notebook)
        values = {"a": a, "b": b, "c": c, "undiscounted": undiscounted, "comma": f"{a:.2f}".replace(".", ",")}
        notebook = notebook if run else Notebook(handout).sign(IDS[at])
        for number, name in enumerate("abc", 1):
            notebook.type(number, lines.get(name, f"answer = {{{name}}}").format(**values))
        return notebook.run() if run else notebook

    def one(notebook, name="week3.ipynb"):
        return {name: notebook.bytes()}

    with zipfile.ZipFile(inner := io.BytesIO(), "w") as archive:
        archive.writestr("hw/week3.ipynb", work(12).bytes())
        archive.writestr("__MACOSX/hw/._week3.ipynb", "litter")
    edited = work(7, a="answer = -1")
    edited.type(1, f"answer = {solve(edited)[0]:.2f}")
    deleted = work(8)
    deleted.cells.remove(deleted.cell("check(2,"))
    oversized = work(16).add("begin", "#" * 20_000_000)
    return [
        (one(work(0, a="answer = {a:.2f}")), 6, ""),
        (one(work(1, a="x = {a} * 1.05\nanswer = x / 1.05", b="import numpy\nanswer = numpy.array({b})")), 6, ""),
        (one(work(2, c="answer = [{c[0]}, {undiscounted}]")), 5, ""),
        (one(work(3, b="answer = [{b[0]}, ..., {b[2]} + 1]")), 4, ""),
        (one(work(4, a="answer = ...", b="answer = {b[2]}")), 2, "Q2: the answer is not in the form"),
        (one(work(5, run=False)), 6, "Q1, Q2, Q3: typed but never run"),
        (one(work(6, run=False, a="answer = float({a})")), 5, "Q1: not marked"),
        (one(edited), 6, "Q1: edited after the last run"),
        (one(deleted), 3, "Q2: the answer's cell is missing"),
        (one(work(9, a="answer = {comma}")), 6, "Q1: a comma"),
        (one(work(10).add("check(1,", "answer = -1\nhomework.check(1, answer)").run()), 5, "Q1: several cells"),
        (one(work(11), "my homework FINAL.txt") | {"photo.jpg": b"\xff\xd8"}, 6, ""),
        ({"work.zip": inner.getvalue()}, 6, ""),
        ({}, 0, "No submission"),
        ({"week3.ipynb": work(14).bytes()[:-99]}, 0, "is damaged"),
        ({"week3.ipynb": b""}, 0, "is empty"),
        (one(oversized), 0, "too large"),
        ({"week3.pdf": b"%PDF-1.7"}, 0, "is not a notebook"),
        (one(Notebook(stale).sign(IDS[18]), "week2.ipynb"), 0, "another homework"),
        (one(Notebook(handout).sign(IDS[19]).run()), 0, "no answers"),
        (one(work(20, a="answer = -1")) | one(work(20), "week3 (1).ipynb"), 6, "Duplicates"),
        (one(work(21).sign("0041z1")), 6, "not on the roster"),
        (one(work(22, run=False).sign("...")), 6, "No id was filled in"),
        (one(work(23).sign("4123").run()), 6, ""),
        (one(work(24)), 6, "Their id is in"),
        (one(work(24)), 0, "another student's id"),
        (one(work(26, a="answer = '=SUM(1)<script>'")), 5, "Q1: the answer is not in the form"),
        (one(work(27, run=False, c="while True:\n    pass\nanswer = {c}")), 6, "never run"),
        (one(work(28, a="answer = 1 / 0")), 5, "Q1: not marked"),
    ]


def test_a_week(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("course_lib.questions._diagram.Diagram.html", lambda _: "")  # 60 pictures would be slow
    chance = random.Random(0)
    monkeypatch.setattr("secrets.token_hex", lambda size: chance.randbytes(size).hex())
    Path("week3.toml").write_text(blocks("classes.md", "toml")[0].rpartition("[[question]]")[0], encoding="utf-8")
    Path("mine.py").write_text(blocks("questions.md", "python")[0], encoding="utf-8")
    commands = re.findall(r"^lattice-course (.*)", (DOCS / "classes.md").read_text(encoding="utf-8"), re.MULTILINE)
    assign, mark = map(shlex.split, commands[:2])
    handout = Path("week3/handout/week3.ipynb")

    def enrol(count):
        rows = [f"{name.replace(' ', ';')};{id}" for name, id in zip(NAMES[:count], IDS, strict=False)]
        Path("roster.csv").write_text("\r\n".join(["First name;Last name;ID number", *rows]), encoding="cp1252")

    enrol(29)
    assert main(assign) == main([*assign[:-1], "week2"]) == 0
    students = hand_in(handout, Path("week2/handout/week3.ipynb"))

    enrol(30)
    assert main(assign) == 0
    late = Notebook(handout).sign(IDS[29]).run()
    late.type(1, f"answer = {solve(late)[0]}").run()
    students.append(({"week3.ipynb": late.bytes()}, 1, ""))

    with zipfile.ZipFile("submissions.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for at, (files, _, _) in enumerate(students):
            for name, content in files.items():
                member = zipfile.ZipInfo(f"{NAMES[at]}_{900 + at}_assignsubmission_file/{name}")
                archive.writestr(member, content, zipfile.ZIP_DEFLATED)
        archive.writestr("A Visitor_999_assignsubmission_file/week3.ipynb", Notebook(handout).sign("1").bytes())
    assert main(mark) == 0

    marks = table(Path("week3/private/marks.csv"))
    assert list(marks[0]) == ["student", "q1", "q2", "q3", "total", "note"]
    assert [row["student"] for row in marks] == IDS
    assert [float(row["total"]) for row in marks] == [total for _, total, _ in students]
    for row, (_, _, note) in zip(marks, students, strict=True):
        assert note in row["note"] and bool(note) == bool(row["note"]), row
        assert sum(float(row[column]) for column in ("q1", "q2", "q3")) == float(row["total"])
    assert "A Visitor" in capsys.readouterr().out
    page = Path(f"week3/private/feedback/{IDS[2]}.html").read_text(encoding="utf-8").replace("&nbsp;", " ")
    assert all(words in page for words in ("Total: 5 of 6", "Discount it.", "q = (R − d)/(u − d)", "<svg"))
