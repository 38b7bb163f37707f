"""A lesson's slides, cut from its page where pages.py marked the cells, and presented by reveal.js."""

from pathlib import Path
from urllib.parse import urlsplit

from bs4 import BeautifulSoup, Comment, Tag

from course_lib.learner._folder import Cell

from .copies import read_page, write_copy

# On paper reveal.js would lay the slides out as an article, so its styles are for the screen alone.
HEAD = """\
<link rel="stylesheet" href="../_static/reveal/reveal.css" media="screen">
<link rel="stylesheet" href="../_static/slides.css">
<script defer src="../_static/reveal/reveal.js"></script>
<script defer src="../_static/page.js"></script>
<script defer src="../_static/labs.js"></script>
<script defer src="../_static/slides.js"></script>"""
BODY = '<body data-theme="light"><main class="reveal"><div class="slides">{slides}</div></main></body>'


def cell_mark(cell: Cell) -> str:
    """A comment to go before the cell, since Sphinx keeps neither its slide type nor where it starts."""
    return f"<!--cell {cell['metadata'].get('slideshow', {}).get('slide_type', 'skip')}-->"


def write_slides(site: Path, name: str) -> None:
    page = read_page(site / f"{name}.html")
    for attribute in ("href", "src"):
        for part in page.select(f"[{attribute}]"):
            if not (url := urlsplit(str(part[attribute]))).scheme:
                part[attribute] = f"../{'' if url.path else f'{name}.html'}{part[attribute]}"
    for code in page.select(".cell:not(.tag_show-code):has(img) .cell_input, .tag_hide-code .cell_input"):
        code.extract()
    title = page.select("h1")[0].get_text()
    slides = "\n".join(f"<section><article>{''.join(cells)}</article></section>" for cells in _slides(page))
    write_copy(site / "slides" / f"{name}.html", page, title=title, head=HEAD, body=BODY.format(slides=slides))


def _slides(page: BeautifulSoup) -> list[list[str]]:
    """The HTML of each slide's cells."""
    article = page.select("article")[0]
    for section in article.select("section"):
        section.unwrap()
    cells: list[tuple[str, list[str]]] = []
    for node in article.children:
        if isinstance(node, Comment) and node.startswith("cell "):
            cells.append((node.removeprefix("cell "), []))
        elif isinstance(node, Tag) and cells:
            cells[-1][1].append(str(node))
    slides: list[list[str]] = []
    for kind, parts in cells:
        if kind == "slide" or (kind == "fragment" and not slides):
            slides.append([f"<div>{''.join(parts)}</div>"])
        elif kind == "fragment":
            slides[-1].append(f'<div class="fragment">{"".join(parts)}</div>')
    return slides
