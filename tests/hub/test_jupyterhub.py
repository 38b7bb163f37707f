"""Two students follow a teacher's link to a hub, work, and follow it again a week later."""

import nbformat
import psutil
from playwright.sync_api import expect

from tests.browser.jupyterlab import chromium
from tests.browser.test_two_evenings import assert_stills, place
from tests.hub.hub import PROGRAMS, serve_hub
from tests.hub.recipes import blocks, need, run

LESSON = "options/02_one_step_replication.ipynb"
ANSWERS = {"first": ("12 * 0.535", "correct"), "second": ("1234", "not yet")}


def test_two_students_and_two_weeks(chromium_path, tmp_path):
    need(*PROGRAMS)
    run("git init --bare --initial-branch=main options.git\ngit config --global init.defaultBranch main", tmp_path)
    with serve_hub(tmp_path / "hub", list(ANSWERS)) as hub, chromium(chromium_path) as window:
        week_1, week_2, link = (
            text.replace("https://git.example.edu", tmp_path.as_uri()).replace("https://hub.example.edu", hub.url)
            for text in blocks("JupyterHub", "sh") + blocks("JupyterHub", "")
        )
        run(week_1, tmp_path)
        pages = {student: hub.log_in(window.browser, student, link.strip()) for student in ANSWERS}
        saved = {}
        for student, (answer, verdict) in ANSWERS.items():
            lesson = hub.showing(pages[student], student, LESSON)
            lesson.run_all()
            assert lesson.errors() == []
            lab = next(lesson.labs())
            before = lab.picture()
            lab.drag_to_far_end(lab.sliders.first)
            assert lab.picture() != before and lab.layout_faults() == []

            exercise = place(lesson, 'check("2.5"')
            expect(lesson.run(exercise, f'check("2.5", {answer})')).to_contain_text(f"Exercise 2.5: {verdict}")
            expect(lesson.cell(exercise + 2)).to_contain_text("Solution (not released yet)")
            expect(lesson.cell(len(lesson.cells) - 1)).to_contain_text("Lesson 3 → (not released yet)")
            lesson.save()
            saved[student] = code_cells(hub.home(student) / LESSON)
            pages[student].goto("about:blank")

        sockets = [socket for process in hub.processes() for socket in process.net_connections()]
        assert {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN} == {"127.0.0.1"}

        run(week_2, tmp_path)
        for page in pages.values():
            page.goto(link.strip())
        for student, (answer, verdict) in ANSWERS.items():
            lesson = hub.showing(pages[student], student, LESSON)
            assert code_cells(hub.home(student) / LESSON) == saved[student]
            expect(lesson.cell(exercise)).to_contain_text(answer)
            expect(lesson.cell(exercise)).to_contain_text(f"Exercise 2.5: {verdict}")
            expect(lesson.cell(exercise + 2).locator("summary")).to_have_text("Solution")
            assert_stills(lesson)

            lesson.cell(len(lesson.cells) - 1).get_by_role("link", name="Lesson 3").click()
            hub.showing(pages[student], student, "options/03_the_n_step_formula.ipynb")
            folder = hub.home(student) / "options"
            assert sorted(path.name[:2] for path in folder.glob("[0-9]*.ipynb")) == ["00", "01", "02", "03"]
            assert not (folder / ".lattice-course").exists()


def code_cells(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    return [cell for cell in notebook.cells if cell.cell_type == "code"]
