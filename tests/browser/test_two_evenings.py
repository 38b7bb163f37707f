"""A learner works in the last release's folder, stops, and comes back to an updated course."""

import nbformat
from playwright.sync_api import expect

from tests.browser.jupyterlab import chromium, serve
from tests.browser.notebook import PANEL, Notebook, wait_until_open
from tests.folders.released import WORKED, released_folder
from tests.notebooks.lessons import tagged

UPDATED = WORKED.replace(".ipynb", "_updated.ipynb")


def showing(server, page, name):
    page.wait_for_function(f"name => window.jupyterapp && {PANEL}?.context?.path == name", arg=name)
    wait_until_open(page)
    return Notebook(page, nbformat.read(server.root / name, as_version=4).cells)


def place(notebook, text):
    return next(index for index, cell in enumerate(notebook.cells) if text in cell.source)


def output(notebook, text):
    return notebook.cell(place(notebook, text)).locator(".jp-OutputArea")


def assert_stills(notebook):
    assert notebook.lab_cells()
    for index in notebook.lab_cells():
        shown = notebook.cell(index).locator(".jp-OutputArea-output")
        expect(shown.locator("img")).to_be_visible()
        expect(shown).not_to_contain_text("model not found")


def test_two_evenings(chromium_path, tmp_path):
    folder = released_folder(tmp_path / "course")
    with chromium(chromium_path) as window:
        with serve(tmp_path) as server, window.new_page() as page:
            server.start_afresh("JupyterLab Light")
            page.goto(f"{server.url}lab/tree/{WORKED}?token={server.token}")
            lesson = showing(server, page, WORKED)
            lesson.run_all()
            answered = lesson.run(place(lesson, 'check("2.5"'), 'q = 0.535; answer = 12 * q; check("2.5", answer)')
            expect(answered).to_contain_text("Exercise 2.5: correct")
            lesson.save()
        first_evening = (folder / WORKED).read_bytes()

        with serve(tmp_path, program=["course_lib", "start", "."]) as server, window.new_page() as page:
            page.goto(f"{server.url}?token={server.token}")
            lesson = showing(server, page, UPDATED)
            expect(lesson.cell(1)).to_contain_text("Answers carried over: 2.2, 2.3, 2.4, 2.5.")
            expect(lesson.cell(place(lesson, 'check("2.5"'))).to_contain_text("answer = 12 * q")
            expect(output(lesson, 'check("2.5"')).to_contain_text("Exercise 2.5: correct")
            assert_stills(lesson)

            tally = f"Lesson 2: 3 of {sum(tagged(cell, 'exercise') for cell in lesson.cells)} right."
            expect(output(lesson, "progress(2)")).to_contain_text(tally)
            lesson.run_all()
            assert lesson.errors() == []
            expect(output(lesson, "progress(2)")).to_contain_text(tally)
            expect(output(lesson, "put price = ")).to_have_text("q = 1.10, put price = -2.07")
            output(lesson, "progress(2)").get_by_role("link", name="2.4").click()
            expect(page.get_by_role("heading", name="Exercise 2.4").locator("visible=true")).to_be_in_viewport()

            lesson.cell(len(lesson.cells) - 1).get_by_role("link", name="Map of the course").click()
            start_here = showing(server, page, "00_start_here_updated.ipynb")
            table = start_here.run(place(start_here, "\nprogress()"))
            expect(table.get_by_role("row", name="One-step replication")).to_contain_text("2.4 tried")
            table.get_by_role("link", name="exercise 2.1").click()
            lesson = showing(server, page, UPDATED)

            assert (folder / WORKED).read_bytes() == first_evening
            lesson.cell(1).get_by_role("link", name="Your earlier file").click()
            old = showing(server, page, WORKED)
            assert_stills(old)
            expect(old.run(place(old, "from course_lib import"))).to_contain_text(f"newer edition: {UPDATED}")
            page.keyboard.press("Escape")
            old.command("notebook:insert-cell-below")
            opening = place(old, "from course_lib import")
            old.run(opening + 1, "figures = labs = 0")
            old.cells.insert(opening + 1, nbformat.v4.new_code_cell())
            old.run_all_above(len(old.cells) - 1)
            expect(output(old, "put price = ")).to_have_text("q = 1.10, put price = -2.07")
