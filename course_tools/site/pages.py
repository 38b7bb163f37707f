"""Turn the lessons into Sphinx's sources."""

import html
import json
import re
from pathlib import Path
from typing import Any

from course_lib.learner._folder import Cell
from course_lib.learner._lessons import reference_paths

from .answers import VARIANTS, add_answer_boxes, html_cell, practice_html, questions_on, with_data
from .labs import draw_labs
from .slides import cell_mark

FRONT_PAGE = """\
# Lattice Course

Pricing options with binomial and trinomial trees, for a reader who knows first-year calculus, probability
and a little Python.

This site needs nothing installed. Exercises and practice questions mark themselves, each lab's buttons and main
slider work, and {folded}. Your answers are kept in this browser, and are sent nowhere.

```{{toctree}}
:maxdepth: 1

{pages}
```

{tally}

## To present or print

<a href="book.html">The book</a> is the whole course on one page, and prints on A4.
Each lesson has slides, which print one to a page: {slides}.

## Get the notebooks

Each lesson is a Jupyter notebook, in which you can also run the code, move every control of a lab, load your own data
and answer the exercises that ask for code. You need Python 3.11 or newer, and the course's folder, from your teacher
or from the repository that this site was made from. In that folder, run `python run.py`. It installs what the course
needs, and opens your own copy of the lessons.
"""
PRACTICE = """\
## Practice

Each question comes with {count} sets of numbers. Press *New numbers* for the next set.

"""

# Code comes first, so that a dollar sign inside it is never taken for mathematics.
CODE_OR_FORMULA = re.compile(
    r"(?P<ticks>`+).*?(?P=ticks)|\\\$|(?P<dollars>\$\$?)(?P<tex>(?:\\.|[^\\$])+)(?P=dollars)", re.DOTALL
)
# How a lesson marks words that hold only where there are solutions.
ABOUT_SOLUTIONS = re.compile(r'<span class="if-solutions">(.*?)</span>', re.DOTALL)


def write_pages(lessons: list[Path], folder: Path, site: Path, *, solutions: bool) -> None:
    """Write the pages in `folder`, and the labs' pictures in `site`. Sphinx never sees a dropped solution."""
    folder.mkdir()
    pages, tallies = lessons + reference_paths(lessons), []
    for number, page in enumerate(pages, start=1):
        print(f"[{number}/{len(pages)}] {page.stem}")
        if page.suffix == ".md":
            text = _as_myst(page.read_text(encoding="utf-8"), solutions)
        else:
            notebook = _prepare(page, site, solutions)
            if page in lessons:
                tallies.append(_add_lesson_parts(page, notebook["cells"], solutions))
            text = json.dumps(notebook)
        (folder / page.name).write_text(text, encoding="utf-8")
    front_page = FRONT_PAGE.format(
        folded="hints and solutions open at a click" if solutions else "hints open at a click",
        pages="\n".join(page.stem for page in pages),
        tally=with_data("tally", tallies),
        slides=", ".join(_slides_link(lesson, f"lesson&nbsp;{int(lesson.name[:2])}") for lesson in lessons),
    )
    (folder / "index.md").write_text(front_page, encoding="utf-8")


def _prepare(lesson: Path, site: Path, solutions: bool) -> dict[str, Any]:
    try:
        notebook = json.loads(lesson.read_text(encoding="utf-8"))
    except ValueError as error:
        raise ValueError(f"the lesson {lesson} is not a readable notebook: {error}") from error
    cells = [cell for cell in notebook["cells"] if solutions or "solution" not in cell["metadata"].get("tags", [])]
    for cell in cells:
        cell["source"] = "".join(cell["source"])
        if cell["cell_type"] == "markdown":
            cell["source"] = _as_myst(cell["source"], solutions)
        elif "exercise" in cell["metadata"].get("tags", []):
            cell["outputs"] = []  # "not attempted yet: run the cell again" is no use on a page
    draw_labs(cells, site)
    return notebook | {"cells": cells}


def _add_lesson_parts(lesson: Path, cells: list[Cell], solutions: bool) -> dict[str, Any]:
    """Add the answer boxes, the practice, the tally and the slides' marks. Return what the tally counts."""
    questions = questions_on(int(lesson.name[:2]))
    tally = {"page": lesson.stem, "questions": [question.name for question in questions], **add_answer_boxes(cells)}
    ending = [PRACTICE.format(count=VARIANTS) + practice_html(questions, solutions=solutions)] if questions else []
    ending.append(f"## Your tally\n\n{with_data('tally', [tally])}")
    # They take the place of the notebook's own practice and tally, which need a kernel.
    removed = [index for index, cell in enumerate(cells) if "remove-cell" in cell["metadata"].get("tags", [])]
    place = max(removed, default=len(cells))
    cells[place:place] = map(html_cell, ending)
    cells.insert(1, html_cell(f'<p class="on-screen">{_slides_link(lesson, "This lesson as slides")}</p>'))
    cells[:] = [each for cell in cells for each in (html_cell(cell_mark(cell)), cell)]
    return tally


def _slides_link(lesson: Path, words: str) -> str:
    return f'<a href="slides/{lesson.stem}.html">{words}</a>'


def _as_myst(markdown: str, solutions: bool) -> str:
    return CODE_OR_FORMULA.sub(_protect_formula, ABOUT_SOLUTIONS.sub(r"\1" if solutions else "", markdown))


def _protect_formula(match: re.Match[str]) -> str:
    """JupyterLab finds formulas before it reads Markdown and MyST after, so hide what looks like Markdown."""
    if match["tex"] is None:
        return match[0]
    line_so_far = match.string[: match.start()].rpartition("\n")[2].lstrip()
    # One line, or a line that opens with + would start a list. In a quotation each line opens with >.
    tex = re.sub(r"\s*\n[ >]*" if line_so_far.startswith(">") else r"\s*\n\s*", " ", match["tex"])
    if line_so_far.startswith("|"):  # a bar would end the table's cell
        tex = tex.replace(r"\|", r"\Vert ").replace("|", r"\vert ")
    if "<summary>" in line_so_far:  # MyST passes raw HTML through unread
        return rf'<span class="math">\({html.escape(tex)}\)</span>'
    return match["dollars"] + tex + match["dollars"]
