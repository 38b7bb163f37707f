"""Keep a teacher's repository of lessons up to date, for nbgitpuller to merge into each student's files.

Git merges by the line. So a lesson keeps its name, is laid out as Jupyter saves it, and from week to week changes only
in Markdown cells, which running it leaves alone.
"""

import hashlib
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from course_lib.learner._folder import RECEIPTS, Cell, editions, read_lesson, read_notebook
from course_lib.learner._lessons import check_destination, reference_paths

from ..writing import replace_file
from .release import (
    RELEASE,
    Release,
    forget_course_tally,
    is_solution,
    notice,
    number_of,
    read_release,
    unlinked,
    without_solutions,
)

_NOTHING = Release(lessons=[], solutions=[])
_WELCOME = (
    "**This is your class's copy.** Wherever this lesson speaks of the start command, use your teacher's link. "
    "It brings new lessons, and puts solutions into these same files as they are released. Your work stays. "
    "Save and close your notebooks before you open it again."
)


def update_in_place(lessons: list[Path], folder: Path, release: Release) -> list[str]:
    """Bring `folder` up to `release`, keeping the teacher's edits. Returns what to tell them."""
    check_destination(folder, lessons)
    if folder.is_dir() and not read_release(folder).in_place:
        used = (folder / RECEIPTS).exists() or any(editions(lesson, folder) for lesson in lessons)
        if used:
            raise ValueError(f"{folder} may hold a learner's work, and --in-place rewrites files. Name a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    release, said = replace(release, in_place=True, written=dict(release.written)), []
    replace_file(folder / RELEASE, release.as_bytes())  # first, so that an interrupted run can be repeated
    for original in release.among(lessons) + reference_paths(lessons):
        said += _update(original, folder / original.name, release)
        replace_file(folder / RELEASE, release.as_bytes())
    return said


def _update(original: Path, path: Path, release: Release) -> list[str]:
    fresh, course_now = _fresh(original, release), _digest(_text(original))
    course_then, written = release.written.get(path.name, ["", ""])
    found = _text(path) if path.exists() else None
    if found is not None and found != fresh and _digest(found) != written:
        return _update_edited(original, path, release, revised=course_then not in ("", course_now))
    release.written[path.name] = [course_now, _digest(fresh)]
    if found == fresh:
        return []
    replace_file(path, fresh.encode("utf-8"))
    if found is not None and course_then != course_now and path.suffix == ".ipynb":
        return [f"Revised {path.name}: this is a new edition, which may merge badly for students who have run the old."]
    return [f"{'Added' if found is None else 'Updated'} {path.name}"]


def _update_edited(original: Path, path: Path, release: Release, *, revised: bool) -> list[str]:
    """Swap only those cells, or a page's lines, that still read as we wrote them."""
    said, way_out = [], "For the course's own, rename yours and run this again."
    if path.suffix == ".md":
        before = _text(path)
        lines = {unlinked(line, _NOTHING): unlinked(line, release) for line in _text(original).split("\n")}
        after = "\n".join(lines.get(unlinked(line, _NOTHING), line) for line in before.split("\n"))
    elif notebook := read_notebook(path):
        before, whole, wanted = _as_saved(notebook), read_lesson(original)["cells"], _cells(original, release)
        sources = {
            unlinked(cell["source"], _NOTHING): wanted[index]["source"]
            for variant in (whole, without_solutions(whole))
            for index, cell in enumerate(variant)
        }
        for cell in notebook["cells"]:
            cell["source"] = sources.get(unlinked(cell["source"], _NOTHING), cell["source"])
        after, held = _as_saved(notebook), without_solutions(notebook["cells"])
        pairs = zip(notebook["cells"], held, strict=True)
        if not release.has_solutions(number_of(path)) and any(is_solution(a) and a != b for a, b in pairs):
            said.append(f"{path.name} still shows solutions that differ from the course's. Take them out yourself.")
    else:
        return [f"Left {path.name}, which is not a readable notebook. {way_out}"]
    if after != before:
        replace_file(path, after.encode("utf-8", "surrogateescape"))
        said.insert(0, f"Updated {path.name}, keeping your edits")
    if revised:
        said.append(f"The course has a new edition of {path.name}, but you have edited yours. {way_out}")
    return said


def _fresh(original: Path, release: Release) -> str:
    if original.suffix == ".md":
        return unlinked(_text(original), release)
    cells = _cells(original, release)
    forget_course_tally(cells)
    if number_of(original) == 0:
        cells.insert(1, notice("class-copy", _WELCOME))
    return _as_saved({**read_lesson(original), "cells": cells})


def _cells(lesson: Path, release: Release) -> list[Cell]:
    return [{**cell, "source": unlinked(cell["source"], release)} for cell in release.cells_of(lesson)]


def _as_saved(notebook: dict[str, Any]) -> str:
    cells = [{**cell, "source": cell["source"].splitlines(keepends=True)} for cell in notebook["cells"]]
    return json.dumps({**notebook, "cells": cells}, indent=1, sort_keys=True, ensure_ascii=False) + "\n"


def _text(path: Path) -> str:
    """With plain line ends, whichever git has given it, and without losing a byte that is not UTF-8."""
    return path.read_text(encoding="utf-8", errors="surrogateescape")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "surrogateescape")).hexdigest()[:16]
