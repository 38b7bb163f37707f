"""`lattice-course paper`: a sheet as A4 papers to print from a browser, each with its mark scheme."""

import hashlib
from collections.abc import Iterable, Iterator
from fractions import Fraction
from html import escape
from pathlib import Path

from course_lib.questions import Question, Statement, Written
from course_lib.questions._question import written_as
from course_lib.questions._text import offline, paragraphs

from ..writing import write_new
from .key import counted
from .preview import allowances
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
.blank i { flex: 0 0 30mm; margin-left: auto; border-bottom: 1px dotted } header .blank i { flex-basis: 140mm }
.blank small { flex: 0 0 20mm; white-space: nowrap; text-align: right } .blank span + small { margin-left: auto }
.lines { height: 8mm; border-bottom: 1px dotted #999 } section.written { break-inside: auto }
.blank:has(+ .lines) { break-after: avoid } h2 + p { break-after: avoid }
.scheme { font-size: 9pt; line-height: 1.3 }
.marks { width: 99.8%; border-collapse: collapse } tr { break-inside: avoid } .marks p { margin: 0 }
.marks :is(th, td) { border: 1px solid #999; padding: 1mm 2mm; text-align: left; vertical-align: top }
th, td { overflow-wrap: break-word }
"""
_LINES_PER_POINT, _FEWEST_LINES, _MOST_LINES = 3, 3, 90  # of room for a written part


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
        f"<h1>{title}</h1><p>{name}. Total points: {total:g}.</p>",
        paragraphs([sheet.instructions]),
    ]
    return "\n".join([*lines, *body]).encode()


def _paper(sheet: Sheet, statements: list[Statement]) -> Iterator[str]:
    """It is handed statements, which hold no answers."""
    yield f"<header>{_blank('Name')}{_blank('Student id')}</header>"
    for place, (item, statement) in enumerate(zip(sheet.items, statements, strict=True), 1):
        boxes = sum(not ask.is_written for ask in statement.asks)
        yield '<section class="written">' if boxes < len(statement.asks) else "<section>"  # which may run over a page
        yield f"{_heading(place, item)}{paragraphs([statement.text])}{tree_html(statement)}"
        for ask, prompt, points in zip(statement.asks, statement.prompts, _points(item, statement), strict=True):
            worth = f"<small>[{_number(points)} point{'s' * (points > 1 or not points)}]</small>"
            if ask.is_written:
                lines = min(max(round(_LINES_PER_POINT * points), _FEWEST_LINES), _MOST_LINES)
                yield f'<p class="blank"><span>{offline(prompt)}</span>{worth}</p>'
                yield '<div class="lines"></div>' * lines
            else:
                yield _blank(prompt, worth)
        if boxes:
            room = min(25 + 15 * boxes, 55 if statement.tree else 90)
            yield f'<p style="height: {room}mm; break-inside: avoid"><small>Working for question {place}</small></p>'
        yield "</section>"


def _scheme(sheet: Sheet, questions: list[Question], seed: int) -> Iterator[str]:
    yield f"<p>Made with --seed {seed}. A slip is a known mistake, which earns nothing unless it follows through.</p>"
    for place, (item, question) in enumerate(zip(sheet.items, questions, strict=True), 1):
        statement = question.statement
        yield f'<section class="scheme">{_heading(place, item)}{paragraphs([question.text])}<table class="marks">'
        yield '<tr><th style="width: 25%">Part<th>Points<th style="width: 25%">Answer<th style="width: 42%">Known slips'
        for prompt, points, rule in zip(
            statement.prompts, _points(item, statement), question.parts.values(), strict=True
        ):
            yield f"<tr><td>{offline(prompt)}<td>{_number(points)}"
            if isinstance(rule, Written):
                yield f'<td colspan="2">{paragraphs([rule.scheme])}'
                continue
            yield f"<td><b>{escape(written_as(rule, rule.right))}</b>{paragraphs(allowances(rule))}<td>"
            yield from (f"<p><b>{escape(written_as(rule, got))}</b>: {offline(reply)}</p>" for got, reply in rule.slips)
        yield f"</table>{paragraphs(question.working)}{tree_html(question, scale=0.65)}</section>"


def _points(item: Item, statement: Statement) -> list[Fraction]:
    return [Fraction(str(item.points)) * share for share in statement.shares]


def _number(points: Fraction) -> str:
    """Thirds stay fractions, since three of 0.33 would not add up. A plain 4/3 would read as 4 out of 3."""
    if 100 % points.denominator == 0:
        return f"{float(points):g}"
    whole, rest = divmod(points.numerator, points.denominator)
    return f"{whole or ''}<sup>{rest}</sup>&frasl;<sub>{points.denominator}</sub>"


def _heading(place: int, item: Item) -> str:
    return f"<h2>Question {place} <span>{counted(item.points, 'point')}</span></h2>"


def _blank(label: str, after: str = "") -> str:
    return f'<p class="blank"><span>{offline(label)}</span><i></i>{after}</p>'
