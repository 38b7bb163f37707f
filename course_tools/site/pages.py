"""Turn the lessons into Sphinx's sources."""

import html
import json
import re
from pathlib import Path

from course_lib.learner._lessons import reference_paths

from .labs import draw_labs

FRONT_PAGE = """\
# Lattice Course

Pricing options with binomial and trinomial trees, for a reader who knows first-year calculus, probability
and a little Python.

This is the reading copy, and needs nothing installed. Each lab's buttons and main slider work here, and
{folded}. To run the code, move the other sliders and have your answers marked, install the course and open
it with `lattice-course start`.

```{{toctree}}
:maxdepth: 1

{lessons}
```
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
    folded = "hints and solutions open at a click" if solutions else "hints open at a click"
    reference = reference_paths(lessons)
    front_page = FRONT_PAGE.format(folded=folded, lessons="\n".join(page.stem for page in lessons + reference))
    (folder / "index.md").write_text(front_page, encoding="utf-8")
    notebooks = [page for page in lessons + reference if page.suffix == ".ipynb"]
    for page in set(reference) - set(notebooks):
        (folder / page.name).write_text(_as_myst(page.read_text(encoding="utf-8"), solutions), encoding="utf-8")
    for number, lesson in enumerate(notebooks, start=1):
        print(f"[{number}/{len(notebooks)}] {lesson.stem}")
        try:
            notebook = json.loads(lesson.read_text(encoding="utf-8"))
        except ValueError as error:
            raise ValueError(f"the lesson {lesson} is not a readable notebook: {error}") from error
        notebook["cells"] = [
            cell for cell in notebook["cells"] if solutions or "solution" not in cell["metadata"].get("tags", [])
        ]
        for cell in notebook["cells"]:
            if cell["cell_type"] == "markdown":
                cell["source"] = _as_myst("".join(cell["source"]), solutions)
            elif "exercise" in cell["metadata"].get("tags", []):
                cell["outputs"] = []  # "not attempted yet: run the cell again" is no use on a page
        draw_labs(notebook["cells"], site)
        (folder / lesson.name).write_text(json.dumps(notebook), encoding="utf-8")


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
