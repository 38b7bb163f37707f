"""The five steps of docs/classes.md, for 120 students and through each VLE.

Students work from the words that they are shown, and round every step to 4 decimals. Nothing here reads the key.
"""

import math
import random
import re
import shlex
import zipfile
from itertools import cycle, product
from pathlib import Path

import pytest

from course_lib.cli import main
from tests.teaching.test_a_week import DOCS, blocks
from tests.teaching.vles import VLES, Person
from tests.teaching.week import Kernel, Notebook, table, zipped

AWKWARD = [
    ("Ann", "Lee", "late"), ("Ann Mary", "Lee", "black"), ("Mary", "Lee", "jan"), ("Ann", "Mary", "mary"),
    ("Zoë", "O'Hara", "x"), ("José", "Núñez-Paz", "r_x"), (".", "Sari", "week3"), ("Jo", "Smith", "js1"),
    ("Jo", "Smith", "js2"),
]  # fmt: skip
PLAIN = [(f"First{a}", f"Last{b}", f"u{a}{b}") for a, b in product("abcdefghijk", repeat=2)]
# Each one's number in the VLE is the next one's id, but for its zeros.
CLASS = [
    Person(first, last, f"{4100 + at:06}", login, 4101 + at)
    for at, (first, last, login) in enumerate([*AWKWARD, *PLAIN][:120])
]
LATE, ABSENT = CLASS[-2:]
FILE_NAMES = ["week3.ipynb", "week3 black scholes.ipynb", "week3 (1).ipynb", "thanks to Ann Lee.ipynb", "2027.ipynb"]
TOTAL, PROOF = 16, 4  # with a fifth question, of 3 points
# What a teacher who read the notebook would take off.
HABITS = {
    "tidy": 0, "carries an error": 1, "forgets to discount": 1, "own cells": 0, "second try": 0, "raw cell": 0,
    "name error": 1, "never runs": 0, "carries the put": 2, "mistypes the id": 0, "skips a part": 1,
}  # fmt: skip


def by_calculator(notebook, habit):
    def r(value):
        return round(value, 4)

    def back(values, q, growth):
        return [r((q * up + (1 - q) * down) / growth) for up, down in zip(values, values[1:], strict=False)]

    def payoffs(number, ends, strike):
        return [max((end - strike) * (1 if "call" in notebook.said(f"show({number})") else -1), 0) for end in ends]

    spot, up, down, growth, _, strike = notebook.numbers(1)[:6]
    (first,) = back(payoffs(1, [spot * up, spot * down], strike), r((growth - down) / (up - down)), growth)

    spot, up, down, growth, strike = notebook.numbers(2)[:5]
    q = r((growth - down) / (up - down))
    rise, fall = back([max(strike - r(spot * up**j * down ** (2 - j)), 0) for j in (2, 1, 0)], q, growth)
    rise, fall = round(rise, 2), round(fall + 9 * (habit == "carries an error"), 2)
    second = [... if habit == "skips a part" else rise, fall, round(*back([rise, fall], q, growth), 2)]

    up, down, growth, pays = notebook.numbers(3)[:4]
    q = (growth - down) / (up - down)
    third = [round(q, 3), round(r(q) * pays / (1 if habit == "forgets to discount" else growth), 2)]

    spot, _, growth, strike, call = notebook.numbers(4)[:5]
    put = round(call - spot + r(strike / growth) + 2 * (habit == "carries the put"), 2)

    spot, volatility, rate, strike, months = notebook.numbers(5)[:5]
    up, growth = r(math.exp(volatility / 100 * r(math.sqrt(months / 36)))), r(math.exp(rate / 100 * months / 36))
    q = r((growth - (down := r(1 / up))) / (up - down))
    ends = [r(spot * up**j * down ** (3 - j)) for j in (3, 2, 1, 0)]
    after_one = back(back(payoffs(5, ends, strike), q, growth), q, growth)
    fifth = [q, round(after_one[0], 2), round(*back(after_one, q, growth), 2)]
    return [round(first, 2), second, third, [put, round(call + put, 2)], fifth]


def work(handout, person, habit):
    notebook = Notebook(handout).sign("4l00" if habit == "mistypes the id" else person.id)
    with Kernel(notebook) as kernel:
        kernel.run_all()
        notebook.sign(person.id)
        kernel.run("begin")
        answers = by_calculator(notebook, habit)
        for number, answer in enumerate(answers, 1):
            notebook.type(number, f"answer = {answer}".replace("Ellipsis", "..."))
        notebook.write("4(a)", r"A call less a put pays \(S_T - K\), as do a share and a loan of K/R.")
        if habit == "own cells":
            notebook.type(1, "answer = ...").add("check(1,", f"p = {2 * answers[0]}").add("p = ", "answer = p / 2")
        if habit == "raw cell":
            notebook.add("check(1,", "answer = -1\nhomework.check(1, answer)", "raw")
        if habit in ("name error", "second try"):
            notebook.type(1, "answer = gone" if habit == "name error" else "answer = -1")
        if habit != "never runs":
            kernel.run_all()
        if habit == "second try":
            notebook.add("check(1,", f"answer = {answers[0]}  # mended")
            kernel.run("mended")
    return notebook.bytes()


def command(name):
    return shlex.split(re.search(rf"^lattice-course ({name} .*)", (DOCS / "classes.md").read_text("utf-8"), re.M)[1])


def assign(vle, monkeypatch):
    """Every call draws the same numbers, so that one set of notebooks serves each VLE."""
    chance = random.Random(0)
    monkeypatch.setattr("secrets.token_hex", lambda size: chance.randbytes(size).hex())
    sheet = blocks("classes.md", "toml")[0] + '[[question]]\nuse = "three_step_crr"\npoints = 3\n'
    Path("week3.toml").write_text(sheet, encoding="utf-8")
    Path("mine.py").write_text("\n".join(blocks("questions.md", "python")[:2]), encoding="utf-8")
    Path("roster.csv").write_bytes(vle.grade_file(CLASS, TOTAL))
    assert main(command("assign")) == 0


@pytest.fixture(scope="module")
def notebooks(tmp_path_factory):
    with pytest.MonkeyPatch.context() as monkeypatch:
        monkeypatch.chdir(tmp_path_factory.mktemp("students"))
        monkeypatch.setattr("course_lib.questions._diagram.Diagram.html", lambda _: "")  # pictures would be slow
        assign(VLES["Canvas"], monkeypatch)
        handout = Path("week3/handout/week3.ipynb")
        return {person: work(handout, person, habit) for person, habit in zip(CLASS[:-1], cycle(HABITS))}


@pytest.mark.slow
@pytest.mark.parametrize("name", VLES)
def test_a_class_gets_the_marks_that_a_teacher_would_give(notebooks, name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assign(vle := VLES[name], monkeypatch)
    names = dict(zip(CLASS, cycle(FILE_NAMES)))
    zipped("submissions.zip", {vle.path(p, names[p]): content for p, content in notebooks.items() if p != LATE})
    assert main(command("mark")) == 0
    totals = {person.id: TOTAL - PROOF - HABITS[habit] for person, habit in zip(CLASS, cycle(HABITS))}
    marks = {row["student"]: float(row["total"]) for row in table(Path("week3/private/marks.csv"))}
    assert marks == totals | {LATE.id: 0, ABSENT.id: 0}
    said = capsys.readouterr().out
    assert "4(a): 118 students" in said and "Conflict" not in said and "not be placed" not in said

    # The page's two corrections: 3 for a proof, and an appeal that gives back a point.
    proofs = (f"{person.id},4a,{PROOF}," for person in CLASS[1:-1])
    Path("week3/private/corrections.csv").write_text(blocks("classes.md", "csv")[0] + "\n".join(proofs))
    totals = {student: total + PROOF for student, total in totals.items()} | {"004100": 15, "004102": 16, ABSENT.id: 0}
    Path("all/late").mkdir(parents=True)
    Path("submissions.zip").rename("all/submissions.zip")
    Path("all/late/week3.ipynb").write_bytes(notebooks[LATE])
    assert main(["mark", "week3", "all"]) == 0

    Path("download.csv").write_bytes(vle.grade_file(CLASS[::-1], TOTAL))
    assert main(command("gradebook")) == 0 and "Not final" not in capsys.readouterr().out
    assert Path("upload.csv").read_bytes() == vle.grade_file(CLASS[::-1], TOTAL, totals)
    if "Moodle" in name:
        members = zipfile.ZipFile("week3/private/feedback.zip").namelist()
        assert [member.split("_")[:2] for member in members] == [[p.id, str(p.number)] for p in CLASS[:-2]]
