"""`start` serves the folder that it copied to, and opens the lesson that was saved last."""

import os
import time

import pytest
from jupyterlab.labapp import LabApp

from course_lib import cli
from tests.folders.released import released_folder
from tests.notebooks.lessons import LESSONS


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Run the command, and return what JupyterLab was to be given. None if the command was refused."""
    launches = []
    monkeypatch.setattr(LabApp, "launch_instance", lambda argv: launches.append(argv))
    monkeypatch.chdir(tmp_path)
    return lambda words="": None if cli.main(["start", *words.split()]) else launches.pop()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "folder", "passed_on"),
    [
        ("work --no-browser", "work", ["--no-browser"]),
        ("--no-browser work", "work", ["--no-browser"]),
        ("--port 8890", "my-course", ["--port=8890"]),
        ("--port 8890 work -y --ip=127.0.0.1", "work", ["--port=8890", "-y", "--ip=127.0.0.1"]),
        ("--allow-root list", "list", ["--allow-root"]),  # a command of JupyterLab's
        ("--ServerApp.open_browser False work", "work", ["--ServerApp.open_browser=False"]),
        ("--no-browser -- -work", "-work", ["--no-browser"]),
        ("--ServerApp.root_dir=work", "work", []),
        ("--NotebookApp.notebook_dir work", "work", []),
        ("work work/00_start_here.ipynb", "work", ["work/00_start_here.ipynb"]),
    ],
)
def test_the_folder_may_stand_anywhere(start, tmp_path, words, folder, passed_on):
    root = f"--ServerApp.root_dir={(tmp_path / folder).resolve()}"
    assert start(words) == [root, f"--LabApp.default_url=/lab/tree/{LESSONS[0].name}", *passed_on]
    assert list(tmp_path.iterdir()) == [tmp_path / folder] and (tmp_path / folder / LESSONS[0].name).exists()


def test_a_folder_above_the_lessons_may_be_served(start):
    assert start("work --ServerApp.root_dir=.")[1].endswith(f"/lab/tree/work/{LESSONS[0].name}")


@pytest.mark.parametrize("words", ["one two", "one --no-browser two", "one --ServerApp.root_dir=two", "one a.ipynb"])
def test_two_places_are_refused_before_anything_is_copied(start, tmp_path, capsys, words):
    assert start(words) is None
    assert "Name only one" in capsys.readouterr().err and not any(tmp_path.iterdir())


def test_a_lesson_that_was_only_read_and_saved_is_reopened(start, tmp_path):
    start()
    os.utime(tmp_path / "my-course" / LESSONS[5].name, (time.time() + 600,) * 2)
    assert start()[1].endswith(LESSONS[5].name)


def test_after_an_update_the_same_lesson_opens_in_its_new_edition(start, tmp_path):
    released_folder(tmp_path / "my-course")
    assert start()[1] == start()[1] == f"--LabApp.default_url=/lab/tree/{LESSONS[2].stem}_updated.ipynb"
