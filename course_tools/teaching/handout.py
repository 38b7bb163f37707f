"""The one notebook that the whole class is given."""

import json
import re
from string import ascii_lowercase
from typing import Any

from course_lib.classroom._answers import RECEIPT
from course_lib.classroom._homework import pack
from course_lib.classroom._ids import tag
from course_lib.questions._text import paragraphs, typeset

from .key import Key, counted

SUMMARY = "## Summary"
WRITE_HERE = "*Double-click here, and write your answer in place of this line.*"
_HOW = """\
Everyone has this same notebook, and sees their own numbers in it.

**What counts is the latest `answer` that you ran under a question**, in the given cell or in a code cell of your own,
whatever the code. Three dots never replace an answer.

1. Put your student id between the quotation marks below. Then choose **Run > Run All Cells**, now and each time that
   you open the notebook.
2. Under each question, put your answer in place of the three dots, and run that cell. Write decimals with a point.
   The reply says what has been recorded and whether it has the right form, and not whether it is correct.
3. When you have finished, run all the cells once more, and read the summary at the end. Then **save**, and hand in
   this `.ipynb` file."""


def handout(key: Key) -> bytes:
    statements = {
        tag(key.code, student.id): [question.statement for question in student.questions] for student in key.students
    }
    setup = (
        "# Run this cell first, and leave it as it is. It holds the questions.\n"
        "from course_lib.classroom import Homework\n\n"
        f'homework = Homework("{key.code}", "{pack(statements)}")'
    )
    cells = [
        _prose("\n\n".join(filter(None, [f"# {_literal(key.title)}", paragraphs([key.instructions], _line), _HOW]))),
        _code(setup, editable=False, jupyter={"source_hidden": True}),
        _code('student = "..."\nhomework.begin(student)'),
    ]
    for number, question in enumerate(key.questions, 1):
        cells += [
            _prose(f"## Question {number} ({counted(question.points, 'point')})"),
            _code(f"homework.show({number})", editable=False),
        ]
        versions = [each[number - 1] for each in statements.values()]
        if not all(ask.is_written for statement in versions for ask in statement.asks):
            cells.append(_code(f"answer = ...\nhomework.check({number}, answer)"))
        written = {at: each.letters[at] for each in versions for at, ask in enumerate(each.asks) if ask.is_written}
        for at, letter in sorted(written.items()):
            heading = f"**Your written answer to {number}{letter.strip()}**"
            cells.append(_prose(f"{heading}\n\n{WRITE_HERE}", **{RECEIPT: ascii_lowercase[at]}))
    cells += [_prose(SUMMARY), _code("homework.summary()", editable=False)]
    notebook = {
        "cells": [{**cell, "id": f"cell-{place}"} for place, cell in enumerate(cells)],
        "metadata": {"kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return (json.dumps(notebook, indent=1) + "\n").encode()


def _prose(source: str, **metadata: Any) -> dict[str, Any]:
    lines = source.splitlines(keepends=True)
    return {"cell_type": "markdown", "metadata": {"deletable": False, **metadata}, "source": lines}


def _code(source: str, **metadata: Any) -> dict[str, Any]:
    return _prose(source, **metadata) | {"cell_type": "code", "execution_count": None, "outputs": []}


def _line(words: str) -> str:
    """Every Markdown renderer typesets a formula between dollar signs."""
    return typeset(words, _literal, lambda formula: f"${formula[2:-2].strip()}$")


def _literal(words: str) -> str:
    """Words that Markdown and MathJax will leave alone."""
    escaped = re.sub(r"[<>&*_`#~\[\]\\]", lambda sign: f"&#{ord(sign[0])};", words)
    return escaped.replace("$", "<span>&#36;</span>")
