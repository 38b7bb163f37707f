"""`lattice-course paper`: a sheet as A4 papers to print from a browser, each with its mark scheme."""

import hashlib
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path

from course_lib.questions import Number, Question, Statement
from course_lib.questions.rounding import by_hand

from ..writing import write_new
from .key import counted
from .sheet import Item, Sheet, read_sheet
from .tree import tree_html
from .variants import check_free, draw_variants

_STYLE = """
@page { size: A4; margin: 18mm 18mm 20mm }
body { font: 11pt/1.4 system-ui, sans-serif; color: black; background: white; margin: 0; overflow-wrap: anywhere }
@media screen { body { max-width: 174mm; margin: 2em auto; padding: 0 1em } }
h1 { font-size: 17pt; margin: 0 } h2 { font-size: 12pt; margin: 0; break-after: avoid }
h2 span { float: right; font-weight: normal } p { margin: 0.45em 0 }
section { margin-top: 6mm; padding-top: 2mm; border-top: 1px solid; break-inside: avoid }
figure { margin: 3mm 0; text-align: center; break-inside: avoid } figcaption { font-size: 9pt }
svg { max-height: 200mm }
.blank { display: flex; align-items: end; gap: 3mm; margin: 2mm 0 0; min-height: 8mm; break-inside: avoid }
.blank i { flex: 0 0 42mm; margin-left: auto; border-bottom: 1px dotted } header .blank i { flex-basis: 140mm }
.scheme { font-size: 9pt; line-height: 1.3 }
table { width: 100%; border-collapse: collapse } tr { break-inside: avoid }
th, td { border: 1px solid #999; padding: 1mm 2mm; text-align: left; vertical-align: top; overflow-wrap: break-word }
td p { margin: 0 }
"""


def paper(sheet_path: Path, folder: Path, count: int, seed: int | None = None) -> list[str]:
    """Write the files, and return what the teacher should be told."""
    sheet, papers, schemes = read_sheet(sheet_path), folder / "papers", folder / "schemes"
    # Any earlier paper is in the way, even one that would not be overwritten: it would pass for one of this set.
    check_free([*papers.glob("paper_*"), *schemes.glob("scheme_*")], "Name a new folder, or delete the old set.")
    variants, files = draw_variants(sheet, count, seed), {}
    for number, questions in enumerate(variants.questions, 1):
        statements = [question.statement for question in questions]
        name = f"{number}, code {hashlib.sha256(repr(statements).encode()).hexdigest()[:4].upper()}"
        files[papers / f"paper_{number:02}.html"] = _page(sheet, f"Paper {name}", _paper(sheet, statements))
        scheme = _scheme(sheet, questions, variants.seed)
        files[schemes / f"scheme_{number:02}.html"] = _page(sheet, f"Mark scheme for paper {name}", scheme)
    write_new(files)
    return [
        *variants.notices,
        f"Wrote {counted(count, 'paper')} to {papers}, with --seed {variants.seed}. Print from a browser.",
        f"Keep {schemes} and the seed to yourself.",
    ]


def _page(sheet: Sheet, name: str, body: Iterable[str]) -> bytes:
    title, total = escape(sheet.title), sum(item.points for item in sheet.items)
    footer = f'@bottom-center {{ content: "{name} · page " counter(page) " of " counter(pages); font: 9pt sans-serif }}'
    lines = [
        '<!doctype html><html lang="en"><meta charset="utf-8">',
        f"<title>{title}: {name}</title><style>{_STYLE}@page {{ {footer} }}</style>",
        f"<h1>{title}</h1><p>{name}. Points in all: {total:g}. The parts of a question count equally.</p>",
    ]
    return "\n".join([*lines, *body]).encode()


def _paper(sheet: Sheet, statements: list[Statement]) -> Iterator[str]:
    """It is handed statements, which hold no answers."""
    yield f"<header>{_blank('Name')}{_blank('Student id')}</header>"
    for place, (item, statement) in enumerate(zip(sheet.items, statements, strict=True), 1):
        room = min(25 + 15 * len(statement.asks), 55 if statement.tree else 90)
        yield f"<section>{_heading(place, item)}{_paragraphs([statement.text])}{tree_html(statement)}"
        yield from map(_blank, statement.prompts)
        yield f'<p style="height: {room}mm"><small>Working</small></p></section>'


def _scheme(sheet: Sheet, questions: list[Question], seed: int) -> Iterator[str]:
    yield f"<p>Made with --seed {seed}.</p>"
    for place, (item, question) in enumerate(zip(sheet.items, questions, strict=True), 1):
        yield f'<section class="scheme">{_heading(place, item)}{_paragraphs([question.text])}'
        yield '<table><tr><th style="width: 27%">Part<th>Points<th>Answer<th style="width: 55%">Known slips'
        rules, share = question.parts.values(), float(by_hand(item.points / len(question.parts), 2))
        for prompt, rule, answer in zip(question.statement.prompts, rules, question.answers, strict=True):
            yield f"<tr><td>{escape(prompt)}<td>{share:g}<td><b>{escape(answer)}</b><td>"
            for wrong, reply in rule.slips:
                shown = by_hand(wrong, rule.decimals) if isinstance(rule, Number) else wrong
                yield f"<p><b>{escape(shown)}</b>: {escape(reply)}</p>"
        yield f"</table>{_paragraphs(question.working)}{tree_html(question, scale=0.65)}</section>"


def _heading(place: int, item: Item) -> str:
    return f"<h2>Question {place} <span>{counted(item.points, 'point')}</span></h2>"


def _blank(label: str) -> str:
    return f'<p class="blank"><span>{escape(label)}</span><i></i></p>'


def _paragraphs(texts: Iterable[str]) -> str:
    lines = (line for text in texts for line in text.splitlines() if line.strip())
    return "".join(f"<p>{escape(line).replace(' = ', '&nbsp;=&nbsp;')}</p>" for line in lines)
