"""The deck as a lecturer works it. test_lessons.py sees that every lesson's slides fit."""

from contextlib import contextmanager

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from playwright.sync_api import expect

from tests.browser import deck
from tests.browser.notebook import PANEL, scratch_notebook
from tests.browser.slides import make_presentable

pytestmark = deck.needs_deck

CONTROLS = "import ipywidgets as w; w.VBox([w.Dropdown(options='abc'), w.Checkbox(), w.Text()])"
STEPS = [0, 2, 3, 5, 6, 7, 8, 9]
LAB, FORM, PRINTED, WIDE, TALL = 3, 6, 7, 8, 9


def lecture():
    notebook = scratch_notebook()
    for kind, cell in [
        ("slide", new_markdown_cell("# Title\n\nA puzzle.")),
        ("skip", new_code_cell("from course_lib.labs import one_step")),
        ("slide", new_markdown_cell("## First\n\nA prediction.")),
        ("slide", new_code_cell("one_step.replicating_line()")),
        ("skip", new_markdown_cell("Running prose.")),
        ("slide", new_markdown_cell("## Second\n\nA form.")),
        ("fragment", new_code_cell(CONTROLS)),
        ("slide", new_code_cell("print(6 * 7)", metadata={"tags": ["hide-code"]})),
        ("slide", new_code_cell("print('wide ' * 30)")),
        ("slide", new_markdown_cell("Tall.\n\n" * 22)),
        ("skip", new_markdown_cell("An exercise.")),
    ]:
        cell.metadata["slideshow"] = {"slide_type": kind}
        notebook.cells.append(cell)
    make_presentable(notebook)
    return notebook


def go_to(notebook, index):
    for step in deck.walk(notebook):
        if step.index == index:
            return notebook.page.locator(".jp-deck-mod-visible").last


@contextmanager
def opened_on_top(talk, server, notebook):
    """Open another notebook in the middle of a lecture, as a link does."""
    nbformat.write(notebook, server.root / "next.ipynb")
    talk.page.evaluate(
        """async () => {
            window.next = await jupyterapp.commands.execute("docmanager:open", {path: "next.ipynb"});
            await next.context.ready;
        }"""
    )
    talk.page.wait_for_function(f"{PANEL} == next")
    yield
    talk.command("deck:stop")
    talk.page.evaluate("next.dispose()")


def expect_menus(page):
    expect(page.locator(".jp-Deck, .lattice-presenting")).to_have_count(0)
    expect(page.locator("#jp-MainMenu")).to_be_visible()


@pytest.fixture(scope="module")
def has_run(open_in_jupyterlab):
    with open_in_jupyterlab(lecture(), "JupyterLab Dark") as notebook:
        notebook.run_all()
        yield notebook


@pytest.fixture
def talk(has_run):
    has_run.page.evaluate(f"{PANEL}.content.activeCellIndex = 0")
    with deck.presenting(has_run):
        yield has_run


def test_after_run_all_the_deck_opens_on_the_first_slide_and_has_the_keys(has_run):
    has_run.run_all()
    with deck.presenting(has_run):
        assert deck.measure(has_run).index == 0
        assert deck.press(has_run, "PageDown") == STEPS[1]


def test_each_key_takes_one_step_and_changes_nothing(talk):
    before = talk.page.evaluate(f"{PANEL}.model.toJSON()")
    pairs = ["ArrowRight ArrowLeft", "ArrowDown ArrowUp", "PageDown PageUp", "Space Shift+Space"]
    for forward, back in map(str.split, pairs):
        assert [deck.press(talk, forward) for _ in STEPS] == [*STEPS[1:], STEPS[-1]], forward
        assert [deck.press(talk, back) for _ in STEPS] == [*reversed(STEPS[:-1]), 0], back
    assert [deck.press(talk, key) for key in ("End", "Home", "F5")] == [STEPS[-1], 0, 0]
    for key in "b.":
        talk.page.keyboard.press(key)
        assert talk.page.evaluate("getComputedStyle(document.body, '::after').backgroundColor") == "rgb(0, 0, 0)"
        talk.page.keyboard.press(key)
        expect(talk.page.locator(".lattice-blank")).to_have_count(0)
    assert talk.page.evaluate(f"{PANEL}.model.toJSON()") == before


def test_escape_leaves_an_editor_and_then_the_deck(talk):
    code = go_to(talk, PRINTED).locator(".cm-content")
    expect(code).to_be_hidden()
    talk.page.keyboard.press("Enter")
    expect(code).to_be_focused()
    assert [deck.press(talk, key) for key in ("ArrowRight", "Escape")] == [PRINTED, PRINTED]
    expect(code).to_be_hidden()
    talk.page.keyboard.press("Escape")
    expect_menus(talk.page)
    expect(talk.page.get_by_text("print(6 * 7)")).to_be_in_viewport()


def position(slider):
    low, now, high = (float(slider.get_attribute(f"aria-value{name}")) for name in ("min", "now", "max"))
    return (now - low) / (high - low)


def test_a_shrunk_slider_follows_the_mouse_and_leaves_the_clicker_its_keys(talk):
    deck.resize(talk, 800, 720)
    expect(go_to(talk, LAB).locator(".cm-content")).to_be_hidden()
    lab = deck.lab_on_slide(talk)
    handle = lab.sliders.first.locator(".noUi-handle")
    for key, fraction in [("ArrowRight", 0.8), ("ArrowDown", 0.3), ("PageDown", 0.6)]:
        lab.drag(lab.sliders.first, fraction)
        dragged = position(handle)
        assert dragged == pytest.approx(fraction, abs=0.03)
        assert [deck.press(talk, key), deck.press(talk, "ArrowLeft")] == [5, LAB]
        assert position(handle) == dragged
    lab.press("Reset")
    assert deck.press(talk, "Space") == 5


def test_a_sliders_number_gives_the_arrows_back_once_it_is_entered(talk):
    go_to(talk, LAB)
    lab = deck.lab_on_slide(talk)
    handle, number = (lab.sliders.first.locator(part) for part in (".noUi-handle", ".widget-readout"))
    number.click()
    assert deck.press(talk, "ArrowRight") == LAB
    lab.type(lab.sliders.first, handle.get_attribute("aria-valuemax"))
    assert [deck.press(talk, "ArrowRight"), deck.press(talk, "ArrowLeft")] == [5, LAB]
    assert position(handle) == 1


def test_a_slider_that_was_reached_by_tab_keeps_the_arrows(talk):
    go_to(talk, LAB)
    lab = deck.lab_on_slide(talk)
    lab.press("Reset")
    handle, picture = lab.sliders.first.locator(".noUi-handle"), lab.picture()
    opening = position(handle)
    lab.sliders.first.locator(".widget-readout").click()
    talk.page.keyboard.press("Shift+Tab")
    with lab.redrawn():
        assert deck.press(talk, "ArrowLeft") == LAB
    assert position(handle) < opening and lab.picture() != picture
    assert deck.press(talk, "PageDown") == 5


def test_other_controls_keep_their_keys_for_one_who_types_or_tabs(talk):
    form = go_to(talk, FORM)
    menu, tick, text = (form.locator(kind) for kind in ("select", "[type=checkbox]", "[type=text]"))
    text.click()
    keys = ["b", "Space", "ArrowLeft", ".", "Shift+Tab", "Space", "Shift+Tab", "ArrowDown"]
    assert {deck.press(talk, key) for key in keys} == {FORM}
    assert (menu.input_value(), tick.is_checked(), text.input_value()) == ("b", True, "b. ")
    tick.click()
    assert deck.press(talk, "Space") == PRINTED


def test_a_slide_shrinks_only_if_it_must_and_grows_with_the_window(talk):
    scales = {}
    for size in [(1280, 720), (1920, 1080)]:
        deck.resize(talk, *size)
        steps = list(deck.walk(talk))
        assert [fault for step in steps for fault in step.faults(0.5)] == []
        scales[size] = {step.index: step.scale for step in steps}
    assert {index for index, scale in scales[1280, 720].items() if scale < 0.99} == {WIDE, TALL}
    assert scales[1920, 1080][LAB] == pytest.approx(1.5, abs=0.01)


def test_the_arrows_stand_out_in_the_dark_and_leave_the_keys_working(talk):
    arrow = talk.page.locator(".jp-deck-mod-direction-forward")
    expect(arrow.locator("path, polygon")).to_have_css("stroke", "rgb(255, 255, 255)")
    arrow.click()
    assert deck.press(talk, "PageDown") == STEPS[2]


def test_a_first_run_does_not_ask_about_news(talk, server):
    served = server.request("GET", "lab/api/settings/@jupyterlab/apputils-extension:notification")
    assert served["schema"]["properties"]["fetchNews"]["default"] == "false"
    expect(talk.page.get_by_text("Jupyter news")).to_have_count(0)


def test_the_next_notebook_gets_the_keys_though_a_fold_was_saved_in_it(talk, server):
    folded = lecture()
    folded.cells[2].metadata["jp-MarkdownHeadingCollapsed"] = True
    with opened_on_top(talk, server, folded):
        expect(talk.page.locator(".lattice-presenting .jp-Deck .jp-deck-mod-visible")).to_contain_text("Title")
        steps = list(deck.walk(talk))
        assert [step.index for step in steps] == STEPS
        assert [fault for step in steps for fault in step.faults(0.5)] == []


def test_a_deck_that_is_not_the_courses_is_left_alone(talk, server):
    with opened_on_top(talk, server, scratch_notebook("import their_library")):
        expect(talk.page.locator(".jp-Deck")).to_contain_text("their_library")
        expect(talk.page.locator(".lattice-presenting")).to_have_count(0)


def test_closing_the_browsers_tab_or_the_notebook_ends_the_lecture(open_in_jupyterlab, server):
    with open_in_jupyterlab(lecture()) as notebook:
        page, address = notebook.page, notebook.page.url
        with page.expect_response(lambda reply: reply.request.method == "PUT" and "jupyterlab-deck" in reply.url):
            deck.start(notebook)
        page.goto("about:blank")
        notebook.visit(address)
        assert not server.request("GET", "lab/api/settings/@deathbeds/jupyterlab-deck:plugin")["settings"]["active"]
        expect_menus(page)

        deck.start(notebook)
        page.evaluate(f"{PANEL}.dispose()")
        expect_menus(page)
