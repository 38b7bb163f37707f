"""`copy` gives a class its lessons and solutions week by week: in a learner's folder, or in a teacher's repository."""

import re
import shutil
import subprocess

import nbformat
import pytest
from jupyterlab.labapp import LabApp

from course_lib import cli, progress
from course_lib.learner import _progress
from course_tools import command as command_line
from course_tools.folders import in_place
from course_tools.folders.release import RELEASE
from tests.folders.test_updating import exercise, fill_in, line, read
from tests.notebooks.lessons import LESSONS, cells, tagged

NAMES = [lesson.name for lesson in LESSONS]
BOTH_WAYS = pytest.mark.parametrize("way", ["", "--in-place"])


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "Zoë's class"


@pytest.fixture
def run(folder, capsys):
    def command(words, status=0, where=folder):
        name, *options = words.split()
        assert cli.main([name, str(where), *options]) == status
        said = capsys.readouterr()
        return said.err if status else said.out

    return command


@pytest.fixture
def opened(monkeypatch):
    """The lessons at which `start` would have opened JupyterLab."""
    names = []
    monkeypatch.setattr(LabApp, "launch_instance", lambda argv: names.append(argv[1].rpartition("/")[2]))
    return names


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A copy of the course's own files, to be revised."""
    lessons = sorted(shutil.copytree(LESSONS[0].parent, tmp_path / "course").glob("[0-9]*.ipynb"))
    monkeypatch.setattr(command_line, "lesson_paths", lambda: lessons)
    return lessons


def lessons_in(folder):
    return sorted(path.name for path in folder.glob("[0-9]*.ipynb"))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def solutions_in(path):
    """Whether the file has all of its lesson's solutions or none. A mixture fails."""
    sources = {cell.source for cell in read(path).cells}
    (found,) = {cell.source in sources for cell in cells(LESSONS[int(path.name[:2])]) if tagged(cell, "solution")}
    return found


def add_to_title(path, words):
    notebook = read(path)
    notebook.cells[0].source += words
    nbformat.write(notebook, path)


def dead_links(folder):
    text = "".join(path.read_text(encoding="utf-8") for path in folder.glob("[!.]*"))
    return set(re.findall(r"\]\((\w+\.ipynb)", text)) - set(contents(folder))


@BOTH_WAYS
def test_only_the_solutions_are_left_out(run, folder, way):
    assert "With solutions: none." in run(f"copy --no-solutions {way}")
    for lesson in LESSONS:
        theirs = {cell.id: cell for cell in read(folder / lesson.name).cells}
        for cell in cells(lesson):
            if tagged(cell, "solution"):
                assert "not released yet" in theirs[cell.id].source and cell.source != theirs[cell.id].source
            else:
                assert theirs[cell.id].source == cell.source


@BOTH_WAYS
def test_each_week_adds_to_the_last(run, folder, way):
    run(f"copy --lessons 0-1 --no-solutions {way}")
    assert lessons_in(folder) == NAMES[:2]
    assert "Lessons released: 0-2,4. With solutions: none." in run(f"copy --lessons 2,4 {way}")
    assert lessons_in(folder) == [*NAMES[:3], NAMES[4]] and not solutions_in(folder / NAMES[4])
    run(f"copy --solutions all {way}")
    assert "Lessons released: 0-4. With solutions: 0-2,4." in run(f"copy --lessons 3 {way}")
    assert not solutions_in(folder / NAMES[3])
    run(f"copy --lessons all --solutions all {way}")
    assert set(NAMES) <= set(lessons_in(folder)) and solutions_in(folder / NAMES[-1])


def test_solutions_come_beside_a_learners_work_with_their_answers(run, folder):
    run("copy --lessons 1-2 --no-solutions")
    fill_in(folder / NAMES[2], "2.2", 1234)
    before = contents(folder)
    assert "Answers carried over: 2.2." in run("copy --lessons 3 --solutions 2")
    updated = folder / NAMES[2].replace(".ipynb", "_updated.ipynb")
    assert lessons_in(folder) == sorted([*NAMES[1:4], updated.name])
    assert solutions_in(updated) and "1234" in exercise(read(updated), "2.2").source
    assert all(contents(folder)[name] == content for name, content in before.items() if name != RELEASE)


def test_a_learners_links_wait_for_their_lessons_and_say_so(run, folder):
    run("copy --lessons 0-1")
    assert NAMES[2] in dead_links(folder) and "once it is in this folder" in read(folder / NAMES[1]).cells[1].source
    run("copy --lessons all")
    assert lessons_in(folder) == NAMES and not dead_links(folder)


def test_solutions_already_given_stay_and_make_no_new_edition(run, folder):
    run("copy --lessons 1")
    assert "keep their solutions" in run("copy --lessons 2 --no-solutions")
    assert lessons_in(folder) == NAMES[1:3] and solutions_in(folder / NAMES[1]) and not solutions_in(folder / NAMES[2])


@BOTH_WAYS
def test_start_gives_no_more_than_was_released(run, folder, opened, way):
    run(f"copy --lessons 2-3 --no-solutions {way}")
    before = contents(folder)
    run("start")
    assert contents(folder) == before and opened == [NAMES[2]]
    fill_in(folder / NAMES[3], "3.1", 1)
    run("start")
    assert opened[1] == NAMES[3] and lessons_in(folder) == NAMES[2:4]


def test_progress_leads_only_to_lessons_in_the_folder(run, folder, monkeypatch):
    run("copy --lessons 2")
    report = run("progress")
    assert line(report, 0).endswith("  not in this folder") and report.endswith(f"exercise 2.1, in {NAMES[2]}\n")
    shown = []
    monkeypatch.chdir(folder)
    monkeypatch.setattr(_progress, "in_notebook", lambda: True)
    monkeypatch.setattr(_progress, "show", shown.append)
    monkeypatch.setattr(_progress, "marked_since_start", {f"2.{k}": "right" for k in range(1, 20)})
    progress()
    assert set(re.findall(r"\w+\.ipynb", shown[0])) == {NAMES[2]}
    assert shown[0].endswith("**Every exercise in this folder is right.**")


@pytest.mark.parametrize("words", ["--lessons 99", "--lessons 3-1", "--lessons one", "--lessons 1,", "--solutions=-1"])
def test_a_bad_list_is_refused_before_anything_is_written(run, folder, words):
    assert "write 3, or 0-2" in run(f"copy {words}", status=1) and not folder.exists()


def test_solutions_cannot_run_ahead_of_the_lessons(run, folder):
    assert "Add --lessons 3-4." in run("copy --lessons 0-2 --solutions 2-4", status=1) and not folder.exists()


@pytest.mark.parametrize("text", ["", "[]", '{"format": 2}', '{"format": 1, "lessons": "0-2"}'])
def test_a_damaged_record_releases_nothing(run, folder, text):
    run("copy --lessons 1 --no-solutions")
    (folder / RELEASE).write_text(text, encoding="utf-8")
    assert "is damaged" in run("copy", status=1) and lessons_in(folder) == [NAMES[1]]


def test_a_repository_has_no_dead_link_and_no_receipts(run, folder):
    run("copy --in-place --lessons 0-1")
    assert set(contents(folder)) == {path.name for path in folder.iterdir()}
    assert set(contents(folder)) == {RELEASE, *NAMES[:2], "formulas.md", "glossary.md", "papers.ipynb"}
    assert not dead_links(folder)
    assert read(folder / NAMES[1]).cells[-1].source.endswith("Lesson 2 → (not released yet)")
    run("copy --in-place --lessons 2")
    assert read(folder / NAMES[1]).cells[-1].source.endswith(f"[Lesson 2 →]({NAMES[2]})")
    assert "No lesson has changed." in run("copy --in-place")


def test_a_teachers_edits_are_kept_as_links_and_solutions_come(run, folder):
    run("copy --in-place --lessons 1 --no-solutions")
    add_to_title(folder / NAMES[1], " Bring a calculator.")
    with (folder / "glossary.md").open("ab") as glossary:
        glossary.write(b"caf\xe9\n")
    assert f"Updated {NAMES[1]}, keeping your edits" in run("copy --in-place --lessons all --solutions 1")
    title, *rest = read(folder / NAMES[1]).cells
    assert title.source.endswith("calculator.") and rest == cells(LESSONS[1])[1:]
    assert (folder / "glossary.md").read_bytes() == LESSONS[0].with_name("glossary.md").read_bytes() + b"caf\xe9\n"


def test_a_teacher_can_take_solutions_back_and_is_told_of_any_left(run, folder):
    run("copy --in-place --lessons 1-2")
    notebook = read(folder / NAMES[2])
    next(cell for cell in notebook.cells if tagged(cell, "solution")).source = "Mine is shorter."
    nbformat.write(notebook, folder / NAMES[2])
    assert f"{NAMES[2]} still shows solutions" in run("copy --in-place --no-solutions")
    assert not solutions_in(folder / NAMES[1]) and "Mine is shorter." in (folder / NAMES[2]).read_text("utf-8")


def test_a_new_edition_replaces_only_what_the_teacher_has_not_edited(run, folder, course):
    run("copy --in-place --lessons 1-2")
    add_to_title(folder / NAMES[2], " Mine.")
    (folder / NAMES[1]).write_bytes((folder / NAMES[1]).read_bytes().replace(b"\n", b"\r\n"))  # as git may
    for lesson in course[1:3]:
        add_to_title(lesson, " Revised.")
    said = run("copy --in-place")
    assert f"Revised {NAMES[1]}" in said and f"new edition of {NAMES[2]}, but you have edited yours" in said
    assert [read(folder / name).cells[0].source.split()[-1] for name in lessons_in(folder)] == ["Revised.", "Mine."]


def test_the_two_kinds_of_folder_are_not_confused(run, folder, tmp_path):
    run("copy --lessons 1")
    before = contents(folder)
    assert "may hold a learner's work" in run("copy --in-place", status=1) and contents(folder) == before
    run("copy --in-place --lessons 1", where=tmp_path / "repository")
    assert "adds --in-place" in run("copy --lessons 2", status=1, where=tmp_path / "repository")
    assert lessons_in(tmp_path / "repository") == [NAMES[1]]


@pytest.mark.parametrize("writes", range(1, 6))
def test_an_interrupted_update_finishes_next_time(run, folder, tmp_path, monkeypatch, writes):
    write, done = in_place.replace_file, []

    def fail_at_last(path, content):
        if len(done) == writes:
            raise KeyboardInterrupt
        done.append(write(path, content))

    with monkeypatch.context() as patch:
        patch.setattr(in_place, "replace_file", fail_at_last)
        run("copy --in-place --lessons 1-2 --no-solutions", status=130)
    for where in (folder, tmp_path / "unbroken"):
        run("copy --in-place --lessons 1-2 --no-solutions", where=where)
    assert contents(folder) == contents(tmp_path / "unbroken")


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("git"), reason="No git on PATH")
def test_git_merges_every_lessons_solutions_and_links_into_a_students_work(run, folder):
    def git(*words):
        identity = ["-c", "user.name=t", "-c", "user.email=t@example.invalid", "-c", "commit.gpgsign=false"]
        subprocess.run(["git", *identity, *words], cwd=folder, check=True, capture_output=True)

    run(f"copy --in-place --lessons 0-{len(NAMES) - 2} --no-solutions")
    git("init", "-b", "teacher")
    git("add", "-A")
    git("commit", "-m", "One")
    git("checkout", "-b", "student")
    work = {name: read(folder / name) for name in NAMES[:-1]}
    for name, notebook in work.items():
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.source, cell.execution_count = cell.source.replace("...", "1234"), 500
                cell.outputs = [nbformat.v4.new_output("stream", text=f"mine\n{cell.id}")]
        nbformat.write(notebook, folder / name)
    git("commit", "-am", "Work")
    git("checkout", "teacher")
    run("copy --in-place --lessons all --solutions all")
    git("add", "-A")
    git("commit", "-m", "Two")
    git("checkout", "student")
    git("merge", "--no-edit", "teacher")  # with no conflict for nbgitpuller to settle
    for name, notebook in work.items():
        code = [[cell for cell in each.cells if cell.cell_type == "code"] for each in (read(folder / name), notebook)]
        assert code[0] == code[1] and solutions_in(folder / name)
