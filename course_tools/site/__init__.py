"""The course as a site that reads offline, built by Sphinx from the notebooks' stored outputs."""

import tempfile
from pathlib import Path

from course_lib.learner._lessons import check_destination, reference_paths

from .book import write_book
from .build import build_html
from .pages import write_pages
from .publish import publish_site, refuse_clashes
from .search import write_search_index
from .slides import write_slides
from .turns import sole_writer


def export_site(lessons: list[Path], folder: Path, *, solutions: bool) -> None:
    """Build in a scratch folder, so that a failed build leaves `folder` as it was."""
    check_destination(folder, lessons)
    folder.mkdir(parents=True, exist_ok=True)
    with sole_writer(folder):
        refuse_clashes(folder, ["index.html"])  # the likeliest clashes, found before the wait
    try:
        with tempfile.TemporaryDirectory(prefix="lattice-course-") as scratch:
            pages, html = Path(scratch, "pages"), Path(scratch, "html")
            write_pages(lessons, pages, html, solutions=solutions)
            print("Writing the pages, the search index, the slides and the book")
            build_html(pages, html)
            write_search_index(html)
            for lesson in lessons:
                write_slides(html, lesson.stem)
            write_book(html, [page.stem for page in lessons + reference_paths(lessons)])
            publish_site(html, folder)
    except OSError as error:
        raise ValueError(
            f"export failed, and published nothing: {error}. "
            f"It needs to write in {folder} and in the temporary folder, with 100 MB of room in each."
        ) from error
    except ValueError as error:
        raise ValueError(f"export failed, and published nothing: {error}") from error
