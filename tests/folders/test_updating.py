"""Answers follow the learner into a new edition, and `progress` counts them wherever they are."""

import os
import re
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_output

from course_lib import check, cli, progress
from course_lib.exercises import marked_since_start
from course_lib.learner import _progress
from course_lib.learner._lessons import lesson_paths
from course_tools.folders.copying import copy_lessons
from tests.folders.released import WORKED, released_folder
from tests.notebooks.lessons import LESSONS, cells, exercise_id, tagged

UPDATED = WORKED.replace(".ipynb", "_updated.ipynb")
THIRD = WORKED.replace(".ipynb", "_updated_2.ipynb")
ASKED = sum(tagged(cell, "exercise") for cell in cells(LESSONS[2]))


@pytest.fixture
def folder(tmp_path):
    return released_folder(tmp_path / "Zoë's [course]")


@pytest.fixture
def command(folder, capsys):
    def run(name):
        assert cli.main([name, str(folder)]) == 0
        return capsys.readouterr().out

    return run


@pytest.fixture
def course(tmp_path):
    """A copy of the course's own files, to be revised."""
    return sorted(shutil.copytree(LESSONS[0].parent, tmp_path / "course").glob("[0-9]*.ipynb"))


def read(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    return notebook


def exercise(notebook, name):
    return next(cell for cell in notebook.cells if cell.cell_type == "code" and f'check("{name}"' in cell.source)


def fill_in(path, name, answer, verdict=None):
    notebook = read(path)
    cell = exercise(notebook, name)
    cell.source = f'answer = {answer}\ncheck("{name}", answer)'
    cell.outputs = [new_output("display_data", {"text/plain": repr(verdict)})] if verdict is not None else []
    nbformat.write(notebook, path)


def line(report, lesson):
    return next(line for line in report.splitlines() if line.startswith(f"Lesson {lesson} "))


def test_progress_reads_a_folder_from_the_last_release(folder, command):
    report, held = command("progress"), len(list(folder.glob("*.ipynb")))
    assert line(report, 2).endswith("2 of 5 right  tried: 2.4; untouched: 2.1, 2.5")
    assert report.count("tried") == 1 and report.count(" 0 of ") == held - 1
    assert report.count("not in this folder") == len(LESSONS) - held
    assert report.endswith(f"Next: exercise 2.1, in {WORKED}\n")


def test_an_update_carries_the_answers_says_so_and_touches_no_old_file(folder, command):
    before = {path: path.read_bytes() for path in folder.glob("*.ipynb")}
    said = "Answers carried over: 2.2, 2.3, 2.4. Left behind: 1 cell that you added to " + WORKED
    report = command("copy")
    assert said in report and report.count("carried") == report.count("Left behind") == 1
    assert {path: path.read_bytes() for path in before} == before

    old, new = read(folder / WORKED), read(folder / UPDATED)
    assert said in new.cells[1].source
    for name in ("2.2", "2.3", "2.4"):
        assert exercise(new, name).source == exercise(old, name).source
        assert exercise(new, name).outputs == exercise(old, name).outputs
    assert new.cells[new.cells.index(exercise(new, "2.3")) - 1].source.startswith("def my_weight")
    assert new.cells[-2].outputs[0].data["text/plain"].startswith(f"Lesson 2: 2 of {ASKED} right.")
    assert len(new.cells) == len(cells(LESSONS[2])) + 2

    report = command("progress")
    assert f"2 of {ASKED} right  tried: 2.4;" in line(report, 2) and report.endswith(f"2.1, in {UPDATED}\n")
    assert "has changed" not in command("copy")


def test_new_files_link_to_the_newest_edition_of_each_lesson(folder, command):
    old = set(folder.iterdir())
    command("copy")
    new = {path.name for path in set(folder.iterdir()) - old}
    assert {"glossary.md", "formulas.md", "papers.ipynb", UPDATED} <= new
    for name in new:
        links = set(re.findall(r"\]\((\w+\.(?:ipynb|md))", (folder / name).read_text(encoding="utf-8")))
        assert links and links - new == ({WORKED} if name == UPDATED else set())  # its notice names the old file


def test_answers_go_by_number_into_a_reordered_lesson_and_on_into_a_third_edition(folder, course):
    copy_lessons(course, folder)
    fill_in(folder / UPDATED, "2.4", '"b"', check("2.4", "b"))
    fill_in(folder / WORKED, "2.5", 6.42, check("2.5", 6.42))  # they went on in the old file
    lesson = read(course[2])
    exercise(lesson, "2.1").source = 'answer = [..., ..., ...]  # shares, cash, price\ncheck("2.1", answer)'
    lesson.cells.remove(exercise(lesson, "2.2"))
    lesson.cells.reverse()
    for number, cell in enumerate(lesson.cells):
        cell.id = f"renamed-{number}"
    nbformat.write(lesson, course[2])

    carried = copy_lessons(course, folder).carried
    assert list(carried) == [folder / THIRD] and list(carried[folder / THIRD].answers) == ["2.5", "2.4", "2.3"]
    assert carried[folder / THIRD].left[0] == f"2.2, which this edition lacks, in {UPDATED}"
    third = read(folder / THIRD)
    assert [exercise(third, name).source.split()[2] for name in ("2.4", "2.5")] == ['"b"', "6.42"]
    assert "shares, cash" in exercise(third, "2.1").source


def test_an_update_that_stopped_before_its_receipts_is_not_made_twice(folder, command):
    receipts = set((folder / ".lattice-course").iterdir())
    command("copy")
    files = set(folder.iterdir())
    for receipt in set((folder / ".lattice-course").iterdir()) - receipts:
        receipt.unlink()
    command("copy")
    assert set(folder.iterdir()) == files


def test_an_answer_is_found_in_a_cell_of_the_learners_own_or_without_its_check(folder, command):
    notebook = read(folder / WORKED)
    exercise(notebook, "2.1").source = "delta = 15 / 30  # to be continued"
    notebook.cells.append(new_code_cell("check('2.5', 6.42)"))
    nbformat.write(notebook, folder / WORKED)
    assert "carried over: 2.1, 2.2, 2.3, 2.4, 2.5." in command("copy")
    assert {"delta = 15 / 30  # to be continued", "check('2.5', 6.42)"} < {
        cell.source for cell in read(folder / UPDATED).cells if tagged(cell, "exercise")
    }


@pytest.mark.parametrize("damage", ["", "[]", '{"cells": [{"source": 3}]}', '{"cells": [{"source": ""}]}'])
def test_a_damaged_file_is_named_and_stops_nothing(folder, command, damage):
    (folder / WORKED).write_text(damage, encoding="utf-8")
    assert f"{WORKED} is not a readable notebook" in line(command("progress"), 2)
    assert f"all of {WORKED}, which is not a readable notebook" in command("copy")


def test_an_edited_glossary_is_kept_and_a_revised_one_goes_beside_it(folder, course):
    copy_lessons(course, folder)
    (folder / "glossary.md").write_text("mine", encoding="utf-8")
    assert not copy_lessons(course, folder).placed_beside
    course[0].with_name("glossary.md").write_text(f"[revised]({WORKED})", encoding="utf-8")
    copy_lessons(course, folder)
    assert (folder / "glossary.md").read_text(encoding="utf-8") == "mine"
    assert (folder / "glossary_updated.md").read_text(encoding="utf-8") == f"[revised]({UPDATED})"


def test_a_fresh_folder_has_every_exercise_untouched(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    copy_lessons(lesson_paths(), tmp_path / "my-course")
    assert cli.main(["progress"]) == 0
    report = capsys.readouterr().out
    for number, lesson in enumerate(LESSONS):
        names = [exercise_id(cell) for cell in cells(lesson) if tagged(cell, "exercise")]
        assert line(report, number).endswith(f"0 of {len(names)} right  untouched: {', '.join(names)}")


def test_the_next_exercise_is_in_the_lesson_last_answered_in(folder, command):
    fill_in(folder / LESSONS[4].name, "4.1", "1 / 0")
    assert "Next: exercise 4.1" in command("progress")
    os.utime(folder / LESSONS[4].name, (1, 1))
    assert "Next: exercise 2.1" in command("progress")


def test_a_number_typed_straight_into_the_check_is_an_attempt(folder, command):
    fill_in(folder / LESSONS[4].name, "4.1", '...\ncheck("4.1", 5)')
    assert "tried: 4.1" in line(command("progress"), 4)


def test_the_tally_counts_what_is_marked_but_not_yet_saved(folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    marked_since_start.clear()
    check("2.4", "b"), check("2.5", 1), check("2.2", ...)
    progress(2)
    assert "3 of 5 right  tried: 2.5; untouched: 2.1" in capsys.readouterr().out


def test_progress_in_a_notebook_says_just_this(folder, monkeypatch):
    shown = []
    monkeypatch.chdir(folder)
    monkeypatch.setattr(_progress, "in_notebook", lambda: True)
    monkeypatch.setattr(_progress, "show", shown.append)
    monkeypatch.setattr(_progress, "marked_since_start", {})
    progress(2), progress()
    one, table = (re.sub(r"\[(.*?)\]\(\S*\)", r"\1", each).splitlines() for each in shown)
    marks = "○ 2.1 untouched · ✓ 2.2 right · ✓ 2.3 right · ✗ 2.4 tried · ○ 2.5 untouched"
    assert one == ["**Lesson 2: 2 of 5 right.**", "", marks]
    assert table[4] == f"| 2. One-step replication | 2 of 5 right | {marks} |"
    assert table[5].endswith("| not started | all untouched |") and table[-3].endswith("| not in this folder | |")
    assert table[-1] == "**Next:** exercise 2.1."
    links = re.findall(r"\[([\d.]+)\]\((.*?)#Exercise-([\d.]+):", shown[0])
    assert links == [(f"2.{n}", WORKED, f"2.{n}") for n in range(1, 6)]


@pytest.mark.parametrize("lesson", [99, -1, "2", 2.5])
def test_a_lesson_that_does_not_exist(lesson):
    with pytest.raises(ValueError, match=f"whole number from 0 to {len(LESSONS) - 1}"):
        progress(lesson)
