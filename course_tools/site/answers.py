"""The parts of a page that take answers: exercises, practice and the tally. Scripts fill them in from their data."""

import json
import re
import uuid
from dataclasses import replace
from typing import Any

from course_lib.exercises import rules_of
from course_lib.learner._folder import Cell, exercise_cells
from course_lib.questions import Choice, Number, Question, Template, Written, bank
from course_lib.questions._text import for_jupyter, paragraphs
from course_tools.teaching.tree import tree_html

from .rules import rule_as_data

VARIANTS = 10  # of each practice question
NEEDS_NOTEBOOK = (
    '<p class="needs-notebook on-screen">This exercise asks for code, so it needs the notebook. '
    '<a href="index.html#get-the-notebooks">How to get the notebooks</a>.</p>'
)
_ANSWER_AND_CHECK = re.compile(r"^answer = .*\ncheck\(.*\s*\Z", re.MULTILINE)


def add_answer_boxes(cells: list[Cell]) -> dict[str, list[str]]:
    """Put a form in place of each exercise's cell. Return the numbers of those that the page marks, and of the rest."""
    found: dict[str, list[str]] = {"exercises": [], "code": []}
    for name, index in reversed(exercise_cells(cells)):
        cell, rule = cells[index], rules_of(name.partition(".")[0]).get(name)
        if isinstance(rule, Number | Choice):
            labels = rule.names if isinstance(rule, Number) else ()
            part = rule_as_data(rule) | {"labels": [for_jupyter(label) for label in labels] or ["your answer"]}
            form = html_cell(with_data("exercise", {"name": name, "parts": [part]}, anchor=f"exercise-{name}"))
            cell["source"] = _ANSWER_AND_CHECK.sub("", cell["source"]).strip()  # what is left is the exercise's data
            cells[index : index + 1] = [cell, form] if cell["source"] else [form]
        else:
            cells.insert(index + 1, html_cell(NEEDS_NOTEBOOK))
        found["exercises" if isinstance(rule, Number | Choice) else "code"].insert(0, name)
    return found


def questions_on(lesson: int) -> list[Template]:
    return [template for template in bank() if template.lesson == lesson]


def practice_html(templates: list[Template], *, solutions: bool) -> str:
    questions = [
        {"name": template.name, "title": template.title}
        | {"variants": [question_as_data(template.pose(seed), solutions=solutions) for seed in range(VARIANTS)]}
        for template in templates
    ]
    return with_data("practice", questions)


def question_as_data(question: Question, *, solutions: bool) -> dict[str, Any]:
    statement, parts = question.statement, []
    for prompt, rule in zip(statement.prompts, question.parts.values(), strict=True):
        if isinstance(rule, Written):
            data = {"scheme": paragraphs([rule.scheme], for_jupyter) if solutions else ""}
        else:  # a number's advice points to the working
            data = rule_as_data(rule if solutions or isinstance(rule, Choice) else replace(rule, advice=""))
        parts.append(data | {"labels": [for_jupyter(prompt)]})
    text = paragraphs([statement.text], for_jupyter) + tree_html(statement, 0.8)
    working = paragraphs(question.solution, for_jupyter) + tree_html(question, 0.8) if solutions else ""
    return {"text": text, "parts": parts, "working": working}


def with_data(kind: str, data: Any, anchor: str = "") -> str:
    """One line of HTML, which MyST passes through unread."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    text = re.sub("<(?=[/!])", r"\\u003c", text)  # or a title could end the script
    content = f'<script type="application/json">{text}</script><noscript>The {kind} needs JavaScript.</noscript>'
    name = f' id="{anchor}"' if anchor else ""
    return f'<div class="{kind} on-screen"{name}>{content}</div>'


def html_cell(source: str) -> Cell:
    return {"cell_type": "markdown", "id": uuid.uuid4().hex, "metadata": {}, "source": source}
