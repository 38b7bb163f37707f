"""The one notebook that the whole class is given."""

import json
import re
from typing import Any

from course_lib.classroom._homework import pack
from course_lib.classroom._ids import tag
from course_lib.questions import Question

from .key import Key, counted

_HOW = """\
Everyone has this same notebook, and sees their own numbers in it.

1. Put your student id between the quotation marks below. Then choose **Run > Run All Cells**, now and each time that
   you open the notebook.
2. Under each question, put your answer in place of the three dots, and run that cell. Write decimals with a point.
   You may work in that cell, or in cells of your own. The reply says whether your answer has the right form, and not
   whether it is correct.
3. When you have finished, run all the cells once more, **save**, and hand in this `.ipynb` file."""


def handout(key: Key) -> bytes:
    statements = {
        tag(key.code, student.id): [Question.from_data(data).statement for data in student.questions]
        for student in key.students
    }
    setup = (
        "# Run this cell first, and leave it as it is. It holds the questions.\n"
        "from course_lib.classroom import Homework\n\n"
        f'homework = Homework("{key.code}", "{pack(statements)}")'
    )
    cells = [
        _prose(f"# {_literal(key.title)}\n\n{_HOW}"),
        _code(setup, editable=False, jupyter={"source_hidden": True}),
        _code('student = "..."\nhomework.begin(student)'),
    ]
    for number, question in enumerate(key.questions, 1):
        cells += [
            _prose(f"## Question {number} ({counted(question.points, 'point')})"),
            _code(f"homework.show({number})", editable=False),
            _code(f"answer = ...\nhomework.check({number}, answer)"),
        ]
    notebook = {
        "cells": [{**cell, "id": f"cell-{place}"} for place, cell in enumerate(cells)],
        "metadata": {"kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return (json.dumps(notebook, indent=1) + "\n").encode()


def _prose(source: str) -> dict[str, Any]:
    return {"cell_type": "markdown", "metadata": {"deletable": False}, "source": source.splitlines(keepends=True)}


def _code(source: str, **metadata: Any) -> dict[str, Any]:
    code: dict[str, Any] = {"cell_type": "code", "execution_count": None, "outputs": []}
    return _prose(source) | code | {"metadata": {"deletable": False, **metadata}}


def _literal(words: str) -> str:
    """Words that Markdown and MathJax will leave alone."""
    escaped = re.sub(r"[<>&*_`#~\[\]\\]", lambda sign: f"&#{ord(sign[0])};", words)
    return escaped.replace("$", "<span>&#36;</span>")
