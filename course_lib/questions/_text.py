r"""A question's words as HTML. They are plain text, except for formulas in \( ... \) and tables between bars."""

import html
import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from xml.etree.ElementTree import tostring

from ..exercises._verdict import as_text

_FORMULA = re.compile(r"(\\\(.+?\\\))", re.DOTALL)
_TABLE = re.compile(r"^( *\|.*\n *\|[ :|]*-[- :|]*$(?:\n *\|.*)*)", re.MULTILINE)  # headings, dashes, and more rows
_CELL = re.compile(r"\|((?:\\\(.+?\\\)|[^|])*)")
_CELL_STYLE = "border: 1px solid #999; padding: 0.15em 0.7em; text-align: right"
# Without a font that is made for mathematics, Chromium sets subscripts on the line. One of these is on most systems.
_MATH_STYLE = "font-family: 'Cambria Math', 'STIX Two Math', 'Latin Modern Math', 'DejaVu Math TeX Gyre', math"
# What is left of \frac, \beta, \rho, \times or \neq in a string that is not raw.
_EATEN = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|\r(?!\n)"
    r"|\t(?=(?:imes|heta|au|ext[a-z]*|ilde|frac|o)(?![a-z]))|\n(?=(?:eq|abla|otin)(?![a-z]))"
)


def typeset(words: str, plain: Callable[[str], str], formula: Callable[[str], str]) -> str:
    """Pass each formula, with its brackets, through `formula`, and the words between through `plain`."""
    return "".join((formula if place % 2 else plain)(piece) for place, piece in enumerate(_FORMULA.split(words)))


def for_jupyter(words: str) -> str:
    """One line for a notebook, whose MathJax typesets the formulas and is kept away from dollar signs."""
    return typeset(words, as_text, html.escape)


def offline(words: str) -> str:
    """One line for a page that has no script, with the formulas as MathML."""
    return typeset(words, html.escape, _mathml)


def paragraphs(texts: Iterable[str], line: Callable[[str], str] = offline) -> str:
    """A paragraph for each line, with no break at an equals sign, and a table for each table."""
    blocks = []
    for place, piece in (pair for text in texts for pair in enumerate(_TABLE.split(text))):
        if place % 2:
            blocks.append(_table(piece, line))
            continue
        for words in filter(str.strip, piece.splitlines()):
            unbroken = typeset(words, lambda plain: plain.replace(" = ", "\xa0=\xa0"), str)
            blocks.append(f"<p>{line(unbroken)}</p>".replace("\xa0", "&nbsp;"))
    return "".join(blocks)


def check_text(text: str, cure: str = r'put r before the string, as in r"\(\theta\)"') -> None:
    """Refuse a backslash that Python has taken for an escape, and a table with a cell too few or too many."""
    breaks = (re.search("[\t\n]", formula) for formula in _FORMULA.findall(text))
    if found := _EATEN.search(text) or next(filter(None, breaks), None):
        raise ValueError(
            f"{text!r} holds the character {found[0]!r}, which cannot be shown there. If you meant a backslash, "
            f"{cure}. Keep each formula on one line."
        )
    for table in _TABLE.findall(text):
        headings, *rows = _rows(table)
        if uneven := [row for row in rows if len(row) != len(headings)]:
            raise ValueError(
                f"The table has {len(headings)} headings, and its row {uneven[0]} has {len(uneven[0])} cells. "
                "Give every cell its bars, even a blank one."
            )


def _rows(table: str) -> Iterator[list[str]]:
    headings, _, *rows = table.splitlines()
    return ([cell.strip() for cell in _CELL.findall(row.strip().removesuffix("|"))] for row in [headings, *rows])


def _table(table: str, line: Callable[[str], str]) -> str:
    rows: list[str] = []
    for row in _rows(table):
        tag = "td" if rows else "th"
        rows.append("".join(f'<{tag} style="{_CELL_STYLE}">{line(cell)}</{tag}>' for cell in row))
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<table style="border-collapse: collapse; margin: 0.6em 0">{body}</table>'


@lru_cache(maxsize=4096)
def _mathml(formula: str) -> str:
    from latex2mathml.converter import convert_to_element

    try:
        math = convert_to_element(formula[2:-2])
    except Exception:  # its errors share no base class, and faulty TeX is best shown as it was typed
        return html.escape(formula)
    for element in math.iter():  # the library's own `convert` would let the markup in \text{<b>} through
        element.text = element.text and html.unescape(element.text)
    math.set("style", _MATH_STYLE)
    return tostring(math, encoding="unicode")
