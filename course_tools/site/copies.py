"""Pages that are cut from the site's finished pages, and have none of the theme's menus."""

import html
from pathlib import Path

from bs4 import BeautifulSoup, Tag

PAGE = """\
<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<title>{title}</title>
{shared}
{own}
</head>
{body}
</html>
"""
_SHARED = "link[rel=stylesheet], head style, script:-soup-contains('window.MathJax'), script[src*=mathjax]"


def read_page(path: Path) -> BeautifulSoup:
    """Without the parts that take answers, and the links beside headings."""
    page = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
    for part in page.select(".on-screen, .headerlink, section:has(> .practice, > .tally)"):
        part.extract()
    return page


def write_copy(path: Path, like: Tag, *, title: str, head: str, body: str) -> None:
    """The copy takes its styles and its formulas' settings from the page that it is `like`."""
    shared = "\n".join(map(str, like.select(_SHARED)))
    path.parent.mkdir(exist_ok=True)
    path.write_text(PAGE.format(title=html.escape(title), shared=shared, own=head, body=body), encoding="utf-8")
