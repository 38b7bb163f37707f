"""Index the site by section. Sphinx's own index knows only pages, and leaves out numbers such as 3.2."""

import json
import re
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, SoupStrainer


def write_search_index(site: Path) -> None:
    """Replace searchindex.js with the sections that static/searchtools.js reads."""
    pages = sorted(set(site.glob("*.html")) - {site / "index.html", site / "search.html"})
    sections = [section for page in pages for section in _sections(page)]
    (site / "searchindex.js").write_text(f"showResults({json.dumps(sections)});", encoding="utf-8")


def _sections(page: Path) -> list[dict[str, Any]]:
    article = BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser", parse_only=SoupStrainer("article"))
    for clutter in article.select(".headerlink, .on-screen, style, script"):
        clutter.decompose()
    found: list[dict[str, Any]] = []
    for block in article.select("h1, h2, h3, h4, h5, h6, p, tr, pre, summary, figcaption, div.math"):
        text = " ".join(block.get_text().split())
        if re.fullmatch(r"h\d", block.name) and block.parent and block.parent.name == "section":
            lesson = found[0]["title"] if found else ""
            place = {"page": page.name, "anchor": block.parent["id"], "lesson": lesson, "title": text}
            found.append(place | {"sentences": [], "folded": []})
        elif found and not block.find_parent("tr"):
            # What is folded can be found, but is never quoted in the results: it may be an answer.
            is_folded = block.name != "summary" and block.find_parent("details")
            found[-1]["folded" if is_folded else "sentences"] += re.split(r"(?<=[.?!]) (?=[A-Z])", text)
    return found
