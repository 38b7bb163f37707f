"""The exported site in Chromium, opened from the disk on a phone-sized screen with no network."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from playwright.sync_api import expect

from course_lib.labs import one_step
from tests.notebooks.lessons import LESSONS, REFERENCE, cells, shows
from tests.site.files import printed_sheets, read

pytestmark = pytest.mark.slow

NAMES = [path.stem for path in LESSONS + REFERENCE]
PAGES = [("sample_site", "00_sample"), *(("course_site", name) for name in ["index", *NAMES])]

# Leftover TeX in the prose, and formulas that MathJax skipped, rejected, or drew with a red unknown command.
UNRENDERED = r"""() => {
    const article = document.querySelector("article").cloneNode(true);
    const bad = [...article.querySelectorAll(".math")].filter(
        formula => !formula.querySelector("svg") || formula.querySelector("[data-mjx-error], [fill=red]")
    ).map(formula => formula.textContent);
    article.querySelectorAll("pre, code, .math, mjx-container, style, script").forEach(node => node.remove());
    return bad.concat(article.textContent.match(/.{0,30}(\$|\\[a-zA-Z]{2}).{0,30}/g) ?? []);
}"""

# The theme cuts off or scrolls the whole column, so look for what passes its edge outside a scroller of its own.
TOO_WIDE = """() => {
    const past = node => node.getBoundingClientRect().right > innerWidth
        ? [node.outerHTML.slice(0, 200)]
        : getComputedStyle(node).overflowX === "auto" || node.matches("mjx-container")
        ? []
        : [...node.children].flatMap(past);
    return past(document.querySelector("article"));
}"""

# Each formula's width as a share of its natural width, where that is less than the whole.
SHRUNK = """() => [...document.querySelectorAll("mjx-container > svg")].flatMap(svg => {
    const share = svg.getBoundingClientRect().width / svg.width.baseVal.value;
    return share > 0 && share < 0.98 ? [[share, svg.parentElement.textContent]] : [];
})"""

# Paper has no scrollers.
OFF_THE_PAPER = """() => [...document.querySelectorAll("article :is(table, pre, img, mjx-container > svg)")].filter(
    node => node.getBoundingClientRect().right > innerWidth + 1
        || node.matches("pre") && node.scrollWidth > node.clientWidth + 1
).map(node => node.textContent.slice(0, 100) || node.parentElement.textContent)"""
A4_BETWEEN_MARGINS = {"width": 672, "height": 986}


@pytest.mark.parametrize(("site", "name"), PAGES)
def test_a_page_reads_whole_on_a_phone_and_on_paper(page, request, site, name):
    read(page, request.getfixturevalue(site) / f"{name}.html")
    assert page.locator("details[open]").count() == 0
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")

    assert page.evaluate(UNRENDERED) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate(TOO_WIDE) == []
    assert page.evaluate(SHRUNK) == []
    assert not re.search(
        "not attempted yet|of \\d+ right|Run All Cells\\.", " ".join(page.locator(".cell_output").all_inner_texts())
    )
    for alt, width in page.evaluate("[...document.images].map(image => [image.alt, image.naturalWidth])"):
        assert width > 0 and alt and not alt.endswith(".png")

    assert page.locator(".xref.myst").count() == 0, "a link that Sphinx could not resolve"
    for link in set(page.evaluate("[...document.links].map(link => link.href)")):
        url = urlsplit(link)
        if url.scheme == "file":
            target = Path(url2pathname(url.path)).read_text(encoding="utf-8")
            assert not url.fragment or f'id="{unquote(url.fragment)}"' in target, link

    page.emulate_media(media="print")
    page.set_viewport_size(A4_BETWEEN_MARGINS)
    assert page.evaluate(OFF_THE_PAPER) == []


def test_every_awkward_formula_is_drawn(page, sample_site):
    read(page, sample_site / "00_sample.html")
    assert page.locator("mjx-container > svg").count() == 7
    assert page.locator("td").last.inner_text() == "small"


def test_a_solution_opens_at_a_click(page, sample_site):
    read(page, sample_site / "00_sample.html")
    expect(page.get_by_text("31337")).to_be_hidden()
    page.get_by_text("Solution", exact=True).click()
    expect(page.get_by_text("31337")).to_be_visible()


def test_the_contents_list_the_lessons_in_order(page, course_site):
    read(page, course_site / "index.html")
    links = page.locator("article .toctree-l1 > a").all()
    assert [link.get_attribute("href") for link in links] == [f"{name}.html" for name in NAMES]


def test_every_lab_of_the_course_is_on_its_page(course_lessons, course_site):
    for lesson in course_lessons:
        text = (course_site / f"{lesson.stem}.html").read_text(encoding="utf-8")
        assert text.count('<figure class="lab"') == sum(shows(cell, "Lab") for cell in cells(lesson))


def test_the_presets_that_lesson_2_names_can_be_pressed(page, course_site):
    read(page, course_site / "02_one_step_replication.html")
    lab, figure = one_step.replicating_line(), page.locator(".lab-live").first
    expect(figure.get_by_role("button")).to_have_text([*lab.presets, "↺ Reset"])
    figure.get_by_role("button", name="Wider moves").tap()
    # To 160 or 50, struck at 108: Δ = 52/110, B = -50Δ/1.1.
    expect(figure.locator(".lab-readout b")).to_have_text(["0.473", "-21.49", "25.79"])


def test_a_wide_table_scrolls(page, course_site):
    read(page, course_site / "formulas.html")
    assert page.locator(".table-wrapper").first.evaluate("table => (table.scrollLeft = 50, table.scrollLeft)") == 50


def test_a_lesson_prints_on_a4_with_its_folds_open_and_no_menus(page, sample_site):
    read(page, sample_site / "00_sample.html")
    page.emulate_media(media="print")
    assert page.get_by_text("31337").evaluate("code => code.checkVisibility()")
    assert page.locator("body").inner_text().split() == page.locator("article").inner_text().split()
    assert set(printed_sheets(page)) == {(210, 297)}


def test_a_short_page_prints_on_one_sheet(page, sample_site):
    read(page, sample_site / "index.html")
    assert len(printed_sheets(page)) == 1


def test_the_formula_sheet_prints_on_one_sheet(page, course_site):
    read(page, course_site / "formulas.html")
    assert len(printed_sheets(page)) == 1
