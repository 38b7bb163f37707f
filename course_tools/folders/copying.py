"""Hand the lessons to a learner without ever replacing one of their files.

An edition is one wording of a lesson. Each edition handed over leaves an empty receipt file in a hidden
folder, which tells a lesson that we changed from one that the learner edited. Files are only ever created,
never rewritten, so an interrupted or simultaneous copy has nothing to damage.
"""

import hashlib
import json
import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from course_lib.learner._display import bundle
from course_lib.learner._folder import (
    RECEIPTS,
    Cell,
    edition_name,
    editions,
    exercise_cells,
    headings,
    read_lesson,
    read_notebook,
)
from course_lib.learner._lessons import check_destination, reference_paths
from course_lib.learner._tally import Tally

from ..writing import create_file, replace_file
from .carrying import Carried, carry_answers
from .release import RELEASE, Release, forget_course_tally, notice, read_release, unlinked

_MORE_TO_COME = "Lessons are being released a few at a time. A link to one works once it is in this folder."


@dataclass
class CopyReport:
    copied: list[Path] = field(default_factory=list)
    kept: list[Path] = field(default_factory=list)
    placed_beside: dict[Path, Path] = field(default_factory=dict)  # the learner's file -> the new edition
    carried: dict[Path, Carried] = field(default_factory=dict)  # by new edition


@dataclass
class _Delivery:
    """One of the course's files, and where its newest edition is or will be in the learner's folder."""

    original: Path
    release: Release
    edition: str
    receipt: Path
    theirs: list[Path]  # oldest first
    newest: Path


def copy_lessons(lessons: list[Path], folder: Path, release: Release | None = None) -> CopyReport:
    """Put each released lesson that is missing in `folder`, and each changed one beside the learner's file, once."""
    check_destination(folder, lessons)
    recorded = read_release(folder)
    release = release or recorded
    (folder / RECEIPTS).mkdir(parents=True, exist_ok=True)
    if release != recorded:
        replace_file(folder / RELEASE, release.as_bytes())
    deliveries = [_plan(original, folder, release) for original in release.among(lessons) + reference_paths(lessons)]
    links = {delivery.original.name: delivery.newest.name for delivery in deliveries}
    report = CopyReport()
    for delivery in deliveries:
        plain = folder / delivery.original.name
        if not delivery.theirs:
            # Receipt first: if we stop between the two, the next run still sees that the lesson is missing.
            delivery.receipt.touch()
        created = not os.path.lexists(plain) and create_file(plain, _content(delivery, links, [])[0])
        if delivery.original in lessons:
            (report.copied if created else report.kept).append(plain)
        if delivery.theirs and delivery.newest not in delivery.theirs:
            _place_beside(delivery, links, report)
        elif not delivery.receipt.exists():
            delivery.receipt.touch()
    return report


def _plan(original: Path, folder: Path, release: Release) -> _Delivery:
    edition = _edition(original) if original.suffix == ".md" else _digest_of_cells(release.cells_of(original))
    if edition is None:
        raise ValueError(f"the lesson {original} is not a readable notebook. Install the course again.")
    theirs, receipt = editions(original, folder), folder / RECEIPTS / f"{original.stem}.{edition}"
    number = max(theirs, default=0)
    if theirs and not receipt.exists() and _edition(theirs[number]) != edition:
        number += 1
    newest = theirs.get(number, folder / edition_name(original, number))
    return _Delivery(original, release, edition, receipt, list(theirs.values()), newest)


def _place_beside(delivery: _Delivery, links: dict[str, str], report: CopyReport) -> None:
    content, carried = _content(delivery, links, delivery.theirs)
    if create_file(delivery.newest, content):
        report.placed_beside[delivery.theirs[-1]], report.carried[delivery.newest] = delivery.newest, carried
        with suppress(OSError):  # `start` opens what was saved last, and this is no save of the learner's
            saved = max(file.stat().st_mtime for file in delivery.theirs)
            os.utime(delivery.newest, (saved, saved))
    if _edition(delivery.newest) == delivery.edition:  # if something else took the name, the next run tries again
        delivery.receipt.touch()


def _content(delivery: _Delivery, links: dict[str, str], earlier: list[Path]) -> tuple[bytes, Carried]:
    """The file as the learner gets it: with links to their newest editions, and the answers in `earlier`."""

    def relink(text: str) -> str:
        return re.sub(r"(?<=\]\()[^)#\s]+", lambda link: links.get(link[0], link[0]), text)

    content = delivery.original.read_bytes()
    if delivery.original.suffix == ".md":
        return relink(content.decode("utf-8")).encode("utf-8"), Carried()
    notebook = read_lesson(delivery.original)
    cells = delivery.release.cells_of(delivery.original)
    cells = json.loads(relink(json.dumps(cells)))  # a stored tally has links too
    # Links to later lessons stay: this file cannot be rewritten when they come.
    if any(unlinked(cell["source"], delivery.release) != cell["source"] for cell in cells):
        forget_course_tally(cells)
        cells.insert(1, notice("more-to-come", _MORE_TO_COME))
    cells, carried = carry_answers(cells, earlier)
    if earlier:
        _restate_tallies(cells, delivery.newest.name, carried.answers)
    if str(carried) and exercise_cells(cells):
        cells.insert(1, _notice(carried, earlier[-1]))
    if cells != notebook["cells"]:
        notebook["cells"], notebook["metadata"]["lattice_course_edition"] = cells, delivery.edition
        content = json.dumps(notebook, indent=1).encode("ascii")
    return content, carried


def _restate_tallies(cells: list[Cell], name: str, carried: dict[str, str]) -> None:
    """The tallies stored in the course say that nothing is done, which is untrue of a new edition called `name`."""
    states = {exercise: carried.get(exercise, "untouched") for exercise, _ in exercise_cells(cells)}
    for cell in cells:
        if cell["cell_type"] == "code" and (call := re.search(r"\bprogress\((\d*)\)$", cell["source"])):
            cell["outputs"] = []
            if call[1]:
                data = bundle(Tally(int(call[1]), "", name, states, headings(cells)).paragraph())
                cell["outputs"] = [{"output_type": "display_data", "metadata": {}, "data": data}]


def _notice(carried: Carried, previous: Path) -> Cell:
    """The terminal says the same, but JupyterLab's log soon buries it."""
    text = (
        f"**This is a new edition.** {carried} [Your earlier file]({previous.name}) is untouched, "
        "and keeps any changes that you made to the lesson's own cells."
    )
    return notice("new-edition", text)


def _edition(path: Path) -> str | None:
    """A digest of the text and code alone, so that running or saving a notebook makes no new edition."""
    if path.suffix == ".md":
        try:
            return _digest(re.sub(r"_updated(_\d+)?\.", ".", path.read_text(encoding="utf-8")))
        except (OSError, ValueError):
            return None
    if (notebook := read_notebook(path)) is None:
        return None
    if "lattice_course_edition" in notebook["metadata"] and path.parent.joinpath(RECEIPTS).is_dir():
        # A learner's file that came with answers or new links in it, and so never had the course's digest.
        return notebook["metadata"]["lattice_course_edition"]
    return _digest_of_cells(notebook["cells"])


def _digest_of_cells(cells: list[Cell]) -> str:
    return _digest([(cell["cell_type"], cell["source"]) for cell in cells])


def _digest(wording: object) -> str:
    return hashlib.sha256(json.dumps(wording).encode("utf-8")).hexdigest()[:16]
