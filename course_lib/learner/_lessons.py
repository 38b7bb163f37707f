"""Where this installation keeps the lessons."""

from pathlib import Path


def lesson_paths() -> list[Path]:
    """The course's own notebooks, in reading order."""
    package = Path(__file__).resolve().parents[1]
    in_wheel, in_clone = package / "_notebooks", package.parent / "notebooks"
    folder = in_wheel if in_wheel.is_dir() else in_clone
    lessons = sorted(folder.glob("[0-9][0-9]_*.ipynb"))
    if not lessons:
        raise ValueError(f"there are no lessons in {folder}. Install the course again.")
    return lessons


def reference_paths(lessons: list[Path]) -> list[Path]:
    """The pages that go wherever the lessons go: the formula sheet, the glossary and the notebook on the papers."""
    folder = lessons[0].parent
    return sorted([*folder.glob("*.md"), *folder.glob("papers.ipynb")])


def check_destination(folder: Path, lessons: list[Path]) -> None:
    """Refuse a place that cannot take a copy of the course."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder, new or existing.")
    if folder.is_dir() and folder.samefile(lessons[0].parent):
        raise ValueError(f"{folder} holds the course's own lessons. Name another folder, such as my-course.")
