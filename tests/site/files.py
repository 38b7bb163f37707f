"""Look into an exported folder."""

import re


def read(page, path):
    page.goto(path.as_uri(), timeout=120_000)
    page.evaluate("MathJax.startup.promise")


def present(page, path):
    read(page, path)
    page.wait_for_selector(".reveal.ready")


def printed_sheets(page):
    """The width and height of each, in millimetres."""
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", page.pdf(prefer_css_page_size=True))
    return [tuple(round(float(points) / 72 * 25.4) for points in size) for size in sizes]


def contents(folder):
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def files_holding(word, folder):
    return {name for name, content in contents(folder).items() if word.encode("utf-8") in content}
