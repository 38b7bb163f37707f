"""A student's feedback: one web page that needs no other file, and names nobody else."""

from collections.abc import Iterator
from html import escape
from typing import Any

from course_lib.classroom._homework import shown
from course_lib.questions import Question

from .key import Key, Student
from .script import Script
from .submission import Answer
from .tree import tree_html

_HEAD = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 17px/1.5 system-ui, sans-serif; max-width: 44em; margin: 2em auto; padding: 0 1em; color: #222;
       background: white; overflow-wrap: anywhere }
h2 { margin-top: 1.8em; padding-top: 0.6em; border-top: 1px solid #ccc } h3 { margin-bottom: 0 }
.correct, .wrong, .blank { border-left: 5px solid #888; padding-left: 0.8em }
.correct { border-color: #009E73 } .wrong { border-color: #D55E00 }
figure { margin: 1em 0 } figcaption { font-size: 14px }
</style>"""
_VERDICTS = {"correct": "✓ Correct.", "wrong": "✗ Not correct.", "blank": "○ Not answered."}


def feedback(key: Key, student: Student, script: Script) -> bytes:
    title = escape(f"{key.title}: feedback for {student.id}")
    most = sum(setting.points for setting in key.questions)
    lines = [_HEAD, f"<title>{title}</title><h1>{title}</h1>", f"<p><b>Total: {script.total:g} of {most:g}.</b></p>"]
    lines += map(_paragraph, script.notes)
    for at, question in enumerate(script.questions):
        lines.append(f"<h2>Question {at + 1}: {script.points[at]:g} of {key.questions[at].points:g}</h2>")
        lines += [_paragraph(question.text), *_parts(question, script.answers[at])]
        lines += ["<h3>Working</h3>", *map(_paragraph, question.solution), tree_html(question, 0.8)]
    return "\n".join(lines).encode(errors="replace")


def _paragraph(words: str) -> str:
    return "".join(f"<p>{escape(line)}</p>" for line in words.splitlines())


def _parts(question: Question, answer: Answer) -> Iterator[str]:
    statement = question.statement
    if answer.line:
        yield f"<p>You typed <code>{escape(answer.line)}</code>, and the notebook holds no value for it.</p>"
    try:
        entries: list[Any] = statement.split(answer.value)
    except ValueError:
        entries = [answer.value] * len(statement.asks)
    for prompt, entry, mark in zip(statement.prompts, entries, question.mark(answer.value).marks, strict=True):
        reply = "" if entry is ... else f"You gave {shown(entry)}. {mark.message}"
        yield f'<p class="{mark.outcome}">{escape(prompt)}<br><b>{_VERDICTS[mark.outcome]}</b> {escape(reply)}</p>'
