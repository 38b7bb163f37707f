"""A hand-out, filled in and saved in a real JupyterLab, and then marked."""

from playwright.sync_api import expect

from tests.teaching.week import Week


def test_what_a_student_saves_is_marked(open_in_jupyterlab, server, tmp_path):
    week = Week(tmp_path)
    week.edit("week3.toml", "Week 3", "Week <b>3</b>: $1 or $2")
    week.edit("week3.toml", "mine.py:pair", "two_step_put")
    week.assign()
    first, second = week.answers("00123")
    with open_in_jupyterlab(week.handout) as notebook:
        notebook.run_all()
        expect(notebook.cell(0)).to_contain_text("Week <b>3</b>: $1 or $2")
        expect(notebook.cell(1).locator(".cm-content")).to_be_hidden()
        expect(notebook.cell(2)).to_contain_text("Who are you?")
        notebook.run(2, 'student = "00123"\nhomework.begin(student)')
        notebook.run_all()
        expect(notebook.cell(7).get_by_role("img", name="A tree of")).to_be_visible()
        # Only the saved outputs can tell the marker what these come to.
        reply = notebook.run(5, f"answer = sum([{first}])\nhomework.check(1, answer)")
        expect(reply).to_contain_text(f"your answer is {first}")
        notebook.run(8, f"import numpy as np\n\nanswer = np.array({second})\nhomework.check(2, answer)\n")
        assert notebook.errors() == []
        notebook.save()
        (week.inbox / "mine.ipynb").write_bytes((server.root / notebook.name).read_bytes())
    marked = week.mark()["00123"]
    assert (marked["total"], marked["note"]) == ("3", "")


def test_an_error_spares_later_answers_and_the_summary_is_what_is_marked(open_in_jupyterlab, server, tmp_path):
    week = Week(tmp_path).use(("mine.py:quarter", 1), ("mine.py:proof", 4))
    week.assign()
    draft = week.notebook("s77", []).type(1, "answer = gone").add("check(2,", "answer = sum([3, 4])")
    draft.write("2(b)", "Suppose not.").save(tmp_path / "draft.ipynb")
    with open_in_jupyterlab(tmp_path / "draft.ipynb") as notebook:
        notebook.run_all()
        expect(notebook.cell(7).locator("mjx-container")).to_have_count(1)
        expect(notebook.cell(7).get_by_role("cell")).to_have_text(["90", "", "4.25"])
        expect(notebook.cell(12)).to_contain_text("Question 1: no answer is recorded here")
        expect(notebook.cell(12)).to_contain_text("Question 2: your answer is 7")
        right = week.answers("s77")[0]
        notebook.run(5, f"answer = sum([{right}])\nhomework.check(1, answer)")
        expect(notebook.cell(12)).to_contain_text(f"Question 1: your answer is {right}")
        notebook.save()
        (week.inbox / "mine.ipynb").write_bytes((server.root / notebook.name).read_bytes())
    marked = week.mark()["s77"]
    assert (marked["total"], marked["note"]) == ("2", "Still to be marked: 2(b).")
