"""A student's feedback: one web page that needs no other file, and names nobody else."""

from collections.abc import Iterable, Iterator
from html import escape

from course_lib.classroom._answers import shown
from course_lib.questions._text import offline, paragraphs

from .corrections import Correction
from .key import Key, rounded
from .script import Marked, Part, Script
from .tree import tree_html

_HEAD = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 17px/1.5 system-ui, sans-serif; max-width: 44em; margin: 2em auto; padding: 0 1em; color: #222;
       background: white; overflow-wrap: break-word }
h2 { margin-top: 1.8em; padding-top: 0.6em; border-top: 1px solid #ccc } h3 { margin-bottom: 0 }
.part { border-left: 5px solid #888; padding-left: 0.8em; margin: 1em 0 } .part p { margin: 0.2em 0 }
.correct { border-color: #009E73 } .wrong { border-color: #D55E00 }
.typed { white-space: pre-wrap; overflow-wrap: anywhere; background: #f4f4f4; padding: 0.4em 0.6em }
figure { margin: 1em 0 } figcaption { font-size: 14px }
"""
_VERDICTS = {"correct": "✓ Correct.", "wrong": "✗ Not correct.", "blank": "○ Not answered."}


def page(title: str, lines: Iterable[str], style: str = "") -> bytes:
    heading = f"{style}</style><title>{escape(title)}</title><h1>{escape(title)}</h1>"
    return "\n".join([_HEAD, heading, *lines]).encode(errors="replace")


def as_typed(prose: str) -> str:
    return f'<p class="typed">{escape(prose)}</p>'


def feedback(key: Key, script: Script, is_disputed: bool) -> bytes:
    """The work in a disputed file may be a classmate's, so nothing is quoted from it."""
    so_far = f" so far. Still to be marked: {', '.join(script.pending)}" if script.pending else ""
    lines = [f"<p><b>Total: {rounded(script.total)} of {rounded(key.points)}{so_far}.</b></p>"]
    lines += [f"<p>{escape(note)}</p>" for note in script.notes]
    for at, (marked, question) in enumerate(zip(script.questions, script.student.questions, strict=True)):
        most = key.questions[at].exact
        worth = f"{rounded(marked.points)} of {rounded(most)}" if most else "not counted"
        worth += " so far" * any(part.label in script.pending for part in marked.parts)
        lines += [f"<h2>Question {at + 1}: {worth}</h2>", paragraphs([question.text])]
        if marked.answer.line and not is_disputed:
            lines.append(f"<p>You typed <code>{escape(marked.answer.line)}</code>, and it has no saved value.</p>")
        for part in marked.parts:
            lines += _part(marked, part, part.label in script.pending, is_disputed)
        lines += [_corrected(marked.correction, "question"), "<h3>Working</h3>", paragraphs(question.solution)]
        lines.append(tree_html(question, 0.8))
    return page(f"{key.title}: feedback for {script.student.id}", lines)


def _part(marked: Marked, part: Part, is_pending: bool, is_disputed: bool) -> Iterator[str]:
    is_quoted, is_overruled = part.entry is not ... and not is_disputed, part.correction.points is not None
    look = "correct" * part.is_right if is_overruled or part.is_written else part.mark.outcome
    has_points = part.most and len(marked.parts) > 1 and not is_pending and marked.correction.points is None
    points = f" <b>[{rounded(part.points)} of {rounded(part.most)}]</b>" if has_points else ""
    yield f'<div class="part {look}"><p>{offline(part.prompt)}{points}</p>'
    if part.is_written:
        yield as_typed(part.entry) if is_quoted else "<p>○ No written answer was found.</p>" * (not is_disputed)
        yield "<p><b>Still to be marked.</b></p>" * is_pending
    else:
        reply = f"You gave {escape(shown(part.entry))}. {offline(part.mark.message)}" if is_quoted else ""
        verdict = _VERDICTS[part.mark.outcome]
        yield f"<p>{reply}</p>" if is_overruled else f"<p><b>{verdict}</b> {reply}</p>"
    yield f"{_corrected(part.correction, 'part' if len(marked.parts) > 1 else 'question')}</div>"


def _corrected(correction: Correction, thing: str) -> str:
    points, comment = correction
    opening = "Your teacher says:" if points is None else f"Your teacher gave this {thing} {rounded(points)}."
    return f"<p><b>{opening}</b> {escape(comment)}</p>" if correction != Correction() else ""
