"""A key that is pressed in a lab, in a practice box or on a slide never changes the notebook."""

import string

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from playwright.sync_api import expect

from tests.browser import deck
from tests.browser.notebook import PANEL, scratch_notebook
from tests.browser.slides import make_presentable

pytestmark = pytest.mark.slow

EVERY_CONTROL = """
from course_lib.labs import Lab, Menu, Slider, Tick
from course_lib.labs._controls import NumberBox

Lab(
    title="A line",
    alt="A line.",
    controls={"top": Slider("Top", 3, 0, 9, 1), "kind": Menu("Kind", "a", ["a", "b"]), "on": Tick("On")}
    | {"size": NumberBox("Size", 1)},
    presets={"Steep": {"top": 9}},
    frame=lambda ax: ax.set(xlim=(0, 1), ylim=(0, 9), title="A line"),
    draw=lambda ax, top, **_: {"Lines": str(len(ax.plot([0, 1], [0, top])))},
)
"""
PRACTICE = 'from course_lib import practice\n\npractice("two_step_put", seed=1)'
LAB, BOX = 1, 2
CHORDS = ["Shift+A", "Shift+B", "Shift+M", "Control+Backspace", "Control+Shift+M", "Control+Shift+ArrowUp", "Alt+Enter"]
# No z until the others have been judged: it would undo what they did.
KEYS = [*string.digits, *string.ascii_lowercase[:-1].replace("d", "dd"), *CHORDS]
CELLS = f"[...{PANEL}.model.cells].map(cell => [cell.type, cell.sharedModel.getSource()])"


@pytest.fixture(scope="module")
def notebook(open_in_jupyterlab):
    stored = scratch_notebook()
    stored.cells = [new_markdown_cell("## A heading"), new_code_cell(EVERY_CONTROL), new_code_cell(PRACTICE)]
    stored.cells += [new_code_cell("6 * 7"), new_markdown_cell("The end.")]
    for cell in stored.cells:
        cell.metadata["slideshow"] = {"slide_type": "slide"}
    make_presentable(stored)
    with open_in_jupyterlab(stored) as opened:
        opened.run_all()
        yield opened


def assert_keys_change_nothing(notebook, server, keys=KEYS):
    stored = [[cell.cell_type, cell.source] for cell in notebook.cells]
    for key in keys:
        notebook.page.keyboard.press(key)
    assert notebook.page.evaluate(CELLS) == stored
    notebook.page.keyboard.press("z")
    with notebook.page.expect_response(lambda reply: reply.request.method == "PUT" and "api/contents" in reply.url):
        notebook.page.keyboard.press("ControlOrMeta+s")
    saved = nbformat.read(server.root / notebook.name, as_version=4)
    assert [[cell.cell_type, cell.source] for cell in saved.cells] == stored


@pytest.mark.parametrize(
    ("index", "part"),
    [
        *((LAB, part) for part in ["button", "select", ".noUi-handle", ".noUi-base", "[type=checkbox]", "img"]),
        *((LAB, part) for part in [".widget-readout", ".widget-label", ".lattice-readout", "[type=number]"]),
        *((BOX, part) for part in ["[type=text]", ".widget-label", "p", "button:has-text('Check')"]),
        *((BOX, part) for part in ["button:has-text('Show the working')", "button:has-text('New numbers')"]),
    ],
)
def test_after_a_click_in_a_lab_or_a_practice_box(notebook, server, index, part):
    target = notebook.cell(index).locator(".lattice-lab, .lattice-practice").locator(f"{part} >> visible=true").first
    target.click()
    if part == "select":
        target.click()  # which closes its list
    assert_keys_change_nothing(notebook, server)


def test_typing_into_a_practice_questions_tree(notebook, server):
    notebook.cell(BOX).locator(".lattice-practice img").click()
    assert_keys_change_nothing(notebook, server, [*"12.5", "Enter", *"7.3"])


@pytest.mark.parametrize("part", ["img", "button"])
def test_shift_enter_runs_the_cell_and_escape_gives_jupyterlab_its_keys_back(notebook, part):
    notebook.lab(LAB).box.locator(part).first.click()
    count = notebook.execution_counts()[LAB]
    notebook.page.keyboard.press("Shift+Enter")
    notebook.page.wait_for_function(f"{PANEL}.model.cells.get({LAB}).executionCount > {count}")

    notebook.lab(LAB).box.locator(part).first.click()
    for key, cells in [("Escape", 5), ("b", 6), ("z", 5)]:
        notebook.page.keyboard.press(key)
        notebook.page.wait_for_function(f"{PANEL}.model.cells.length == {cells}")


@deck.needs_deck
@pytest.mark.parametrize("blank", [False, True], ids=["shown", "blank"])
@pytest.mark.parametrize("index", [0, LAB, 3], ids=["heading", "lab", "code"])
def test_while_presenting(notebook, server, index, blank):
    notebook.page.evaluate(f"{PANEL}.content.activeCellIndex = {index}")
    with deck.presenting(notebook):
        if index == LAB:
            deck.lab_on_slide(notebook).press("Steep")
        keys = [key for key in KEYS if key not in ("b", "Shift+B")]
        assert_keys_change_nothing(notebook, server, ["b", "Enter", "Tab", *keys] if blank else ["b", "b", *keys])
        expect(notebook.page.locator(".lattice-blank")).to_have_count(int(blank))
        assert deck.measure(notebook).index == index


@deck.needs_deck
def test_shift_enter_on_the_last_slide_adds_no_cell(notebook, server):
    with deck.presenting(notebook):
        assert_keys_change_nothing(notebook, server, ["End", "Shift+Enter", "Shift+Enter", "x"])


@deck.needs_deck
def test_an_editor_on_a_slide_takes_what_is_typed(notebook):
    notebook.page.evaluate(f"{PANEL}.content.activeCellIndex = 3")
    with deck.presenting(notebook):
        slide = notebook.page.locator(".jp-deck-mod-visible")
        notebook.page.keyboard.press("Enter")
        expect(slide.locator(".cm-content")).to_be_focused()
        for key in ["End", "0", "ControlOrMeta+Enter"]:
            notebook.page.keyboard.press(key)
        expect(slide.locator(".jp-OutputArea-output")).to_have_text("420")
    notebook.run(3, notebook.cells[3].source)
