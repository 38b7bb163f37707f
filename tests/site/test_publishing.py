"""An export replaces an earlier one whole or not at all, and leaves other files alone."""

import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from course_tools.site import export_site, publish
from tests.site.files import contents, files_holding

pytestmark = pytest.mark.slow

# MathJax is the one file that is larger than this limit.
EXPORT_UNDER_A_LIMIT = """
import pathlib, resource, sys
from course_tools import command as command_line
resource.setrlimit(resource.RLIMIT_FSIZE, (1_500_000, 1_500_000))
command_line.lesson_paths = lambda: [pathlib.Path(sys.argv[2])]
sys.exit(command_line.main(["export", sys.argv[1]]))
"""

KILLED_AFTER_ONE_PAGE = """
import os, pathlib, sys
from course_tools.site import export_site, publish
site, folder = map(pathlib.Path, sys.argv[1:])
replace = pathlib.Path.replace
def replace_and_die(source, target):
    replace(source, target)
    if target.parent == folder and target.suffix == ".html":
        os._exit(9)
pathlib.Path.replace = replace_and_die
publish.publish_site(site, folder)
"""


@pytest.fixture
def publish_files(tmp_path):
    """Publish a made-up site into `tmp_path / "out"`."""

    def run(files):
        site = tmp_path / "built"
        shutil.rmtree(site, ignore_errors=True)
        site.mkdir()
        for name, content in files.items():
            (site / name).write_bytes(content)
        publish.publish_site(site, tmp_path / "out")

    (tmp_path / "out").mkdir()
    return run


def test_a_second_export_clears_its_own_old_files_and_no_others(publish_files, tmp_path):
    (tmp_path / "out/notes.txt").write_bytes(b"mine")
    publish_files({"index.html": b"one", "old.html": b"one"})
    publish_files({"index.html": b"two"})
    after = contents(tmp_path / "out")
    del after[publish.MANIFEST]
    assert after == {"index.html": b"two", "notes.txt": b"mine"}


@pytest.mark.parametrize("name", ["index.html", "old.html", "new.html", publish.MANIFEST])
def test_a_file_that_the_user_wrote_or_edited_stops_the_export(publish_files, tmp_path, name):
    publish_files({"index.html": b"one", "old.html": b"one"})
    (tmp_path / "out" / name).write_bytes(b"mine")
    before = contents(tmp_path / "out")
    with pytest.raises(ValueError, match=re.escape(name)):
        publish_files({"index.html": b"two", "new.html": b"two"})
    assert contents(tmp_path / "out") == before


def test_an_edited_file_is_noticed_before_the_wait(publish_files, sample_lessons, tmp_path, capsys):
    publish_files({"course.css": b"one"})
    (tmp_path / "out/course.css").write_bytes(b"mine")
    with pytest.raises(ValueError, match="course.css would be replaced"):
        export_site(sample_lessons, tmp_path / "out", solutions=True)
    assert capsys.readouterr().out == ""


def test_an_export_that_was_killed_is_finished_by_the_next(publish_files, tmp_path):
    publish_files({"a.html": b"one", "b.html": b"one"})
    for page in (tmp_path / "built").iterdir():
        page.write_bytes(b"two")
    assert subprocess.call([sys.executable, "-c", KILLED_AFTER_ONE_PAGE, tmp_path / "built", tmp_path / "out"]) == 9
    publish_files({"a.html": b"three", "b.html": b"three"})
    assert files_holding("three", tmp_path / "out") == {"a.html", "b.html"}
    assert not files_holding("two", tmp_path / "out")


@pytest.mark.parametrize("earlier", [{}, {"a.html": b"one", "old.html": b"one"}])
@pytest.mark.parametrize(("owner", "step"), [(shutil, "copyfile"), (Path, "replace")])
def test_a_disk_that_fails_half_way_leaves_the_folder_as_it_was(
    publish_files, tmp_path, monkeypatch, earlier, owner, step
):
    if earlier:
        publish_files(earlier)
    before, real, pages = contents(tmp_path / "out"), getattr(owner, step), []

    def fail_at_the_second_page(source, target):
        if source.suffix == ".html" and source.read_bytes() == b"two":
            pages.append(source)
            if len(pages) == 2:
                raise OSError("No space left on device")
        real(source, target)

    monkeypatch.setattr(owner, step, fail_at_the_second_page)
    with pytest.raises(OSError, match="No space"):
        publish_files({"a.html": b"two", "b.html": b"two"})
    assert contents(tmp_path / "out") == before


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on a file's size")
def test_a_file_that_is_cut_short_fails_the_export(sample_lessons, tmp_path):
    command = [sys.executable, "-c", EXPORT_UNDER_A_LIMIT, tmp_path, sample_lessons[1]]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 1 and "Done" not in result.stdout and "Traceback" not in result.stderr
    assert "published nothing" in result.stderr and "File too large" in result.stderr
    assert contents(tmp_path) == {}


def test_exports_at_the_same_time_leave_one_whole_site(tmp_path):
    sites = [tmp_path / name for name in "abcd"]
    for site in sites:
        site.mkdir()
        for page in [*range(100), site.name]:
            (site / f"{page}.html").write_text(f"{site.name} {page}", encoding="utf-8")
    (tmp_path / "out").mkdir()
    with ThreadPoolExecutor(len(sites)) as pool:
        list(pool.map(lambda site: publish.publish_site(site, tmp_path / "out"), sites))
    published = contents(tmp_path / "out")
    del published[publish.MANIFEST]
    assert published in [contents(site) for site in sites]
