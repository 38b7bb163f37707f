"""One offline page on the whole class, for the teacher who is planning the next lecture."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path

from course_lib.questions import bank
from course_lib.questions._text import offline, paragraphs

from .corrections import CORRECTIONS, OWNERS
from .feedback import as_typed, page
from .key import Key, counted, rounded
from .owners import Placed
from .piles import Result
from .script import Part, Script

_STYLE = """body { max-width: 62em }
.parts { border-collapse: collapse; width: 100%; table-layout: fixed }
.parts :is(th, td) { padding: 0.4em 0.6em; text-align: left }
.parts tr { border-top: 1px solid #ddd; vertical-align: top } .parts p { margin: 0 0 0.2em } meter { width: 6em }
.parts th:first-child { width: 34% } .parts th:nth-child(2) { width: 10em } details { font-size: 14px }
.plot { display: flex; align-items: end; gap: 3px; text-align: center; font-size: 14px } .plot div { flex: 1 }
.plot i { display: block; background: #0072B2; border-bottom: 1px solid #222 }
.beside { display: grid; grid-template-columns: 2fr 3fr; gap: 2em; align-items: start; border-top: 1px solid #ddd }
.beside > :first-child { position: sticky; top: 0 } .beside .typed { margin: 0 } h4 { margin: 1em 0 0.2em }
"""
_MOST_BARS, _MOST_SLIPS = 20, 3


def to_do(folder: Path, results: Sequence[Result], placed: Sequence[Placed]) -> dict[str, list[str]]:
    """What needs the teacher: each kind of task, with its cases."""
    cure = f"add a row to {folder / OWNERS}, under the headings file,student, and mark again"
    pending = Counter(part for result in results for part in result.script.pending)
    tasks = {
        f"Files that could not be placed. To give one to a student, {cure}:": [
            f"{each.upload.label}: {each.doubt}" for each in placed if not each.owner
        ],
        f"Conflicts over whose a file is. To settle one, {cure}:": [
            f"{each.upload.label}: {each.doubt} For now it goes to {each.owner!r}."
            for each in placed
            if each.owner and each.doubt
        ],
        f"Students with several notebooks. To choose another, {cure}:": [
            f"{result.script.student.id!r}: {result.query}" for result in results if result.query
        ],
        "Files that could not be marked:": [
            note for result in results if result.file and not result.script.is_handed_in for note in result.notes[:1]
        ],
        f"Written parts still to be marked. Put their points in {folder / CORRECTIONS}, and mark again:": [
            f"{part}: {counted(count, 'student')}" for part, count in pending.items()
        ],
    }
    return {task: cases for task, cases in tasks.items() if cases}


def report(key: Key, results: Sequence[Result], tasks: Mapping[str, list[str]]) -> bytes:
    scripts = [result.script for result in results if result.script.is_handed_in]
    lines = [f"<p>{len(scripts)} of {counted(len(results), 'student')} handed in work that could be marked.</p>"]
    lines.append("<h2>What needs you</h2>" + "<p>Nothing.</p>" * (not tasks))
    for task, cases in tasks.items():
        lines.append(f"<p>{escape(task)}</p><ul>{''.join(f'<li>{escape(case)}</li>' for case in cases)}</ul>")
    if scripts:
        lines += [*_totals(key, scripts), *_questions(key, scripts), *_written(results)]
    return page(f"{key.title}: class report", lines, _STYLE)


def _totals(key: Key, scripts: Sequence[Script]) -> Iterator[str]:
    totals, width = [script.total for script in scripts], max(1, math.ceil(key.points / _MOST_BARS))
    counts = Counter(total // width for total in totals)
    yield f"<h2>Totals, out of {rounded(key.points)}</h2>"
    yield f"<p>The mean is {rounded(statistics.mean(totals))}, and the median {rounded(statistics.median(totals))}."
    yield "Parts that are still to be marked count as 0." * any(script.pending for script in scripts)
    yield '</p><figure><div class="plot">'
    for bar in range(key.points // width + 1):
        yield f'<div>{counts[bar]}<i style="height: {160 * counts[bar] // max(counts.values())}px"></i>'
        yield f"<b>{bar * width}</b></div>"
    yield "</div><figcaption>Each bar shows how many students scored at least the total below it,"
    yield "but less than the next bar's.</figcaption></figure>"


def _questions(key: Key, scripts: Sequence[Script]) -> Iterator[str]:
    lessons = {template.name: template.lesson for template in bank()}
    for at, (use, points) in enumerate(key.questions):
        lesson = f" It is taught in lesson {lessons[use]}." if use in lessons else ""
        yield f"<h2>Question {at + 1}</h2><p><code>{escape(use)}</code>, {counted(points, 'point')}.{lesson}</p>"
        yield '<table class="parts"><tr><th>Part<th>Right<th>Commonest slips, with the number of students'
        by_label = defaultdict(list)
        for part in (part for script in scripts for part in script.questions[at].parts):
            by_label[part.label].append(part)
        for label, parts in by_label.items():
            prompt = (
                Counter(part.prompt for part in parts).most_common(1)[0][0].removeprefix(label.lstrip("0123456789"))
            )
            yield f"<tr><td><b>{label}</b> {offline(prompt)}{_fared(parts)}"
        yield "</table>"


def _fared(parts: Sequence[Part]) -> str:
    """Two cells. A written part is judged on the answers that have been marked so far."""
    judged = [part for part in parts if not part.is_written or part.correction.points is not None]
    if not judged:
        return "<td>not marked<td>"
    missed = [part for part in judged if not part.is_right]
    share = 1 - len(missed) / len(judged)
    slips = Counter(part.mark.slip for part in missed if part.mark.slip)
    others = {
        "earned the mark by follow-through": sum(part.mark.followed for part in judged),
        "lost marks with no known slip": sum(part.entry is not ... and not part.mark.slip for part in missed),
        "gave no answer": sum(part.entry is ... for part in missed),
    }
    lines = [f"<b>{count}:</b> {offline(slip)}" for slip, count in slips.most_common(_MOST_SLIPS)]
    lines.append(f"<small>{'; '.join(f'{count} {what}' for what, count in others.items() if count)}</small>")
    right = f'<meter value="{share:.3f}"></meter> {share:.0%}<br><small>{len(judged) - len(missed)} of {len(judged)}'
    return f"<td>{right}</small><td>{''.join(f'<p>{line}</p>' for line in lines)}"


def _written(results: Sequence[Result]) -> Iterator[str]:
    """Answers are gathered by part, and within that by scheme, since a scheme may hold a student's own numbers."""
    answers: dict[tuple[int, int, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    examples: dict[str, str] = {}
    for script, file in ((each.script, each.file) for each in results if each.script.is_handed_in):
        for number, (marked, question) in enumerate(zip(script.questions, script.student.questions, strict=True)):
            for at, part in ((at, part) for at, part in enumerate(marked.parts) if part.is_written):
                scheme = f"{paragraphs([part.prompt])}<h4>Mark scheme</h4>{paragraphs([question.answers[at]])}"
                text = paragraphs([question.text])
                examples.setdefault(scheme, text)
                state = "to be marked" if marked.awaits(part) else "marked"
                state += f", {rounded(part.points)}" * (part.correction.points is not None)
                answers[number, at, f"Answers to {part.label}, out of {rounded(part.most)}"][scheme] += [
                    f"<h4>{escape(script.student.id)} <small>({state})</small></h4>",
                    "<p>No answer was found.</p>" if part.entry is ... else as_typed(part.entry),
                    f"<details><summary>Their file and question</summary>{file and escape(file.upload.label)}",
                    f"{text}</details>",
                ]
    for (_, _, heading), schemes in sorted(answers.items()):
        yield f"<h2>{heading}</h2>"
        for scheme, lines in schemes.items():
            yield f'<div class="beside"><div>{examples[scheme]}{scheme}</div><div>{"".join(lines)}</div></div>'
