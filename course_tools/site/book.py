"""The whole course as one page, for printing."""

import html
from pathlib import Path
from urllib.parse import urlsplit

from .copies import read_page, write_copy

BODY = """\
<body class="book" data-theme="auto"><main><article>
<h1>Lattice Course</h1>
<p>Pricing options with binomial and trinomial trees</p>
<p class="on-screen"><a href="index.html">Back to the site</a>. To print this book, use your browser's Print command.
<strong id="wait">Wait until this sentence goes: the formulas are still being drawn.</strong></p>
<nav aria-label="Contents"><h2>Contents</h2><ul>{contents}</ul></nav>
{chapters}
</article></main>
<script>
addEventListener("load", () => MathJax.startup.promise.then(() => document.getElementById("wait").remove()));
</script>
</body>"""


def write_book(site: Path, names: list[str]) -> None:
    """Join the pages with these names. Each id is given its page's name, so that no two are alike."""
    contents, chapters = [], []
    for name in names:
        page = read_page(site / f"{name}.html")
        article = page.select("article")[0]
        for part in article.select("[id]"):
            part["id"] = f"{name}-{part['id']}"
        for link in article.select("a[href]"):
            url = urlsplit(str(link["href"]))
            if not url.scheme and (target := url.path.removesuffix(".html") or name) in names:
                link["href"] = f"#{target}-{url.fragment}" if url.fragment else f"#{target}"
        for fold in article.select("details"):
            fold["open"] = ""
        for lab in article.select("[data-lab]"):
            del lab["data-lab"]
        title, *sections = (
            f'<a href="#{html.escape(str(section["id"]))}">{section.select("h1, h2")[0].decode_contents()}</a>'
            for section in article.select("section:has(> h1, > h2)")
        )
        contents.append(f"<li><b>{title}</b><br>{' · '.join(sections)}</li>")
        chapters.append(f'<div class="chapter" id="{name}">{article.decode_contents()}</div>')
    body = BODY.format(contents="".join(contents), chapters="".join(chapters))
    head = '<script defer src="_static/page.js"></script>'
    write_copy(site / "book.html", page, title="Lattice Course: the book", head=head, body=body)
