"""What `export` writes and what it leaves out."""

import html
import json
import re
import shutil

import pytest

from course_lib import cli
from course_lib.labs import Slider
from course_tools.site import export_site, frames, pages
from tests.site.files import files_holding

pytestmark = pytest.mark.slow


def test_each_picture_keeps_its_own_alt_text(sample_site):
    page = (sample_site / "00_sample.html").read_text(encoding="utf-8")
    assert [html.unescape(alt) for alt in re.findall(r'<img alt="(.*?)"', page)] == [
        'A "call" with S < K',
        "A put",
    ]


def test_no_solutions_takes_them_out_of_every_file_of_an_earlier_export(
    sample_lessons, sample_questions, sample_site, tmp_path
):
    secrets = ["quokka", "31337", "bilby", "numbat", "koala"]  # a solution, its code, working, a scheme, a promise
    assert all(files_holding(word, sample_site) for word in secrets)
    assert {"book.html", "slides/02_labs.html", "searchindex.js"} <= files_holding("koala", sample_site)
    folder = shutil.copytree(sample_site, tmp_path / "site")
    with sample_questions():
        export_site(sample_lessons, folder, solutions=False)
    assert not any(files_holding(word, folder) for word in [*secrets, "with the working"])
    assert files_holding("wombat", folder) == {"00_sample.html", "book.html", "searchindex.js"}
    assert files_holding("Halved", folder) == {"03_answers.html"}


def test_the_course_exports_as_a_handout_with_progress_and_no_warning(course_lessons, tmp_path, capfd, monkeypatch):
    monkeypatch.setattr(pages, "draw_labs", lambda cells, site: None)  # slow, and the same with or without solutions
    assert cli.main(["export", str(tmp_path), "--no-solutions"]) == 0
    printed = capfd.readouterr()
    assert printed.err == ""
    for lesson in course_lessons:
        assert lesson.stem in printed.out
        cells = json.loads(lesson.read_text(encoding="utf-8"))["cells"]
        kept = [cell for cell in cells if "solution" not in cell["metadata"].get("tags", [])]
        folds = sum("".join(cell["source"]).count("<details") for cell in kept)
        assert (tmp_path / f"{lesson.stem}.html").read_text(encoding="utf-8").count("<details") == folds
    assert not list(tmp_path.rglob("*.ipynb*"))
    assert not files_holding("Exercise 2.1: not attempted yet", tmp_path)
    for page in tmp_path.rglob("*.html"):
        promise = r"worked solution|(open a|its|hints? and|see the) solution|if-solutions"
        assert re.findall(promise, page.read_text(encoding="utf-8"), flags=re.IGNORECASE) == [], page.name


def test_a_lab_that_breaks_fails_the_export_and_is_named(sample_lessons, tmp_path):
    lesson = tmp_path / sample_lessons[2].name
    lesson.write_bytes(sample_lessons[2].read_bytes().replace(b"raise ValueError", b"raise KeyError"))
    with pytest.raises(ValueError, match="published nothing: the lab `paint` stopped with KeyError"):
        export_site([lesson], tmp_path / "site", solutions=True)
    assert not list((tmp_path / "site").iterdir())


@pytest.mark.parametrize(
    ("slider", "stops"),
    [
        (Slider("few", 0, -1, 1), [-1, 0, 1]),
        (Slider("round", 1.3, 1.11, 1.4, 0.005), [1.11, *(number / 100 for number in range(115, 141, 5))]),
        (Slider("a count", 5, 1, 120), [1, 2, 3, 5, 7, 10, 20, 30, 50, 75, 100, 120]),
    ],
)
def test_a_slider_stops_at_its_ends_and_at_round_numbers(slider, stops):
    assert sorted(set(frames._stops(slider))) == stops
