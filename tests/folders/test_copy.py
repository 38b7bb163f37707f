"""`copy` hands over every lesson and never costs a learner their work."""

import errno
import os
from concurrent.futures import ThreadPoolExecutor

import nbformat
import pytest

from course_lib import cli
from course_tools import command as command_line
from course_tools.folders import copying
from course_tools.folders.copying import copy_lessons

NAMES = ["00_start.ipynb", "01_next.ipynb"]


def write_notebook(path, code, execution_count=None):
    cell = nbformat.v4.new_code_cell(code, execution_count=execution_count)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), path)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.fixture
def lessons(tmp_path):
    (tmp_path / "course").mkdir()
    for name in NAMES:
        write_notebook(tmp_path / "course" / name, f"σ = 0.2  # {name}")
    return [tmp_path / "course" / name for name in NAMES]


@pytest.fixture(params=["hard links", "no hard links"])
def folder(request, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "this drive has no hard links")

    if request.param == "no hard links":
        monkeypatch.setattr(os, "link", refuse)
    return tmp_path / "Zoë's work" / "my course"


def test_the_first_copy_is_the_lessons_byte_for_byte(lessons, folder):
    assert len(copy_lessons(lessons, folder).copied) == 2
    assert contents(folder) == contents(lessons[0].parent)


@pytest.mark.parametrize("work", [b'{"cells": []}', b"", b"\xff not a notebook"])
def test_a_learners_edit_is_kept_and_is_not_a_changed_lesson(lessons, folder, work):
    copy_lessons(lessons, folder)
    (folder / NAMES[0]).write_bytes(work)
    before = contents(folder)
    report = copy_lessons(lessons, folder)
    assert contents(folder) == before
    assert not report.copied and not report.placed_beside


def test_a_changed_lesson_goes_beside_theirs_and_is_announced_once(lessons, folder, monkeypatch, capsys):
    monkeypatch.setattr(command_line, "lesson_paths", lambda: lessons)
    cli.main(["copy", str(folder)])
    write_notebook(folder / NAMES[0], "my answer")
    before = contents(folder)
    write_notebook(lessons[0], "second edition")

    cli.main(["copy", str(folder)])
    assert "00_start_updated.ipynb" in capsys.readouterr().out
    assert contents(folder) == before | {"00_start_updated.ipynb": lessons[0].read_bytes()}

    (folder / "00_start_updated.ipynb").unlink()
    cli.main(["copy", str(folder)])
    assert "has changed" not in capsys.readouterr().out
    assert contents(folder) == before


def test_a_third_edition_spares_work_done_in_the_second(lessons, folder):
    copy_lessons(lessons, folder)
    write_notebook(lessons[0], "second edition")
    copy_lessons(lessons, folder)
    write_notebook(folder / "00_start_updated.ipynb", "my answer")
    before = contents(folder)
    write_notebook(lessons[0], "third edition")
    copy_lessons(lessons, folder)
    assert contents(folder) == before | {"00_start_updated_2.ipynb": lessons[0].read_bytes()}


def test_running_a_lesson_again_makes_no_new_edition(lessons, folder):
    copy_lessons(lessons, folder)
    write_notebook(lessons[0], f"σ = 0.2  # {NAMES[0]}", execution_count=7)
    assert not copy_lessons(lessons, folder).placed_beside


def test_a_file_that_was_there_first_is_kept(lessons, folder):
    folder.mkdir(parents=True)
    (folder / NAMES[0]).write_bytes(b"mine")
    copy_lessons(lessons, folder)
    assert (folder / NAMES[0]).read_bytes() == b"mine"
    assert (folder / "00_start_updated.ipynb").read_bytes() == lessons[0].read_bytes()


def test_a_deleted_lesson_comes_back(lessons, folder):
    copy_lessons(lessons, folder)
    (folder / NAMES[1]).unlink()
    assert copy_lessons(lessons, folder).copied == [folder / NAMES[1]]


def test_a_file_saved_during_the_copy_wins(lessons, folder, monkeypatch):
    create = copying.create_file

    def learner_saves_first(path, content):
        path.write_bytes(b"mine")
        return create(path, content)

    monkeypatch.setattr(copying, "create_file", learner_saves_first)
    assert not copy_lessons(lessons, folder).copied
    assert contents(folder) == dict.fromkeys(NAMES, b"mine")


def test_an_interrupted_copy_leaves_no_half_lesson_and_finishes_next_time(lessons, folder, monkeypatch):
    def write_half(path, content):
        with path.open("wb") as file:
            file.write(content[: len(content) // 2])
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(type(folder), "write_bytes", write_half)
        copy_lessons(lessons, folder)
    assert contents(folder) == {}
    copy_lessons(lessons, folder)
    assert contents(folder) == contents(lessons[0].parent)


def test_simultaneous_copies_deliver_each_edition_once(lessons, tmp_path):
    def race():
        with ThreadPoolExecutor(8) as pool:
            return list(pool.map(lambda _: copy_lessons(lessons, tmp_path / "mine"), range(8)))

    assert sum(len(report.copied) for report in race()) == 2
    write_notebook(lessons[0], "second edition")
    assert sum(len(report.placed_beside) for report in race()) == 1
    assert set(contents(tmp_path / "mine")) == {*NAMES, "00_start_updated.ipynb"}
