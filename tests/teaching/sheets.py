"""Sheets for the tests of quizzes and papers."""

import json

from course_tools.command import main

AWKWARD = r"""<b>a</b> & &amp; {1:NUMERICAL:=1} {#1} ~ #2 \} $$x$$ \(y\) @@PLUGINFILE@@ "ż" ]]> \ &"""
OWN = f"""
from course_lib.questions import Choice, Number, Question, Slip

WORDS = {AWKWARD!r}

def awkward(draw):
    parts = {{
        WORDS: Number(right=draw.between(2, 99), decimals=0, slips=[Slip(-1, WORDS)], praise=WORDS),
        "Which": Choice(right=WORDS, slips=[Slip("=b", WORDS + "\\\\"), Slip("%50%c", "No.")]),
    }}
    return Question(text=WORDS, parts=parts, working=[WORDS])

def few(draw):
    x = draw.between(1, 4)
    return Question(text=f"Double {{x}}.", parts={{"It": Number(right=2 * x, decimals=0)}}, working="Add.")

def latex(draw):
    return Question(text="Find \\frac12.", parts={{"It": Number(right=0.5, decimals=1)}}, working="Halve.")
"""


def write_sheet(folder, *uses, title="Week 3"):
    """Question k is worth k points."""
    (folder / "mine.py").write_text(OWN, encoding="utf-8")
    questions = (f'[[question]]\nuse = "{use}"\npoints = {points}' for points, use in enumerate(uses, 1))
    (folder / "week.toml").write_text("\n".join([f"title = {json.dumps(title)}", *questions]), encoding="utf-8")
    return folder / "week.toml"


def run(*arguments):
    return main(list(map(str, arguments)))
