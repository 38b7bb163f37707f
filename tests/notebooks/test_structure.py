"""What every stored lesson must look like."""

import re

import pytest

from course_lib.exercises import _LESSONS as MARKED_LESSONS
from tests.notebooks.lessons import (
    LESSONS,
    PAPERS,
    REFERENCE,
    ROOT,
    WIDGET_VIEW,
    cells,
    exercise_id,
    number,
    shows,
    tagged,
)

every_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
every_notebook = pytest.mark.parametrize("lesson", [*LESSONS, PAPERS], ids=lambda path: path.stem)


def prose(lesson):
    return "\n\n".join(cell.source for cell in cells(lesson) if cell.cell_type == "markdown")


def code_cells(lesson):
    return [cell for cell in cells(lesson) if cell.cell_type == "code"]


def test_the_folder_holds_lessons_numbered_without_gaps_and_nothing_else():
    visible = [path for path in (ROOT / "notebooks").iterdir() if not path.name.startswith(".")]
    assert sorted(visible) == LESSONS + REFERENCE
    assert [number(lesson) for lesson in LESSONS] == list(range(len(MARKED_LESSONS)))


@pytest.mark.parametrize("lesson", LESSONS[1:], ids=lambda path: path.stem)
def test_is_listed_in_the_readme_and_the_map(lesson):
    assert f"](notebooks/{lesson.name})" in (ROOT / "README.md").read_text(encoding="utf-8")
    assert re.search(rf"^\| \[{number(lesson)}\. .*\]\({lesson.name}\)", prose(LESSONS[0]), flags=re.MULTILINE)


@every_notebook
def test_stored_after_one_clean_run(lesson):
    # nbval skips a cell that has no execution count.
    code = code_cells(lesson)
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for output in (output for cell in code for output in cell.outputs):
        assert output.output_type != "error" and output.get("name") != "stderr"
        assert WIDGET_VIEW not in output.get("data", {}), "run `python run.py refresh`"
    assert not any(tag.startswith(("nbval", "raises")) for cell in code for tag in cell.metadata.get("tags", []))


@every_notebook
def test_printed_numbers_are_rounded(lesson):
    for output in (output for cell in code_cells(lesson) for output in cell.outputs):
        text = output.get("text") or output.get("data", {}).get("text/plain", "")
        assert not re.search(r"\.\d{11}|\de-1[2-9]|np\.\w+\(|\bnp\.(True|False)_", text), text


@every_notebook
def test_pictures_have_alt_text(lesson):
    images = [out for cell in code_cells(lesson) for out in cell.outputs if "image/png" in out.get("data", {})]
    assert images and all(len(out.metadata["image/png"]["alt"]) > 30 for out in images)


@every_lesson
def test_substance(lesson):
    least_words, least_pictures, least_labs = (1500, 6, 2) if number(lesson) else (500, 1, 1)
    labs = [cell for cell in code_cells(lesson) if shows(cell, "Lab")]
    figures = [cell for cell in code_cells(lesson) if shows(cell, "Figure")]
    assert len(re.findall(r"[A-Za-z]{2,}", re.sub(r"\$.*?\$|```.*?```", "", prose(lesson), flags=re.S))) >= least_words
    assert len(labs) >= least_labs and len(labs) + len(figures) >= least_pictures
    assert all(len(cell.source.splitlines()) == 1 for cell in labs)


@every_notebook
def test_code_cells_are_short_and_free_of_boilerplate(lesson):
    for cell in code_cells(lesson):
        assert 0 < len(cell.source.splitlines()) <= 25
        assert not re.search(r"sys\.path|matplotlib|NBVAL|course_lib\.(pricing|\S*\b_)", cell.source), cell.source


@every_lesson
def test_each_exercise_has_a_folded_hint_and_solution(lesson):
    found = cells(lesson)
    places = [index for index, cell in enumerate(found) if tagged(cell, "exercise")]
    assert len(places) >= 4
    assert [exercise_id(found[i]) for i in places] == [f"{number(lesson)}.{k + 1}" for k in range(len(places))]
    for index in places:
        assert f"Exercise {exercise_id(found[index])}" in found[index - 1].source
        for cell, tag in zip(found[index + 1 : index + 3], ("hint", "solution"), strict=True):
            assert tagged(cell, tag) and cell.source.startswith("<details>") and cell.source.endswith("</details>")


@every_lesson
def test_markdown_renders(lesson):
    text = prose(lesson)
    assert cells(lesson)[0].source.startswith(f"# Lesson {number(lesson)}: ")
    assert "\\$" not in text, "an escaped dollar sign still opens a formula"
    assert not re.search(r"</summary>(?!\n\n)", text), "formulas in <details> need a blank line after </summary>"


@every_notebook
def test_links_lead_somewhere(lesson):
    links = re.findall(r"\]\(([^)#\s]+\.(?:ipynb|md))", prose(lesson))
    assert links and [link for link in links if lesson.parent / link not in LESSONS + REFERENCE] == []


@every_notebook
def test_every_cell_has_a_place_in_the_slides(lesson):
    # jupyterlab-deck hides cells marked "-", and stumbles on subslides and notes.
    kinds = [cell.metadata.get("slideshow", {}).get("slide_type") for cell in cells(lesson)]
    assert set(kinds) <= {"slide", "fragment", "skip"} and kinds[0] == "slide"
    assert all(kind == "slide" for cell, kind in zip(cells(lesson), kinds, strict=True) if shows(cell, "Lab"))


@every_lesson
def test_ends_with_its_tally_and_the_way_on(lesson):
    *_, tally, footer = cells(lesson)
    # The site leaves out a cell with this tag: a page has no answers to count.
    assert tally.source.endswith(f"progress({number(lesson)})") and tagged(tally, "remove-cell")
    neighbours = [other.name for other in LESSONS if abs(number(other) - number(lesson)) == 1]
    wanted = {*neighbours, f"{LESSONS[0].name}#The-road-ahead", "glossary.md", "formulas.md"}
    assert set(re.findall(r"\]\((.*?)\)", footer.source)) == wanted


@pytest.mark.parametrize("lesson", LESSONS[1:], ids=lambda path: path.stem)
def test_offers_practice_before_its_tally(lesson):
    invitation, practice = cells(lesson)[-4:-2]
    assert practice.source == f"from course_lib import practice\n\npractice({number(lesson)})"
    assert shows(practice, "Practice")
    for cell in (invitation, practice):
        assert tagged(cell, "remove-cell") and cell.metadata.slideshow.slide_type == "skip"
