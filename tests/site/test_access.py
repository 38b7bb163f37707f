"""axe-core finds no breach of WCAG 2.1 AA, on a phone and on a desk, in the light theme and the dark."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.notebooks.lessons import LESSONS, REFERENCE
from tests.site.files import present, read

pytestmark = pytest.mark.slow

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"], "preload": False}
PAGES = [("course_site", name) for name in ["index", *(path.stem for path in LESSONS + REFERENCE)]]
PAGES += [("sample_site", name) for name in ("03_answers", "book")]  # the course's book repeats its pages
UNFOLD_AND_CHECK = """() => {
    document.querySelectorAll("details").forEach(fold => fold.open = true);
    document.querySelectorAll("form.answers").forEach(form => form.requestSubmit());
}"""


def breaches(page):
    # The strokes of a formula are most of a page, and are hidden from a screen reader. axe-core would walk them all.
    page.evaluate("document.querySelectorAll('mjx-container > svg').forEach(formula => formula.replaceChildren())")
    found = Axe().run(page, options=WCAG).response["violations"]
    return [(rule["id"], node["html"][:150], node["failureSummary"]) for rule in found for node in rule["nodes"][:3]]


def breaches_in_both_themes(page):
    found = []
    for theme, width in [("light", 390), ("dark", 1280)]:
        page.emulate_media(color_scheme=theme, reduced_motion="reduce")
        page.set_viewport_size({"width": width, "height": 800})
        page.evaluate("new Promise(requestAnimationFrame).then(() => new Promise(requestAnimationFrame))")
        found += [(theme, *breach) for breach in breaches(page)]
    return found


@pytest.mark.parametrize(("site", "name"), PAGES)
def test_a_page(page, request, site, name):
    read(page, request.getfixturevalue(site) / f"{name}.html")
    page.evaluate(UNFOLD_AND_CHECK)
    assert breaches_in_both_themes(page) == []


def test_search_results(page, course_site):
    page.goto(f"{(course_site / 'search.html').as_uri()}?q=vega")
    expect(page.locator("ul.search a").first).to_be_visible()
    assert breaches_in_both_themes(page) == []


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.stem)
def test_slides(page, course_site, lesson):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.emulate_media(color_scheme="dark")  # they stay light
    present(page, course_site / "slides" / f"{lesson.stem}.html")
    page.evaluate("Reveal.destroy()")  # which shows every slide at once
    assert breaches(page) == []


def test_the_decks_own_controls(page, sample_site):
    present(page, sample_site / "slides" / "02_labs.html")
    assert breaches_in_both_themes(page) == []


def test_the_check_can_fail(page, sample_site):
    read(page, sample_site / "03_answers.html")
    page.evaluate("document.querySelector('.answers label span').remove()")
    assert [breach[0] for breach in breaches(page)] == ["label"]


def test_a_narrow_window_shows_its_menu_when_the_keyboard_reaches_it(page, sample_site):
    read(page, sample_site / "00_sample.html")
    for _ in range(12):
        page.keyboard.press("Tab")
        expect(page.locator(":focus")).to_be_in_viewport()
